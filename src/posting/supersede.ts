import { posix } from "node:path";
import { PrrError } from "../base/errors";
import { shortSha } from "../base/text";
import { tidyPath } from "../diff/paths";
import { forbids } from "../github/conduct";
import { DismissReview, ReviewState } from "../github/generated/selections";
import { Pace } from "../github/pace";
import { ofType } from "../github/selection";
import { writeAll } from "../github/write";
import type { Post } from "../pull/post";
import type { Thread } from "../pull/thread";
import { resolveThreads } from "../threads/resolve";
import type { ReviewEvent } from "./draft/lifecycle";
import { hasPersonsReply } from "./identity/earlier";
import { messageIn } from "./identity/words";
import { commitBehindHead } from "./lines/numbering";
import type { Placed } from "./lines/place-entry";
import { markersIn } from "./markers";
import type { ReviewPlan } from "./plan";

const DISMISSAL = "Superseded by a later review.";

/** What a review takes the place of, by id. */
export interface Superseded {
  threads: string[];
  /** Requests for changes. */
  reviews: string[];
}

/** Only what has the review's own marker, and nothing when that a finding is absent proves nothing. */
export async function supersededBy(plan: ReviewPlan, event: ReviewEvent | undefined): Promise<Superseded> {
  const { marker, threads, reviews, entries } = plan;
  const none = { threads: [], reviews: [] };
  if (marker === undefined) return none;
  const leavesPeople = forbids(plan.pull.github.conduct, "resolve");
  const isMarked = ({ byViewer, byPerson, pending, body }: Post): boolean =>
    byViewer && !pending && !(byPerson && leavesPeople) && markersIn(body).includes(marker);
  const stillMade = new Set(entries.map(({ earlier }) => earlier?.thread));
  const obsolete = threads
    .filter((thread) => isMarked(thread.posts[0]) && !thread.resolved && !hasPersonsReply(thread))
    .filter((thread) => !stillMade.has(thread) && plan.review.covers?.(thread) !== false);
  const requests = reviews
    .slice(reviews.findLastIndex(({ byViewer, reviewState }) => byViewer && reviewState === "APPROVED") + 1)
    .filter((review) => isMarked(review) && review.reviewState === "CHANGES_REQUESTED" && event !== "REQUEST_CHANGES");
  if (obsolete.length + requests.length === 0) return none;
  const obstacle = await obstacleTo(plan, event, obsolete);
  if (!obstacle) return { threads: obsolete.map(({ id }) => id), reviews: requests.map(({ id }) => id) };
  plan.pull.github.reporter.warn("incomplete", `Nothing was superseded, because ${obstacle}.`);
  return none;
}

async function obstacleTo(
  plan: ReviewPlan,
  event: ReviewEvent | undefined,
  obsolete: readonly Thread[],
): Promise<string | undefined> {
  const { incomplete } = plan.review;
  if (incomplete) return `findings may be missing: ${incomplete}. After a run that you know to be clean, post \`[]\``;
  if (!event) return "the review is left as a draft";
  const astray = plan.entries.find(({ placed }) => !placed.file && obsolete.some((thread) => mayBe(placed, thread)));
  if (astray) return `${astray.placed.entry.path} names no changed file, and its finding may be one that is posted`;
  // Of two runs in CI, the older may end last. It must not resolve what the newer one has found.
  const behind = await commitBehindHead(plan, plan.numbering);
  return (
    behind && `the review is of ${shortSha(behind)}, which is not the head. If it is of the head, pass that as --commit`
  );
}

/** The same words on a file of the same name, as when the report's paths start in another folder. */
function mayBe({ entry: { path = "", body } }: Placed, { place, posts }: Thread): boolean {
  const sameName = posix.basename(tidyPath(path)) === posix.basename(place.path);
  return sameName && messageIn(posts[0].body).includes(messageIn(body));
}

/** Tries all of it, and then throws the first failure. `reviewId` is the review that has just been posted. */
export async function supersede({ pull }: ReviewPlan, due: Superseded, reviewId: string | undefined): Promise<void> {
  const { github } = pull;
  const pace = new Pace(github.system, github.reporter);
  const resolved = await resolveThreads(github, due.threads, pace);
  const dismissed = await writeAll(
    github,
    {
      mutation: DismissReview,
      result: () => true,
      async readBack(inputs): Promise<(true | undefined)[]> {
        const asked = inputs.map(({ input }) => ({ id: input.pullRequestReviewId }));
        const reviews = await github.readEach(ReviewState, asked);
        return reviews.map(({ node }) => ofType(node)?.state === "DISMISSED" || undefined);
      },
    },
    due.reviews.map((id) => ({ input: { pullRequestReviewId: id, message: DISMISSAL } })),
    { pace },
  );
  const outcomes = [...resolved, ...dismissed];
  const error = outcomes.find((outcome) => outcome instanceof PrrError);
  if (!error) return;
  const superseded = [...due.threads, ...due.reviews].filter((_, index) => !(outcomes[index] instanceof PrrError));
  const hint = "The review is posted, but not all that it supersedes is closed. The same command finishes it.";
  throw error.with({ review_id: reviewId, superseded }, [error.hint, hint].filter(Boolean).join(" "));
}
