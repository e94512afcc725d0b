import { PrrError } from "../../base/errors";
import { plural } from "../../base/text";
import { anchorIn } from "../../diff/anchor";
import { relocate } from "../../diff/relocate";
import { lengthProblem } from "../../github/body";
import { nodesOf } from "../../github/selection";
import { paragraphs } from "../draft/comment-text";
import { type DraftReview, draftIn, isInDraft, type ReviewEvent } from "../draft/lifecycle";
import { type Earlier, isOnFile } from "./earlier";
import { movedToFile } from "./moved";
import type { PlannedEntry, ReviewPlan } from "./plan";
import { holdsParagraphs, SaidBefore } from "./said-before";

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
  /** A draft that holds nothing but this review, and has to be opened afresh. */
  replaced?: DraftReview;
}

/** Works out what is still to be sent, and whether the viewer's draft is in the way. Undefined when nothing is. */
export function decideDelivery(
  { pull, state, review, entries }: ReviewPlan,
  options: PostOptions,
): Delivery | undefined {
  const verdict = options.event ?? review.event ?? "COMMENT";
  const event = options.pending ? undefined : verdict;
  const said = new SaidBefore(state);
  const bare = !review.body && entries.length === 0;
  const newVerdict = event !== undefined && !said.hasVerdict(event, bare ? state.headRefOid : undefined);
  if (event && !newVerdict && entries.length === 0 && !said.hasVerdict(event, state.headRefOid)) {
    pull.github.reporter.warn(
      "already_posted",
      "You gave this verdict on an earlier commit. To give it again, reword the body or leave it out.",
    );
  }
  const texts = [
    review.body && (newVerdict || !said.hasBody(review.body)) ? review.body : undefined,
    ...entries.map((entry) => entry.inBody),
  ];
  const draft = draftIn(state);
  const unsaid = texts.filter((text) => text && !holdsParagraphs(draft?.body ?? "", text));
  const fresh = entries.filter((entry) => entry.thread);
  const drafted = entries.filter((entry) => entry.earlier?.pending);
  const toPublish =
    newVerdict || drafted.length > 0 || texts.some(Boolean) || (options.includeDraft && draft !== undefined);
  if (fresh.length === 0 && unsaid.length === 0 && !(event && toPublish)) return undefined;
  if (event && event !== "COMMENT" && state.viewerDidAuthor) {
    throw new PrrError(
      "review_refused",
      "GitHub lets nobody approve, or request changes on, their own pull request.",
      "Use --event COMMENT.",
    );
  }

  const body = paragraphs(draft?.body, ...unsaid);
  const tooLong = lengthProblem(body);
  if (tooLong)
    throw new PrrError(
      "body_too_long",
      `The review's body is too long. ${tooLong}`,
      "Shorten it, or pass --on-unplaced skip.",
    );
  if (!draft) return { event, body, entries: fresh };

  const pendingComments = nodesOf(state.reviewThreads).flatMap((thread) =>
    nodesOf(thread.comments).filter((comment) => isInDraft(comment, draft)),
  );
  const others = pendingComments.length - drafted.length;
  const otherBody =
    texts.reduce((rest: string, text) => rest.replace(text?.trim() ?? "", ""), draft.body).replace(/[`~\s]/g, "") !==
    "";
  const foreign = others > 0 || otherBody;
  if (foreign && event && !options.includeDraft) {
    const contents = [others > 0 && plural(others, "other comment"), otherBody && "another body"]
      .filter(Boolean)
      .join(" and ");
    const hint =
      "See it with `gh prr review preview`. Pass --include-draft to publish it too, or --pending to add to it.";
    throw new PrrError("draft_in_progress", `Your draft review holds ${contents}. Nothing was posted.`, hint, {
      review_id: draft.id,
    });
  }

  // A draft stays on the commit that it was opened on, and one opened without a body cannot gain one until it is submitted.
  const stale =
    draft.commit !== null &&
    draft.commit.oid !== state.headRefOid &&
    (fresh.length > 0 || (!foreign && drafted.length === 0));
  if (!stale && (event || draft.body || !body)) return { event, body, entries: fresh, draft };
  if (!foreign) return { event, body, entries: [...drafted.map(sentAgain), ...fresh], replaced: draft };
  const why = stale
    ? "is on an earlier commit, where these lines may differ"
    : "was opened without a body, and GitHub cannot add one to it";
  throw new PrrError(
    "draft_in_progress",
    `Your draft review ${why}. Nothing was posted.`,
    "Publish it first with `gh prr review submit`.",
    { review_id: draft.id },
  );
}

/** A draft comment that is about to go with its draft. It follows its code; if that is gone, its words go on the file. */
function sentAgain(entry: PlannedEntry): PlannedEntry {
  const { placed, path } = entry;
  const earlier = entry.earlier as Earlier;
  const { body, above, code } = earlier;
  if (isOnFile(earlier)) return { ...entry, thread: { path, body } };
  const wanted =
    placed.file && relocate([...above, ...code], above.length, above.length + code.length - 1, placed.file);
  return {
    ...entry,
    thread:
      placed.file && wanted
        ? { path, body, range: anchorIn(placed.file, wanted) }
        : { path, body: movedToFile(placed) },
  };
}
