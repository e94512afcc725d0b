import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A log in a public repository, and what explains its failure. */
export interface Pointer {
  repo: string;
  commit: string;
  path: string;
  blob: string;
  toolchain: string;
  /** Each must be in the excerpts. */
  cause: string[];
  /** `path:line`, or a path alone. An excerpt's own `path` and `line` must end in it. */
  where?: string;
  /** It was saved with `^[` for ESC. */
  restore_esc?: boolean;
  /** The job to take from a file saved by `gh run view --log`, which puts the job and the step before each line. */
  job?: string;
}

/** The log as GitHub served it, from a file named after its blob or from a clone at OWNER/NAME. */
export function loadLog(directory: string, pointer: Pointer): Buffer | undefined {
  let text = readBlob(directory, pointer)?.toString();
  if (pointer.restore_esc) text = text?.replaceAll("^[", "\x1b");
  if (text && pointer.job) text = linesOfJob(text, pointer.job);
  return text === undefined ? undefined : Buffer.from(text);
}

function linesOfJob(text: string, job: string): string {
  return text
    .replace(/^\uFEFF/, "")
    .split("\n")
    .filter((line) => line.startsWith(`${job}\t`))
    .map((line) => line.split("\t").slice(2).join("\t"))
    .join("\n");
}

function readBlob(directory: string, { repo, blob }: Pointer): Buffer | undefined {
  if (existsSync(join(directory, blob))) return readFileSync(join(directory, blob));
  const { success, stdout } = Bun.spawnSync(["git", "-C", join(directory, repo), "cat-file", "blob", blob]);
  return success ? stdout : undefined;
}
