import type { Refs } from "../base/ref";
import { plural, shortSha } from "../base/text";
import { formatRow, lineOn } from "../diff/model";
import { type Block, type Blocks, code, diffRows, heading, line, nested, place, table, toned } from "../output/blocks";
import type { ChosenDiff, CountedFile, ShownDiff } from "../review/changes/shown-diff";
import type { Conversation } from "../review/threads/conversations";
import { threadBlocks } from "./threads";

function footer(count: number, head: string, since: string | undefined): Block {
  if (count === 0) return line(since ? `Nothing has changed since ${shortSha(since)}.` : "No files.");
  return line(
    toned("dim", `${plural(count, "file")} at ${shortSha(head)}${since ? `, since ${shortSha(since)}` : ""}`),
  );
}

export function diffView({ diff, files, since, threads }: ChosenDiff, refs: Refs): Blocks {
  const byPath = Map.groupBy(threads, ({ path }) => diff.find(path)?.path ?? path);
  return [
    ...files.flatMap((file) => {
      const { path, status, previousPath, hunks, undone = [] } = file;
      const notes = [
        `${status}${previousPath ? ` from ${previousPath}` : ""}`,
        hunks.length + undone.length === 0 && "no patch",
      ];
      return [
        heading(1, place(path), toned("dim", notes.filter(Boolean).join(", "))),
        ...rowsWithThreads(file, byPath.get(path) ?? [], refs),
        undone.length > 0 && line(toned("dim", "No longer in the pull request:")),
        code(undone),
      ];
    }),
    footer(files.length, diff.head, since),
  ];
}

/** Each thread under its line. Those on the whole file, out of date or outside the rows shown come first. */
function rowsWithThreads({ hunks }: ChosenDiff["files"][number], threads: readonly Conversation[], refs: Refs): Blocks {
  const waiting = Map.groupBy(threads, (thread) => `${thread.side ?? "RIGHT"} ${thread.line}`);
  const blocks: Blocks[number][] = [];
  let rows: string[] = [];
  for (const hunk of hunks) {
    rows.push(hunk.header);
    for (const row of hunk.rows) {
      rows.push(formatRow(row));
      const keys = (["LEFT", "RIGHT"] as const).map((side) => `${side} ${lineOn(row, side) ?? 0}`);
      const here = keys.flatMap((key) => waiting.get(key) ?? []);
      if (here.length === 0) continue;
      for (const key of keys) waiting.delete(key);
      blocks.push(
        diffRows(rows),
        nested(...here.flatMap((thread) => threadBlocks({ ...thread, code_context: undefined }, refs))),
      );
      rows = [];
    }
  }
  const rest = [...waiting.values()].flat();
  return [
    rest.length > 0 && nested(...rest.flatMap((thread) => threadBlocks(thread, refs))),
    ...blocks,
    diffRows(rows),
  ];
}

export function statView({ files, head, since }: ShownDiff<CountedFile>): Blocks {
  const rows = files.map(({ path, status, additions, deletions }) => [
    place(path),
    status,
    toned("good", `+${additions}`),
    toned("bad", `-${deletions}`),
  ]);
  return [
    files.length > 0 && table([{ title: "File", shrink: "start" }, "Status", "Added", "Removed"], rows),
    footer(files.length, head, since),
  ];
}
