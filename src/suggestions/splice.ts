export interface Splice {
  /** Counts from 0. */
  index: number;
  length: number;
  lines: readonly string[];
}

/** Replaces whole lines, which must not overlap. Other lines keep their own ends, and the file its last one or lack of one. */
export function spliceLines(text: string, splices: readonly Splice[]): string {
  const lines = text.match(/[^\n]*\n|[^\n]+$/g) ?? [];
  const endOf = (line: string | undefined): string | undefined =>
    line?.endsWith("\r\n") ? "\r\n" : line?.endsWith("\n") ? "\n" : undefined;
  // A blank last line needs its line break, or it would not be a line.
  const endsBlank = splices.some(
    (splice) => splice.index + splice.length === lines.length && splice.lines.at(-1) === "",
  );
  const unterminated = !text.endsWith("\n") && !endsBlank;
  for (const { index, length, lines: replacement } of splices.toSorted((a, b) => b.index - a.index)) {
    const end = endOf(lines[index]) ?? endOf(lines[index - 1]) ?? "\n";
    lines.splice(index, length, replacement.map((line) => line + end).join(""));
  }
  return unterminated ? lines.join("").replace(/\r?\n$/, "") : lines.join("");
}
