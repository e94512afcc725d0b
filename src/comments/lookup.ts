import { PrrError } from "../base/errors";
import { type Authored, loginOf } from "../base/login";
import { clip } from "../base/text";
import type { GitHub } from "../github/client";
import { CommentIndex, CommentNode, ReviewIndex, ThreadIndex } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import type { Target } from "../pull/lookup/target";
import { numberInUrl, parsePointer } from "../pull/names/reference";
import { postIdOf, refsOf, resolveRef, severalFit } from "../pull/names/refs";

const KINDS = ["IssueComment", "PullRequestReviewComment", "PullRequestReview"];

/** A conversation comment, an inline comment or a review's body. */
export interface AnyComment extends Authored {
  __typename: string;
  id: string;
  viewerDidAuthor: boolean;
  /** Empty unless it is the viewer's own. */
  body: string;
  reactionGroups?: { content: string; viewerHasReacted: boolean }[] | null;
}

/** The id of the comment, review, thread or finding that a user's word stands for. */
export async function nodeIdOf(target: Target, given: string): Promise<string> {
  const word = given.trim();
  const pointer = parsePointer(word);
  const number = pointer?.number ?? /^\d+$/.exec(word)?.[0];
  if (number === undefined) return resolveRef(target, word, "comment");
  const data = await (await target.pull()).read([CommentIndex, ReviewIndex, ThreadIndex], {});
  const inline = nodesOf(data.reviewThreads).flatMap(({ comments }) => nodesOf(comments));
  const byKind = { thread: inline, comment: nodesOf(data.comments), review: nodesOf(data.reviews) };
  const candidates = pointer ? byKind[pointer.kind] : Object.values(byKind).flat();
  const found = candidates.find(({ url }) => numberInUrl(url) === Number(number));
  if (found) return found.id;
  throw commentNotFound(given);
}

/** A thread stands for its first comment, and a finding for the post that holds it. */
export async function readComment(github: GitHub, id: string): Promise<AnyComment> {
  const [first] = await commentsAt(github, postIdOf(id));
  if (first) return first;
  throw commentNotFound(id);
}

/** A thread stands for the viewer's only comment in it. GitHub would let a maintainer change anybody's. */
export async function readOwnComment(github: GitHub, id: string): Promise<AnyComment> {
  if (postIdOf(id) !== id)
    throw new PrrError("usage", `${id} is only a part of a post.`, `For all of it, give ${postIdOf(id)}.`);
  const comments = await commentsAt(github, id);
  if (!comments[0]) throw commentNotFound(id);
  const [own, ...more] = comments.filter(({ viewerDidAuthor }) => viewerDidAuthor);
  if (!own)
    throw new PrrError(
      "not_own_comment",
      `${id} is by ${loginOf(comments[0])}.`,
      "Only your own comments can be changed.",
    );
  if (more.length === 0) return own;
  const refs = refsOf(github).add(comments.map((comment) => comment.id));
  throw severalFit(
    id,
    [own, ...more].map((comment) => ({ ref: refs.of(comment.id), id: comment.id, about: clip(comment.body, 40) })),
  );
}

/** The comment with this id, or all of a thread's. Empty when there is none. */
export async function commentsAt(github: GitHub, id: string): Promise<AnyComment[]> {
  const { node } = await github.read(CommentNode, { id }, { tolerate: ({ type }) => type === "NOT_FOUND" });
  if (node && "comments" in node) return nodesOf(node.comments);
  return node && "id" in node && KINDS.includes(node.__typename) ? [node] : [];
}

function commentNotFound(given: string): PrrError {
  const hint = "`gh prr comments list` and `gh prr threads view` show the ids.";
  return new PrrError("not_found", `No comment was found for "${given}".`, hint);
}
