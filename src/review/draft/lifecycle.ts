import { hasCode, PrrError } from "../../base/errors";
import type { GitHub } from "../../github/client";
import { AddReview, Draft, OwnReviews, ReviewState, SubmitReview } from "../../github/generated/selections";
import type { AddPullRequestReviewInput, DraftFragment, PullRequestReviewState } from "../../github/generated/types";
import type { Pace } from "../../github/pace";
import { type NodeOf, nodesOf, ofType } from "../../github/selection";
import { writeOne } from "../../github/write";
import type { Pull } from "../../target/pull";

export const EVENTS = ["COMMENT", "APPROVE", "REQUEST_CHANGES"] as const;
export type ReviewEvent = (typeof EVENTS)[number];

export interface ReviewRef {
  id: string;
  state: PullRequestReviewState;
}

export type DraftReview = NodeOf<DraftFragment["drafts"]>;

export function draftIn({ drafts }: DraftFragment): DraftReview | undefined {
  return nodesOf(drafts).find((review) => review.viewerDidAuthor);
}

/** A discarded draft's comments linger for some seconds, still pending. */
export function isInDraft(
  comment: { state: string; pullRequestReview: { id: string } | null },
  draft: DraftReview | undefined,
): boolean {
  return comment.state === "PENDING" && draft !== undefined && comment.pullRequestReview?.id === draft.id;
}

export function requireDraft(data: DraftFragment, pull: Pull): DraftReview {
  const draft = draftIn(data);
  if (draft) return draft;
  const hint = "Open one with `gh prr review start` or `gh prr review add-comment`.";
  throw new PrrError("no_draft", `You have no draft review on ${pull.label}.`, hint);
}

export async function readDraft(pull: Pull): Promise<DraftReview> {
  return requireDraft(await pull.read([Draft], {}, { ownWords: true }), pull);
}

/** Creates a review: a draft, or with `event` a finished one. `existing` holds the ids of the viewer's earlier reviews. */
export function addReview(
  pull: Pull,
  input: AddPullRequestReviewInput,
  existing: ReadonlySet<string>,
  pace?: Pace,
): Promise<ReviewRef> {
  return writeOne(
    pull.github,
    {
      mutation: AddReview,
      creates: () => Math.max(1, input.threads?.length ?? 0),
      result: (data) => reviewRef(data.addPullRequestReview?.pullRequestReview),
      async readBack() {
        const reviews = nodesOf((await pull.read([OwnReviews], {}, { ownWords: true })).reviews);
        const found = reviews.findLast(
          (review) =>
            review.viewerDidAuthor && !existing.has(review.id) && (review.state === "PENDING") === !input.event,
        );
        return [found && reviewRef(found)];
      },
    },
    { input },
    pace,
  );
}

/** Opens an empty draft, or takes up the one that another process has just opened. */
export async function openDraft(pull: Pull, pullRequestId: string, commitOID: string): Promise<ReviewRef> {
  try {
    return await addReview(pull, { pullRequestId, commitOID }, new Set());
  } catch (error) {
    if (hasCode(error, "github_error") && error.message.includes("one pending review"))
      return reviewRef(await readDraft(pull));
    throw error;
  }
}

/** Leaving `body` out keeps the draft's own, whereas even an empty one would replace it. */
export async function submitReview(
  github: GitHub,
  id: string,
  event: ReviewEvent,
  body: string | undefined,
  pace?: Pace,
): Promise<ReviewRef> {
  try {
    return await writeOne(
      github,
      {
        mutation: SubmitReview,
        result: (data) => reviewRef(data.submitPullRequestReview?.pullRequestReview),
        async readBack() {
          const review = ofType((await github.read(ReviewState, { id })).node);
          return [review?.state === "PENDING" ? undefined : review];
        },
      },
      { input: { pullRequestReviewId: id, event, body: body || undefined } },
      pace,
    );
  } catch (error) {
    throw hasCode(error, "github_error") ? reviewRefused(error) : error;
  }
}

export function reviewRefused({ message, details }: PrrError): PrrError {
  const hint = message.includes("your own pull request")
    ? "Use --event COMMENT on your own pull request."
    : /Could not \w+( changes)? pull request review\.$/.test(message)
      ? "It may be submitted already; see `gh prr review view`. Otherwise it needs a body or a comment."
      : "A review needs a body or a comment, unless it approves: add --body.";
  return new PrrError("review_refused", message, hint, details);
}

function reviewRef(review: ReviewRef | null | undefined): ReviewRef {
  if (review) return { id: review.id, state: review.state };
  throw new PrrError("github_error", "GitHub gave no review, and no reason.", "See `gh prr review view`.");
}
