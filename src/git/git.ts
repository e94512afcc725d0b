import { PrrError } from "../base/errors";
import { capture, type Finished } from "../base/spawn";
import type { System } from "../base/system";

// A checkout must not get to run a program of its choosing, and its file names are names, not patterns.
const SAFE = ["--no-optional-locks", "--literal-pathspecs", "-c", "core.fsmonitor=false", "-c", "core.quotePath=false"];

/** The checkout that holds the current directory. */
export class Git {
  private top?: Promise<string | undefined>;

  constructor(readonly system: System) {}

  /** The checkout's top directory; undefined outside one. */
  root(): Promise<string | undefined> {
    this.top ??= this.attempt(["rev-parse", "--show-toplevel"]).then(
      (path) => path?.replace(/\r?\n$/, "") || undefined,
    );
    return this.top;
  }

  async requireRoot(): Promise<string> {
    const root = await this.root();
    if (root) return root;
    throw new PrrError("git_failed", `${this.system.cwd} is not inside a git checkout.`, "Run this from the checkout.");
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
    const flags = ["--name-status", "--no-relative", "--find-renames", "--diff-filter=R", "-z", "--end-of-options"];
    const output = (await this.attempt(["diff", ...flags, commit, "--"])) ?? "";
    return new Map(Array.from(output.matchAll(/R\d*\0([^\0]+)\0([^\0]+)\0/g), ([, from = "", to = ""]) => [from, to]));
  }

  /** For a path that is not in the working tree: false when the checkout merely never had that commit's work. */
  async deletedSince(commit: string, path: string): Promise<boolean> {
    const [committed] = await this.blobs([`HEAD:${path}`]);
    const isAncestor = await this.attempt(["merge-base", "--is-ancestor", "--end-of-options", commit, "HEAD"]);
    // A sparse checkout leaves files out that git still counts as there.
    const sparse = (await this.attempt(["config", "--bool", "core.sparseCheckout"]))?.trim() === "true";
    return committed ? !sparse : isAncestor !== undefined;
  }

  /** Whole files at `revision` (`:0` for the index), by path. Missing and binary files are left out. */
  async texts(revision: string, paths: readonly string[]): Promise<Map<string, string>> {
    const blobs = await this.blobs(paths.map((path) => `${revision}:${path}`));
    return new Map(
      paths.flatMap((path, index) => {
        const blob = blobs[index];
        return blob && !blob.includes(0) ? [[path, blob.toString()] as const] : [];
      }),
    );
  }

  /** The bytes of each `REV:path` (`:path` for the index), in one process; undefined where there is no such file. */
  async blobs(names: readonly string[]): Promise<(Buffer | undefined)[]> {
    // A line break would end the name early, and a path that leaves the checkout would end git.
    const asked = names.filter((name) => !/[\r\n]|:\.\.?\//.test(name));
    const output =
      asked.length > 0 ? await this.run(["cat-file", "--batch"], `${asked.join("\n")}\n`) : Buffer.alloc(0);
    const found = new Map<string, Buffer>();
    let offset = 0;
    for (const name of asked) {
      const end = output.indexOf(10, offset);
      const [, type, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(output.toString("utf8", offset, end)) ?? [];
      offset = end + 1;
      if (size === undefined) continue;
      if (type === "blob") found.set(name, output.subarray(offset, offset + Number(size)));
      offset += Number(size) + 1;
    }
    return names.map((name) => found.get(name));
  }

  private spawn(args: string[], cwd: string, input?: string): Promise<Finished> {
    return capture(this.system, ["git", ...SAFE, ...args], { cwd, input });
  }
}
