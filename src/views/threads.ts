import { compareText, placeLabel, plural } from "../base/text";
import {
  type Block,
  type Blocks,
  diffRows,
  heading,
  identifier,
  line,
  nested,
  place,
  prose,
  type Span,
  table,
  toned,
} from "../output/blocks";
import type { Conversation } from "../review/threads/conversations";
import type { ThreadRow } from "../review/threads/list";
import type { ReportedReply, ReviewReport } from "../review/threads/report";

type ShownThread = Omit<Conversation, "comments"> & { comments: ReportedReply[]; earlier?: number };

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

export function threadTable(rows: readonly ThreadRow[]): Blocks {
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
        identifier(row.threadId),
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
  ];
}

/** Threads grouped by file, in line order, each with its code. */
export function threadsByFile(threads: readonly ShownThread[]): Blocks {
  if (threads.length === 0) return [line("No threads.")];
  const lineOf = (thread: ShownThread): number => thread.line ?? thread.original_line ?? 0;
  const sorted = threads.toSorted((a, b) => compareText(a.path, b.path) || lineOf(a) - lineOf(b));
  return [...Map.groupBy(sorted, (thread) => thread.path)].flatMap(([path, inFile]) => [
    heading(1, place(path)),
    ...inFile.flatMap(threadBlocks),
  ]);
}

export function threadBlocks(thread: ShownThread): Blocks {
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
      identifier(thread.thread_id),
    ),
    diffRows(thread.code_context),
    nested(
      ...thread.comments.flatMap((comment, index) => [
        byline(comment.author_login, comment.created_at, comment.pending && toned("warn", "draft")),
        prose(comment.body),
        index === 0 &&
          thread.earlier !== undefined &&
          line(toned("dim", `… ${plural(thread.earlier, "earlier reply", "earlier replies")}`)),
      ]),
      untrustedNote(thread.untrusted, thread.untrusted_authors),
    ),
  ];
}

export function reviewsView(report: ReviewReport, code: ReadonlyMap<string, string[] | undefined>): Blocks {
  const threads = report.reviews.flatMap((review) =>
    (review.comments ?? []).map((thread): ShownThread => {
      const { author_login, body, created_at, thread_comments } = thread;
      const opener: ReportedReply = {
        author_login,
        body,
        created_at,
        pending: review.state === "PENDING" || undefined,
      };
      return {
        ...thread,
        untrusted: undefined,
        code_context: code.get(thread.thread_id),
        comments: [opener, ...thread_comments],
        earlier: thread.replies_omitted,
      };
    }),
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
        identifier(review.id),
      ),
      nested(prose(review.body)),
    ]),
    ...(threads.length > 0 ? threadsByFile(threads) : []),
    untrustedNote(report.omitted?.untrusted, report.untrusted_authors),
  ];
}
