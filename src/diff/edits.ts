import type { LineSpan } from "./place";

/** Lines and columns count from 1. No column means the start of the line. */
export interface Position {
  line: number;
  column?: number;
}

export type ColumnUnit = "utf-16" | "code-point" | "byte";

/** A linter's fix. `end` is exclusive; without one, it is the end of `start`'s line, or of `lastLine`. */
export interface TextEdit {
  start: Position;
  end: Position | { lastLine: number };
  text: string;
  /** What columns count. Several, when the report does not say which. */
  unit: ColumnUnit | readonly ColumnUnit[];
}

/** Whole lines and what should stand in their place. */
export interface Replacement extends LineSpan {
  lines: string[];
}

/** A fix to minified code, or to a whole large file, would not fit in a comment. */
const MAX_LINE_LENGTH = 5_000;
const MAX_FIX_LENGTH = 40_000;
const WITHIN_A_TOKEN = /^(?:[\p{L}\p{N}_]{2}|[=!<>&|+-]{2})$/u;

/** An edit in UTF-16 offsets into the lines that it touches. */
interface TextSplice {
  from: number;
  to: number;
  text: string;
}

/** Widens edits to whole lines, which is all that a suggestion can replace. Undefined when they overlap, leave the known lines or are unclear. */
export function toReplacement(
  edits: readonly TextEdit[],
  textOf: (line: number) => string | undefined,
): Replacement | undefined {
  const startLine = Math.min(...edits.map((edit) => edit.start.line));
  const line = Math.max(...edits.map(lastTouched));
  const original = linesBetween(startLine, line, textOf);
  const splices = original && splicesOf(edits, original, startLine);
  const result = splices && spliced(`${original.join("\n")}\n`, splices);
  if (result === undefined || result.length > MAX_FIX_LENGTH) return undefined;
  if (result === "" || result.endsWith("\n")) return { startLine, line, lines: result.split("\n").slice(0, -1) };
  // The edit took a line break away, which joins the next line to this one.
  const next = textOf(line + 1);
  return next === undefined ? undefined : { startLine, line: line + 1, lines: (result + next).split("\n") };
}

function lastTouched({ start, end }: TextEdit): number {
  if ("lastLine" in end) return end.lastLine;
  return end.line > start.line && (end.column ?? 1) === 1 ? end.line - 1 : end.line;
}

function linesBetween(first: number, last: number, textOf: (line: number) => string | undefined): string[] | undefined {
  const lines: string[] = [];
  for (let line = first; line <= last; line++) {
    const text = textOf(line);
    if (text === undefined || text.length > MAX_LINE_LENGTH) return undefined;
    lines.push(text);
  }
  return lines.length > 0 ? lines : undefined;
}

/** Where the possible units disagree, the one whose columns all fall between tokens is meant. */
function splicesOf(edits: readonly TextEdit[], lines: readonly string[], first: number): TextSplice[] | undefined {
  const starts = [0];
  for (const text of lines) starts.push((starts.at(-1) ?? 0) + text.length + 1);
  const readings = [edits[0]?.unit ?? []].flat().map((unit) => {
    let [clean, beyond] = [true, false];
    const offsetOf = (position: TextEdit["end"]): number => {
      if ("lastLine" in position) return (starts[position.lastLine - first + 1] ?? 0) - 1;
      const text = lines[position.line - first] ?? "";
      const { index, exact } = indexOfColumn(text, position.column ?? 1, unit);
      beyond ||= !exact && index === text.length && position === edits[0]?.start;
      clean &&= exact && !WITHIN_A_TOKEN.test(text.slice(Math.max(0, index - 1), index + 1));
      return (starts[position.line - first] ?? 0) + index;
    };
    const splices = edits.map(({ start, end, text }) => ({ from: offsetOf(start), to: offsetOf(end), text }));
    return { splices, clean, beyond };
  });
  // An edit that starts past the end of its line was made for other code.
  if (readings.every(({ beyond }) => beyond)) return undefined;
  const agreed = (some: typeof readings): TextSplice[] | undefined =>
    some.every(({ splices }) => Bun.deepEquals(splices, some[0]?.splices)) ? some[0]?.splices : undefined;
  return agreed(readings) ?? agreed(readings.filter(({ clean }) => clean));
}

/** `exact` is false for a column inside a character or past the line's end. */
function indexOfColumn(text: string, column: number, unit: ColumnUnit): { index: number; exact: boolean } {
  let [index, left] = [0, column - 1];
  while (left > 0 && index < text.length) {
    const point = text.codePointAt(index) ?? 0;
    index += point > 0xffff ? 2 : 1;
    left -= point < 0x80 ? 1 : widthOf(String.fromCodePoint(point), unit);
  }
  return { index, exact: left === 0 };
}

function widthOf(character: string, unit: ColumnUnit): number {
  if (unit === "code-point") return 1;
  return unit === "byte" ? Buffer.byteLength(character) : character.length;
}

function spliced(source: string, splices: readonly TextSplice[]): string | undefined {
  let [result, at] = ["", 0];
  for (const { from, to, text } of splices.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    if (from < at || to < from) return undefined;
    result += source.slice(at, from) + text.replaceAll("\r\n", "\n");
    at = to;
  }
  return result + source.slice(at);
}

/** Gives the line and UTF-16 column of a character offset, counted from 0, into `text`. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (given) => {
    const offset = Math.min(given, text.length);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
