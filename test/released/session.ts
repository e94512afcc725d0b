import type { Pull } from "../../scripts/stand-in/model";
import { type Cli, type Outcome, type RunOptions, startCli } from "../support/cli";
import { isSince, RELEASES } from "./releases";

type Runner = (cli: Cli, argv: string[], options: RunOptions) => Promise<Outcome>;
type Part = string | string[] | Pick<RunOptions, "env" | "stdin">;

/** What a script can see of one command. */
export interface Step {
  /** Its position in the scenario, which is the same for every release. */
  step: number;
  command: string;
  exit: number;
  /** JSON, or the lines of --jq. Text for people may change, and is left out. */
  out?: unknown;
  error?: unknown;
  warnings?: Record<string, true>;
  /** What it made, changed or removed on GitHub. */
  wrote: object[];
}

const COMMIT_TIME = "2025-01-01T00:00:00Z";
const LONGEST_TEXT = 400;

/** A sandbox in which ids, commits and the order of events are the same on every run. It notes what each command did. */
export class Session {
  readonly steps: Step[] = [];
  private count = 0;

  private constructor(
    readonly cli: Cli,
    readonly release: string,
    private readonly runner: Runner,
  ) {}

  /** Without arguments, it runs today's code. */
  static async start(release = RELEASES.at(-1), runner: Runner = (cli, argv, options) => cli.prr(argv, options)) {
    const cli = await startCli();
    Object.assign(cli.env, { GIT_AUTHOR_DATE: COMMIT_TIME, GIT_COMMITTER_DATE: COMMIT_TIME, GH_EDITOR: "true" });
    return new Session(cli, release, runner);
  }

  /** Takes its words as `Cli.prr` does. */
  prr = async (...parts: Part[]) => {
    const argv = parts.flatMap((part) =>
      typeof part === "string" ? part.split(" ") : Array.isArray(part) ? part : [],
    );
    const options = parts.find((part) => typeof part === "object" && !Array.isArray(part)) as RunOptions;
    const step = this.advance();
    const before = this.posts();
    const outcome = await this.runner(this.cli, argv, options ?? {});
    const { exit, stdout, stderr } = outcome;
    const remarks = stderr.split("\n").flatMap((line) => (line.startsWith("{") ? [JSON.parse(line)] : []));
    const warnings = remarks.flatMap(({ warning }) => (warning ? [[warning.code, true]] : []));
    this.steps.push(
      this.comparable({
        step,
        command: argv.join(" "),
        exit,
        out: /^[[{].*\n$/.test(stdout) ? JSON.parse(stdout) : argv.includes("--jq") ? stdout : undefined,
        error: remarks.find(({ error }) => error)?.error,
        warnings: warnings.length > 0 ? Object.fromEntries(warnings) : undefined,
        wrote: changes(before, this.posts()),
      }),
    );
    return outcome;
  };

  /** Runs each line in turn. */
  each = async (...lines: string[]) => {
    for (const line of lines) await this.prr(line);
  };

  /** The same for commands that earlier releases lack. Those that write belong at the end of a scenario. */
  since = async (first: string, ...lines: string[]) => {
    for (const line of lines) isSince(this.release, first) ? await this.prr(line) : this.advance();
  };

  /** Each step has its own seconds and its own range of ids, however many the last one used. */
  private advance() {
    const { world } = this.cli.github;
    this.count++;
    world.clockOffset += 2000;
    Object.assign(world, { serial: 5_000_000_000 + this.count * 1000 });
    return this.count;
  }

  private posts() {
    return new Map(this.cli.repository.pulls.flatMap(postsOn).map((post) => [post.id, post]));
  }

  /** Without what differs from run to run, or is advice in prose. Long texts are kept as digests. */
  private comparable(step: Step): Step {
    const steady = (text: string) =>
      text
        .replaceAll(this.cli.home, "~")
        .replace(/unsent\/[\dT-]+-[\da-f]{8}/g, "unsent/NAME")
        .replace(/\b(?!202[05])\d{4}-\d\d-\d\dT[\d:.]+Z/g, "NOW");
    const short = (text: string) =>
      text.length > LONGEST_TEXT ? `${text.slice(0, 40)}… ${Bun.CryptoHasher.hash("sha1", text, "hex")}` : text;
    return JSON.parse(JSON.stringify(step), function (key, value) {
      if (key === "hint" || (key === "message" && "code" in this)) return undefined;
      return typeof value === "string" ? short(steady(value)) : value;
    });
  }
}

function postsOn(pull: Pull) {
  const reactions = (post) => post.reactions?.map(({ content }) => content).join() || undefined;
  const said = (post) => ({ id: post.id, body: post.body, reactions: reactions(post) });
  return [
    { id: pull.id, requested: pull.requested.join() },
    ...pull.reviews.map((review) => ({ ...said(review), state: review.state })),
    ...pull.threads.flatMap(({ id, path, line, side, startLine, resolvedBy, reason, comments }) => [
      { id, path, line, side, startLine, resolved: resolvedBy !== undefined, reason },
      ...comments.map((comment) => ({ ...said(comment), thread: id })),
    ]),
    ...pull.comments.map(said),
  ];
}

function changes(before: Map<string, object>, after: Map<string, object>) {
  const changed = [...after].flatMap(([id, post]) => (Bun.deepEquals(post, before.get(id)) ? [] : [post]));
  return [...changed, ...[...before.keys()].flatMap((id) => (after.has(id) ? [] : [{ id, removed: true }]))];
}
