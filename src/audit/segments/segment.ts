import { isAdded, type Row } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import type { Construct, Rule } from "../rules/rule";

const MAX_ROWS = 400;
const MAX_CHARACTERS = 40_000;

/** A piece of one file that a rule is applied to. */
export interface Segment {
  file: ChangedFile;
  symbol?: string;
  /** What the judge sees, in file order, perhaps with gaps. */
  rows: Row[];
  /** The added and removed rows that it answers for: never blank or moved ones. */
  changed: Row[];
  touches: ReadonlySet<Construct>;
}

/** The changed rows that count for a rule. */
export function rowsFor(rule: Rule, { changed }: Segment): Row[] {
  return rule.newCodeOnly ? changed.filter(isAdded) : changed;
}

/** Its first and last line in the new file. */
export function spanOf({ rows }: Segment): [first: number, last: number] {
  const first = rows.find((row) => row.right !== undefined)?.right ?? Math.max(1, rows[0]?.left ?? 1);
  return [first, rows.findLast((row) => row.right !== undefined)?.right ?? first];
}

/** Cuts a segment that is too long for one prompt, after a blank line where there is one. */
export function partsOf(segment: Segment): Segment[] {
  const pieces: Row[][] = [];
  let [start, size, blank] = [0, 0, 0];
  for (const [index, row] of segment.rows.entries()) {
    if (index - start >= MAX_ROWS || (size > MAX_CHARACTERS && index > start)) {
      const end = blank > (start + index) / 2 ? blank : index;
      pieces.push(segment.rows.slice(start, end));
      [start, size] = [end, 0];
    }
    size += row.text.length;
    if (row.text.trim() === "") blank = index + 1;
  }
  if (pieces.length === 0) return [segment];
  const changed = new Set(segment.changed);
  return [...pieces, segment.rows.slice(start)].map((rows) => ({
    ...segment,
    rows,
    changed: rows.filter((row) => changed.has(row)),
  }));
}

/** Remembers what is made of each segment, since many rules ask for the same. */
export function once<T>(make: (segment: Segment) => T): (segment: Segment) => T {
  const made = new Map<Segment, T>();
  return (segment) => made.get(segment) ?? (made.set(segment, make(segment)).get(segment) as T);
}
