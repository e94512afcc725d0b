import type { Refs } from "../base/ref";
import { plural, shortSha } from "../base/text";
import { type Block, type Blocks, code, diffRows, heading, line, nested, place, table, toned } from "../output/blocks";
import type { Conversation } from "../threads/conversations";
import type { ChosenDiff, CountedFile, ShownDiff } from "../threads/shown-diff";
import { splitAtThreads, threadsByPath } from "./diff-threads";
import { commentedBy, threadBlocks } from "./threads";

function footer(count: number, head: string, since: string | undefined): Block {
  if (count === 0) return line(since ? `Nothing has changed since ${shortSha(since)}.` : "No files.");
  return line(
    toned("dim", `${plural(count, "file")} at ${shortSha(head)}${since ? `, since ${shortSha(since)}` : ""}`),
  );
}

export function diffView(chosen: ChosenDiff, refs: Refs): Blocks {
  const { diff, files, since } = chosen;
  const byPath = threadsByPath(chosen);
  return [
    ...files.flatMap((file) => {
      const { path, status, previousPath, hunks } = file;
      const undone = (!file.folded && file.undone) || [];
      const notes = [
        `${status}${previousPath ? ` from ${previousPath}` : ""}`,
        hunks.length + undone.length === 0 && "no patch",
        file.generated && (file.folded ? "generated; --path shows it" : "generated"),
      ];
      return [
        heading(1, place(path), toned("dim", notes.filter(Boolean).join(", "))),
        ...rowsWithThreads(file.folded ? { ...file, hunks: [] } : file, byPath.get(path) ?? [], refs),
        undone.length > 0 && line(toned("dim", "No longer in the pull request:")),
        code(undone),
      ];
    }),
    footer(files.length, diff.head, since),
  ];
}

/** Each thread under its line. Those that have no row here come first. */
function rowsWithThreads(file: ChosenDiff["files"][number], threads: readonly Conversation[], refs: Refs): Blocks {
  const { elsewhere, sections } = splitAtThreads(file, threads);
  const code = new Map(threads.map((thread) => [thread.thread_id, commentedBy(thread)]));
  const shown = (some: readonly Conversation[]): Block | false =>
    some.length > 0 &&
    nested(...some.flatMap((thread) => threadBlocks(thread, refs, false, code.get(thread.thread_id))));
  return [
    shown(elsewhere),
    ...sections.flatMap(({ rows, places, threads: under }) => [
      diffRows(rows, { path: file.path, places }),
      shown(under),
    ]),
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
