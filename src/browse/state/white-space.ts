import { diffArrays } from "diff";
import { perObject } from "../../base/memo";
import { type Hunk, isAdded, isRemoved, type Row } from "../../diff/model";

/** Aligning takes quadratic time. Past this, the lines are left as changes. */
const MOST_EDITS = 300;

/** The hunk, with each line whose white space alone has changed as one unchanged row that has both numbers. */
export const withoutSpaceChanges = perObject((hunk: Hunk): Hunk => {
  const rows = runsOf(hunk.rows).flatMap(({ kept, removed, added }) => [
    ...kept.map((at) => hunk.rows[at] as Row),
    ...merged(
      removed.map((at) => hunk.rows[at] as Row),
      added.map((at) => hunk.rows[at] as Row),
    ),
  ]);
  return rows.length === hunk.rows.length ? hunk : { ...hunk, rows };
});

/** Unchanged rows, then removed ones, then added ones, each by its index. */
export interface ChangeRun {
  kept: number[];
  removed: number[];
  added: number[];
}

export function runsOf(rows: readonly Row[]): ChangeRun[] {
  const runs: ChangeRun[] = [];
  for (let at = 0; at < rows.length; ) {
    const run: ChangeRun = { kept: [], removed: [], added: [] };
    while (at < rows.length && !isChange(rows[at] as Row)) run.kept.push(at++);
    while (at < rows.length && isRemoved(rows[at] as Row)) run.removed.push(at++);
    while (at < rows.length && isAdded(rows[at] as Row)) run.added.push(at++);
    runs.push(run);
  }
  return runs;
}

export function isChange(row: Row): boolean {
  return isAdded(row) || isRemoved(row);
}

function merged(removed: readonly Row[], added: readonly Row[]): Row[] {
  if (removed.length === 0 || added.length === 0) return [...removed, ...added];
  const squeezed = (rows: readonly Row[]): string[] => rows.map(({ text }) => text.replace(/\s+/g, ""));
  const parts = diffArrays(squeezed(removed), squeezed(added), { maxEditLength: MOST_EDITS });
  let [left, right] = [0, 0];
  return (
    parts?.flatMap((part) => {
      const [before, after] = [removed.slice(left, left + part.count), added.slice(right, right + part.count)];
      if (!part.added) left += part.count;
      if (!part.removed) right += part.count;
      if (part.added || part.removed) return part.added ? after : before;
      return after.map((row, at) => ({ ...row, left: before[at]?.left }));
    }) ?? [...removed, ...added]
  );
}
