import type { Refs } from "../../base/ref";
import { plural, shortSha } from "../../base/text";
import { countLines, formatRow, lineOn } from "../../diff/model";
import { present } from "../../output/blocks";
import { type CompactEntry, type CompactPage, note, pathLine, quoted } from "../../output/compact";
import type { ChosenDiff } from "../../review/changes/shown-diff";
import type { Conversation } from "../../review/threads/conversations";
import { threadEntry } from "./threads";

type File = ChosenDiff["files"][number];
type Lines = CompactEntry["lines"];

/** Each row is an entry, so that a budget can end inside a huge file. */
export function compactDiff(
  { diff, files, since, threads }: ChosenDiff,
  label: string,
  refs: Refs,
  stat: boolean,
): CompactPage {
  const byPath = Map.groupBy(threads, ({ path }) => diff.find(path)?.path ?? path);
  const entries = files.flatMap((file) => {
    const rows = stat ? [] : rowsOf(file, byPath.get(file.path) ?? [], refs);
    const group = fileLine(file);
    return rows.length > 0 ? rows.map((lines) => ({ group, lines })) : [{ group, lines: () => [] }];
  });
  const range = `head ${shortSha(diff.head)}${since ? ` since ${shortSha(since)}` : ""}`;
  return {
    head: `${label} ${range}: ${plural(files.length, "file")}${diff.unlisted ? `; not shown: ${diff.unlisted}` : ""}`,
    entries,
    foot: `One file: --path PATH. With its threads: --threads. To comment: gh prr review add-comment ${label} --path PATH --line N.`,
  };
}

function fileLine(file: File): string {
  const { additions, deletions } = countLines(file);
  return present([
    pathLine(file.path),
    file.status,
    file.previousPath && `from ${pathLine(file.previousPath)}`,
    `+${additions} -${deletions}`,
    file.hunks.length === 0 && !file.undone?.length && "(no patch)",
  ]).join(" ");
}

/** Each thread under its line. Those that have no row here come first. */
function rowsOf({ hunks, undone = [] }: File, threads: readonly Conversation[], refs: Refs): Lines[] {
  const waiting = Map.groupBy(threads, (thread) => `${thread.side ?? "RIGHT"} ${thread.line}`);
  const take = (key: string): Lines[] => {
    const here = waiting.get(key) ?? [];
    waiting.delete(key);
    return here.map((thread) => threadEntry({ ...thread, code_context: undefined }, refs).lines);
  };
  const code =
    (text: string): Lines =>
    (longest) =>
      quoted(text, longest);
  const rows = hunks.flatMap((hunk) => [
    code(hunk.header),
    ...hunk.rows.flatMap((row) => [
      code(formatRow(row)),
      ...(["LEFT", "RIGHT"] as const).flatMap((side) => take(`${side} ${lineOn(row, side) ?? 0}`)),
    ]),
  ]);
  const gone: Lines[] = undone.length > 0 ? [() => [note("no longer in the pull request:")], ...undone.map(code)] : [];
  return [...[...waiting.values()].flat().map((thread) => threadEntry(thread, refs).lines), ...rows, ...gone];
}
