import { dirname, join } from "node:path";
import { PrrError } from "../base/errors";
import { chunk } from "../base/lists";
import { capture, type Finished, NOT_STARTED } from "../base/spawn";
import type { Env, Reporter, System } from "../base/system";
import { GitConfig } from "./remotes";

// A checkout must not get to run a program of its choosing, and its file names are names, not patterns.
const SAFE = ["--no-optional-locks", "--literal-pathspecs", "-c", "core.fsmonitor=false", "-c", "core.quotePath=false"];

// A partial clone fetches what it lacks, one object at a time. Older versions of git know only the second setting.
const NEVER_FETCH: Env = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none" };
const NEVER_ASK: Env = { GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never", SSH_ASKPASS_REQUIRE: "force" };
// Keeps a command line within what Windows allows.
const PATHS_A_COMMAND = 50;

/** Some files of one revision. A path that is in neither part is no file there. */
export interface StoredFiles {
  bytes: Map<string, Buffer>;
  /** Files that the revision has, or may have, and that git cannot supply. */
  lacking: string[];
}

/** The checkout that holds the current directory. */
export class Git {
  private top?: Promise<{ root?: string; fault?: PrrError }>;
  private traces?: boolean;
  private settings?: Promise<GitConfig>;

  constructor(
    readonly system: System,
    private readonly reporter?: Reporter,
    private readonly env = NEVER_FETCH,
  ) {}

  /** The same checkout, for work that GitHub cannot stand in for: git may fetch, but not ask for a password. */
  fetching(): Git {
    return Object.assign(new Git(this.system, this.reporter, NEVER_ASK), { top: this.top });
  }

  config(): Promise<GitConfig> {
    this.settings ??= this.mayBeHere() ? GitConfig.read(this) : Promise.resolve(GitConfig.NONE);
    return this.settings;
  }

  /** The checkout's top directory; undefined outside one. */
  async root(): Promise<string | undefined> {
    if (!this.mayBeHere()) return undefined;
    this.top ??= this.findTop();
    return (await this.top).root;
  }

  /** Whether there may be a checkout. If so, git is asked about it at the next idle moment, while a request is under way. */
  lookAhead(): boolean {
    if (!this.mayBeHere()) return false;
    setImmediate(() => void Promise.allSettled([this.root(), this.config()]));
    return true;
  }

  /** Why there is no `root`, when that is not merely for being outside a checkout. */
  async fault(): Promise<PrrError | undefined> {
    this.top ??= this.findTop();
    return (await this.top).fault;
  }

  async requireRoot(): Promise<string> {
    const root = await this.root();
    if (root) return root;
    const outside = `${this.system.cwd} is not inside a git checkout.`;
    throw (await this.fault()) ?? new PrrError("git_failed", outside, "Run this from the checkout.");
  }

  /** Standard output of a command that must succeed, run at the top of the checkout. */
  async run(args: string[], input?: string): Promise<Buffer> {
    const { status, stdout, stderr } = await this.spawn(args, await this.requireRoot(), input);
    if (status === 0) return stdout;
    throw new PrrError(
      "git_failed",
      `git ${args[0]} failed: ${stderr.trim()}`,
      "Check the checkout with `git status`.",
    );
  }

  /** Standard output, or undefined when git says no or is not installed. Runs in the current directory. */
  async attempt(args: string[]): Promise<string | undefined> {
    const { status, stdout } = await this.spawn(args, this.system.cwd);
    return status === 0 ? stdout.toString() : undefined;
  }

  /** The full id of the commit that `revision` names, if this checkout has it. */
  async commit(revision: string): Promise<string | undefined> {
    return (
      await this.attempt(["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`])
    )?.trim();
  }

  async mergeBase(a: string, b: string): Promise<string | undefined> {
    return (await this.attempt(["merge-base", "--end-of-options", a, b]))?.trim();
  }

  /** `git diff` with every user setting that changes its shape turned off. `args` holds revisions, then `--` and paths. */
  async diff(args: string[]): Promise<string> {
    const shape = ["--no-ext-diff", "--no-textconv", "--no-color", "--no-relative", "--find-renames", "--unified=3"];
    const names = ["--src-prefix=a/", "--dst-prefix=b/", "--submodule=short", "--inter-hunk-context=0"];
    return (await this.run(["diff", ...shape, ...names, "--diff-algorithm=default", ...args])).toString();
  }

  /** Paths that git neither tracks nor ignores. */
  async untracked(): Promise<string[]> {
    const listed = await this.run(["ls-files", "--others", "--exclude-standard", "-z"]);
    return listed.toString().split("\0").filter(Boolean);
  }

  /** By old path, the new path of each file that was renamed between that commit and the working tree. */
  async renamesSince(commit: string): Promise<Map<string, string>> {
    const flags = ["--name-status", "--no-relative", "--diff-filter=R", "-z", "--end-of-options"];
    const find = (how: string): Promise<string | undefined> => this.attempt(["diff", how, ...flags, commit, "--"]);
    // Without the old contents, only a file that is unchanged can be followed.
    const output = (await find("--find-renames")) ?? (await find("--find-renames=100%")) ?? "";
    return new Map(Array.from(output.matchAll(/R\d*\0([^\0]+)\0([^\0]+)\0/g), ([, from = "", to = ""]) => [from, to]));
  }

  /** For a path that is not in the working tree: false when the checkout merely never had that commit's work. */
  async deletedSince(commit: string, path: string): Promise<boolean> {
    const [then, now] = await Promise.all([this.files(commit, [path]), this.files("HEAD", [path])]);
    // It may have been renamed, which git could not tell.
    if (then?.lacking.length || now?.lacking.length) return false;
    const isAncestor = await this.attempt(["merge-base", "--is-ancestor", "--end-of-options", commit, "HEAD"]);
    // A sparse checkout leaves files out that git still counts as there.
    const sparse = (await this.attempt(["config", "--bool", "core.sparseCheckout"]))?.trim() === "true";
    return now?.bytes.has(path) ? !sparse : isAncestor !== undefined;
  }

  /** Whether git can supply every file of that commit. */
  async hasAllOf(commit: string): Promise<boolean> {
    const [known, config] = await Promise.all([this.commit(commit), this.config()]);
    if (!known || !config.isPartialClone()) return known !== undefined;
    return (
      (await this.attempt(["rev-list", "--objects", "--no-walk", "--quiet", "--missing=print", known, "--"])) === ""
    );
  }

  /** Files at a commit, or with `:0` in the index. Undefined when there is no such commit here, or no checkout. */
  async files(revision: string, paths: readonly string[]): Promise<StoredFiles | undefined> {
    const root = await this.root();
    if (!root) return undefined;
    // A line break would end the name early, and a path that leaves the checkout would end git.
    const asked = paths.filter((path) => !/[\r\n]|^\.\.?\//.test(path));
    const inIndex = revision === ":0";
    const names = [...(inIndex ? [] : [`${revision}^{object}`]), ...asked.map((path) => `${revision}:${path}`)];
    const { stdout } = await this.spawn(["cat-file", "--batch"], root, names.map((name) => `${name}\n`).join(""));
    const objects = objectsIn(stdout);
    if (!inIndex && !objects.shift()) return undefined;
    const bytes = new Map(
      asked.flatMap((path, at) => (objects[at]?.type === "blob" ? [[path, objects[at].bytes]] : [])),
    );
    const unanswered = asked.filter((_, at) => !objects[at]);
    return { bytes, lacking: await this.listed(root, revision, unanswered) };
  }

  /** `cat-file` says "missing" of a file that it lacks as of one that never was, or stops there. The listing knows. */
  private async listed(root: string, revision: string, paths: readonly string[]): Promise<string[]> {
    const list = revision === ":0" ? ["ls-files", "--stage", "-z"] : ["ls-tree", "-z", "--end-of-options", revision];
    const found: string[] = [];
    const inside = paths.filter((path) => !/^$|^\/|\0|(?:^|\/)\.\.(?:\/|$)/.test(path));
    for (const some of chunk(inside, PATHS_A_COMMAND)) {
      const { status, stdout } = await this.spawn([...list, "--", ...some], root);
      const files = new Set(
        stdout
          .toString()
          .split("\0")
          .map((entry) => /^1[02]0\d{3} [^\t]*(?<! [123])\t(.*)/s.exec(entry)?.[1]),
      );
      found.push(...some.filter((path) => status !== 0 || files.has(path)));
    }
    return found;
  }

  /** False only when git would find no repository either. Starting it to learn that takes a tenth of a short run. */
  private mayBeHere(): boolean {
    this.traces ??= Boolean(this.system.env.GIT_DIR) || hasTracesOfGit(this.system.cwd);
    return this.traces;
  }

  private async findTop(): Promise<{ root?: string; fault?: PrrError }> {
    // In English, since only its words tell a folder that is no checkout from a checkout that it refuses.
    const { status, stdout, stderr } = await capture(this.system, ["git", ...SAFE, "rev-parse", "--show-toplevel"], {
      env: { LC_ALL: "C" },
    });
    if (status === 0) return { root: stdout.toString().replace(/\r?\n$/, "") || undefined };
    if (status === NOT_STARTED)
      return { fault: new PrrError("git_failed", "git could not be started.", "Install it, or add it to the PATH.") };
    if (/not a git repository \(or any|must be run in a work tree/.test(stderr)) return {};
    const fault = refusalIn(stderr);
    this.reporter?.warn("notice", `${fault.message} ${fault.hint}`);
    return { fault };
  }

  private spawn(args: string[], cwd: string, input?: string): Promise<Finished> {
    return capture(this.system, ["git", ...SAFE, ...args], { cwd, input, env: this.env });
  }
}

function hasTracesOfGit(directory: string): boolean {
  // A checkout, a linked one, and a bare repository.
  if ([".git/HEAD", ".git", "HEAD"].some((name) => Bun.file(join(directory, name)).size > 0)) return true;
  return dirname(directory) !== directory && hasTracesOfGit(dirname(directory));
}

function refusalIn(stderr: string): PrrError {
  const [said = ""] = stderr
    .trim()
    .replace(/^fatal: /, "")
    .split("\n");
  const cure = /^\s*(git config .*safe\.directory.*?)\s*$/m.exec(stderr)?.[1];
  const hint = cure ? `It belongs to another user. If you trust it, run \`${cure}\`.` : "Check it with `git status`.";
  return new PrrError("git_failed", `git cannot read this checkout: ${said.replace(/\.?\s*$/, ".")}`, hint);
}

/** The answers of `git cat-file --batch`, as far as it came. Undefined stands for a name that it did not find. */
function objectsIn(output: Buffer): ({ type: string; bytes: Buffer } | undefined)[] {
  const objects: ReturnType<typeof objectsIn> = [];
  for (let at = 0, end = output.indexOf(10); end >= 0; end = output.indexOf(10, at)) {
    const [, type, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(output.toString("utf8", at, end)) ?? [];
    at = end + 1 + (type ? Number(size) + 1 : 0);
    if (at <= output.length) objects.push(type ? { type, bytes: output.subarray(end + 1, at - 1) } : undefined);
  }
  return objects;
}
