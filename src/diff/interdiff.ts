import { diffArrays } from "diff";
import { type FileDiff, type Hunk, isAdded, isRemoved, type Row, rowsOf } from "./model";

const CONTEXT = 3;
const MAX_EDITS = 5000;

export interface ChangedSince extends FileDiff {
  /** Changes that the earlier diff had and this one no longer has, marked as they were then. They have no line now. */
  undone: string[];
}

function isChange(row: Row): boolean {
  return isAdded(row) || isRemoved(row);
}

function marked(row: Row): string {
  return `${isAdded(row) ? "+" : isRemoved(row) ? "-" : " "}${row.text}`;
}

function identity(row: Row): string {
  return `${marked(row)}\n${row.ending ?? ""}`;
}

/**
 * What is in `now` and was not in `earlier`, both being diffs against their own merge base. Comparing the two
 * patches, not the two heads, leaves out whatever a rebase or a merge brought in. Rows keep the numbers of `now`.
 */
export function changesSince(earlier: readonly FileDiff[], now: readonly FileDiff[]): ChangedSince[] {
  const unpaired = new Map(earlier.map((file) => [file.path, file]));
  const changed = now.flatMap((file): ChangedSince[] => {
    const before = unpaired.get(file.path) ?? unpaired.get(file.previousPath ?? "");
    if (!before) return [{ ...file, undone: [] }];
    unpaired.delete(before.path);
    const { fresh, undone, gaps } = compare(alignedLike(file, before), rowsOf(file));
    const hunks = file.hunks.flatMap((hunk) => around(hunk, fresh, gaps));
    // Without a patch, only the blob can tell; when in doubt, show the file.
    const unknown =
      (file.hunks.length === 0 || before.withheld) && (file.blob === undefined || file.blob !== before.blob);
    return hunks.length > 0 || undone.length > 0 || unknown || before.path !== file.path
      ? [{ ...file, hunks, undone, counts: unknown ? file.counts : undefined }]
      : [];
  });
  const reverted = [...unpaired.values()].map(
    (file): ChangedSince => ({
      path: file.path,
      status: "unchanged",
      hunks: [],
      undone: rowsOf(file).filter(isChange).map(marked),
    }),
  );
  return [...changed, ...reverted];
}

/** git and GitHub may pair the lines of one change differently. So a hunk with the same two texts takes `model`'s rows. */
function alignedLike(model: FileDiff, file: FileDiff): Row[] {
  const textsOf = ({ rows }: Hunk): string =>
    JSON.stringify(
      [isAdded, isRemoved].map((isOther) => rows.flatMap((row) => (isOther(row) ? [] : [row.text, row.ending]))),
    );
  const twins = new Map(model.hunks.map((hunk) => [textsOf(hunk), hunk]));
  return file.hunks.flatMap((hunk) => (twins.get(textsOf(hunk)) ?? hunk).rows);
}

/** Context rows take part in the alignment, so that a line that moved elsewhere in the file counts as changed. */
function compare(before: readonly Row[], after: readonly Row[]): { fresh: Set<Row>; gaps: Set<Row>; undone: string[] } {
  const [fresh, gaps, undone] = [new Set<Row>(), new Set<Row>(), [] as string[]];
  const [old, current] = [before.map(identity), after.map(identity)];
  // Two patches with little in common take quadratic time to align, so past this limit the whole new one is shown.
  const parts = diffArrays(old, current, { maxEditLength: MAX_EDITS }) ?? [
    { added: true, removed: false, count: current.length, value: current },
  ];
  let at = 0;
  for (const part of parts) {
    if (part.removed) {
      const lost = part.value.filter((line) => line[0] !== " ");
      undone.push(...lost.map((line) => line.slice(0, line.lastIndexOf("\n"))));
      // Shown in place when its neighbours are still in the diff.
      const neighbour = after[at];
      if (lost.length === part.count && neighbour) gaps.add(neighbour);
      continue;
    }
    if (part.added) for (const row of after.slice(at, at + part.count).filter(isChange)) fresh.add(row);
    at += part.count;
  }
  return { fresh, gaps, undone };
}

/** The parts of a hunk near fresh rows. Additions that were already reviewed show as context; such removals are left out. */
function around(hunk: Hunk, fresh: ReadonlySet<Row>, gaps: ReadonlySet<Row>): Hunk[] {
  const rows = hunk.rows.filter((row) => !isRemoved(row) || fresh.has(row));
  const hunks: Hunk[] = [];
  let lastKept = -2;
  for (const [index, row] of rows.entries()) {
    if (
      !rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some((near) => fresh.has(near) || gaps.has(near))
    )
      continue;
    if (index !== lastKept + 1) hunks.push({ header: hunk.header, rows: [] });
    hunks.at(-1)?.rows.push(isAdded(row) && !fresh.has(row) ? { ...row, left: 0 } : row);
    lastKept = index;
  }
  return hunks;
}
