import type { Carried, LineSpan } from "../diff/carry";
import { type FileDiff, isAdded, isRemoved, type Row } from "../diff/model";
import { parseUnifiedDiff } from "../diff/parse";
import { shownSide } from "../diff/sides";
import type { Git } from "../git/git";
import type { ReviewEntry } from "./formats/document";
import { LinesToHead, type Sources } from "./lines/to-head";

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

/** The edits' numbers count in the checkout's commit, which in Actions is the merge commit. So they are carried to the head. */
export async function suggestionsFrom(
  sources: Sources,
  changes: readonly FileDiff[],
  body: string,
): Promise<{ entries: ReviewEntry[]; left: LeftEdit[] }> {
  const byPath = new Map(sources.diff.files.map((file) => [file.path, file]));
  const commit = (await sources.git.commit("HEAD")) ?? sources.diff.head;
  const files = changes.flatMap(({ path }) => byPath.get(path) ?? []);
  const toHead = await LinesToHead.load(sources, { commit }, { files });
  const outcomes = changes.flatMap((local): (ReviewEntry | LeftEdit)[] => {
    const file = byPath.get(local.path);
    const reason = wholeFileReason(local, file);
    if (reason || !file) return [{ path: local.path, reason: reason ?? "" }];
    const { lines } = shownSide(file, "RIGHT");
    const isShown: IsShown = ({ left = 0 }) =>
      lines.has(toHead.carry(file, "RIGHT", { startLine: left, line: left })?.line ?? 0);
    const edits = local.hunks.flatMap((hunk) => joined(editsIn(hunk.rows), isShown));
    return edits.map((edit) =>
      suggestionOf(edit, isShown, (span) => toHead.carry(file, "RIGHT", span), file.path, body),
    );
  });
  return { entries: outcomes.filter((each) => "where" in each), left: outcomes.filter((each) => "reason" in each) };
}

/** Whether a row of the checkout's commit is in the pull request's diff. */
type IsShown = (row: Row) => boolean;

function suggestionOf(
  edit: Edit,
  isShown: IsShown,
  carry: (span: LineSpan) => Carried | undefined,
  path: string,
  body: string,
): ReviewEntry | LeftEdit {
  const { removed, added } = edit;
  const { replaced, lines } = widened(edit, isShown);
  const [startLine, line] = [replaced[0]?.left, replaced.at(-1)?.left];
  const left = (reason: string): LeftEdit => ({
    path,
    line,
    start_line: startLine === line ? undefined : startLine,
    reason,
  });
  if (removed.length === added.length && removed.every((row, index) => row.text === added[index]?.text))
    return left("only line endings changed");
  if (!startLine || !line || !replaced.every(isShown)) return left("the lines are outside the pull request's diff");
  const carried = carry({ startLine, line });
  if (carried?.fit !== "exact") return left("your checkout differs from the pull request here; check out its head");
  const suggestion = lines.map((row) => `${row.text}\n`).join("");
  return {
    where: { file: path, file_line: line },
    path,
    startLine: carried.startLine,
    line: carried.line,
    side: "RIGHT",
    body,
    suggestion,
  };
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
function widened({ before, removed, added, after }: Edit, isShown: IsShown): { replaced: Row[]; lines: Row[] } {
  if (removed.length > 0) return { replaced: removed, lines: added };
  if (before && (isShown(before) || !after)) return { replaced: [before], lines: [before, ...added] };
  return after ? { replaced: [after], lines: [...added, after] } : { replaced: [], lines: added };
}

/** Two edits that would take the same neighbouring line along become one. */
function joined(edits: readonly Edit[], isShown: IsShown): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits) {
    const last = result.at(-1);
    const [first, second] = [last && widened(last, isShown), widened(edit, isShown)];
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
