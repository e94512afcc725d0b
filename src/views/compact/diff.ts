import type { Refs } from "../../base/ref";
import { plural, shortSha } from "../../base/text";
import { countLines } from "../../diff/model";
import { present } from "../../output/blocks";
import { type CompactEntry, type CompactPage, note, pathLine, quoted } from "../../output/compact";
import type { Conversation } from "../../threads/conversations";
import type { ChosenDiff, ChosenFile } from "../../threads/shown-diff";
import { splitAtThreads, threadsByPath } from "../diff-threads";
import { threadEntry } from "./threads";

type OutputLines = CompactEntry["lines"];

/** Each row is an entry, so that a budget can end inside a huge file. */
export function compactDiff(chosen: ChosenDiff, label: string, refs: Refs, stat: boolean): CompactPage {
  const { diff, files, since } = chosen;
  const byPath = threadsByPath(chosen);
  const entries = files.flatMap((file) => {
    const rows = stat ? [] : rowsOf(file, byPath.get(file.path) ?? [], refs);
    const group = fileLine(file, stat);
    return rows.length > 0 ? rows.map((lines) => ({ group, lines })) : [{ group, lines: () => [] }];
  });
  const range = `head ${shortSha(diff.head)}${since ? ` since ${shortSha(since)}` : ""}`;
  return {
    head: `${label} ${range}: ${plural(files.length, "file")}${diff.unlisted ? `; not shown: ${diff.unlisted}` : ""}`,
    entries,
    foot: `One file: --path PATH. With its threads: --threads. To comment: gh prr review add-comment ${label} --path PATH --line N.`,
  };
}

function fileLine(file: ChosenFile, stat: boolean): string {
  const { additions, deletions } = countLines(file);
  return present([
    pathLine(file.path),
    file.status,
    file.previousPath && `from ${pathLine(file.previousPath)}`,
    `+${additions} -${deletions}`,
    file.hunks.length === 0 && !file.undone?.length && "(no patch)",
    file.generated && (file.folded && !stat ? "(generated; --path shows it)" : "(generated)"),
  ]).join(" ");
}

/** Each thread under its line. Those that have no row here come first. */
function rowsOf(file: ChosenFile, threads: readonly Conversation[], refs: Refs): OutputLines[] {
  const shown = (thread: Conversation): OutputLines => threadEntry(thread, refs).lines;
  if (file.folded) return threads.map(shown);
  const { elsewhere, sections } = splitAtThreads(file, threads);
  const { undone = [] } = file;
  const code =
    (text: string): OutputLines =>
    (longest) =>
      quoted(text, longest);
  const rows = sections.flatMap((section) => [...section.rows.map(code), ...section.threads.map(shown)]);
  const gone: OutputLines[] =
    undone.length > 0 ? [() => [note("no longer in the pull request:")], ...undone.map(code)] : [];
  return [...elsewhere.map(shown), ...rows, ...gone];
}
