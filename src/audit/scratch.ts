import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { PrrError } from "../base/errors";
import type { System } from "../base/system";
import { temporaryDirectory } from "../config/directories";

/** A sandbox that closes the temporary directory often leaves Linux's shared memory open. */
const IN_MEMORY = "/dev/shm";

/** Lends an empty, private directory. */
export async function inScratchDirectory<T>(system: System, work: (directory: string) => Promise<T>): Promise<T> {
  const directory = madeIn(temporaryDirectory(system)) ?? (system.platform === "linux" && madeIn(IN_MEMORY));
  if (!directory) {
    const message = `The agent needs an empty directory, and none can be made in ${temporaryDirectory(system)}.`;
    throw new PrrError("file_unwritable", message, "Set TMPDIR to a directory that you can write to.");
  }
  try {
    return await work(directory);
  } finally {
    // Windows keeps the directory of a process that is still ending; a leftover is no reason to lose the work.
    await rm(directory, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }
}

function madeIn(parent: string): string | undefined {
  try {
    return mkdtempSync(join(parent, "gh-prr-"));
  } catch {
    return undefined;
  }
}
