import { sameText } from "../base/text";
import { nodesOf } from "../github/selection";
import { postComment, updateComment } from "../review/comments";
import type { Pull } from "../target/pull";
import { type Action, actionOf } from "./answering/actions";
import { isSummary, SUMMARY_MARKER } from "./answering/markers";
import type { Feedback } from "./collect";
import type { Entry } from "./entry";
import type { Severity } from "./finding";
import { select } from "./select";

export const OUTCOMES = ["fixed", "declined", "deferred", "answered", "resolved", "flagged", "open"] as const;
export type Outcome = (typeof OUTCOMES)[number];

const OUTCOME_OF: Record<Action, Outcome> = {
  fixed: "fixed",
  wontfix: "declined",
  "by-design": "declined",
  incorrect: "declined",
  deferred: "deferred",
  acknowledged: "answered",
  reply: "answered",
  flag: "flagged",
  resolve: "resolved",
};

export interface SummaryRow {
  id: string;
  outcome: Outcome;
  severity?: Severity;
  path?: string;
  line?: number;
  title: string;
  url: string;
  answer_url?: string;
}

/** What became of every finding, grouped by outcome. */
export function summarise(feedback: Feedback): SummaryRow[] {
  return select(feedback, { all: true })
    .items.filter(({ entry }) => entry.state !== "noise")
    .map(({ entry, severity }): SummaryRow => {
      const { path, line, title } = entry.finding;
      return {
        id: entry.id,
        outcome: outcomeOf(entry),
        severity,
        path,
        line,
        title,
        url: entry.post.url,
        answer_url: entry.answer?.url,
      };
    })
    .sort((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome));
}

function outcomeOf({ answer, finding, state, replies }: Entry): Outcome {
  // Once a thread is resolved, a bot's last word does not undo the answer before it.
  const action =
    answer?.action ??
    (state === "resolved" ? replies.map(({ comment }) => actionOf(comment.body)).findLast(Boolean) : undefined);
  const outcome = action && OUTCOME_OF[action];
  if (outcome && outcome !== "answered" && !(outcome === "flagged" && state === "resolved")) return outcome;
  return finding.addressed ? "fixed" : state === "resolved" ? "resolved" : (outcome ?? "open");
}

export interface PostedSummary {
  comment_node_id?: string;
  status: "created" | "updated" | "unchanged";
}

/** Keeps the viewer's one summary comment up to date. */
export async function postSummary(
  pull: Pull,
  { data }: Feedback,
  markdown: string,
  dryRun: boolean,
): Promise<PostedSummary> {
  const body = `${SUMMARY_MARKER}\n${markdown}`.trimEnd();
  const existing = nodesOf(data.comments).find((comment) => comment.viewerDidAuthor && isSummary(comment));
  if (!existing)
    return {
      comment_node_id: dryRun ? undefined : (await postComment(pull, data.id, body)).comment_node_id,
      status: "created",
    };
  if (sameText(existing.body, body)) return { comment_node_id: existing.id, status: "unchanged" };
  if (!dryRun) await updateComment(pull, existing.id, body);
  return { comment_node_id: existing.id, status: "updated" };
}
