import type { Refs } from "../base/ref";
import { placeLabel, plural } from "../base/text";
import { formatRow } from "../diff/model";
import {
  type Blocks,
  diffRows,
  done,
  dryRunLine,
  heading,
  line,
  nested,
  nextSteps,
  place,
  prose,
  refSpan,
  type Tone,
  table,
  toned,
} from "../output/blocks";
import type { PostedReview } from "../posting/deliver";
import type { Preview } from "../posting/draft/preview";
import type { ReviewPlan } from "../posting/plan";
import { type PostStatus, rowOf } from "../posting/planned-entry";
import type { LeftEdit } from "../posting/suggest";

const TONES: Record<PostStatus, Tone> = {
  posted: "good",
  already_posted: "dim",
  moved_to_file: "warn",
  moved_to_body: "warn",
  skipped: "dim",
};

const WOULD: Record<PostStatus, string> = {
  posted: "would post",
  already_posted: "already posted",
  moved_to_file: "would move to file",
  moved_to_body: "would move to body",
  skipped: "would skip",
};

export function postedView({ review_id, state, comments, superseded = [], dry_run }: PostedReview): Blocks {
  const outcome = review_id
    ? done(state === "PENDING" ? "Saved in your draft" : `Posted as ${state}`, refSpan(review_id))
    : line("Nothing new to post.");
  return [
    comments.length > 0 &&
      table(
        ["#", "Status", { title: "Place", shrink: "start" }, { title: "Why", shrink: "wrap" }],
        comments.map((comment) => [
          String(comment.index),
          toned(TONES[comment.status], dry_run ? WOULD[comment.status] : comment.status.replaceAll("_", " ")),
          place(placeLabel(comment.path, comment.line, comment.start_line)),
          comment.reason,
        ]),
      ),
    superseded.length > 0 && line(dry_run ? "Would supersede" : "Superseded", ...superseded.map((id) => refSpan(id))),
    dry_run ? dryRunLine("nothing was sent.") : outcome,
    state === "PENDING" && nextSteps({ Check: "review preview", Publish: "review submit" }),
  ];
}

/** The review as it would appear. */
export function planView({ pull, review, entries }: ReviewPlan, event: string | undefined): Blocks {
  return [
    heading(1, `${event ?? review.event ?? "COMMENT"} on ${pull.label}, with ${plural(entries.length, "comment")}`),
    nested(prose(review.body)),
    ...entries
      .map((entry) => ({ ...entry, ...rowOf(entry) }))
      .flatMap(({ path, line, status, thread, placed }) => [
        heading(
          2,
          place(placeLabel(path, line, placed.anchor?.startLine)),
          status !== "posted" && toned(TONES[status], WOULD[status]),
        ),
        diffRows(placed.anchor?.rows.map(formatRow)),
        nested(prose(thread?.body ?? placed.text)),
      ]),
  ];
}

export function leftEditsView(left: readonly LeftEdit[]): Blocks {
  if (left.length === 0) return [];
  const rows = left.map((edit) => [place(placeLabel(edit.path, edit.line, edit.start_line)), edit.reason]);
  return [
    heading(2, "Not suggested"),
    table(
      [
        { title: "Place", shrink: "start" },
        { title: "Why", shrink: "wrap" },
      ],
      rows,
    ),
  ];
}

export function previewView({ review_id, body, comments, comments_count }: Preview, refs: Refs): Blocks {
  return [
    heading(1, `Your draft, with ${plural(comments_count, "comment")}`, refSpan(review_id)),
    nested(prose(body)),
    ...comments.flatMap((comment) => [
      heading(2, place(placeLabel(comment.path, comment.line, comment.start_line)), refSpan(comment.id, refs)),
      diffRows(comment.code_context),
      nested(prose(comment.body)),
    ]),
    nextSteps({ Change: comments.length > 0 && "comments edit REF", Publish: "review submit" }),
  ];
}
