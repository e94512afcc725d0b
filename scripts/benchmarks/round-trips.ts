import { defineAll } from "../../src/cli/definition";
import { NOUNS } from "../../src/commands";
import { markdownTable } from "../lib/table";
import { samplePull } from "../sample/pull";
import type { Sandbox } from "../stand-in/sandbox";
import { inSandbox, LAUNCHER } from "./measure";

// Long enough that requests sent side by side all arrive before the first is answered.
const LATENCY_MS = 100;

type Sample = ReturnType<typeof samplePull>;
/** A command, what sets the case apart, and its arguments. The pull request's number is added. */
type Case = [command: string, note: string, args?: (sample: Sample, sandbox: Sandbox) => string];

const INBOX = "review inbox";
const AT = "--path src/cache.ts";
const draft = ({ pull }: Sample) => pull.review({ author: "viewer", state: "PENDING", body: "Draft." });
const drafted = (sample: Sample) =>
  sample.pull.thread({ path: "src/cache.ts", line: 1, review: draft(sample) }).comments[0];
const commented = ({ pull }: Sample) => pull.comment({ author: "viewer", body: "Old." });
const inDraft = (args: string) => (sample: Sample) => drafted(sample) && args;
const thread =
  (more = "") =>
  ({ limit }: Sample) =>
    `--thread-id ${limit.id} ${more}`;
const input = (sandbox: Sandbox, value: unknown) => `--input ${sandbox.write("../input.json", JSON.stringify(value))}`;
const LINE = { path: "src/cache.ts", line: 1, body: "Why?" };

const CASES: Case[] = [
  ["feedback view", "", ({ limit }) => limit.id],
  [
    "feedback respond",
    "3 answers, resolved",
    ({ limit, free, expiry }, sandbox) =>
      input(
        sandbox,
        [limit, free, expiry].map(({ id }) => ({ id, action: "fixed", commit: "HEAD", resolve: true })),
      ),
  ],
  ["feedback dismiss", "", ({ pull }) => pull.comment({ body: "Ping." }).id],
  ["feedback verify", "`--checks`", () => "--checks"],
  ["feedback wait", "each look", () => "--timeout 0"],
  ["feedback summary", "`--post`", () => "--post"],
  ["suggestions apply", "", () => "--all"],
  ["threads resolve", "", thread()],
  ["threads unresolve", "", thread()],
  ["comments reply", "", thread("--body Done.")],
  ["comments reply", "`--resolve`", thread("--body Done. --resolve")],
  ["comments post", "", () => "--body Done."],
  ["comments react", "", ({ limit }) => `${limit.id} --with +1`],
  ["comments edit", "", (sample) => `${commented(sample).id} --body New.`],
  ["comments delete", "", (sample) => commented(sample).id],
  ["review request", "", () => "--reviewer maintainer"],
  ["review post", "", (_, sandbox) => input(sandbox, [LINE])],
  ["review post", "with a whole-file comment", (_, sandbox) => input(sandbox, [LINE, { ...LINE, line: undefined }])],
  ["review draft", "`--output`", () => "--output ../review.txt"],
  [
    "review suggest",
    "",
    (_, sandbox) =>
      sandbox.write("src/cache.ts", sandbox.git("show", "HEAD:src/cache.ts").replace("500", "64").concat("\n")) && "",
  ],
  ["review add-comment", "`--match`, opening a draft", () => `${AT} --match console --body Why?`],
  [
    "review add-comment",
    "`--review-id --line`",
    (sample) => `${AT} --review-id ${draft(sample).id} --line 1 --body Why?`,
  ],
  ["review preview", "", inDraft("")],
  ["review submit", "", inDraft("")],
  ["review submit", "`--review-id`", (sample) => `--review-id ${draft(sample).id}`],
  ["review submit", "without a draft", () => "--event APPROVE"],
  ["review edit", "", inDraft("--body New.")],
  ["review edit-comment", "", (sample) => `--comment-id ${drafted(sample).id} --body New.`],
  ["review delete-comment", "", (sample) => `--comment-id ${drafted(sample).id}`],
  ["review discard", "", inDraft("--yes")],
  ["audit run", "`--max-tasks 0`", () => "--max-tasks 0"],
  ["audit report", "", (_, sandbox) => `--results ${sandbox.write("../results.json", "[]")}`],
];

function measure([command, note, args]: Case): Promise<string[]> {
  return inSandbox(async (sandbox) => {
    const sample = samplePull(sandbox);
    const words = `${command} ${command === INBOX ? "" : "--pr 42"} ${args?.(sample, sandbox) ?? ""}`
      .trim()
      .split(/ +/);
    const { github, cwd, env } = sandbox;
    github.latencyMs = LATENCY_MS;
    const child = Bun.spawn([LAUNCHER, ...words], { cwd, env, stdout: "ignore", stderr: "pipe" });
    const complaint = await child.stderr.text();
    if (github.requests.length === 0) throw new Error(`${command} asked nothing: ${complaint}`);
    return [`\`${command}\`${note && `, ${note}`}`, String(github.roundTrips), String(github.requests.length)];
  });
}

/** Every command that talks to GitHub and ends by itself. One that has no case above is run with no arguments. */
export async function roundTrips(): Promise<string> {
  const commands = (await defineAll(NOUNS)).filter(
    ({ name, flags }) =>
      name === INBOX || (name !== "review browse" && flags.some(({ names }) => names.includes("--pr"))),
  );
  const rows: string[][] = [];
  for (const { name } of commands) {
    const cases = CASES.filter(([command]) => command === name);
    for (const each of cases.length > 0 ? cases : [[name, ""] as Case]) rows.push(await measure(each));
  }
  return markdownTable(["Command", "Round trips", "Requests"], rows);
}
