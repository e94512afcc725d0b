import { authorFilter } from "../base/login";
import { ifAny } from "../base/optional";
import type { Reply } from "../feedback/entry";
import { type ItemJson, itemJson } from "../feedback/items";
import { select } from "../feedback/select";
import { isBot } from "../feedback/thread-entry";
import type { Post } from "../pull/post";
import { isUnderWay, type Reviewer, type ReviewerJson, reviewerJson } from "./reviewers";
import type { Standing } from "./standing";

/** What the reviewers have done that ends a wait. */
export interface News {
  reason: "feedback" | "reviewed" | "reviewer_failed" | "rate_limited";
  items?: ItemJson[];
  reviewers?: ReviewerJson[];
}

export interface Awaited {
  /** Only these people's feedback ends the wait; checks then do not. */
  authors?: string[];
  /** A review of the head commit that is already there ends it too. */
  orReviewed: boolean;
  /** Checks that have finished already end it too. */
  forChecks: boolean;
}

/** `fresh` holds the ids of the awaited posts and reactions that came, or were edited, since the last look. */
export function newsIn(standing: Standing, fresh: ReadonlySet<string>, awaited: Awaited): News | undefined {
  const reviewers = awaitedAmong(standing.reviewers, awaited.authors);
  const isFresh = ({ latest }: Reviewer): boolean => fresh.has(latest?.source ?? "");
  const finished = reviewers.filter(
    (each) => (each.coversHead && (awaited.orReviewed || isFresh(each))) || (!each.bot && isFresh(each)),
  );
  const reviewed = finished.flatMap(({ bot, latest, headPosts }) =>
    awaited.orReviewed || (bot && latest?.state === "clean") ? headPosts : [],
  );
  const items = itemsTouched(standing, new Set([...fresh, ...reviewed]));
  if (items.length > 0 || finished.length > 0) {
    const allClear = items.length === 0 && finished.every(({ latest }) => latest?.state === "clean" && !latest.review);
    return {
      reason: allClear ? "reviewed" : "feedback",
      items: ifAny(items),
      reviewers: ifAny(finished.map(reviewerJson)),
    };
  }
  const stopped = reviewers.filter((each) => hasStopped(each, standing.now));
  if (awaited.authors) {
    const all = awaited.authors.every((login) => awaitedAmong(stopped, [login]).length > 0);
    return all ? refusal(stopped) : undefined;
  }
  // Nobody in particular is awaited, so only a review that was tried counts: many bots skip every draft or branch.
  const tried = stopped.filter((each) => each.state !== "skipped" && (isFresh(each) || awaited.orReviewed));
  const othersAtWork = reviewers.some(({ bot, state, stale }) => bot && !stale && isUnderWay(state));
  return awaited.forChecks || othersAtWork ? undefined : refusal(tried);
}

/** A review whose words are withheld may be a bot's report of its own failure, so it is never taken for news. */
function awaitedAmong(reviewers: readonly Reviewer[], authors: string[] | undefined): Reviewer[] {
  const byAwaited = authorFilter(authors);
  return reviewers.filter(({ login, latest }) => {
    const byViewer = latest?.review?.byViewer;
    if (latest?.review?.withheld) return false;
    return authors ? byAwaited({ author: login, byViewer }) : !byViewer;
  });
}

/** It will not review the head unless it is asked again. A limit that has yet to lift holds for any commit. */
function hasStopped({ state, stale, until }: Reviewer, now: number): boolean {
  if (state === "rate_limited" && until && Date.parse(until) > now) return true;
  return !stale && (state === "failed" || state === "skipped" || state === "rate_limited");
}

function refusal(stopped: readonly Reviewer[]): News | undefined {
  if (stopped.length === 0) return undefined;
  const limited = stopped.every(({ state }) => state === "rate_limited");
  return { reason: limited ? "rate_limited" : "reviewer_failed", reviewers: stopped.map(reviewerJson) };
}

/** The items that these posts opened or replied to. Status posts, a bot's thanks and untrusted words touch none. */
function itemsTouched({ feedback }: Standing, ids: ReadonlySet<string>): ItemJson[] {
  const isAmong = ({ id, reviewId = "" }: Post): boolean => ids.has(id) || ids.has(reviewId);
  const isNews = ({ comment, asks }: Reply): boolean => isAmong(comment) && (asks || !isBot(comment));
  return select(feedback, { all: true })
    .items.filter(({ entry, duplicates }) =>
      [entry, ...duplicates].some(
        ({ state, post, replies }) => state !== "noise" && ((isAmong(post) && !post.withheld) || replies.some(isNews)),
      ),
    )
    .map((item) => itemJson(item, { brief: true }));
}
