import { tmpdir } from "node:os";
import { join } from "node:path";
import type { PrrError } from "../base/errors";
import { writeAtomically } from "../base/files";
import type { System } from "../base/system";
import { userDirectory } from "../config/directories";

/** Keeps text in a new private file and returns its path. Falls back to the temporary directory. */
export function saveUnsent(system: System, content: string | Uint8Array, extension: string): string {
  const stamp = new Date(system.now()).toISOString().slice(0, 19).replaceAll(":", "");
  const name = `${stamp}-${crypto.randomUUID().slice(0, 8)}.${extension}`;
  const save = (path: string): string => {
    writeAtomically(path, content, 0o600);
    return path;
  };
  try {
    return save(join(userDirectory(system, "state"), "unsent", name));
  } catch {
    return save(join(system.env.TMPDIR || tmpdir(), `gh-prr-${name}`));
  }
}

export function savedAt(error: PrrError, path: string): PrrError {
  return error.with({ saved_to: path }, [error.hint, `Your text is saved in ${path}`].filter(Boolean).join(" "));
}
