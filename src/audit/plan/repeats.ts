import { isAdded, isRemoved, type Row } from "../../diff/model";
import type { Segment } from "../segments/segment";
import { pathOf } from "./task";

// Two equal edits in different surroundings, or very short ones, are cheap to show and may differ in effect.
const MIN_COPIES = 3;
const MIN_CHARACTERS = 8;

/** A file's segment, less the edits that an earlier one shows. */
export interface Folded {
  segment: Segment;
  rows: Row[];
  /** Its own edits that are made elsewhere too. */
  repeats: { line: number; places: string[] }[];
  /** The segment that shows one of the edits that `rows` lacks. */
  hidden?: Segment;
}

/** The rows of a segment that are in one hunk. */
interface Edit {
  owner: Folded;
  rows: Row[];
  changed: Row[];
}

export function foldRepeats(segments: readonly Segment[]): Folded[] {
  const folded = segments.map((segment): Folded => ({ segment, rows: segment.rows, repeats: [] }));
  const edits = folded.flatMap(editsOf);
  const dropped = new Set<Row>();
  for (const [first, ...copies] of Map.groupBy(edits, ({ changed }) => textOf(changed)).values()) {
    if (!first || !isWorthFolding(first, copies)) continue;
    const places = copies.map((copy) => `${JSON.stringify(pathOf(copy.owner.segment))}:${lineOf(copy)}`);
    first.owner.repeats.push({ line: lineOf(first), places });
    for (const copy of copies) {
      copy.owner.hidden = first.owner.segment;
      for (const row of copy.rows) dropped.add(row);
    }
  }
  for (const each of folded.filter(({ hidden }) => hidden)) {
    const left = each.segment.changed.some((row) => !dropped.has(row));
    each.rows = left ? each.rows.filter((row) => !dropped.has(row)) : [];
  }
  return folded;
}

function editsOf(owner: Folded): Edit[] {
  const { file, rows, changed } = owner.segment;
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

function isWorthFolding(first: Edit, copies: readonly Edit[]): boolean {
  if (copies.length === 0) return false;
  const characters = first.changed.reduce((count, row) => count + row.text.trim().length, 0);
  if (copies.length + 1 >= MIN_COPIES && characters >= MIN_CHARACTERS) return true;
  const whole = textOf(first.rows);
  return copies.every((copy) => textOf(copy.rows) === whole);
}

function textOf(rows: readonly Row[]): string {
  return rows.map((row) => `${isAdded(row) ? "+" : isRemoved(row) ? "-" : " "}${row.text}`).join("\n");
}

function lineOf({ changed, rows }: Edit): number {
  return (changed.find(isAdded) ?? rows.find((row) => !isRemoved(row)))?.right ?? 1;
}
