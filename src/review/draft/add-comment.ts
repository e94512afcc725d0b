import { hasCode } from "../../base/errors";
import { shortSha } from "../../base/text";
import { anchorIn, rangeOf, type Wanted } from "../../diff/anchor";
import { commentHunkRows } from "../../diff/comment-hunk";
import { formatRow, lineOn } from "../../diff/model";
import { isAbsolutePath, tidyPath } from "../../diff/paths";
import { checkBodyLength } from "../../github/body";
import { Draft, PullChanges } from "../../github/generated/selections";
import type { OpenedThreadFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import { writeOne } from "../../github/write";
import type { Pull } from "../../target/pull";
import type { Target } from "../../target/target";
import { diffAt } from "../changes/earlier-diff";
import { loadDiff } from "../changes/patches";
import { pullOfNode } from "../threads/ids";
import { codeContext, placeOf } from "../threads/place";
import { type NewThread, threadInput, threadWrite } from "./add-thread";
import { checkSuggestion, withSuggestion } from "./comment-text";
import { deleteComment } from "./edit";
import { draftIn, openDraft } from "./lifecycle";

export interface CommentRequest extends Wanted {
  reviewId?: string;
  path: string;
  body: string;
  suggestion?: string;
}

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

/** A comment that has been checked against the diff, and not yet sent. */
export interface PlacedComment extends NewThread {
  code?: string[];
  pull: Pull;
  /** The draft to add it to, opened if need be. */
  review(): Promise<string>;
}

export async function addComment(target: Target, request: CommentRequest): Promise<AddedComment> {
  const { reviewId, line, path, body, suggestion } = request;
  if (reviewId === undefined || line === undefined || request.match !== undefined || isAbsolutePath(path)) {
    return send(await placeComment(target, request));
  }
  // The caller knows the draft and the line, so one request will do unless GitHub disagrees.
  const github = await target.github();
  const range = rangeOf({ ...request, line });
  checkSuggestion(body, suggestion, range);
  const direct = { path: tidyPath(path), range, body: checkBodyLength(withSuggestion(body, suggestion)) };
  let thread: OpenedThreadFragment;
  try {
    thread = await writeOne(
      github,
      threadWrite(() => pullOfNode(github, reviewId, "PullRequestReview")),
      threadInput(reviewId, direct),
    );
  } catch (error) {
    const aboutThePlace = hasCode(error, "github_error") && /\b(line|path|position|diff)\b/i.test(error.message);
    if (!hasCode(error, "line_not_in_diff") && !aboutThePlace) throw error;
    // The diff either says what is wrong, or finds the place under another spelling.
    const placed = await placeComment(target, request);
    if (placed.path === direct.path && placed.range?.side === range.side) throw error;
    return send(placed);
  }
  const [opener] = nodesOf(thread.origin);
  if (opener && !commentHunkRows(opener.diffHunk).rows.some((row) => lineOn(row, range.side) === line)) {
    // GitHub has been seen to accept a line outside the diff, and then never show the comment.
    await placeComment(target, request).catch(async (error) => {
      if (!hasCode(error, "line_not_in_diff", "path_not_in_diff")) return;
      await deleteComment(github, opener.id);
      throw error;
    });
  }
  return added(thread, reviewId);
}

/** Checks everything, and writes nothing. */
export async function placeComment(target: Target, request: CommentRequest): Promise<PlacedComment> {
  const { reviewId, body, suggestion } = request;
  const text = checkBodyLength(withSuggestion(body, suggestion));
  const pull = reviewId ? await pullOfNode(await target.github(), reviewId, "PullRequestReview") : await target.pull();
  const data = await pull.read([PullChanges, Draft], {}, { ownWords: true });
  const draft = draftIn(data);
  const diff = await loadDiff(pull, target.git, data);
  // A draft stays on the commit that it was opened on, and GitHub reads line numbers as that commit's.
  const pinned = draft?.commit?.oid ?? diff.head;
  const files = pinned === diff.head ? undefined : await diffAt(pull, target.git, diff.base, pinned);
  if (pinned !== diff.head) {
    const message = `Your draft is on commit ${shortSha(pinned)}, so lines are that commit's, not those of \`diff view\`. Submit or discard it to comment on ${shortSha(diff.head)}.`;
    pull.github.reporter.warn("notice", message);
  }
  const file = (files ? diff.withFiles(pinned, files) : diff).require(request.path);
  const { line, match } = request;
  // Without a patch there is nothing to check a line against, and GitHub has the last word.
  const unchecked =
    file.withheld && line !== undefined && match === undefined ? rangeOf({ ...request, line }) : undefined;
  const anchor = unchecked || (line === undefined && match === undefined) ? undefined : anchorIn(file, request);
  const range = anchor ?? unchecked;
  checkSuggestion(body, suggestion, range);
  const review = async (): Promise<string> =>
    reviewId ?? draft?.id ?? (await openDraft(pull, data.id, data.headRefOid)).id;
  return { path: file.path, range, body: text, code: anchor?.rows.map(formatRow), pull, review };
}

async function send(placed: PlacedComment): Promise<AddedComment> {
  const reviewId = await placed.review();
  const write = threadWrite(async () => placed.pull);
  const comment = added(await writeOne(placed.pull.github, write, threadInput(reviewId, placed)), reviewId);
  // GitHub's hunk holds only the end of a range that spans two.
  const cut = comment.code_context?.at(-1) === placed.code?.at(-1);
  return cut ? { ...comment, code_context: placed.code } : comment;
}

function added(thread: OpenedThreadFragment, reviewId: string): AddedComment {
  const { path, line, startLine } = placeOf(thread);
  return {
    id: thread.id,
    path,
    is_outdated: thread.isOutdated,
    line,
    start_line: startLine,
    comment_node_id: nodesOf(thread.origin)[0]?.id ?? "",
    review_id: reviewId,
    code_context: codeContext(thread),
  };
}
