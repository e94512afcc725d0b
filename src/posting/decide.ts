import { PrrError } from "../base/errors";
import { plural } from "../base/text";
import { lengthProblem } from "../github/body";
import { isInDraft } from "../pull/post";
import { paragraphs } from "./draft/comment-text";
import { type DraftReview, draftIn, type ReviewEvent } from "./draft/lifecycle";
import { holdsParagraphs, SaidBefore } from "./identity/said-before";
import { markersIn, withoutReviewMarkers } from "./markers";
import type { ReviewPlan } from "./plan";
import type { PlannedEntry } from "./planned-entry";

export interface PostOptions {
  event?: ReviewEvent;
  /** Leave the review as a draft. */
  pending?: boolean;
  /** Publish whatever else the viewer's draft holds. */
  includeDraft?: boolean;
}

/** The writes that remain to be made. */
export interface Delivery {
  /** Undefined leaves it a draft. */
  event?: ReviewEvent;
  body: string;
  entries: PlannedEntry[];
  /** The draft to add to. */
  draft?: DraftReview;
  /** A draft that holds nothing but this review, and has to be opened afresh. Its comments are then sent again. */
  replaced?: DraftReview;
}

/** Undefined leaves the review as a draft. */
export function eventOf({ review }: ReviewPlan, options: PostOptions): ReviewEvent | undefined {
  return options.pending ? undefined : (options.event ?? review.event ?? "COMMENT");
}

/** Works out what is still to be sent, and whether the viewer's draft is in the way. Undefined when nothing is. */
export function decideDelivery(plan: ReviewPlan, options: PostOptions): Delivery | undefined {
  const { state } = plan;
  const event = eventOf(plan, options);
  const { newVerdict, texts } = unpublished(plan, event);
  const draft = draftIn(state);
  const unsaid = texts.filter((text) => !holdsParagraphs(draft?.body ?? "", text));
  const entries = plan.entries.filter((entry) => entry.thread);
  const drafted = draftedEntries(plan).length > 0 || (options.includeDraft && draft !== undefined);
  const toPublish = event !== undefined && (newVerdict || texts.length > 0 || drafted);
  if (entries.length === 0 && unsaid.length === 0 && !toPublish) return undefined;

  if (event && event !== "COMMENT" && state.viewerDidAuthor) {
    const message = "GitHub lets nobody approve, or request changes on, their own pull request.";
    throw new PrrError("review_refused", message, "Use --event COMMENT.");
  }
  const delivery = { event, body: reviewBody(draft?.body, [...unsaid, ...markerFor(plan, event, draft)]), entries };
  if (!draft) return delivery;
  const foreign = foreignContents(plan, draft, texts);
  if (foreign && event && !options.includeDraft) {
    const hint =
      "See it with `gh prr review preview`. Pass --include-draft to publish it too, or --pending to add to it.";
    throw draftInProgress(draft, `holds ${foreign}`, hint);
  }
  return intoDraft(plan, draft, delivery, Boolean(foreign));
}

/** The marker is no body: with it alone, GitHub would take a request for changes that asks for nothing. */
function markerFor(
  { marker, review, entries }: ReviewPlan,
  event: ReviewEvent | undefined,
  draft?: DraftReview,
): string[] {
  const saysSomething = event === "APPROVE" || review.body || entries.some(({ status }) => status !== "skipped");
  return marker && saysSomething && !markersIn(draft?.body ?? "").includes(marker) ? [marker] : [];
}

export function reviewBody(start: string | undefined, texts: readonly string[]): string {
  const body = paragraphs(start, ...texts);
  const tooLong = lengthProblem(body);
  if (!tooLong) return body;
  throw new PrrError(
    "body_too_long",
    `The review's body is too long. ${tooLong}`,
    "Shorten it, or pass --on-unplaced skip.",
  );
}

/** The entries that an earlier run left in the draft. */
export function draftedEntries({ entries }: ReviewPlan): PlannedEntry[] {
  return entries.filter((entry) => entry.earlier?.thread?.posts[0].pending);
}

/** The verdict and the paragraphs of the body that the viewer's published reviews do not have yet. */
function unpublished(
  { pull, state, reviews, review, entries, read, marker }: ReviewPlan,
  event: ReviewEvent | undefined,
): { newVerdict: boolean; texts: string[] } {
  const said = new SaidBefore(reviews);
  const head = state.headRefOid;
  // The same words again are a rerun, unless the viewer is known to have read the new head.
  const aboutHead = read.how === "assumed" ? !review.body && entries.length === 0 : read.commit === head;
  const newVerdict = event !== undefined && !said.hasVerdict(event, aboutHead ? head : undefined, marker);
  if (event && !newVerdict && entries.length === 0 && !said.hasVerdict(event, head)) {
    const message = "You gave this verdict on an earlier commit. To give it again, name the head with --commit.";
    pull.github.reporter.warn("already_posted", message);
  }
  const ofHead = read.how === "named" && aboutHead ? head : undefined;
  const isDue = (text: string): boolean =>
    !said.hasBody(text, ofHead) ||
    (entries.some(({ thread }) => thread) && !said.hasBody(text, head) && said.isOvertaken(text));
  const body = review.body && (newVerdict || isDue(review.body)) ? [review.body] : [];
  if (
    event === "COMMENT" &&
    review.body &&
    body.length === 0 &&
    entries.length === 0 &&
    !said.hasBody(review.body, head)
  ) {
    const message = "You said this of an earlier commit. To say it again, name the head with --commit.";
    pull.github.reporter.warn("already_posted", message);
  }
  return { newVerdict, texts: [...body, ...entries.flatMap((entry) => entry.inBody ?? [])] };
}

/** What the draft holds besides this review, in words. Empty when there is nothing. */
function foreignContents(plan: ReviewPlan, draft: DraftReview, texts: readonly string[]): string {
  const comments = plan.threads.flatMap(({ posts }) => posts);
  const others = comments.filter((comment) => isInDraft(comment, draft.id)).length - draftedEntries(plan).length;
  const rest = texts.reduce((body, text) => body.replace(text.trim(), ""), withoutReviewMarkers(draft.body));
  return [others > 0 && plural(others, "other comment"), /[^`~\s]/.test(rest) && "another body"]
    .filter(Boolean)
    .join(" and ");
}

/** A draft stays on the commit that it was opened on, and one opened without a body cannot gain one until it is submitted. */
function intoDraft(plan: ReviewPlan, draft: DraftReview, delivery: Delivery, foreign: boolean): Delivery {
  const { event, body, entries } = delivery;
  const earlierCommit = draft.commit !== null && draft.commit.oid !== plan.state.headRefOid;
  const empty = !foreign && draftedEntries(plan).length === 0;
  // An approval is recorded for the draft's commit, which is then not the one that was read.
  const stale = earlierCommit && (entries.length > 0 || empty || (event === "APPROVE" && !foreign));
  if (!stale && (event || draft.body || !body)) return { ...delivery, draft };
  if (!foreign) return { ...delivery, replaced: draft };
  const why = stale
    ? "is on an earlier commit, where these lines may differ"
    : "was opened without a body, and GitHub cannot add one to it";
  throw draftInProgress(draft, why, "Publish it first with `gh prr review submit`.");
}

function draftInProgress({ id }: DraftReview, why: string, hint: string): PrrError {
  return new PrrError("draft_in_progress", `Your draft review ${why}. Nothing was posted.`, hint, { review_id: id });
}
