import { unique } from "../base/lists";
import { loginKey } from "../base/login";
import { ifTrue } from "../base/optional";
import { compareText } from "../base/text";
import { botNamed } from "../feedback/bots";
import type { Feedback } from "../feedback/collect";
import type { ReactionsFragment, ReviewRequestsFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import {
  commandEvents,
  commentEvents,
  type ReviewerEvent,
  type ReviewerState,
  reactionEvents,
  reviewEvents,
} from "./reviewer-events";

/** A bot that has been at work for longer than this has probably given up without a word. */
export const LONGEST_BOT_REVIEW_MS = 30 * 60_000;
/** In place of a name that the token may not read. */
export const UNNAMED_TEAM = "(a team)";
const FINISHED: readonly ReviewerState[] = ["approved", "changes_requested", "commented", "clean"];

export interface ReviewerJson {
  /** A team's is `org/slug`. */
  login: string;
  bot?: true;
  state: ReviewerState;
  /** The state is about an earlier commit. */
  stale?: true;
  /** When a rate limit lifts, if the bot says so. */
  until?: string;
}

export interface Reviewer extends ReviewerJson {
  /** Their latest word on the head, or failing that on any commit. Undefined if they have only been requested. */
  latest?: ReviewerEvent;
  /** The ids of all that they have posted about the head. */
  headPosts: string[];
  /** They have finished a review of the head, and have not been asked for another. */
  coversHead: boolean;
  /** An approval or a request for changes that still stands. */
  verdict?: ReviewerState;
}

export interface Requested {
  login: string;
  bot: boolean;
}

export function reviewerJson({ login, bot, state, stale, until }: Reviewer): ReviewerJson {
  return { login, bot, state, stale, until };
}

export function isUnderWay(state: ReviewerState): boolean {
  return state === "working" || state === "requested";
}

/** Of the bots, only Copilot can be requested as a person is. */
export function takesRequests(bot: string): boolean {
  return loginKey(bot) === loginKey("Copilot");
}

/** A bot that can be asked, and that will not review the head until it is. */
export function isDueToBeAsked({ login, state, stale, until, coversHead }: Reviewer, now: number): boolean {
  const { askedBy, followsPushes } = botNamed(login) ?? {};
  if (coversHead || (askedBy === undefined && !takesRequests(login))) return false;
  if (until !== undefined && Date.parse(until) > now) return false;
  return stale ? !followsPushes : state === "rate_limited" && until !== undefined;
}

export function requestedIn({ reviewRequests }: ReviewRequestsFragment): Requested[] {
  return nodesOf(reviewRequests).map(({ requestedReviewer: who }) => ({
    login: (who && "login" in who ? who.login : who && "combinedSlug" in who && who.combinedSlug) || UNNAMED_TEAM,
    bot: who?.__typename === "Bot",
  }));
}

/** Everybody who has reviewed or been asked to, by login. The author is no reviewer. */
export function reviewersOf(
  feedback: Feedback,
  data: ReviewRequestsFragment & ReactionsFragment,
  times: { pushedAt: number; now: number },
): Reviewer[] {
  const { pushedAt, now } = times;
  const reactions = reactionEvents(feedback, data, pushedAt);
  const done = [...reactions, ...commentEvents(feedback, pushedAt), ...reviewEvents(feedback)];
  const bots = unique(done.filter(({ bot }) => bot).map(({ login }) => login));
  // Times are whole seconds. The sort is stable, so within one a review outranks a note, and a note a request.
  const events = [...commandEvents(feedback, bots, pushedAt), ...done].sort((a, b) => a.at - b.at);
  const byLogin = Map.groupBy(events, ({ login }) => loginKey(login));
  const reviewers = new Map([...byLogin].map(([key, own]) => [key, reviewerFrom(own, now)]));
  for (const request of requestedIn(data)) {
    const key = loginKey(request.login);
    reviewers.set(key, withRequest(request, reviewers.get(key)));
  }
  reviewers.delete(loginKey(feedback.data.author?.login ?? ""));
  return [...reviewers.values()].sort((a, b) => compareText(a.login.toLowerCase(), b.login.toLowerCase()));
}

/** `events` are one reviewer's, oldest first, and at least one. */
export function reviewerFrom(events: readonly ReviewerEvent[], now: number): Reviewer {
  const onHead = events.filter((event) => event.onHead);
  const isAbandoned = ({ state, at }: ReviewerEvent): boolean => isUnderWay(state) && now - at > LONGEST_BOT_REVIEW_MS;
  const latest = (onHead.findLast((event) => !isAbandoned(event)) ?? onHead.at(-1) ?? events.at(-1)) as ReviewerEvent;
  // As on GitHub, a later comment leaves a verdict standing, and only a dismissal takes it away.
  const opinion = events.findLast(({ review }) => review && review.reviewState !== "COMMENTED");
  const verdict = opinion?.review?.reviewState === "DISMISSED" ? undefined : opinion;
  const finished = FINISHED.includes(latest.state);
  // CodeRabbit's "No actionable comments" leaves out the findings in its review's body.
  const findings = latest.state === "clean" && onHead.findLast(({ state, review }) => state === "commented" && review);
  const shown = (finished && verdict) || findings || latest;
  return {
    login: latest.login,
    bot: ifTrue(latest.bot),
    state: shown.state,
    stale: ifTrue(!shown.onHead),
    until: shown.until,
    latest,
    headPosts: onHead.map(({ source }) => source),
    coversHead: finished && latest.onHead && latest.review?.reviewState !== "DISMISSED",
    verdict: verdict?.state,
  };
}

/** A review ends a request, so an open request is newer than any review. A bot's note may be its answer to it. */
function withRequest({ login, bot }: Requested, known: Reviewer | undefined): Reviewer {
  const latest = known?.latest;
  if (known && latest?.onHead && !latest.review && !FINISHED.includes(latest.state)) return known;
  return {
    login,
    bot: ifTrue(bot),
    state: "requested",
    latest,
    headPosts: [],
    coversHead: false,
    verdict: known?.verdict,
  };
}
