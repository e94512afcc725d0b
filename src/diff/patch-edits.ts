import { type FileDiff, isAdded, isRemoved, type Row } from "./model";

/** A run of changed rows, with the unchanged row on either side. */
export interface Edit {
  before?: Row;
  removed: Row[];
  added: Row[];
  after?: Row;
}

/** Whether a row of the patch's old side can take a comment. */
export type IsShown = (row: Row) => boolean;

/** The edits of a patch's hunk, no two of which need the same line. */
export function editsIn(rows: readonly Row[], isShown: IsShown): Edit[] {
  return joined(runsIn(rows), isShown);
}

/** Why no suggestion can make this change to a file. */
export function whyNotSuggestible({ status, hunks, binary }: FileDiff): string | undefined {
  if (status === "added") return "a suggestion cannot add a file";
  if (status === "removed") return "a suggestion cannot delete a file";
  if (status !== "modified") return "a suggestion cannot rename a file";
  if (hunks.length > 0) return undefined;
  return binary ? "the file is binary" : "only the file's mode changed";
}

export function changesOnlyLineEnds({ removed, added }: Edit): boolean {
  return removed.length === added.length && removed.every((row, index) => row.text === added[index]?.text);
}

function runsIn(rows: readonly Row[]): Edit[] {
  const edits: Edit[] = [];
  let open: Edit | undefined;
  for (const [index, row] of rows.entries()) {
    if (!isAdded(row) && !isRemoved(row)) {
      if (open) open.after = row;
      open = undefined;
      continue;
    }
    if (!open) {
      open = { before: rows[index - 1], removed: [], added: [] };
      edits.push(open);
    }
    (isAdded(row) ? open.added : open.removed).push(row);
  }
  return edits;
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
