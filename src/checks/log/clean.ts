import { clip } from "../../base/text";

const TIMESTAMP = /^\uFEFF?\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?Z ?/;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: finding them is the point
const HAS_CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\uFEFF]/;
const CURSOR_TO_LINE_START = /\x1b\[[01]?G/g;
// Every terminator is optional, so a sequence that was cut off is consumed once and never searched again.
const ESCAPES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|\x1b[\]PX^_][^\x07\x1b]*|\x1b[ -/]*[0-~]?/g;
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\uFEFF]/g;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: finding them is the point

export function hasTimestamp(raw: string): boolean {
  return TIMESTAMP.test(raw);
}

const MESSAGE = /"(?:msg|message|stderr|error)": ?"[^"]|\b(?:\w{0,40}(?:Error|Exception)|error|fatal): /;

/** A line as a terminal would have left it, without the runner's timestamp. */
export function cleanLine(raw: string): string {
  const line = raw.replace(TIMESTAMP, "").trimEnd();
  if (!HAS_CONTROL.test(line)) return line;
  const plain = line.replace(CURSOR_TO_LINE_START, "\r").replace(ESCAPES, "").trimEnd();
  const lastDrawn = plain.slice(plain.lastIndexOf("\r") + 1);
  return lastDrawn.replace(CONTROLS, "").trimEnd();
}

/**
 * Keeps both ends, because a message that quotes a long command gives its reason last. A message
 * in the middle, as in a line of JSON, is kept too.
 */
export function clipMiddle(line: string, limit: number): string {
  if (line.length <= limit) return line;
  const third = Math.floor(limit / 3);
  const end = line.slice(-third).replace(/^[\uDC00-\uDFFF]/, "");
  const middle = line.slice(third, -third);
  const message = middle.search(MESSAGE);
  if (message < third) return clip(line, limit - end.length) + end;
  return `${clip(line, third)}${clip(middle.slice(message), third - 1).replace(/…?$/, "…")}${end}`;
}
