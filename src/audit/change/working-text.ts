import { decode } from "../../base/decode";
import { readWorkingBytes } from "../../git/working-file";

const BINARY = { refused: "the file is binary", binary: true } as const;

/** As for git, only a NUL byte makes a file binary. Bytes that are not UTF-8 read as they do in a diff. */
export function readWorkingText(root: string, path: string): { text: string } | { refused: string; binary?: true } {
  const file = readWorkingBytes(root, path);
  if ("refused" in file) return file;
  try {
    const { text, encoding, bom } = decode(file.bytes, path);
    // Without its mark UTF-16 is a guess, which binary data often fits.
    return encoding === "utf-8" || bom ? { text } : BINARY;
  } catch {
    return file.bytes.includes(0) ? BINARY : { text: file.bytes.toString() };
  }
}
