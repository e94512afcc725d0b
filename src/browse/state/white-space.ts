import { diffArrays } from "diff";
import { perObject } from "../../base/memo";
import type { Hunk, Row } from "../../diff/model";
import { runsOf } from "../../diff/runs";

/** Aligning takes quadratic time. Past this, the lines are left as changes. */
const MOST_EDITS = 300;

/** The hunk, with each line whose white space alone has changed as one unchanged row that has both numbers. */
export const withoutSpaceChanges = perObject((hunk: Hunk): Hunk => {
  const rows: Row[] = [];
  for (const { start, firstRemoved, firstAdded, end } of runsOf(hunk.rows)) {
    for (let at = start; at < firstRemoved; at++) rows.push(hunk.rows[at] as Row);
    for (const row of merged(hunk.rows.slice(firstRemoved, firstAdded), hunk.rows.slice(firstAdded, end)))
      rows.push(row);
  }
  return rows.length === hunk.rows.length ? hunk : { ...hunk, rows };
});

function merged(removed: readonly Row[], added: readonly Row[]): Row[] {
  if (removed.length === 0 || added.length === 0) return removed.concat(added);
  const [old, current] = [removed.map(squeezed), added.map(squeezed)];
  // Most runs need no aligning.
  if (old.join("\n") === current.join("\n")) return added.map((row, at) => ({ ...row, left: removed[at]?.left }));
  if (old.length === 1 ? !current.includes(old[0] ?? "") : new Set(old).isDisjointFrom(new Set(current)))
    return removed.concat(added);
  const parts = diffArrays(old, current, { maxEditLength: MOST_EDITS });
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

function squeezed({ text }: Row): string {
  return text.replace(/\s+/g, "");
}
