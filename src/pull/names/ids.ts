import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { kindOfId } from "../../base/ref";
import type { GitHub } from "../../github/client";
import { NodeHome, ReviewIndex, ThreadIndex } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import type { Target } from "../lookup/target";
import { Pull } from "../pull";
import { numberInUrl, type Pointer, parsePointer } from "./reference";
import { resolveRef } from "./refs";

// People and agents hold whichever id they last saw. These turn any of them into the node id that GitHub wants.

export function threadNotFound(given: string): PrrError {
  return new PrrError(
    "thread_not_found",
    `No review thread was found for "${given}".`,
    "`gh prr threads list` shows the ids.",
  );
}

/** A comment has no link to its thread, so anything but a thread's own id costs a scan of the pull request. */
export async function threadIds(target: Target, given: readonly string[]): Promise<string[]> {
  const threadOfComment = new Map<string, string>();
  const ids: string[] = [];
  for (const each of given) {
    const text = await resolveRef(target, each, "thread");
    const number = numberIn(text, "thread");
    const namesComment = number !== undefined || kindOfId(text) === "inlineComment";
    if (namesComment && !threadOfComment.has(number ?? text))
      await addThreadsOfComments(threadOfComment, target, number === undefined ? text : undefined);
    const id = namesComment ? threadOfComment.get(number ?? text) : text;
    if (id === undefined) throw threadNotFound(text);
    ids.push(id);
  }
  return unique(ids);
}

/** Adds each comment's node id and number, from the pull request of `commentNode` or else the target's. */
async function addThreadsOfComments(
  threadOf: Map<string, string>,
  target: Target,
  commentNode?: string,
): Promise<void> {
  const pull = commentNode
    ? await pullOfNode(await target.github(), commentNode, "PullRequestReviewComment")
    : await target.pull();
  for (const { thread, comment } of await indexOf(pull))
    threadOf.set(comment.id, thread).set(String(numberInUrl(comment.url)), thread);
}

export async function commentId(target: Target, given: string): Promise<string> {
  const number = numberIn(given, "thread");
  if (number === undefined) return resolveRef(target, given, "own comment");
  const found = (await indexOf(await target.pull())).find(({ comment }) => numberInUrl(comment.url) === Number(number));
  if (found) return found.comment.id;
  throw new PrrError(
    "not_found",
    `No review comment has the number ${number}.`,
    "`gh prr threads view` shows the ids.",
  );
}

export async function reviewId(target: Target, given: string): Promise<string> {
  const number = numberIn(given, "review");
  if (number === undefined) return resolveRef(target, given, "review");
  const { reviews } = await (await target.pull()).read([ReviewIndex], {});
  const found = nodesOf(reviews).find((review) => numberInUrl(review.url) === Number(number));
  if (found) return found.id;
  throw new PrrError("not_found", `No review has the number ${number}.`, "`gh prr review view` shows the ids.");
}

type NodeType = "PullRequestReview" | "PullRequestReviewComment" | "PullRequestReviewThread";

/** The pull request that a review, thread or comment belongs to. With `type`, the id must be of that type. */
export async function homeOf(github: GitHub, id: string, type?: NodeType): Promise<Pull | undefined> {
  const { node } = await github.read(NodeHome, { id }, { tolerate: (error) => error.type === "NOT_FOUND" });
  if (!node || node.__typename !== (type ?? node.__typename)) return undefined;
  const address = "pullRequest" in node ? node.pullRequest : "conversation" in node ? node.conversation : null;
  return address ? Pull.at(github, address) : undefined;
}

/** As `homeOf`, for an id that has to exist. Dry runs check an id with it. */
export async function pullOfNode(github: GitHub, id: string, type: NodeType): Promise<Pull> {
  const pull = await homeOf(github, id, type);
  if (pull) return pull;
  if (type === "PullRequestReviewThread") throw threadNotFound(id);
  const hint = "`gh prr review view --include-comment-node-id` shows the ids.";
  throw new PrrError("not_found", `"${id}" is not the id of a ${type}.`, hint);
}

async function indexOf(pull: Pull): Promise<{ thread: string; comment: { id: string; url: string } }[]> {
  const { reviewThreads } = await pull.read([ThreadIndex], {});
  return nodesOf(reviewThreads).flatMap(({ id, comments }) =>
    nodesOf(comments).map((comment) => ({ thread: id, comment })),
  );
}

/** The number in `123` or a link; undefined for a node id. */
function numberIn(text: string, kind: Pointer["kind"]): string | undefined {
  if (/^\d+$/.test(text)) return text;
  const pointer = parsePointer(text);
  if (pointer?.kind === kind) return pointer.number;
  if (!pointer && !text.includes("://")) return undefined;
  const [what, fragment] =
    kind === "review" ? ["a review", "#pullrequestreview-"] : ["an inline comment", "#discussion_r"];
  throw new PrrError("usage", `"${text}" is not a link to ${what}.`, `Such a link ends in ${fragment} and a number.`);
}
