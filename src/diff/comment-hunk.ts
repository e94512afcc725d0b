import { lineOn, numberRows, type Row, type Side } from "./model";

const HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** The rows of a comment's `diffHunk`. The `diff` package refuses these, as GitHub cuts them off at the comment's line. */
export function commentHunkRows(diffHunk: string): { rows: Row[]; whole: boolean } {
  const [header = "", ...lines] = diffHunk.replace(/\n$/, "").split("\n");
  const [, left, leftCount = "1", right, rightCount = "1"] = HEADER.exec(header) ?? [];
  if (left === undefined) return { rows: [], whole: false };
  const rows = numberRows(lines, Number(left), Number(right));
  const count = (side: Side): number => rows.filter((row) => lineOn(row, side) !== undefined).length;
  return { rows, whole: count("LEFT") === Number(leftCount) && count("RIGHT") === Number(rightCount) };
}

/**
 * A comment's hunk up to its line, numbered so that this line is `shownAs`. The last row is the comment's line
 * even when the header disagrees, as it does after the base branch has moved.
 */
export function rowsUpTo(diffHunk: string, side: Side, originalLine: number, shownAs = originalLine): Row[] {
  const { rows, whole } = commentHunkRows(diffHunk);
  const exact = whole ? rows.findIndex((row) => lineOn(row, side) === originalLine) : -1;
  const upTo = rows.slice(0, (exact >= 0 ? exact : rows.findLastIndex((row) => lineOn(row, side) !== undefined)) + 1);
  const last = upTo.at(-1);
  const shift = last ? shownAs - (lineOn(last, side) ?? 0) : 0;
  const key = side === "LEFT" ? "left" : "right";
  return shift === 0 ? upTo : upTo.map((row) => (row[key] === undefined ? row : { ...row, [key]: row[key] + shift }));
}

/** What git wrote after a hunk's numbers, such as the first line of the function. */
export function hunkHeading(diffHunk: string): string | undefined {
  return /^@@ [^@\n]* @@ (.*\S)/.exec(diffHunk)?.[1];
}
