/** Lines and columns count from 1. No column means the start of the line. */
export interface Position {
  line: number;
  column?: number;
}

/** A linter's fix. `end` is exclusive; without one, it is the end of `start`'s line, or of `lastLine`. */
export interface TextEdit {
  start: Position;
  end: Position | { lastLine: number };
  text: string;
  unit: "utf-16" | "code-point" | "byte";
}

/** Whole lines and what should stand in their place. */
export interface Replacement {
  startLine: number;
  line: number;
  lines: string[];
}

/** Widens edits to whole lines, which is all that a suggestion can replace. Undefined when they overlap or leave the known lines. */
export function toReplacement(
  edits: readonly TextEdit[],
  textOf: (line: number) => string | undefined,
): Replacement | undefined {
  const lastTouched = ({ start, end }: TextEdit): number =>
    "lastLine" in end ? end.lastLine : end.line > start.line && (end.column ?? 1) === 1 ? end.line - 1 : end.line;
  const startLine = Math.min(...edits.map((edit) => edit.start.line));
  let line = Math.max(...edits.map(lastTouched));
  const original: string[] = [];
  for (let number = startLine; number <= line; number++) {
    const text = textOf(number);
    if (text === undefined) return undefined;
    original.push(text);
  }
  const offsetOf = ({ line: number, column = 1 }: Position, unit: TextEdit["unit"]): number =>
    original.slice(0, number - startLine).reduce((sum, text) => sum + text.length + 1, 0) +
    unitsBefore(original[number - startLine] ?? "", column, unit);
  const spans = edits
    .map(({ start, end, text, unit }) => {
      const until = "lastLine" in end ? { line: end.lastLine, column: Number.MAX_SAFE_INTEGER } : end;
      return { from: offsetOf(start, unit), to: offsetOf(until, unit), text };
    })
    .sort((a, b) => a.from - b.from || a.to - b.to);

  const source = `${original.join("\n")}\n`;
  let [result, at] = ["", 0];
  for (const { from, to, text } of spans) {
    if (from < at || to < from) return undefined;
    result += source.slice(at, from) + text.replaceAll("\r\n", "\n");
    at = to;
  }
  result += source.slice(at);
  if (result !== "" && !result.endsWith("\n")) {
    // The edit took a line break away, which joins the next line to this one.
    const next = textOf(++line);
    if (next === undefined) return undefined;
    result += `${next}\n`;
  }
  return original.length > 0 ? { startLine, line, lines: result.split("\n").slice(0, -1) } : undefined;
}

function unitsBefore(text: string, column: number, unit: TextEdit["unit"]): number {
  const count = Math.max(0, column - 1);
  if (unit === "utf-16") return Math.min(count, text.length);
  return (unit === "byte" ? Buffer.from(text).subarray(0, count).toString() : [...text].slice(0, count).join(""))
    .length;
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
