import { inSlices } from "../base/steps";
import { collect, collectInSteps, FEEDBACK, type Feedback, LEAN } from "../feedback/collect";
import { isItemAnswered } from "../feedback/order";
import { type FeedbackFilters, type Item, select } from "../feedback/select";
import { CheckStates, Checks, Description, ReviewRequests } from "../github/generated/selections";
import type { Pull, PullData } from "../pull/pull";
import { type ChecksStanding, checksStanding } from "./checks";
import { nowOn, type Refused, readAllowed, SURROUNDINGS } from "./facts";
import { pushTime } from "./push-time";
import { type Reviewer, reviewersOf } from "./reviewers";

const PARTS = [Description, ...FEEDBACK, ...SURROUNDINGS, ReviewRequests] as const;

/** Where a review stands. `review status`, `feedback verify`, `feedback wait` and `review inbox` are views of this. */
export interface Standing {
  data: PullData<typeof PARTS>;
  refused: Refused;
  feedback: Feedback;
  reviewers: Reviewer[];
  checks: ChecksStanding;
  /** When it was read, on GitHub's clock. */
  now: number;
}

/** One request. Annotations cost a rate-limit point, and cannot be asked for along with the search by branch. */
export async function readStanding(
  pull: Pull,
  { withAnnotations = false, interactive = false } = {},
): Promise<Standing> {
  const { data, refused } = withAnnotations
    ? await readAllowed(pull, [...PARTS, Checks], { ...LEAN, withSummary: false })
    : await readAllowed(pull, [...PARTS, CheckStates], LEAN);
  const feedback = interactive ? await inSlices(collectInSteps(pull, data)) : collect(pull, data);
  const now = nowOn(pull);
  const reviewers = reviewersOf(feedback, data, { pushedAt: pushTime(data).likely, now });
  return { data, refused, feedback, reviewers, checks: checksStanding(pull, data, refused), now };
}

/** `unanswered` items block. `flagged` ones have been answered by asking a person to decide. */
export function openItems(feedback: Feedback, filters: FeedbackFilters = {}): { unanswered: Item[]; flagged: Item[] } {
  const open = select(feedback, filters).items.filter(({ entry }) => entry.state === "open");
  return {
    unanswered: open.filter((item) => !isItemAnswered(item)),
    flagged: open.filter(({ entry }) => entry.answer?.action === "flag"),
  };
}
