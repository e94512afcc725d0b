import { hasCode, PrrError } from "../base/errors";
import { ifAny } from "../base/optional";
import { deleteDraft, editReview } from "../comments/edit";
import { refuseForbidden } from "../github/conduct";
import { Pace } from "../github/pace";
import { withWriteLock } from "../github/write-lock";
import { type Delivery, decideDelivery, eventOf, type PostOptions, reviewBody } from "./decide";
import { isAboutThePlace, lineInput } from "./draft/add-thread";
import { addReview, type ReviewRef, reviewRefused, submitReview } from "./draft/lifecycle";
import { fillDraft } from "./fill-draft";
import { ownRequests, warnAboutOwnRequest } from "./own-request";
import { planAgain, type ReviewPlan } from "./plan";
import { type PlannedEntry, type PostedRow, rowOf } from "./planned-entry";
import { redrafted } from "./redraft";
import type { Superseded } from "./supersede";
import { supersede, supersededBy } from "./supersede";

// Larger requests run into GitHub's ten-second limit.
const THREADS_WITH_THE_REVIEW = 50;

export interface PostedReview {
  /** Absent when there was nothing new to post. */
  review_id?: string;
  state?: string;
  comments: PostedRow[];
  /** With --supersede: the threads that were resolved, and the requests for changes that were withdrawn. */
  superseded?: string[];
  dry_run?: true;
}

/** Carries out a plan. Whatever stops it, running the same review again finishes it. */
export async function postReview(plan: ReviewPlan, options: PostOptions & { dryRun?: boolean }): Promise<PostedReview> {
  const first = await remainingWork(plan, options);
  if (options.dryRun || (!first.delivery && first.closing.length === 0))
    return { ...outcomeOf(first, options), dry_run: options.dryRun || undefined };
  return withWriteLock(plan.pull.github, plan.state.id, async ({ lastHeld = 0 }) => {
    // Another copy of this command may have posted the same since GitHub was read.
    const work = lastHeld < plan.readAt ? first : await remainingWork(await planAgain(plan), options);
    const review = work.delivery && (await deliver(work.plan, work.delivery, options));
    await supersede(work.plan, work.superseded, review?.id);
    return { review_id: review?.id, state: review?.state, ...outcomeOf(work, options) };
  });
}

interface RemainingWork {
  plan: ReviewPlan;
  delivery?: Delivery;
  superseded: Superseded;
  /** All the ids in `superseded`. */
  closing: string[];
}

async function remainingWork(plan: ReviewPlan, options: PostOptions): Promise<RemainingWork> {
  const delivery = decideDelivery(plan, options);
  const draft = delivery?.replaced ?? delivery?.draft;
  if (draft) await refuseForbidden(plan.pull.github, [{ act: delivery?.replaced ? "delete" : "edit", id: draft.id }]);
  const superseded = await supersededBy(plan, eventOf(plan, options));
  return { plan, delivery, superseded, closing: [...superseded.threads, ...superseded.reviews] };
}

function outcomeOf({ plan, closing }: RemainingWork, options: PostOptions): PostedReview {
  const event = eventOf(plan, options);
  if (event) warnAboutOwnRequest(plan.pull.github.reporter, event, ownRequests(plan.reviews), plan.threads, closing);
  return { comments: plan.entries.map(rowOf), superseded: ifAny(closing) };
}

async function deliver(plan: ReviewPlan, given: Delivery, options: PostOptions): Promise<ReviewRef> {
  const { github } = plan.pull;
  const { draft, replaced } = given;
  const pace = new Pace(github.system, github.reporter);
  const delivery = replaced ? { ...given, entries: [...(await redrafted(plan)), ...given.entries] } : given;
  if (replaced) await deleteDraft(github, replaced.id);
  const { review, rest, whole } = draft
    ? { review: draft, rest: delivery.entries, whole: true }
    : await open(plan, delivery, pace);
  if (!whole) return finishCutShort(plan, review, options);
  if (review.state !== "PENDING") return review;
  try {
    return await finishDraft(plan, review, { ...delivery, entries: rest }, delivery.entries.length, pace);
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    const hint = `${error.code === "cancelled" ? "" : (error.hint ?? "")} What was sent is in your draft; the same command finishes it.`;
    throw error.with({ review_id: review.id }, hint.trim());
  }
}

/** GitHub timed out part of the way through the review, so what it made has to be read before going on. */
async function finishCutShort(plan: ReviewPlan, review: ReviewRef, options: PostOptions): Promise<ReviewRef> {
  const again = await planAgain(plan);
  const delivery = decideDelivery(again, options);
  if (!delivery) return review;
  if (delivery.draft || delivery.entries.length < plan.entries.filter(({ thread }) => thread).length)
    return deliver(again, delivery, options);
  throw new PrrError("server_error", "GitHub timed out while it made the review.", "Run it again.");
}

async function finishDraft(
  plan: ReviewPlan,
  review: ReviewRef,
  { event, body, entries, draft }: Delivery,
  total: number,
  pace: Pace,
): Promise<ReviewRef> {
  const { github } = plan.pull;
  const whole = reviewBody(body, await fillDraft(plan, review.id, entries, total, pace));
  if (event) return submitReview(github, review.id, event, whole, pace);
  if (whole !== (draft?.body ?? body)) await editReview(github, review.id, whole);
  return review;
}

interface Opened {
  review: ReviewRef;
  /** The entries that are still to be added. */
  rest: PlannedEntry[];
  /** False when a lost answer turned out to have left only a part of what was sent. */
  whole: boolean;
}

/** Creates the review with as many threads as can go with it: often all, and then it is finished in one write. */
async function open(
  { pull, state, reviews }: ReviewPlan,
  { event, body, entries }: Delivery,
  pace: Pace,
): Promise<Opened> {
  const earlier = new Set(reviews.map((review) => review.id));
  const create = async (first: PlannedEntry[]): Promise<Opened> => {
    const rest = entries.filter((entry) => !first.includes(entry));
    const threads = first.flatMap(({ thread }) => (thread ? lineInput(thread) : []));
    const input = {
      pullRequestId: state.id,
      commitOID: state.headRefOid,
      body: body || undefined,
      threads,
      event: rest.length === 0 ? event : undefined,
    };
    const { comments = threads.length, ...review } = await addReview(pull, input, earlier, pace);
    return { review, rest, whole: comments >= threads.length };
  };
  // A comment on a whole file can only be added afterwards, and one on a huge file may fail all the others.
  const first = entries
    .filter(({ thread, placed }) => thread?.range && !placed.file?.tooLarge)
    .slice(0, THREADS_WITH_THE_REVIEW);
  try {
    return await create(first);
  } catch (error) {
    // Sent one by one, the threads make smaller requests, and a refusal names its culprit.
    const oneByOne = isAboutThePlace(error) || hasCode(error, "query_too_heavy", "server_error", "timeout");
    if (first.length > 0 && oneByOne) return create([]);
    throw hasCode(error, "github_error") ? reviewRefused(error) : error;
  }
}
