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
  place,
  prose,
  refSpan,
  type Tone,
  table,
  toned,
} from "../output/blocks";
import type { PostedReview } from "../review/post/deliver";
import type { ReviewPlan } from "../review/post/plan";
import { type PostStatus, rowOf } from "../review/post/planned-entry";

const TONES: Record<PostStatus, Tone> = {
  posted: "good",
  already_posted: "dim",
  moved_to_file: "warn",
  moved_to_body: "warn",
  skipped: "dim",
};

export function postedView({ review_id, state, comments, dry_run }: PostedReview): Blocks {
  const outcome = review_id
    ? done(state === "PENDING" ? "Saved in your draft" : `Posted as ${state}`, refSpan(review_id))
    : line("Nothing new to post.");
  return [
    comments.length > 0 &&
      table(
        ["#", "Status", { title: "Place", shrink: "start" }, { title: "Why", shrink: "wrap" }],
        comments.map((comment) => [
          String(comment.index),
          toned(TONES[comment.status], comment.status.replaceAll("_", " ")),
          place(placeLabel(comment.path, comment.line, comment.start_line)),
          comment.reason,
        ]),
      ),
    dry_run ? dryRunLine("nothing was posted.") : outcome,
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
          status !== "posted" && toned(TONES[status], status.replaceAll("_", " ")),
        ),
        diffRows(placed.anchor?.rows.map(formatRow)),
        nested(prose(thread?.body ?? placed.text)),
      ]),
  ];
}
