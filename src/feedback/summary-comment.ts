import { sameText } from "../base/text";
import { postComment, updateComment } from "../comments/conversation";
import { checkBodyLength, FULLEST_BODY } from "../github/body";
import { withWriteLock } from "../github/write-lock";
import { closeOpenFence } from "../markdown/fences";
import type { Pull } from "../pull/pull";
import { isSummary, SUMMARY_MARKER, TABLE_MARKER } from "./answering/markers";
import { type Feedback, readFeedback } from "./collect";

export interface PostedSummary {
  comment_node_id?: string;
  status: "created" | "updated" | "unchanged";
  url?: string;
}

export interface SummaryText {
  /** The user's own words above the table. Undefined keeps those that the comment has. */
  introduction?: string;
  /** The table, in at most `room` characters. */
  table(feedback: Feedback, room: number): string;
}

/** Keeps the viewer's one summary comment up to date. Also gives the feedback that it was made from. */
export async function postSummary(
  pull: Pull,
  text: SummaryText,
  dryRun: boolean,
): Promise<{ feedback: Feedback; posted: PostedSummary }> {
  const readAt = Date.now();
  const first = await readFeedback(pull);
  if (dryRun) return { feedback: first, posted: await bringUpToDate(pull, first, text, true) };
  return withWriteLock(pull.github, `summary ${first.data.id}`, async ({ lastHeld = 0 }) => {
    // Another copy of this command may have posted since GitHub was read.
    const feedback = lastHeld < readAt ? first : await readFeedback(pull);
    return { feedback, posted: await bringUpToDate(pull, feedback, text, false) };
  });
}

async function bringUpToDate(
  pull: Pull,
  feedback: Feedback,
  text: SummaryText,
  dryRun: boolean,
): Promise<PostedSummary> {
  const { data } = feedback;
  const existing = feedback.comments.find((comment) => comment.byViewer && isSummary(comment));
  const introduction = text.introduction ?? introductionOf(existing?.body ?? "");
  const opening = `${SUMMARY_MARKER}\n${introduction && `${closeOpenFence(introduction)}\n\n${TABLE_MARKER}\n`}`;
  const body = checkBodyLength(opening + text.table(feedback, FULLEST_BODY - opening.length).trimEnd());
  if (!existing) {
    const { comment_node_id, url } = dryRun ? {} : await postComment(pull, data, body);
    return { comment_node_id, status: "created", url };
  }
  const unchanged = sameText(existing.body, body);
  if (!unchanged && !dryRun) await updateComment(pull, existing.id, body);
  return { comment_node_id: existing.id, status: unchanged ? "unchanged" : "updated", url: existing.url };
}

function introductionOf(body: string): string {
  // At the start of a line, since a title in the table may quote the marker.
  const end = body.lastIndexOf(`\n${TABLE_MARKER}`);
  return end < 0 ? "" : body.slice(SUMMARY_MARKER.length, end).trim();
}
