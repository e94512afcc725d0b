import { type Authored, authorFilter } from "../base/login";
import { type CheckState, contextsIn, readChecks, stateOf, toleratingChecks } from "../checks/list";
import { Activity, CheckStates } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import type { Pull } from "../target/pull";
import { isWithheld } from "../trust/gate";
import { type Feedback, readFeedback } from "./collect";
import { type ItemJson, itemJson } from "./items";
import { select } from "./select";

const BACKOFF = 1.5;
const LONGEST_INTERVAL_MS = 30_000;
// A bot that finds nothing says so in a comment that asks for nothing, and that is the news being waited for.
const NOTHING_FOUND =
  /\b(no|(didn['’]t|did not) find any) (\w+ )?(issues|bugs|problems|findings|actionable comments)\b/i;

export interface WaitOptions {
  /** Only these people's feedback ends the wait; checks then do not. */
  authors?: string[];
  /** A review of the head commit that is already there ends it too. */
  orReviewed: boolean;
  /** Checks that have finished already end it too. */
  forChecks: boolean;
  timeoutMs: number;
  intervalMs: number;
}

export interface Waited {
  reason: "feedback" | "checks" | "timeout";
  /** What is new, or has a new reply, and asks for an answer. */
  items?: ItemJson[];
  /** The checks taken together. */
  checks?: Exclude<CheckState, "skipped">;
}

export async function waitForNews(
  pull: Pull,
  { authors, orReviewed, forChecks, timeoutMs, intervalMs }: WaitOptions,
): Promise<Waited> {
  const { system, reporter } = pull.github;
  const deadline = system.now() + timeoutMs;
  const byAwaited = authorFilter(authors);
  const awaited = (post: Authored): boolean => byAwaited(post) && (authors !== undefined || !post.viewerDidAuthor);
  let seen: Set<string> | undefined;
  let running = false;
  for (let pause = intervalMs; ; pause = Math.min(pause * BACKOFF, Math.max(intervalMs, LONGEST_INTERVAL_MS))) {
    const data = await pull.read([Activity, CheckStates], {}, toleratingChecks(reporter));
    const reviews = nodesOf(data.reviews).filter((review) => review.state !== "PENDING");
    const posts = [
      ...reviews,
      ...nodesOf(data.comments),
      ...nodesOf(data.reviewThreads).flatMap((thread) => nodesOf(thread.comments)),
    ];
    const already = orReviewed ? reviews.filter((review) => review.commit?.oid === data.headRefOid) : [];
    const fresh = new Set(
      (seen ? posts.filter((post) => !seen?.has(versionOf(post))) : already).filter(awaited).map((post) => post.id),
    );
    seen = new Set([...(seen ?? []), ...posts.map(versionOf)]);

    const states = contextsIn(data).map(stateOf);
    const checks =
      (["pending", "fail"] as const).find((state) => states.includes(state)) ??
      (states.length > 0 ? "pass" : undefined);
    const items = fresh.size > 0 ? newsAmong(await readFeedback(pull), fresh) : undefined;
    if (items) return { reason: "feedback", items: items.length > 0 ? items : undefined, checks };
    if ((forChecks || (!authors && running)) && checks !== undefined && checks !== "pending") {
      // A failed run may have been superseded by one that passed.
      const failed = checks === "fail" && (await readChecks(pull)).some(({ check }) => check.state === "fail");
      return { reason: "checks", checks: failed ? "fail" : "pass" };
    }
    running ||= checks === "pending";

    const left = deadline - system.now();
    if (left <= 0) return { reason: "timeout", checks };
    reporter.progress("seconds waited", Math.round((timeoutMs - left) / 1000), Math.round(timeoutMs / 1000));
    await system.sleep(Math.min(pause, left));
  }
}

/** Some bots post "working…" and then edit their review into it. */
function versionOf({ id, lastEditedAt }: { id: string; lastEditedAt?: string | null }): string {
  return `${id} ${lastEditedAt ?? ""}`;
}

/** The items that the fresh posts touch. Undefined when they are no news: status posts, or untrusted. */
function newsAmong(feedback: Feedback, fresh: ReadonlySet<string>): ItemJson[] | undefined {
  const { data } = feedback;
  const isFresh = (post: { id: string; pullRequestReview?: { id: string } | null }): boolean =>
    fresh.has(post.id) || fresh.has(post.pullRequestReview?.id ?? "");
  const items = select(feedback, { all: true }).items.filter(({ entry, duplicates }) =>
    [entry, ...duplicates].some(
      ({ state, post, replies }) =>
        state !== "noise" && ((isFresh(post) && !isWithheld(post)) || replies.some(({ comment }) => isFresh(comment))),
    ),
  );
  const verdict = nodesOf(data.reviews).some(
    (review) => isFresh(review) && !isWithheld(review) && (review.body !== "" || review.state !== "COMMENTED"),
  );
  const allClear = nodesOf(data.comments).some((comment) => isFresh(comment) && NOTHING_FOUND.test(comment.body));
  return items.length > 0 || verdict || allClear ? items.map((item) => itemJson(item, { brief: true })) : undefined;
}
