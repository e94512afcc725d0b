import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git } from "../lib/git";
import changes from "./changes.json";

/** A real commit. Its bugs are model-labelled, each from a later fix whose lines blame leads back to it. */
export interface Case {
  name: string;
  repository: string;
  commit: string;
  bugs: { path: string; what: string; fix: string }[];
}

export interface Finding {
  rule?: string;
  path?: string;
  line?: number;
  comment: string;
}

/** Oldest first, so that a judge who takes them in order never sees a fix before its bug. */
export const CASES: Case[] = changes.map((change) => ({
  name: `${change.repository.split("/")[1]}-${change.commit.slice(0, 7)}`,
  ...change,
}));

/** The folder that holds the clones, and all that a measurement makes. */
export class Folder {
  constructor(readonly top: string) {}

  clone({ repository }: Pick<Case, "repository">): string {
    const path = join(this.top, "clones", repository);
    if (!existsSync(path)) throw new Error(`Clone https://github.com/${repository} into ${path} first.`);
    return path;
  }

  /** A checkout that has the commit and its parent, and no later history. `checkouts` may be a link, to keep judges away from the clones. */
  checkout(each: Case): string {
    const path = join(this.top, "checkouts", each.name);
    if (existsSync(path)) return realpathSync(path);
    const unfinished = `${path}.new`;
    this.fetchInto(unfinished, each);
    renameSync(unfinished, path);
    return realpathSync(path);
  }

  fetchInto(path: string, each: Pick<Case, "repository" | "commit">): void {
    rmSync(path, { recursive: true, force: true });
    mkdirSync(path, { recursive: true });
    git(path, "init", "--quiet", "--template=");
    git(path, "fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--depth=2", this.clone(each), each.commit);
    git(path, "checkout", "--quiet", each.commit);
  }

  /** The names under which findings have been stored. */
  judges(): string[] {
    const path = join(this.top, "findings");
    return existsSync(path) ? readdirSync(path).sort() : [];
  }

  read<T>(kind: string, { name }: Case): T | undefined {
    const path = join(this.top, kind, `${name}.json`);
    return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  }

  async write(kind: string, { name }: Case, value: unknown): Promise<void> {
    await Bun.write(join(this.top, kind, `${name}.json`), JSON.stringify(value, null, 1));
  }
}

/** What a command line prints for a prompt; undefined when it fails. */
export function ask(agent: string, prompt: string, cwd: string, env: Record<string, string>): string | undefined {
  const options = { cwd, env: { ...process.env, ...env }, stdin: Buffer.from(prompt) };
  const { success, stdout } = Bun.spawnSync(["sh", "-c", agent], options);
  return success ? stdout.toString() : undefined;
}
