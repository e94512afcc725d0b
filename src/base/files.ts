import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { decode } from "./decode";
import { messageOf, PrrError } from "./errors";

/** The file's text, or undefined when it does not exist. */
export function readIfPresent(path: string): string | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new PrrError("file_unreadable", `Cannot read ${path}: ${messageOf(error)}`, "Check its permissions.");
  }
  return decode(bytes, path).text;
}

/** Writes beside the target and renames, so that no reader sees half a file. Creates missing directories. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = `${dirname(path)}/.prr-${crypto.randomUUID().slice(0, 8)}.tmp`;
  let started = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    started = true;
    writeFileSync(temporary, content, { flag: "wx", mode });
    // The umask applies on creation only.
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    if (started) rmSync(temporary, { force: true });
    throw new PrrError(
      "file_unwritable",
      `Cannot write ${path}: ${messageOf(error)}`,
      "Check the path and its permissions.",
    );
  }
}
