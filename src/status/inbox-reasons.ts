import { type HeadCheckData, hasFailed, headChecks } from "../checks/head-checks";
import { collect, type Feedback, readFeedback } from "../feedback/collect";
import { select } from "../feedback/select";
import { CHECKS_REFUSED } from "../github/failure";
import { CheckStates, HeadSuites } from "../github/generated/selections";
import type { InboxChecksFragment, InboxFeedbackFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import { readAllowed } from "../pull/refusals";
import { nowOn } from "./facts";
import { openItems } from "./open-items";
import { reviewEvents } from "./reviewer-events";
import { reviewerFrom } from "./reviewers";

export const REASONS = ["review_requested", "pushed", "reply", "feedback", "checks_failed"] as const;
export type Reason = (typeof REASONS)[number];

type Counted = { totalCount: number; nodes: unknown[] | null } | null | undefined;

/** Why a pull request that the viewer has reviewed wants them again. */
export async function reasonsToReturn(pull: Pull, found?: InboxFeedbackFragment): Promise<Reason[]> {
  const feedback = await wholeFeedback(pull, found);
  const own = reviewEvents(feedback).filter(({ review }) => review?.byViewer);
  const pushed = own.length > 0 && !reviewerFrom(own, nowOn(pull)).latest?.onHead;
  const reply = select(feedback, { awaiting: "me" }).items.some(
    ({ entry }) => entry.replies.length > 0 && entry.thread?.posts.some(({ byViewer }) => byViewer),
  );
  return [pushed && ("pushed" as const), reply && ("reply" as const)].filter((reason) => reason !== false);
}

/** Why the viewer's own pull request wants them. */
export async function reasonsToMend(
  pull: Pull,
  found?: InboxFeedbackFragment & InboxChecksFragment,
): Promise<Reason[]> {
  const open = openItems(await wholeFeedback(pull, found)).unanswered.length > 0;
  const lists = [
    nodesOf(found?.commits)[0]?.commit.statusCheckRollup?.contexts,
    nodesOf(found?.pushed)[0]?.commit.checkSuites,
  ];
  const checks = found && lists.every(isWhole) ? found : await readChecksAlone(pull);
  const failed = hasFailed(headChecks(checks, pull.github.system.env));
  return [open && ("feedback" as const), failed && ("checks_failed" as const)].filter((reason) => reason !== false);
}

async function readChecksAlone(pull: Pull): Promise<HeadCheckData> {
  const { data, refused } = await readAllowed(pull, [CheckStates, HeadSuites], {});
  if (refused.size > 0) pull.github.reporter.warn("checks_unreadable", CHECKS_REFUSED);
  return data;
}

function isWhole(list: Counted): boolean {
  return !list || (list.nodes?.length ?? 0) >= list.totalCount;
}

/** A batch brings enough for most pull requests. A larger one is read again on its own. */
async function wholeFeedback(pull: Pull, found?: InboxFeedbackFragment): Promise<Feedback> {
  if (!found) return readFeedback(pull);
  const threads = nodesOf(found.reviewThreads);
  const lists = [found.reviewThreads, found.reviews, found.comments, ...threads.map(({ comments }) => comments)];
  if (!lists.every(isWhole)) return readFeedback(pull);
  const nodes = threads.map((thread) => ({ ...thread, origin: thread.comments }));
  return collect(pull, { ...found, reviewThreads: { nodes } });
}
