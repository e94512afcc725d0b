import { decode } from "../../base/decode";
import { readWorkingBytes } from "../../git/working-file";

export function readWorkingText(root: string, path: string): { text: string } | { refused: string; binary?: true } {
  const file = readWorkingBytes(root, path);
  if ("refused" in file) return file;
  const text = textIn(file.bytes);
  return text === undefined ? { refused: "the file is binary", binary: true } : { text };
}

/** Undefined for binary data, which as for git means a NUL byte. Bytes that are not UTF-8 read as they do in a diff. */
export function textIn(bytes: Buffer): string | undefined {
  try {
    const { text, encoding, bom } = decode(bytes, "");
    // Without its mark UTF-16 is a guess, which binary data often fits.
    return encoding === "utf-8" || bom ? text : undefined;
  } catch {
    return bytes.includes(0) ? undefined : bytes.toString();
  }
}
