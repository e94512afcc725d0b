import type { LineSpan, VersionText } from "../../diff/carry";
import { hunkHeading } from "../../diff/comment-hunk";
import { nodesOf } from "../../github/selection";
import { codeOf, type ThreadWithHunk } from "../place";

/** Lines of a file at one commit. */
export interface CommitLines extends LineSpan {
  commit: string;
}

/** What is known of the code that a comment is about. */
export interface Origin {
  path: string;
  /** Where the comment was made. */
  written?: CommitLines;
  /** What the comment's own hunk shows, for when that commit is not to be had. It may lack a range's first lines. */
  hunk?: LineSpan & { snapshot: VersionText };
  /** Where it probably is at a later commit, such as where GitHub carried it by a plain diff. Never exact. */
  guessed?: CommitLines;
}

/** Undefined for a thread on a whole file or on removed lines. `commit` is the one that it was made on. */
export function originOf(thread: ThreadWithHunk, commit: string | undefined, head: string): Origin | undefined {
  const { path, line, originalLine, startDiffSide } = thread;
  const end = originalLine ?? line;
  if (thread.subjectType === "FILE" || thread.diffSide === "LEFT" || !end) return undefined;
  const ranged = startDiffSide === "RIGHT";
  const span = { startLine: ranged ? (thread.originalStartLine ?? thread.startLine ?? end) : end, line: end };
  return {
    path,
    written: commit === undefined ? undefined : { commit, ...span },
    hunk: hunkOf(thread, span),
    guessed: line ? { commit: head, startLine: (ranged && thread.startLine) || line, line } : undefined,
  };
}

function hunkOf(thread: ThreadWithHunk, span: LineSpan): Origin["hunk"] {
  const { above, rows } = codeOf(thread);
  const shown = [...above, ...rows].filter((row) => row.right !== undefined);
  if (shown.length === 0) return undefined;
  const lines = shown.map((row) => row.text.replace(/^\uFEFF/, ""));
  const heading = hunkHeading(nodesOf(thread.origin)[0]?.diffHunk ?? "");
  return { ...span, snapshot: { lines, first: span.line - lines.length + 1, whole: false, heading } };
}
