import { Refs } from "../base/ref";
import { compareText, placeLabel, plural } from "../base/text";
import type { ConversationComment } from "../comments/conversation";
import {
  type Block,
  type Blocks,
  type Commented,
  diffRows,
  heading,
  line,
  link,
  nested,
  nextSteps,
  place,
  prose,
  refSpan,
  type Span,
  table,
  toned,
} from "../output/blocks";
import { LEAD_IN } from "../pull/thread";
import type { CodeNow } from "../threads/code-now";
import type { Conversation } from "../threads/conversations";
import type { ThreadRow } from "../threads/list";
import type { ReportedReply, ReportedReview, ReportedThread, ReviewReport } from "../threads/report";

export type ShownThread = Omit<Conversation, "comments"> & { comments: ReportedReply[]; earlier?: number };

const VERDICTS: Record<string, Span> = {
  APPROVED: toned("good", "approved"),
  CHANGES_REQUESTED: toned("bad", "requested changes"),
  COMMENTED: "commented",
  DISMISSED: toned("dim", "dismissed"),
  PENDING: toned("warn", "draft"),
};

export function byline(author: string, time: string | undefined, ...rest: (Span | false | undefined)[]): Block {
  return line(toned("bold", author), time !== undefined && { time }, ...rest);
}

export function untrustedNote(count: number | undefined, authors: string[] | undefined): Block | undefined {
  return count
    ? line(toned("warn", `${plural(count, "comment")} by untrusted authors not shown: ${authors?.join(", ")}`))
    : undefined;
}

export function budgetNote({ over_budget, hint }: { over_budget?: number; hint?: string }): Block | false {
  return over_budget !== undefined && line(toned("dim", `${over_budget} more over the budget.`), hint);
}

function cutNote(omitted: number | undefined): Block | false {
  return omitted !== undefined && line(toned("dim", `… ${plural(omitted, "more character")}`));
}

/** Such as `now, in the working tree (a best guess):`. */
export function nowLabel({ source, lines, approximate, gone, path }: CodeNow): string {
  const where = `now, ${source === "head" ? "at the head" : "in the working tree"}${path ? `, in ${path}` : ""}`;
  if (!lines) return `${where}: ${gone ? "deleted" : "could not be found or read"}`;
  return `${where}${gone ? " (deleted; it stood here)" : ""}${approximate ? " (a best guess)" : ""}:`;
}

/** The commented code, and what has become of it. */
export function codeBlocks(
  { code_context, code_now }: { code_context?: string[]; code_now?: CodeNow },
  path = "",
): Blocks {
  return [
    code_now && code_context && line(toned("dim", "then:")),
    diffRows(code_context, { path }),
    code_now && line(toned("warn", nowLabel(code_now))),
    diffRows(code_now?.lines, { path }),
  ];
}

/**
 * The last `count` lines of the new file in rows such as `12: +code`. An unchanged line may itself start with a minus,
 * so such a row counts only if no other has its number.
 */
export function linesEnding(rows: readonly string[] = [], count = 1): string[] | undefined {
  const last = Number.parseInt(rows.at(-1) ?? "", 10);
  const lines = Array.from({ length: count }, (_, at) => {
    const start = `${last - count + 1 + at}: `;
    const texts = rows.filter((row) => row.startsWith(start)).map((row) => row.slice(start.length));
    return (texts.findLast((text) => text[0] !== "-") ?? texts.at(-1))?.replace(/^\+/, "");
  });
  return lines.every((text) => text !== undefined) ? lines : undefined;
}

export function commentedBy({
  path,
  side,
  code_context = [],
  line: last,
  start_line,
}: Omit<ShownThread, "comments">): Commented {
  // An outdated thread no longer says where it starts, but its rows follow those that lead in.
  const own = code_context.slice(LEAD_IN).filter((row) => !/^\d+: -/.test(row)).length;
  const count = last === undefined ? own : last - (start_line ?? last) + 1;
  return { path, lines: side ? undefined : linesEnding(code_context, Math.max(1, count)) };
}

export function threadTable(rows: readonly ThreadRow[], refs?: Refs): Blocks {
  if (rows.length === 0) return [line("No threads.")];
  return [
    table(
      [
        "Thread",
        { title: "Place", shrink: "start" },
        "State",
        "Author",
        "Updated",
        { title: "Summary", shrink: "wrap" },
      ],
      rows.map((row) => [
        refSpan(row.threadId, refs),
        place(`${placeLabel(row.path, row.line ?? row.originalLine, row.startLine)}${row.side ? " (removed)" : ""}`),
        toned(
          row.isResolved ? "good" : "warn",
          `${row.isResolved ? "resolved" : "open"}${row.isOutdated ? ", outdated" : ""}`,
        ),
        row.authorLogin,
        { time: row.updatedAt },
        row.untrusted ? toned("dim", "(untrusted)") : `${row.summary}${row.replyCount ? ` (+${row.replyCount})` : ""}`,
      ]),
    ),
    nextSteps({ Read: "threads view REF", Reply: "comments reply REF" }),
  ];
}

