import { isAdded, type Row } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import type { Rule } from "../rules/rule";
import type { Touch } from "./constructs";

export interface Limits {
  rows: number;
  characters: number;
}

export const SEGMENT_LIMITS: Limits = { rows: 400, characters: 40_000 };

/** A piece of one file that a rule is applied to. */
export interface Segment {
  file: ChangedFile;
  symbol?: string;
  /** The row that declares `symbol`. */
  head?: Row;
  /** What the judge sees, in file order, perhaps with gaps. */
  rows: Row[];
  /** The added and removed rows that it answers for: never blank or moved ones. */
  changed: Row[];
  touches: ReadonlySet<Touch>;
  /** The rows inside functions. A cut before one of them would split a function. */
  inFunction?: ReadonlySet<Row>;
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

/** Cuts a segment that is too long for one prompt: between functions if it can, and else after a blank line. */
export function partsOf(segment: Segment, limits = SEGMENT_LIMITS): Segment[] {
  const pieces: Row[][] = [];
  let [start, size, blank] = [0, 0, 0];
  for (const [index, row] of segment.rows.entries()) {
    if (index - start >= limits.rows || (size > limits.characters && index > start)) {
      const end = outsideFunctions(segment, start, blank > (start + index) / 2 ? blank : index);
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

/** The last place after `start`, and up to `wanted`, that splits no function; `wanted` if one function fills it all. */
function outsideFunctions({ rows, inFunction }: Segment, start: number, wanted: number): number {
  let end = wanted;
  while (end > start && inFunction?.has(rows[end] as Row)) end--;
  return end > start ? end : wanted;
}
