import { PrrError } from "./errors";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface Decoded {
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** Decodes UTF-8 or UTF-16. Anything else is refused, because a guessed code page would change the user's words. */
export function decode(bytes: Uint8Array, name: string): Decoded {
  const { encoding, bom } = sniff(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding as Bun.Encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding as Bun.Encoding).decode(bytes);
    throw notText(name, lossy, lossy.indexOf("\uFFFD"));
  }
  if (text.includes("\0")) throw notText(name, text, text.indexOf("\0"));
  return { text, encoding, bom };
}

/** As `decode`, but XML that is not UTF-8 may name its own code page. */
export function decodeInput(bytes: Uint8Array, name: string): string {
  try {
    return decode(bytes, name).text;
  } catch (error) {
    const start = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
    const declared = /^<\?xml [^>]*encoding=["'](?!utf)([\w-]+)["']/i.exec(start)?.[1];
    if (!declared) throw error;
    try {
      return new TextDecoder(declared as Bun.Encoding, { fatal: true }).decode(bytes);
    } catch {
      throw error;
    }
  }
}

export function encode({ text, encoding, bom }: Decoded): Uint8Array {
  const marked = bom ? `\uFEFF${text}` : text;
  if (encoding === "utf-8") return Buffer.from(marked);
  const bytes = Buffer.from(marked, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

function sniff(bytes: Uint8Array): Omit<Decoded, "text"> {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return { encoding: "utf-16le", bom: true };
  if (first === 0xfe && second === 0xff) return { encoding: "utf-16be", bom: true };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "utf-8", bom: true };
  // Without a mark, UTF-16 shows as zero bytes at every other position.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (head.includes(0) && bytes.length % 2 === 0) {
    const [even, odd] = [zeros(0), zeros(1)];
    if (Math.abs(odd - even) > head.length / 8) return { encoding: odd > even ? "utf-16le" : "utf-16be", bom: false };
  }
  return { encoding: "utf-8", bom: false };
}

function notText(name: string, text: string, offset: number): PrrError {
  const line = text.slice(0, Math.max(0, offset)).split("\n").length;
  return new PrrError("invalid_input", `${name}:${line}: this is not UTF-8 or UTF-16 text.`, "Save it as UTF-8.");
}
