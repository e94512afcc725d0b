import type { Carried } from "../diff/carry";
import type { FileDiff } from "../diff/model";
import { parseUnifiedDiff } from "../diff/parse";
import { changesOnlyLineEnds, type Edit, editsIn, type IsShown, whyNotSuggestible, widened } from "../diff/patch-edits";
import type { LineSpan } from "../diff/place";
import { shownSide } from "../diff/sides";
import type { Git } from "../git/git";
import { LinesToHead, type Sources } from "../pull/versions/to-head";
import type { ReviewEntry } from "./formats/document";

/** A suggestion that moves a line holds every line between its two places. */
const WHOLE_FILES = "--unified=1000000";

/** An edit that GitHub cannot take as a suggestion. */
export interface LeftEdit {
  path: string;
  line?: number;
  start_line?: number;
  reason: string;
}

/** Uncommitted changes, staged or not, with untracked files as additions without lines. */
export async function uncommittedChanges(git: Git): Promise<FileDiff[]> {
  const [patch, added] = await Promise.all([git.diff([WHOLE_FILES, "HEAD", "--"]), git.untracked()]);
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
    const reason = whyNotSuggestible(local);
    if (reason || !file) return [{ path: local.path, reason: reason ?? "the pull request does not change this file" }];
    const { lines } = shownSide(file, "RIGHT");
    const isShown: IsShown = ({ left = 0 }) =>
      lines.has(toHead.carry(file, "RIGHT", { startLine: left, line: left })?.line ?? 0);
    return editsIn(local, isShown).map((edit) =>
      suggestionOf(edit, isShown, (span) => toHead.carry(file, "RIGHT", span), file.path, body),
    );
  });
  return { entries: outcomes.filter((each) => "where" in each), left: outcomes.filter((each) => "reason" in each) };
}

function suggestionOf(
  edit: Edit,
  isShown: IsShown,
  carry: (span: LineSpan) => Carried | undefined,
  path: string,
  body: string,
): ReviewEntry | LeftEdit {
  const { replaced, lines } = widened(edit, isShown);
  const [startLine, line] = [replaced[0]?.left, replaced.at(-1)?.left];
  const left = (reason: string): LeftEdit => ({
    path,
    line,
    start_line: startLine === line ? undefined : startLine,
    reason,
  });
  if (changesOnlyLineEnds(edit)) return left("only line endings changed");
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
