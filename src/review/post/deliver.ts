import { hasCode, PrrError } from "../../base/errors";
import { Pace } from "../../github/pace";
import { nodesOf } from "../../github/selection";
import { writeAll } from "../../github/write";
import { describeProblem, type Problem } from "../../input/problems";
import { lineInput, type NewThread, threadInput, threadWrite } from "../draft/add-thread";
import { deleteDraft, editReview } from "../draft/edit";
import { addReview, type ReviewRef, reviewRefused, submitReview } from "../draft/lifecycle";
import { type Delivery, decideDelivery, type PostOptions } from "./decide";
import type { PlannedEntry, PostStatus, ReviewPlan } from "./plan";

// Larger requests run into GitHub's ten-second limit.
const THREADS_WITH_THE_REVIEW = 50;
const THREADS_A_REQUEST = 25;

export interface PostedReview {
  /** Absent when there was nothing new to post. */
  review_id?: string;
  state?: string;
  comments: { index: number; status: PostStatus; path: string; line?: number }[];
  dry_run?: true;
}

/** Carries out a plan. Whatever stops it, running the same review again finishes it. */
export async function postReview(plan: ReviewPlan, options: PostOptions & { dryRun?: boolean }): Promise<PostedReview> {
  const delivery = decideDelivery(plan, options);
  const comments = plan.entries.map(({ index, status, path, line }) => ({ index, status, path, line }));
  if (options.dryRun) return { comments, dry_run: true };
  const review = delivery && (await deliver(plan, delivery));
  return { review_id: review?.id, state: review?.state, comments };
}

async function deliver(plan: ReviewPlan, delivery: Delivery): Promise<ReviewRef> {
  const { github } = plan.pull;
  const { event, body, draft, replaced } = delivery;
  const pace = new Pace(github.system, github.reporter);
  if (replaced) await deleteDraft(github, replaced.id);
  const { review, rest } = draft ? { review: draft, rest: delivery.entries } : await open(plan, delivery, pace);
  if (review.state !== "PENDING") return review;
  try {
    await addThreads(plan, review.id, rest, delivery.entries.length, pace);
    if (event) return await submitReview(github, review.id, event, body, pace);
    if (draft && body !== draft.body) await editReview(github, draft.id, body);
    return review;
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    const hint = `${error.code === "cancelled" ? "" : (error.hint ?? "")} What was sent is in your draft; the same command finishes it.`;
    throw error.with({ review_id: review.id }, hint.trim());
  }
}

/** Creates the review with as many threads as can go with it: often all, and then it is finished in one write. */
async function open(
  { pull, state }: ReviewPlan,
  { event, body, entries }: Delivery,
  pace: Pace,
): Promise<{ review: ReviewRef; rest: PlannedEntry[] }> {
  const earlier = new Set(nodesOf(state.reviews).map((review) => review.id));
  const create = async (first: PlannedEntry[]): Promise<{ review: ReviewRef; rest: PlannedEntry[] }> => {
    const rest = entries.filter((entry) => !first.includes(entry));
    const threads = first.map((entry) => lineInput(entry.thread as NewThread));
    const input = {
      pullRequestId: state.id,
      commitOID: state.headRefOid,
      body: body || undefined,
      threads,
      event: rest.length === 0 ? event : undefined,
    };
    return { review: await addReview(pull, input, earlier, pace), rest };
  };
  // A comment on a whole file can only be added afterwards.
  const first = entries.filter((entry) => entry.thread?.range).slice(0, THREADS_WITH_THE_REVIEW);
  try {
    return await create(first);
  } catch (error) {
    // Sent one by one, the threads make smaller requests, and a refusal names its culprit.
    const unplaced = hasCode(error, "github_error") && /could not be resolved|part of the/.test(error.message);
    if (first.length > 0 && (unplaced || hasCode(error, "query_too_heavy", "server_error", "timeout")))
      return create([]);
    throw hasCode(error, "github_error") ? reviewRefused(error) : error;
  }
}

async function addThreads(
  { pull }: ReviewPlan,
  reviewId: string,
  entries: PlannedEntry[],
  total: number,
  pace: Pace,
): Promise<void> {
  const { github } = pull;
  const inputs = entries.map((entry) => threadInput(reviewId, entry.thread as NewThread));
  const onProgress = (settled: number): void =>
    github.reporter.progress("comments sent", total - entries.length + settled, total);
  if (entries.length > 0) onProgress(0);
  const outcomes = await writeAll(
    github,
    threadWrite(async () => pull),
    inputs,
    { size: THREADS_A_REQUEST, pace, onProgress },
  );
  const errors = outcomes.filter((outcome) => outcome instanceof PrrError);
  const [first] = errors;
  if (!first) return;
  if (first.code !== "line_not_in_diff" && first.code !== "github_error")
    throw first.with({ sent: total - errors.length, total });
  const problems = entries.flatMap(({ where }, index): Problem[] => {
    const outcome = outcomes[index];
    return outcome instanceof PrrError ? [{ ...where, code: outcome.code, message: outcome.message }] : [];
  });
  throw new PrrError("partial_failure", problems.map(describeProblem).join("\n"), "Correct or remove those entries.", {
    problems,
  });
}
