import { shownLines } from "../diff/edits";
import { type FileDiff, isAdded, isRemoved, type Row } from "../diff/model";
import { parseUnifiedDiff } from "../diff/parse";
import type { Git } from "../git/git";
import type { PullDiff } from "./changes/patches";
import type { ReviewEntry } from "./formats/document";

/** An edit that GitHub cannot take as a suggestion. */
export interface LeftEdit {
  path: string;
  line?: number;
  start_line?: number;
  reason: string;
}

/** A run of changed rows, with the unchanged row on either side. */
interface Edit {
  before?: Row;
  removed: Row[];
  added: Row[];
  after?: Row;
}

/** Uncommitted changes, staged or not, with untracked files as additions without lines. */
export async function uncommittedChanges(git: Git): Promise<FileDiff[]> {
  const [patch, added] = await Promise.all([git.diff(["HEAD", "--"]), git.untracked()]);
  return [...parseUnifiedDiff(patch), ...added.map((path): FileDiff => ({ path, status: "added", hunks: [] }))];
}

export function suggestionsFrom(
  changes: readonly FileDiff[],
  diff: PullDiff,
  body: string,
): { entries: ReviewEntry[]; left: LeftEdit[] } {
  const entries: ReviewEntry[] = [];
  const left: LeftEdit[] = [];
  for (const local of changes) {
    const { path } = local;
    const file = diff.files.find((each) => each.path === path);
    const reason = wholeFileReason(local, file);
    if (reason || !file) {
      left.push({ path, reason: reason ?? "" });
      continue;
    }
    const shown = shownLines(file);
    for (const edit of local.hunks.flatMap((hunk) => joined(editsIn(hunk.rows), shown))) {
      const { replaced, lines } = widened(edit, shown);
      const [startLine, line] = [replaced[0]?.left, replaced.at(-1)?.left];
      const why = editReason(edit, replaced, shown);
      if (why) left.push({ path, line, start_line: startLine === line ? undefined : startLine, reason: why });
      else
        entries.push({
          where: { file: path, file_line: line },
          path,
          startLine,
          line,
          side: "RIGHT",
          body,
          suggestion: lines.map((row) => `${row.text}\n`).join(""),
        });
    }
  }
  return { entries, left };
}

function wholeFileReason(local: FileDiff, file: FileDiff | undefined): string | undefined {
  if (local.status === "added") return "a suggestion cannot add a file";
  if (local.status === "removed") return "a suggestion cannot delete a file";
  if (local.status !== "modified") return "a suggestion cannot rename a file";
  if (local.hunks.length === 0) return local.binary ? "the file is binary" : "only the file's mode changed";
  return file ? undefined : "the pull request does not change this file";
}

function editsIn(rows: readonly Row[]): Edit[] {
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
function widened(
  { before, removed, added, after }: Edit,
  shown: ReadonlyMap<number, string>,
): { replaced: Row[]; lines: Row[] } {
  if (removed.length > 0) return { replaced: removed, lines: added };
  if (before && (shown.has(before.left ?? 0) || !after)) return { replaced: [before], lines: [before, ...added] };
  return after ? { replaced: [after], lines: [...added, after] } : { replaced: [], lines: added };
}

/** Two edits that would take the same neighbouring line along become one. */
function joined(edits: readonly Edit[], shown: ReadonlyMap<number, string>): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits) {
    const last = result.at(-1);
    const [first, second] = [last && widened(last, shown), widened(edit, shown)];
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

function editReason(
  { before, removed, added, after }: Edit,
  replaced: readonly Row[],
  shown: ReadonlyMap<number, string>,
): string | undefined {
  if (removed.length === added.length && removed.every((row, index) => row.text === added[index]?.text))
    return "only line endings changed";
  if (replaced.length === 0 || replaced.some((row) => !shown.has(row.left ?? 0)))
    return "the lines are outside the pull request's diff";
  const differs = (row: Row | undefined): boolean =>
    row !== undefined && (shown.get(row.left ?? 0) ?? row.text) !== row.text;
  return [before, ...removed, after].some(differs)
    ? "your checkout differs from the pull request here; check out its head"
    : undefined;
}
