import { hasCode, PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import { deleteComment } from "../../comments/edit";
import { rangeOf } from "../../diff/anchor";
import { commentHunkRows } from "../../diff/comment-hunk";
import { lineOn } from "../../diff/model";
import { isAbsolutePath, isFromHere, pathReadings, tidyPath } from "../../diff/paths";
import type { LineRange } from "../../diff/place";
import { checkBodyLength } from "../../github/body";
import type { GitHub } from "../../github/client";
import type { OpenedThreadFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import { writeUnlessRepeated } from "../../github/write-unless-repeated";
import type { Target } from "../../pull/lookup/target";
import { pullOfNode } from "../../pull/names/ids";
import { pathOrigin } from "../../pull/names/paths";
import { Pull } from "../../pull/pull";
import { codeContext, siteOf } from "../../pull/thread";
import { lastShown } from "../../pull/versions/last-shown";
import { locate } from "../../pull/versions/locate";
import { isAboutThePlace, isMadeAt, isMisplaced, type NewThread, threadInput, threadWrite } from "./add-thread";
import { checkSuggestion, withSuggestion } from "./comment-text";
import { openDraft } from "./lifecycle";
import { type CommentRequest, type PlacedComment, placeComment } from "./place-comment";

export interface AddedComment {
  /** The thread's id. */
  id: string;
  path: string;
  is_outdated: boolean;
  line?: number;
  start_line?: number;
  comment_node_id: string;
  review_id: string;
  code_context?: string[];
}

export async function addComment(target: Target, request: CommentRequest, again = false): Promise<AddedComment> {
  const { reviewId, line, path, body, suggestion } = request;
  const complete = request.match === undefined && request.commit === undefined && !isAbsolutePath(path);
  if (reviewId === undefined || line === undefined || !complete) {
    const placed = await placeComment(target, request);
    const { pull, pullId, diff, draft } = placed;
    return sendPlaced(placed, reviewId ?? draft?.id ?? (await openDraft(pull, pullId, diff.head)).id, again);
  }
  // The caller knows the draft and the line, so one request will do unless GitHub's answer raises a doubt.
  const github = await target.github();
  const range = rangeOf({ ...request, line });
  checkSuggestion(body, suggestion, range);
  const [meant = path] = isFromHere(path) ? pathReadings(path, await pathOrigin(target.git)) : [];
  const direct = { path: tidyPath(meant), range, body: checkBodyLength(withSuggestion(body, suggestion)) };
  const outcome = await send(github, () => pullOfNode(github, reviewId, "PullRequestReview"), reviewId, direct, again);
  if (outcome instanceof PrrError) {
    // GitHub gives no reason. Checking the diff gives one, or shows that `./a.ts` meant `a.ts`.
    const placed = await placeComment(target, request);
    const same = placed.thread.path === direct.path && placed.thread.range?.side === range.side;
    return sendPlaced(placed, reviewId, again, same ? outcome : undefined);
  }
  const pull = Pull.at(github, outcome.pullRequest);
  if (isBeyondDoubt(outcome, range, pull)) return added(outcome, reviewId);
  const placed = await placeComment(target, request, pull).catch(async (error) => {
    if (hasCode(error, "line_not_in_diff", "path_not_in_diff", "head_moved")) await remove(github, outcome);
    throw error;
  });
  return sendPlaced(placed, reviewId, again, outcome);
}

/** GitHub has been seen to accept a line outside the diff, and then never show it: https://github.com/dcdpr/jp/issues/857 */
function isBeyondDoubt(thread: OpenedThreadFragment, { side, line }: LineRange, pull: Pull): boolean {
  const { rows } = commentHunkRows(nodesOf(thread.origin)[0]?.diffHunk ?? "");
  const read = lastShown(pull) ?? thread.pullRequest.headRefOid;
  return rows.some((row) => lineOn(row, side) === line) && isMadeAt(thread, read);
}

/** Gives the thread, or GitHub's refusal of its place. */
function send(
  github: GitHub,
  pull: () => Promise<Pull>,
  reviewId: string,
  thread: NewThread,
  again: boolean,
): Promise<OpenedThreadFragment | PrrError> {
  return writeUnlessRepeated(github, threadWrite(pull), threadInput(reviewId, thread), { again }).catch((error) => {
    if (isAboutThePlace(error)) return error as PrrError;
    throw error;
  });
}

/**
 * Sends the comment with the head's numbers, unless `first` is what came of that already. If the draft is on an earlier
 * commit and GitHub turns out to count in that one, it is sent again with that commit's numbers.
 */
async function sendPlaced(
  placed: PlacedComment,
  reviewId: string,
  again: boolean,
  first?: OpenedThreadFragment | PrrError,
): Promise<AddedComment> {
  const { pull, thread, diff, draft } = placed;
  const { github } = pull;
  const isRight = (outcome: OpenedThreadFragment | PrrError | undefined): outcome is OpenedThreadFragment =>
    outcome !== undefined && !(outcome instanceof PrrError) && !isMisplaced(outcome, thread, diff.head);
  const outcome = first ?? (await send(github, async () => pull, reviewId, thread, again));
  if (isRight(outcome)) return withRows(added(outcome, reviewId), placed);

  const earlier = draft?.commit?.oid === diff.head ? undefined : draft?.commit?.oid;
  const range = earlier && (await rangeAt(placed, earlier));
  const moved = range && range.line !== thread.range?.line;
  const second = moved ? await send(github, async () => pull, reviewId, { ...thread, range }, again) : undefined;
  // The misplaced comment goes after the second is added, because a draft without a body vanishes with its last comment.
  await remove(github, outcome);
  if (isRight(second)) return withRows(added(second, reviewId), placed);
  await remove(github, second);
  throw notPlaced(outcome, earlier);
}

async function remove(github: GitHub, outcome: OpenedThreadFragment | PrrError | undefined): Promise<void> {
  const [opener] = outcome instanceof PrrError ? [] : nodesOf(outcome?.origin);
  if (opener) await deleteComment(github, opener.id);
}

function notPlaced(outcome: OpenedThreadFragment | PrrError, draftCommit: string | undefined): PrrError {
  if (outcome instanceof PrrError && /too (large|big)/.test(outcome.message))
    return new PrrError("line_not_in_diff", outcome.message, "Comment on the whole file, with --file.");
  if (draftCommit) {
    const message = `Your draft is on ${shortSha(draftCommit)}, where GitHub finds no such code. The comment was not added.`;
    return new PrrError("head_moved", message, "Publish the draft with `gh prr review submit`, then add it again.");
  }
  if (outcome instanceof PrrError) return outcome;
  return new PrrError("head_moved", "A push came in between, and the comment was not added.", "Read the diff again.");
}

/** The comment's lines at another commit, if they are there unchanged. */
async function rangeAt(
  { pull, git, diff, file, thread }: PlacedComment,
  commit: string,
): Promise<LineRange | undefined> {
  const { range } = thread;
  if (range?.side !== "RIGHT" || range.startSide === "LEFT") return undefined;
  const written = { commit: diff.head, startLine: range.startLine ?? range.line, line: range.line };
  const [found] = await locate({ pull, git }, [{ path: file.path, written }], { commit });
  return found && "fit" in found && found.fit === "exact" ? rangeOf({ ...found, side: "RIGHT" }) : undefined;
}

/** GitHub's hunk holds only the end of a range that spans two. */
function withRows(comment: AddedComment, { rows }: PlacedComment): AddedComment {
  return comment.code_context?.at(-1) === rows?.at(-1) ? { ...comment, code_context: rows } : comment;
}

function added(thread: OpenedThreadFragment, reviewId: string): AddedComment {
  const site = siteOf(thread);
  const { path, line, startLine } = site.place;
  return {
    id: thread.id,
    path,
    is_outdated: thread.isOutdated,
    line,
    start_line: startLine,
    comment_node_id: nodesOf(thread.origin)[0]?.id ?? "",
    review_id: reviewId,
    code_context: codeContext(site),
  };
}
