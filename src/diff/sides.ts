import { perObject } from "../base/memo";
import type { Carried, VersionText } from "./carry";
import { carryLines } from "./carry";
import { type FileDiff, lineOn, type Row, rowsOf, type Side } from "./model";
import type { LineSpan } from "./place";

const CONTEXT = 12;
/** Stands for a line that the diff does not show. No text file holds it. */
const UNKNOWN = "\0";

/** What a diff shows of the old or the new file. */
export interface ShownSide {
  /** By line number. */
  lines: ReadonlyMap<number, string>;
  /** By line number, the index into `rows`. */
  indexes: ReadonlyMap<number, number>;
  /** The file's rows of both sides. */
  rows: readonly Row[];
  /** The runs of lines that can take a comment. */
  ranges: [first: number, last: number][];
}

const sidesOf = perObject((file: FileDiff) => {
  const rows = rowsOf(file);
  return { LEFT: readSide(rows, "LEFT"), RIGHT: readSide(rows, "RIGHT") };
});

export function shownSide(file: FileDiff, side: Side): ShownSide {
  return sidesOf(file)[side];
}

function readSide(rows: readonly Row[], side: Side): ShownSide {
  const [lines, indexes, ranges] = [new Map<number, string>(), new Map<number, number>(), [] as ShownSide["ranges"]];
  for (const [index, row] of rows.entries()) {
    const line = lineOn(row, side);
    if (line === undefined) continue;
    lines.set(line, row.text);
    indexes.set(line, index);
    const last = ranges.at(-1);
    if (last && last[1] + 1 === line) last[1] = line;
    else ranges.push([line, line]);
  }
  return { lines, indexes, rows, ranges };
}

/** The shown lines at their places in the file, as a version to carry lines to. */
export const withGaps = perObject(({ lines, ranges }: ShownSide): string[] =>
  Array.from({ length: ranges.at(-1)?.[1] ?? 0 }, (_, index) => lines.get(index + 1) ?? UNKNOWN),
);

/** Those lines and the shown ones next to them. Undefined when the diff lacks some of them. */
export function excerptAround({ lines }: ShownSide, { startLine, line }: LineSpan): VersionText | undefined {
  let [first, last] = [startLine, line];
  while (first > startLine - CONTEXT && lines.has(first - 1)) first--;
  while (last < line + CONTEXT && lines.has(last + 1)) last++;
  const texts = Array.from({ length: Math.min(last - first + 1, lines.size + 1) }, (_, at) => lines.get(first + at));
  return texts.every((text) => text !== undefined) ? { lines: texts, first, whole: false } : undefined;
}

/** Whether every line of the excerpt that `lines` has too is the same there, under the same number. */
export function agreesInPlace(excerpt: VersionText, lines: readonly string[]): boolean {
  const other = excerpt.lines.map((_, offset) => lines[excerpt.first - 1 + offset] ?? UNKNOWN);
  const known = other.filter((text) => text !== UNKNOWN).length;
  return known * 2 > other.length && other.every((text, at) => text === UNKNOWN || text === excerpt.lines[at]);
}

/** Carries lines of an excerpt to what a diff shows of one side, or to `whole` when the file is at hand. */
export function carryToShown(
  excerpt: VersionText,
  span: LineSpan,
  file: FileDiff,
  side: Side,
  whole?: readonly string[],
): Carried | undefined {
  const now = whole ?? withGaps(shownSide(file, side));
  if (!excerpt.whole && agreesInPlace(excerpt, now))
    return { fit: "exact", startLine: span.startLine, line: span.line };
  return carryLines(excerpt, span, now);
}
