import { isAdded, isRemoved, type Row } from "./model";

/** Unchanged rows, then removed ones, then those added in their place, by their indexes. Each part may be empty. */
export interface ChangeRun {
  start: number;
  firstRemoved: number;
  firstAdded: number;
  end: number;
}

export function runsOf(rows: readonly Row[]): ChangeRun[] {
  const runs: ChangeRun[] = [];
  const endOf = (from: number, fits: (row: Row) => boolean): number => {
    let at = from;
    while (at < rows.length && fits(rows[at] as Row)) at++;
    return at;
  };
  for (let start = 0; start < rows.length; start = runs.at(-1)?.end ?? 0) {
    const firstRemoved = endOf(start, isUnchanged);
    const firstAdded = endOf(firstRemoved, isRemoved);
    runs.push({ start, firstRemoved, firstAdded, end: endOf(firstAdded, isAdded) });
  }
  return runs;
}

export function isUnchanged({ left, right }: Row): boolean {
  return left !== undefined && right !== undefined;
}
