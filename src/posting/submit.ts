import { PrrError } from "../base/errors";
import { shortSha } from "../base/text";
import type { GitHub } from "../github/client";
import { Draft, HeadHistory, PullHead } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import type { Target } from "../pull/lookup/target";
import { pullOfNode } from "../pull/names/ids";
import { Pull } from "../pull/pull";
import { readThreads } from "../pull/thread";
import { readCommit } from "../pull/versions/version";
import { refuseUnreadApproval } from "./approval";
import { draftIn, type ReviewEvent, type ReviewRef, requireDraft, submitReview } from "./draft/lifecycle";
import { ownRequests, warnAboutOwnRequest } from "./own-request";

export interface Submission {
  /** The node id of a draft. Without it, the viewer's draft is submitted, or else a review of its own. */
  reviewId?: string;
  event: ReviewEvent;
  body?: string;
  /** The commit that was read. */
  commit?: string;
}

/** A submission that has been checked. `subject` is the draft's id, or the pull request. */
export interface PreparedSubmission {
  subject: string;
  send(): Promise<ReviewRef>;
}

/** Writes nothing. Given a draft's id, it reads nothing either, unless there is a commit to check or `thorough` is set. */
export async function prepareSubmission(
  target: Target,
  submission: Submission,
  thorough: boolean,
): Promise<PreparedSubmission> {
  const { reviewId, event, body, commit } = submission;
  const github = await target.github();
  if (reviewId !== undefined && commit === undefined && !thorough)
    return { subject: reviewId, send: () => submitDraft(github, reviewId, event, body) };

  const pull = reviewId ? await pullOfNode(github, reviewId, "PullRequestReview") : await target.pull();
  const data = await pull.read([PullHead, HeadHistory, Draft], {}, { ownWords: true });
  if (!reviewId && !draftIn(data) && (body || event === "APPROVE")) return reviewOfItsOwn(target, submission);
  const draft = requireDraft(data, pull);
  if (reviewId && draft.id !== reviewId)
    throw new PrrError(
      "no_draft",
      `${reviewId} is not your draft.`,
      "Leave out --review-id to submit the one that is.",
    );
  if (event === "APPROVE") {
    // An approval is recorded for the draft's commit, even if the draft is empty.
    const read = await readCommit(pull, target.git, data, commit);
    refuseUnreadApproval(pull, (read.how === "assumed" && draft.commit?.oid) || read.commit, data.headRefOid);
  }
  return { subject: draft.id, send: () => submitDraft(github, draft.id, event, body || draft.body) };
}

/** The answer brings the earlier verdicts along, so the threads are read only when a request for changes is lifted. */
async function submitDraft(github: GitHub, id: string, event: ReviewEvent, body?: string): Promise<ReviewRef> {
  const { pull, ...review } = await submitReview(github, id, event, body);
  const earlier = nodesOf(pull?.verdicts).filter((each) => each.id !== id);
  const requests = ownRequests(
    earlier.map((each) => ({ ...each, byViewer: each.viewerDidAuthor, reviewState: each.state })),
  );
  const lifted = pull && event === "APPROVE" && requests.length > 0;
  // The review is submitted, so a failed look must not fail the command.
  const read = lifted ? await readThreads(Pull.at(github, pull)).catch(() => undefined) : undefined;
  warnAboutOwnRequest(github.reporter, event, requests, read?.threads ?? []);
  return review;
}

async function reviewOfItsOwn(target: Target, { event, body, commit }: Submission): Promise<PreparedSubmission> {
  const [{ planReview }, { postReview }, { SaidBefore }] = await Promise.all([
    import("./plan"),
    import("./deliver"),
    import("./identity/said-before"),
  ]);
  const pull = await target.pull();
  const review = { kind: "written" as const, event, body: body || undefined, commit, entries: [], problems: [] };
  const plan = await planReview(pull, target.git, review);
  await postReview(plan, { dryRun: true });
  const send = async (): Promise<ReviewRef> => {
    const { review_id: id, state } = await postReview(plan, {});
    if (id && state) return { id, state: state as ReviewRef["state"] };
    // A copy of this command may have posted it only just now.
    const now = await planReview(pull, target.git, review);
    const said = new SaidBefore(now.reviews);
    const earlier = said.last(event, body);
    if (earlier && said.hasVerdict(event, now.diff.head) && (!body || said.hasBody(body, now.diff.head))) {
      pull.github.reporter.warn("already_posted", "You have given this review already, so it was not sent again.");
      return earlier;
    }
    const hint = `If you have read the head, add --commit ${shortSha(now.diff.head)}.`;
    throw new PrrError("head_moved", "You gave this very review before the last push. Nothing was posted.", hint);
  };
  return { subject: pull.label, send };
}
