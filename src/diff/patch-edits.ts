import { perObject } from "../base/memo";
import { type FileDiff, isAdded, isRemoved, type Row } from "./model";

/** Old rows and the new ones that replace them, with the unchanged row on either side. */
export interface Edit {
  before?: Row;
  removed: Row[];
  added: Row[];
  after?: Row;
  /** Set when it reaches over lines that the patch leaves out. It cannot be one suggestion then. */
  parts?: Edit[];
}

/** A run of changed rows, and where it stands among its hunk's. */
interface Run extends Edit {
  rows: readonly Row[];
  start: number;
  end: number;
}

/** How many rows away a deleted line is looked for in other words. */
const NEARBY_ROWS = 20;

/** Whether a row of the patch's old side can take a comment. */
export type IsShown = (row: Row) => boolean;

/** The edits of a patch. No two need the same line, and none holds only half of a move. */
export function editsIn({ hunks }: FileDiff, isShown: IsShown): Edit[] {
  const runs = hunks.flatMap(({ rows }) => runsIn(rows));
  const reach = runs.map((_, index) => index);
  for (const pair of [...movedLines(runs), ...mergedLines(runs)]) {
    const first = Math.min(...pair);
    reach[first] = Math.max(reach[first] ?? 0, ...pair);
  }
  const edits: Edit[] = [];
  for (let first = 0, last = 0; first < runs.length; first = ++last) {
    for (let at = first; at <= last; at++) last = Math.max(last, reach[at] ?? 0);
    edits.push(spanning(runs.slice(first, last + 1)));
  }
  return joined(edits, isShown);
}

function wordsOf(rows: readonly Row[]): string[] {
  return rows.flatMap(({ text }) => text.match(/[\p{L}\p{N}_]+/gu) ?? []);
}

/** Pairs of runs, of which one alone loses a line and the other alone gains it. A formatter may change its signs. */
function movedLines(runs: readonly Run[]): number[][] {
  const changes = runs.flatMap(({ removed, added }, index) => {
    const keysOf = (rows: Row[]): Set<string> => new Set(rows.map((row) => wordsOf([row]).join(" ")).filter(Boolean));
    const [old, fresh] = [keysOf(removed), keysOf(added)];
    return Array.from(old.symmetricDifference(fresh), (key) => ({ key, index, gained: fresh.has(key) }));
  });
  return [...Map.groupBy(changes, ({ key }) => key).values()]
    .filter(([one, other, third]) => other && !third && one?.gained !== other.gained)
    .map((pair) => pair.map(({ index }) => index));
}

/** Pairs of runs, of which one only deletes and the other takes its words in, as when two imports become one. */
function mergedLines(runs: readonly Run[]): number[][] {
  const words = perObject((rows: Row[]) => new Set(wordsOf(rows)));
  return runs.flatMap((run, index) => {
    if (words(run.added).size > 0) return [];
    const [lost, from] = [words(run.removed), Math.max(0, index - NEARBY_ROWS)];
    const takesIn = ({ rows, start, end, removed, added }: Run): boolean =>
      rows === run.rows &&
      Math.max(start - run.end, run.start - end) <= NEARBY_ROWS &&
      lost.isSubsetOf(words(added)) &&
      !lost.isSubsetOf(words(removed));
    const found = runs.slice(from, index + NEARBY_ROWS).findIndex(takesIn);
    return found < 0 ? [] : [[index, from + found]];
  });
}

/** One edit for these runs and the unchanged rows between them. */
function spanning(runs: readonly Run[]): Edit {
  const parts = Array.from(
    Map.groupBy(runs, ({ rows }) => rows),
    ([rows, inHunk]): Edit => {
      const [first, last] = [inHunk[0], inHunk.at(-1)];
      const all = rows.slice(first?.start, last?.end);
      const [removed, added] = [all.filter((row) => !isAdded(row)), all.filter((row) => !isRemoved(row))];
      return { before: first?.before, removed, added, after: last?.after };
    },
  );
  return {
    before: parts[0]?.before,
    removed: parts.flatMap(({ removed }) => removed),
    added: parts.flatMap(({ added }) => added),
    after: parts.at(-1)?.after,
    parts: parts.length > 1 ? parts : undefined,
  };
}

/** Why no suggestion can make this change to a file. */
export function whyNotSuggestible({ status, hunks, binary }: FileDiff): string | undefined {
  if (status === "added") return "a suggestion cannot add a file";
  if (status === "removed") return "a suggestion cannot delete a file";
  if (status !== "modified") return "a suggestion cannot rename a file";
  if (hunks.length > 0) return undefined;
  return binary ? "the file is binary" : "only the file's mode changed";
}

export function changesOnlyLineEnds({ removed, added, parts }: Edit): boolean {
  return !parts && removed.length === added.length && removed.every((row, index) => row.text === added[index]?.text);
}

function runsIn(rows: readonly Row[]): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  for (const [index, row] of rows.entries()) {
    if (!isAdded(row) && !isRemoved(row)) {
      if (open) open.after = row;
      open = undefined;
      continue;
    }
    if (!open) {
      open = { before: rows[index - 1], removed: [], added: [], rows, start: index, end: index };
      runs.push(open);
    }
    (isAdded(row) ? open.added : open.removed).push(row);
    open.end++;
  }
  return runs;
}

/** A suggestion must replace something, so a pure insertion takes a neighbouring line along. */
export function widened({ before, removed, added, after }: Edit, isShown: IsShown): { replaced: Row[]; lines: Row[] } {
  if (removed.length > 0) return { replaced: removed, lines: added };
  if (before && (isShown(before) || !after)) return { replaced: [before], lines: [before, ...added] };
  return after ? { replaced: [after], lines: [...added, after] } : { replaced: [], lines: added };
}

/** Two edits that would take the same neighbouring line along become one. */
function joined(edits: readonly Edit[], isShown: IsShown): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits) {
    const last = result.at(-1);
    const [first, second] = [last && widened(last, isShown), widened(edit, isShown)];
    if (!last || !first || first.replaced.at(-1) !== second.replaced[0]) result.push(edit);
    else
      result[result.length - 1] = {
        ...last,
        removed: first.replaced,
        added: [...first.lines, ...second.lines.slice(1)],
        after: edit.after,
      };
  }
  return result;
}
