import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { PrrError } from "../base/errors";
import { writeAtomically } from "../base/files";
import type { System } from "../base/system";
import { userDirectory } from "../config/directories";

const TEMPORARY_NAME = /^gh-prr-[\dT-]{17}-[0-9a-f]{8}\.\w+$/;

/** A file that holds what the user typed. Any error names it, until `sent` is called. */
export class TypedText {
  private waiting = true;

  /** `saved` says where the text is, and how to go on. */
  constructor(
    private readonly system: System,
    readonly path: string,
    readonly saved: string,
  ) {}

  /** Removes the file, unless the user chose its name. */
  sent(): void {
    this.waiting = false;
    const ours = dirname(this.path) === unsentDirectory(this.system) || TEMPORARY_NAME.test(basename(this.path));
    if (ours) rmSync(this.path, { force: true });
  }

  mentionedIn(error: PrrError): PrrError {
    return this.waiting
      ? error.with({ saved_to: this.path }, [error.hint, this.saved].filter(Boolean).join("\n"))
      : error;
  }
}

function unsentDirectory(system: System): string {
  return join(userDirectory(system, "state"), "unsent");
}

/** Keeps text in a new private file and returns its path. Falls back to the temporary directory. */
export function saveUnsent(system: System, content: string | Uint8Array, extension: string): string {
  const stamp = new Date(system.now()).toISOString().slice(0, 19).replaceAll(":", "");
  const name = `${stamp}-${crypto.randomUUID().slice(0, 8)}.${extension}`;
  const save = (path: string): string => {
    writeAtomically(path, content, 0o600);
    return path;
  };
  try {
    return save(join(unsentDirectory(system), name));
  } catch {
    return save(join(system.env.TMPDIR || tmpdir(), `gh-prr-${name}`));
  }
}

export function savedAt(error: PrrError, path: string): PrrError {
  return error.with({ saved_to: path }, [error.hint, `Your text is saved in ${path}`].filter(Boolean).join(" "));
}
