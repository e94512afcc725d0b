import { dirname } from "node:path";
import { decode } from "./decode";
import { messageOf, PrrError } from "./errors";
import { loadFs } from "./fs";

export class Unreadable extends PrrError {
  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super("file_unreadable", `Cannot read ${path}: ${messageOf(cause)}`, "Check its permissions.");
  }
}

/** The file's text, or undefined when it does not exist. */
export function readIfPresent(path: string): string | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readBytes(path);
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw new Unreadable(path, error);
  }
  return decode(bytes, path).text;
}

function readBytes(path: string): Uint8Array {
  try {
    return Bun.mmap(path, { shared: false }).slice();
  } catch (error) {
    // An empty file, a pipe, a read-only file and anything on Windows cannot be mapped.
    if (isAbsent(error)) throw error;
    return loadFs().readFileSync(path);
  }
}

function isAbsent(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/** Writes beside the target and renames, so that no reader sees half a file. Creates missing directories. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const { chmodSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } = loadFs();
  const temporary = `${dirname(path)}/.prr-${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content, { flag: "wx", mode });
    // The umask applies on creation only.
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
    const hint =
      (error as NodeJS.ErrnoException).code === "EROFS"
        ? `In a sandbox, allow writing to ${dirname(path)}, or choose a path inside the checkout.`
        : "Check the path and its permissions.";
    throw new PrrError("file_unwritable", `Cannot write ${path}: ${messageOf(error)}`, hint);
  }
}
