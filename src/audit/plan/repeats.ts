import { isAdded, isRemoved, type Row } from "../../diff/model";
import type { Segment } from "../segments/segment";

// Two equal edits in different surroundings, or very short ones, are cheap to show and may differ in effect.
const MIN_COPIES = 3;
const MIN_CHARACTERS = 8;

/** A file's segment, less the edits that an earlier one shows. */
export interface Folded extends Segment {
  /** Its own edits that are made elsewhere too. */
  repeats?: { row: Row; line: number; places: string[] }[];
  /** Set when nothing is left of it: a changed row of the edit that is shown in its place. */
  shownAt?: Row;
}

/** The rows of a segment that are in one hunk. */
interface RepeatedEdit {
  owner: Folded;
  rows: Row[];
  changed: Row[];
}

export function foldRepeats(segments: readonly Segment[]): Folded[] {
  const folded = segments.map((segment): Folded => ({ ...segment, repeats: [] }));
  const shownFor = new Map<Row, Row>();
  for (const [first, ...copies] of Map.groupBy(folded.flatMap(editsOf), ({ changed }) => textOf(changed)).values()) {
    if (!first || !isWorthFolding(first, copies)) continue;
    const row = first.changed[0] as Row;
    const places = copies.map((copy) => `${JSON.stringify(copy.owner.file.diff.path)}:${lineOf(copy)}`);
    first.owner.repeats?.push({ row, line: lineOf(first), places });
    for (const hidden of copies.flatMap((copy) => copy.rows)) shownFor.set(hidden, row);
  }
  return folded.map((each) => {
    const shownAt = each.changed.every((row) => shownFor.has(row)) ? shownFor.get(each.changed[0] as Row) : undefined;
    return { ...each, shownAt, rows: shownAt ? [] : each.rows.filter((row) => !shownFor.has(row)) };
  });
}

function editsOf(owner: Folded): RepeatedEdit[] {
  const { file, rows, changed } = owner;
  // What became of a deleted or renamed file stands in its heading, so it keeps its fence.
  if (file.diff.status === "removed" || file.diff.previousPath) return [];
  const [shown, own] = [new Set(rows), new Set(changed)];
  return file.diff.hunks
    .map((hunk) => ({
      owner,
      rows: hunk.rows.filter((row) => shown.has(row)),
      changed: hunk.rows.filter((row) => own.has(row)),
    }))
    .filter((edit) => edit.changed.length > 0);
}

function isWorthFolding(first: RepeatedEdit, copies: readonly RepeatedEdit[]): boolean {
  if (copies.length === 0) return false;
  const characters = first.changed.reduce((count, row) => count + row.text.trim().length, 0);
  if (copies.length + 1 >= MIN_COPIES && characters >= MIN_CHARACTERS) return true;
  const whole = textOf(first.rows);
  return copies.every((copy) => textOf(copy.rows) === whole);
}

function textOf(rows: readonly Row[]): string {
  return rows.map((row) => `${isAdded(row) ? "+" : isRemoved(row) ? "-" : " "}${row.text}`).join("\n");
}

function lineOf({ changed, rows }: RepeatedEdit): number {
  return (changed.find(isAdded) ?? rows.find((row) => !isRemoved(row)))?.right ?? 1;
}
