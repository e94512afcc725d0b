import { lstatSync, readFileSync, type Stats } from "node:fs";
import { isAbsolute, join } from "node:path";
import { type Decoded, decode, encode } from "../base/decode";
import { messageOf } from "../base/errors";
import { writeAtomically } from "../base/files";

const MAX_FILE_BYTES = 64 * 1024 * 1024;
// Windows ignores trailing dots and spaces and has a short name for it; macOS ignores some invisible characters.
const GIT_DIRECTORY = /^(\.git[. ]*(:.*)?|git~\d)$/i;
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

interface OnDisk {
  absolutePath: string;
  mode: number;
}

export interface Refusal {
  refused: string;
  absent?: true;
}

export interface WorkingFile extends Decoded, OnDisk {}

/** As `readWorkingBytes`, and refuses what is not text too. */
export function readWorkingFile(root: string, path: string): WorkingFile | Refusal {
  const file = readWorkingBytes(root, path);
  if ("refused" in file) return file;
  const { bytes, ...onDisk } = file;
  try {
    return { ...decode(bytes, path), ...onDisk };
  } catch (error) {
    return { refused: messageOf(error) };
  }
}

/**
 * Reads a file of the checkout whose path came from somewhere untrusted, or says why not.
 * It never leaves the checkout, enters `.git` or follows a symbolic link.
 */
export function readWorkingBytes(root: string, path: string): (OnDisk & { bytes: Buffer }) | Refusal {
  const parts = path.split("/");
  const pieces = path.split(/[/\\]/);
  if (isAbsolute(path) || /^[a-z]:/i.test(path) || pieces.includes("..") || path.includes("\0")) {
    return { refused: "the path leads outside the repository" };
  }
  if (pieces.some((piece) => GIT_DIRECTORY.test(piece.replace(IGNORED_BY_MACOS, "")))) {
    return { refused: "the path leads into .git" };
  }
  try {
    let absolutePath = root;
    let stats: Stats | undefined;
    for (const part of parts) {
      absolutePath = join(absolutePath, part);
      stats = lstatSync(absolutePath, { throwIfNoEntry: false });
      if (!stats) return { refused: "the file is not in the working tree", absent: true };
      if (stats.isSymbolicLink()) return { refused: "the path goes through a symbolic link" };
    }
    if (!stats?.isFile()) return { refused: "the path is not a regular file" };
    if (stats.size > MAX_FILE_BYTES) return { refused: "the file is over 64 MiB" };
    return { bytes: readFileSync(absolutePath), absolutePath, mode: stats.mode & 0o7777 };
  } catch (error) {
    return { refused: messageOf(error) };
  }
}

/** Replaces the text, keeping the file's encoding and mode. */
export function rewriteWorkingFile(file: WorkingFile, text: string): void {
  writeAtomically(file.absolutePath, encode({ ...file, text }), file.mode);
}
