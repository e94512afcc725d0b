import type { Refs } from "../../base/ref";
import { placeLabel, plural } from "../../base/text";
import { condense } from "../../markdown/condense";
import { forDisplay } from "../../markdown/display";
import { type CompactEntry, type CompactPage, itemLine, note, pathLine, quoted } from "../../output/compact";
import type { CodeNow } from "../../threads/code-now";
import type { ThreadRow } from "../../threads/list";
import type { ReviewReport } from "../../threads/report";
import { nowLabel, type ShownThread, shownThread } from "../threads";

export function linesLabel(place: { line?: number; start_line?: number; original_line?: number }): string {
  return placeLabel("", place.line ?? place.original_line, place.start_line).slice(1);
}

export function codeLines(
  { code_context, code_now }: { code_context?: string[]; code_now?: CodeNow },
  longest: number,
): string[] {
  return [
    ...(code_context ? [note(code_now ? "code then:" : "code:"), ...quoted(code_context.join("\n"), longest)] : []),
    ...(code_now ? [note(nowLabel(code_now)), ...quoted(code_now.lines?.join("\n"), longest)] : []),
  ];
}

export function compactRows(rows: readonly ThreadRow[], label: string, refs: Refs): CompactPage {
  const entries = rows.map(
    (row): CompactEntry => ({
      group: pathLine(row.path),
      lines: () => [
        itemLine(
          refs.of(row.threadId),
          [linesLabel({ line: row.line ?? row.originalLine, start_line: row.startLine }), row.authorLogin],
          [
            row.side && "removed line",
            row.isResolved && "resolved",
            row.isOutdated && "outdated",
            row.untrusted && "untrusted",
            row.replyCount !== undefined && plural(row.replyCount, "reply", "replies"),
          ],
          row.summary,
        ),
      ],
    }),
  );
  const foot = `In full: gh prr threads view REF --pr ${label}.`;
  return { head: `${label}: ${plural(rows.length, "thread")}`, entries, foot };
}

/** `named` threads were asked for one by one, and are not cut. */
export function compactThreads(threads: readonly ShownThread[], refs: Refs, named: boolean): CompactPage {
  return {
    head: plural(threads.length, "thread"),
    entries: threads.map((thread) => threadEntry(thread, refs)),
    foot: "Uncut: gh prr threads view REF. As posted: --format json. To answer: gh prr comments reply REF --body TEXT.",
    whole: named,
  };
}

export function compactReviews(report: ReviewReport, label: string, refs: Refs): CompactPage {
  const entries = report.reviews.flatMap((review): CompactEntry[] => {
    const threads = (review.comments ?? []).map((thread) => threadEntry(shownThread(thread, review), refs));
    const body = readable(review.body ?? "");
    const lines = (longest: number): string[] => [
      itemLine(refs.of(review.id), ["review by", review.author_login], [review.state.toLowerCase()]),
      ...quoted(body, longest),
    ];
    return [{ lines }, ...threads];
  });
  const threads = plural(entries.length - report.reviews.length, "thread");
  const untrusted =
    report.omitted && `; not shown: ${untrustedCount(report.omitted.untrusted, report.untrusted_authors)}`;
  return {
    head: `${label}: ${plural(report.reviews.length, "review")}, ${threads}${untrusted ?? ""}`,
    entries,
    foot: `Uncut: gh prr feedback view REF --pr ${label}. As posted: --format json.`,
  };
}

export function threadEntry(thread: ShownThread, refs: Refs): CompactEntry {
  const comments = thread.comments.map((comment) => ({ ...comment, body: readable(comment.body) }));
  const states = [thread.side && "removed line", thread.is_resolved && "resolved", thread.is_outdated && "outdated"];
  return {
    group: pathLine(thread.path),
    lines: (longest) => [
      itemLine(refs.of(thread.thread_id), [linesLabel(thread) || "whole file"], states),
      ...codeLines(thread, longest),
      ...comments.flatMap(({ comment_node_id: id, author_login, pending, body }, at) => [
        note(`${author_login}${id ? ` (${refs.of(id)})` : ""}${pending ? ", draft" : ""}:`),
        ...quoted(body, longest),
        at === 0 &&
          thread.earlier !== undefined &&
          note(`(${plural(thread.earlier, "earlier reply", "earlier replies")})`),
      ]),
      thread.untrusted !== undefined &&
        note(`not shown: ${untrustedCount(thread.untrusted, thread.untrusted_authors)}`),
    ],
  };
}

function untrustedCount(count: number, authors: readonly string[] = []): string {
  return `${count} untrusted (${authors.join(", ")})`;
}

function readable(body: string): string {
  return condense(forDisplay(body), true);
}
