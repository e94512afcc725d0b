import { rowsUpTo } from "../diff/comment-hunk";
import { formatRow, lineOn, type Row, type Side } from "../diff/model";
import type { ThreadPlaceFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";

/** How many rows above the commented ones a reader is shown. */
export const LEAD_IN = 3;

export interface ThreadPlace {
  path: string;
  /** Absent for an outdated or a file-level thread. */
  line?: number;
  /** Only for a real range. */
  startLine?: number;
  side: Side;
  /** Only when outdated. */
  originalLine?: number;
}

export interface ThreadWithHunk extends ThreadPlaceFragment {
  origin?: { nodes: ({ diffHunk?: string } | null)[] | null };
}

/**
 * Where a thread is. GitHub gives `line: 1` for a whole file, and a `startLine` for a single line; both are dropped:
 * https://github.com/drew-council/code-review-sandbox/pull/1
 */
export function placeOf(thread: ThreadPlaceFragment): ThreadPlace {
  const { path, diffSide: side, startDiffSide } = thread;
  if (thread.subjectType === "FILE") return { path, side: "RIGHT" };
  const line = thread.line ?? undefined;
  // For a start on the left, `startLine` may hold the right side's number.
  const start =
    (startDiffSide === "LEFT" ? (thread.originalStartLine ?? thread.startLine) : thread.startLine) ?? undefined;
  const ranged = line !== undefined && startDiffSide && (start !== line || startDiffSide !== side);
  const originalLine = thread.isOutdated || line === undefined ? (thread.originalLine ?? undefined) : undefined;
  return { path, line, startLine: ranged ? start : undefined, side, originalLine };
}

/** The code that a thread was written about, and the rows above it. Numbers are today's unless it is outdated. */
export function codeOf(thread: ThreadWithHunk): { above: Row[]; rows: Row[] } {
  const { diffSide, startDiffSide, originalStartLine } = thread;
  const originalLine = thread.originalLine ?? thread.line;
  const diffHunk = nodesOf(thread.origin)[0]?.diffHunk;
  if (!diffHunk || !originalLine || thread.subjectType === "FILE") return { above: [], rows: [] };
  const line = thread.line ?? originalLine;
  const all = rowsUpTo(diffHunk, diffSide, originalLine, line);
  let first = all.length - 1;
  if (startDiffSide && originalStartLine) {
    const start = originalStartLine + (startDiffSide === diffSide ? line - originalLine : 0);
    first = Math.max(
      0,
      all.findIndex((row) => (lineOn(row, startDiffSide) ?? 0) >= start),
    );
  }
  return { above: all.slice(0, Math.max(0, first)), rows: all.slice(Math.max(0, first)) };
}

/** `code_context`: the commented rows, after `leadIn` rows of what stands above them. */
export function codeContext(thread: ThreadWithHunk, leadIn = 0): string[] | undefined {
  const { above, rows } = codeOf(thread);
  return rows.length > 0 ? [...above.slice(Math.max(0, above.length - leadIn)), ...rows].map(formatRow) : undefined;
}
