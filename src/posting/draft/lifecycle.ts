import { hasCode, PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import type { GitHub } from "../../github/client";
import { NO_REASON } from "../../github/failure";
import { AddReview, Draft, LatestReviews, ReviewState, SubmitReview } from "../../github/generated/selections";
import type {
  AddPullRequestReviewInput,
  DraftFragment,
  PullRequestReviewState,
  VerdictsFragment,
  WrittenReviewFragment,
} from "../../github/generated/types";
import type { Pace } from "../../github/pace";
import { type NodeOf, nodesOf, ofType } from "../../github/selection";
import { writeOne } from "../../github/write";
import type { Pull } from "../../pull/pull";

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

export function requireDraft(data: DraftFragment, pull: Pull): DraftReview {
  const draft = draftIn(data);
  if (draft) return draft;
  const hint = "Open one with `gh prr review start` or `gh prr review add-comment`.";
  throw new PrrError("no_draft", `You have no draft review on ${pull.label}.`, hint);
}

export async function readDraft(pull: Pull): Promise<DraftReview> {
  return requireDraft(await pull.read([Draft], {}, { ownWords: true }), pull);
}

/**
 * Creates a review: a draft, or with `event` a finished one. `existing` holds the ids of the viewer's earlier reviews.
 * `comments` is given when the answer was lost, and counts what the review turned out to hold.
 */
export function addReview(
  pull: Pull,
  input: AddPullRequestReviewInput,
  existing: ReadonlySet<string>,
  pace?: Pace,
): Promise<ReviewRef & { comments?: number }> {
  return writeOne(
    pull.github,
    {
      mutation: AddReview,
      creates: () => Math.max(1, input.threads?.length ?? 0),
      result: (data) => writtenReview(pull.github, data.addPullRequestReview?.pullRequestReview),
      async readBack() {
        const reviews = nodesOf((await pull.read([LatestReviews], {})).reviews);
        // A review that timed out may have stopped halfway and left a draft, so a new draft counts as ours too.
        const found = reviews.findLast(
          ({ id, state, viewerDidAuthor }) =>
            viewerDidAuthor && !existing.has(id) && (state === "PENDING" || input.event),
        );
        return [found && { id: found.id, state: found.state, comments: found.comments.totalCount }];
      },
    },
    { input },
    pace,
  );
}

/** Opens an empty draft, or takes up the one that another process has just opened. */
export async function openDraft(pull: Pull, pullRequestId: string, commitOID: string): Promise<ReviewRef> {
  try {
    const { id, state } = await addReview(pull, { pullRequestId, commitOID }, new Set());
    return { id, state };
  } catch (error) {
    if (hasCode(error, "github_error") && error.message.includes("one pending review")) {
      const { id, state } = await readDraft(pull);
      return { id, state };
    }
    throw error;
  }
}

/** Even an empty `body` would replace the draft's own. That leaving it out keeps it is unconfirmed, so pass it when known. */
export async function submitReview(
  github: GitHub,
  id: string,
  event: ReviewEvent,
  body: string | undefined,
  pace?: Pace,
): Promise<ReviewRef & { pull?: VerdictsFragment }> {
  try {
    return await writeOne(
      github,
      {
        mutation: SubmitReview,
        result: ({ submitPullRequestReview: payload }): ReviewRef & { pull?: VerdictsFragment } => ({
          ...writtenReview(github, payload?.pullRequestReview),
          pull: payload?.pullRequestReview?.pullRequest,
        }),
        async readBack() {
          const review = ofType((await github.read(ReviewState, { id })).node);
          return [review?.state === "PENDING" ? undefined : review];
        },
      },
      { input: { pullRequestReviewId: id, event, body: body || undefined } },
      pace,
    );
  } catch (error) {
    throw hasCode(error, "github_error") ? reviewRefused(error, !body) : error;
  }
}

const KNOWN_REFUSALS: [cause: RegExp, hint: string][] = [
  [/your own pull request/, "Use --event COMMENT on your own pull request."],
  [
    /Actions is not permitted to approve/,
    "Turn on “Allow GitHub Actions to create and approve pull requests” in the repository's Actions settings, use another token, or use --event COMMENT.",
  ],
  [/one pending review/, "You have a draft. Publish it with `gh prr review submit`, or discard it."],
  [/commitOID is not part of/, "The pull request was force-pushed in the meantime. Read its diff again."],
  [
    /Could not \w+( changes)? pull request review\.$/,
    "It may be submitted already; see `gh prr review view`. Otherwise it needs a body or a comment.",
  ],
  [/need to leave a comment/, "A review needs a body or a comment, unless it approves: add --body."],
];

/** A refusal that is not known here gets no hint. GitHub's refusal of an empty review has an empty message. */
export function reviewRefused({ message, details }: PrrError, bodiless = false): PrrError {
  const known = KNOWN_REFUSALS.find(([cause]) => cause.test(message));
  const empty = bodiless && message === NO_REASON ? KNOWN_REFUSALS.at(-1) : undefined;
  return new PrrError("review_refused", message, (known ?? empty)?.[1], details);
}

function writtenReview({ reporter }: GitHub, review: WrittenReviewFragment | null | undefined): ReviewRef {
  if (!review) throw new PrrError("github_error", "GitHub gave no review, and no reason.", "See `gh prr review view`.");
  const { id, state, commit, pullRequest } = review;
  if (state === "APPROVED" && commit && commit.oid !== pullRequest.headRefOid) {
    const [approved, head] = [shortSha(commit.oid), shortSha(pullRequest.headRefOid)];
    reporter.warn(
      "notice",
      `The approval is for ${approved}, and the head is now ${head}. Add --since ${approved} to \`gh prr diff view\` for what is new.`,
    );
  }
  return { id, state };
}
