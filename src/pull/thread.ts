import { rowsUpTo } from "../diff/comment-hunk";
import { formatRow, lineOn, type Row } from "../diff/model";
import type { Place } from "../diff/place";
import { Threads } from "../github/generated/selections";
import type { ThreadPlaceFragment, ThreadsFragment, WholeThreadFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { inlinePost, type Post } from "./post";
import type { Pull } from "./pull";

/** How many rows above the commented ones a reader is shown. */
export const LEAD_IN = 3;

/** An inline comment and its replies. */
export interface Thread {
  id: string;
  /** Where GitHub shows it at the head. It has no lines when it is on a whole file, or GitHub has lost track of them. */
  place: Place;
  /** Where it was made, at `commit`. */
  written: Place;
  commit?: string;
  outdated: boolean;
  /** The diff down to its line, as it was made. Only when read `withCode`. */
  hunk?: string;
  resolved: boolean;
  resolvedBy?: string;
  /** The viewer may resolve or reopen it. Only when read `withRights`. */
  canResolve: boolean;
  /** Oldest first. */
  posts: [opener: Post, ...replies: Post[]];
}

/** What is known of a thread without its words, as from the answer to a write. */
export type ThreadSite = Pick<Thread, "place" | "written" | "commit" | "outdated" | "hunk">;

interface SiteNode extends ThreadPlaceFragment {
  origin?: { nodes: ({ diffHunk?: string; originalCommit?: { oid: string } | null } | null)[] | null };
}

export const WITHOUT_EXTRAS = { withCode: false, withRights: false };
export const WITH_CODE = { withCode: true, withRights: false };

export async function readThreads(
  pull: Pull,
  extras: Partial<typeof WITHOUT_EXTRAS> = {},
): Promise<{ head: string; threads: Thread[] }> {
  const data = await pull.read([Threads], { ...WITHOUT_EXTRAS, ...extras });
  return { head: data.headRefOid, threads: threadsOf(data) };
}

export function threadsOf({ reviewThreads }: Pick<ThreadsFragment, "reviewThreads">): Thread[] {
  return nodesOf(reviewThreads).flatMap((node) => threadOf(node) ?? []);
}

/** Undefined for a discarded draft's thread, which lingers for a moment, empty. */
export function threadOf(node: WholeThreadFragment): Thread | undefined {
  const [opener, ...replies] = nodesOf(node.comments).map(inlinePost);
  if (!opener) return undefined;
  return {
    id: node.id,
    ...siteOf(node),
    resolved: node.isResolved,
    resolvedBy: node.resolvedBy?.login,
    canResolve: Boolean(node.viewerCanResolve || node.viewerCanUnresolve),
    posts: [opener, ...replies],
  };
}

/**
 * GitHub gives `line: 1` for a whole file, and a `startLine` for a single line; both are dropped:
 * https://github.com/drew-council/code-review-sandbox/pull/1
 */
export function siteOf(node: SiteNode): ThreadSite {
  const { path, diffSide: side, startDiffSide: startSide, isOutdated: outdated } = node;
  const [origin] = nodesOf(node.origin);
  const commit = origin?.originalCommit?.oid;
  if (node.subjectType === "FILE") return { place: { path }, written: { path }, commit, outdated };
  const placeAt = (line: number | null, start: number | null): Place =>
    line !== null && start !== null && startSide && (start !== line || startSide !== side)
      ? { path, line, side, startLine: start, startSide }
      : { path, line: line ?? undefined, side };
  const firstWritten = node.originalStartLine ?? node.startLine;
  return {
    // For a start on the left, `startLine` may hold the right side's number.
    place: placeAt(node.line, startSide === "LEFT" ? firstWritten : node.startLine),
    written: placeAt(node.originalLine ?? node.line, firstWritten),
    commit,
    outdated,
    hunk: origin?.diffHunk,
  };
}

/** The line that a thread was made on, given only when it is out of date. */
export function originalLineOf({ place, written, outdated }: ThreadSite): number | undefined {
  return outdated || place.line === undefined ? written.line : undefined;
}

/** The place by which lists show a thread: an outdated one goes by the line that it was made on. */
export function listedPlaceOf({ place, written }: ThreadSite): Place {
  return place.line === undefined ? { ...place, line: written.line } : place;
}

/** The code that a thread was written about, and the rows above it. Numbers are today's unless it is outdated. */
export function codeOf({ place, written, hunk }: ThreadSite): { above: Row[]; rows: Row[] } {
  const { line: writtenLine, side = "RIGHT", startLine, startSide } = written;
  if (!hunk || !writtenLine) return { above: [], rows: [] };
  const line = place.line ?? writtenLine;
  const all = rowsUpTo(hunk, side, writtenLine, line);
  const start = startLine && startLine + (startSide === side ? line - writtenLine : 0);
  const first = start && startSide ? all.findIndex((row) => (lineOn(row, startSide) ?? 0) >= start) : all.length - 1;
  return { above: all.slice(0, Math.max(0, first)), rows: all.slice(Math.max(0, first)) };
}

/** `code_context`: the commented rows, after `leadIn` rows of what stands above them. */
export function codeContext(thread: ThreadSite, leadIn = 0): string[] | undefined {
  const { above, rows } = codeOf(thread);
  return rows.length > 0 ? [...above.slice(Math.max(0, above.length - leadIn)), ...rows].map(formatRow) : undefined;
}

/** The ids of the threads and of their posts. */
export function idsIn(threads: readonly Thread[]): string[] {
  return threads.flatMap(({ id, posts }) => [id, ...posts.map((post) => post.id)]);
}
