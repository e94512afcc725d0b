import { readFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/errors";
import { readWorkingFile } from "../../git/working-file";

const BINARY = { refused: "the file is binary", binary: true } as const;

/** As for git, only a NUL byte makes a file binary. Bytes that are not UTF-8 read as they do in a diff. */
export function readWorkingText(root: string, path: string): { text: string } | { refused: string; binary?: true } {
  const file = readWorkingFile(root, path);
  // Without its mark UTF-16 is a guess, which binary data often fits.
  if ("text" in file) return file.encoding === "utf-8" || file.bom ? file : BINARY;
  if (!/not UTF-8/.test(file.refused)) return file;
  try {
    // It was refused only for its content, so the path is safe.
    const bytes = readFileSync(join(root, path));
    return bytes.includes(0) ? BINARY : { text: bytes.toString() };
  } catch (error) {
    return { refused: messageOf(error) };
  }
}
