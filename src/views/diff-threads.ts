// Where threads stand in a diff, in every format.

import { formatRow, lineOn } from "../diff/model";
import type { Patch } from "../output/blocks";
import type { Conversation } from "../threads/conversations";
import type { ChosenDiff } from "../threads/shown-diff";

/** Rows of a diff, and the threads on the last of them, without the code that those rows already show. */
interface DiffSection {
  rows: string[];
  places: Patch["places"];
  threads: Conversation[];
}

export function threadsByPath({ diff, threads }: ChosenDiff): Map<string, Conversation[]> {
  return Map.groupBy(threads, ({ path }) => diff.find(path)?.path ?? path);
}

/** `elsewhere` has the threads on the whole file, out of date or outside the rows shown. */
export function splitAtThreads(
  { hunks }: ChosenDiff["files"][number],
  threads: readonly Conversation[],
): { elsewhere: Conversation[]; sections: DiffSection[] } {
  const waiting = Map.groupBy(threads, (thread) => `${thread.side ?? "RIGHT"} ${thread.line}`);
  const sections: DiffSection[] = [];
  let rows: string[] = [];
  let places: NonNullable<Patch["places"]>[number][] = [];
  for (const hunk of hunks) {
    rows.push(hunk.header);
    places.push(undefined);
    for (const [index, row] of hunk.rows.entries()) {
      rows.push(formatRow(row));
      places.push({ rows: hunk.rows, index });
      const keys = (["LEFT", "RIGHT"] as const).map((side) => `${side} ${lineOn(row, side) ?? 0}`);
      const here = keys.flatMap((key) => waiting.get(key) ?? []);
      if (here.length === 0) continue;
      for (const key of keys) waiting.delete(key);
      sections.push({ rows, places, threads: here.map((thread) => ({ ...thread, code_context: undefined })) });
      [rows, places] = [[], []];
    }
  }
  return { elsewhere: [...waiting.values()].flat(), sections: [...sections, { rows, places, threads: [] }] };
}
