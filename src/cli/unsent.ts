import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PrrError } from "../base/errors";
import { writeAtomically } from "../base/files";
import type { System } from "../base/system";
import { isWritable, stateDirectories, stateDirectory, writableHint } from "../config/state";

const FOLDER = "unsent";
/** Earlier releases kept texts loose in the temporary directory. */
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
    const ours =
      stateDirectories(this.system, FOLDER).includes(dirname(this.path)) || TEMPORARY_NAME.test(basename(this.path));
    if (ours && isWritable(dirname(this.path))) rmSync(this.path, { force: true });
  }

  mentionedIn(error: PrrError): PrrError {
    return this.waiting
      ? error.with({ saved_to: this.path }, [error.hint, this.saved].filter(Boolean).join("\n"))
      : error;
  }
}

/** Keeps text in a new private file and returns its path. */
export function saveUnsent(system: System, content: string | Uint8Array, extension: string): string {
  const directory = stateDirectory(system, FOLDER);
  if (!directory) {
    const hint = `${writableHint("state")} Or give the text by --body or in a file.`;
    throw new PrrError("file_unwritable", "There is no folder to keep your text in.", hint);
  }
  const stamp = new Date(system.now()).toISOString().slice(0, 19).replaceAll(":", "");
  const path = join(directory.path, `${stamp}-${crypto.randomUUID().slice(0, 8)}.${extension}`);
  writeAtomically(path, content, 0o600);
  return path;
}

export function savedAt(error: PrrError, path: string): PrrError {
  return error.with({ saved_to: path }, [error.hint, `Your text is saved in ${path}`].filter(Boolean).join(" "));
}
