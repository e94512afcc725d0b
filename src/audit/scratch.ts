import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, PrrError } from "../base/errors";

/** Lends an empty, private directory. */
export async function inScratchDirectory<T>(work: (directory: string) => Promise<T>): Promise<T> {
  let directory: string;
  try {
    directory = mkdtempSync(join(tmpdir(), "gh-prr-"));
  } catch (error) {
    const message = `Cannot make a temporary directory: ${messageOf(error)}`;
    throw new PrrError("file_unwritable", message, "Set TMPDIR to a directory that you can write to.");
  }
  try {
    return await work(directory);
  } finally {
    // Windows keeps the directory of a process that is still ending; a leftover is no reason to lose the work.
    await rm(directory, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }
}