export function threadSteps(ref: string, count: number): Block | false {
  return count > 0 && nextSteps({ Reply: `comments reply ${ref}`, Resolve: `threads resolve ${ref}` });
}

/** Threads grouped by file, in line order, each with its code. */
export function threadsByFile(threads: readonly ShownThread[], refs?: Refs, linked = false): Blocks {
  if (threads.length === 0) return [line("No threads.")];
  const lineOf = (thread: ShownThread): number => thread.line ?? thread.original_line ?? 0;
  const sorted = threads.toSorted((a, b) => compareText(a.path, b.path) || lineOf(a) - lineOf(b));
  return [...Map.groupBy(sorted, (thread) => thread.path)].flatMap(([path, inFile]) => [
    heading(1, place(path)),
    ...inFile.flatMap((thread) => threadBlocks(thread, refs, linked)),
  ]);
}

export function threadBlocks(thread: ShownThread, refs?: Refs, linked = false, on = commentedBy(thread)): Blocks {
  const last = thread.line ?? thread.original_line;
  const lines =
    last === undefined ? "Whole file" : thread.start_line ? `Lines ${thread.start_line}-${last}` : `Line ${last}`;
  const state = thread.is_resolved ? toned("good", "resolved") : toned("warn", "open");
  return [
    heading(
      2,
      { text: lines, url: thread.url },
      thread.side && toned("dim", "(removed)"),
      state,
      thread.is_outdated && toned("dim", "outdated"),
      refSpan(thread.thread_id, refs),
    ),
    linked && link(thread.url),
    ...codeBlocks(thread, thread.path),
    nested(
      ...thread.comments.flatMap((comment, index) => [
        byline(
          comment.author_login,
          comment.created_at,
          comment.pending && toned("warn", "draft"),
          comment.comment_node_id !== undefined && refSpan(comment.comment_node_id, refs),
        ),
        prose(comment.body, on),
        cutNote(comment.body_omitted),
        index === 0 &&
          thread.earlier !== undefined &&
          line(toned("dim", `… ${plural(thread.earlier, "earlier reply", "earlier replies")}`)),
      ]),
      untrustedNote(thread.untrusted, thread.untrusted_authors),
    ),
  ];
}

export function shownThread(thread: ReportedThread, review: ReportedReview): ShownThread {
  const { comment_node_id, author_login, body, body_omitted, created_at } = thread;
  const pending = review.state === "PENDING" || undefined;
  return {
    ...thread,
    untrusted: undefined,
    comments: [{ comment_node_id, author_login, body, body_omitted, created_at, pending }, ...thread.thread_comments],
    earlier: thread.replies_omitted,
  };
}

export function reviewsView(report: ReviewReport, code: ReadonlyMap<string, string[] | undefined>, refs: Refs): Blocks {
  const threads = report.reviews.flatMap((review) =>
    (review.comments ?? []).map((thread) => ({
      ...shownThread(thread, review),
      code_context: code.get(thread.thread_id),
    })),
  );
  // A review that only carries threads has nothing to say here: they are shown under their files.
  const worded = report.reviews.filter((review) => review.body || review.state !== "COMMENTED");
  return [
    report.reviews.length === 0 && line("No reviews."),
    worded.length > 0 && heading(1, "Reviews"),
    ...worded.flatMap((review) => [
      heading(
        2,
        review.author_login,
        VERDICTS[review.state],
        review.submitted_at !== undefined && { time: review.submitted_at },
        refSpan(review.id, refs),
      ),
      nested(prose(review.body), cutNote(review.body_omitted)),
    ]),
    ...(threads.length > 0 ? threadsByFile(threads, refs) : []),
    untrustedNote(report.omitted?.untrusted, report.untrusted_authors),
    budgetNote(report),
  ];
}

export function conversationView(comments: readonly ConversationComment[]): Blocks {
  if (comments.length === 0) return [line("No comments.")];
  const refs = new Refs(comments.map((comment) => comment.comment_node_id));
  return comments.flatMap(({ author_login, url, created_at, comment_node_id, body }) => [
    heading(2, { text: author_login, url }, { time: created_at }, refSpan(comment_node_id, refs)),
    nested(prose(body)),
  ]);
}
