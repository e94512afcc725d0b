import { spanOf, type Wanted } from "./anchor";
import { Follower, occurrences } from "./follow";
import { type FileDiff, isRemoved, type Row, rowsOf } from "./model";

/**
 * Finds rows of an earlier diff in today's, by their text and their neighbours. `earlier` is all that is known of
 * that file's diff then, and `first` and `last` count into it. Undefined when they have changed, or could be any of
 * several.
 */
export function relocate(
  earlier: readonly Row[],
  first: number,
  last: number,
  file: FileDiff,
  textOf = (row: Row): string => row.text,
): Wanted | undefined {
  const key = (row: Row, text: string): string => `${isRemoved(row) ? "-" : " "}${text.trimEnd()}`;
  const rows = rowsOf(file);
  const [before, now] = [earlier.map((row) => key(row, row.text)), rows.map((row) => key(row, textOf(row)))];
  const found = new Follower({ lines: before, first: 0, whole: true }, now).follow(first, last);
  if (!found || found.changed) return undefined;
  const { index, length } = found;
  const neighbourAgrees = [-1, length].some(
    (offset) => before[first + offset] !== undefined && before[first + offset] === now[index + offset],
  );
  if (!neighbourAgrees && occurrences(now, before.slice(first, last + 1)).length > 1) return undefined;
  return spanOf(rows[index] as Row, rows[index + length - 1] as Row);
}
