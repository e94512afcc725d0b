import { PrrError } from "../base/errors";
import { loginOf } from "../base/login";
import { clip } from "../base/text";
import type { GitHub } from "../github/client";
import { CommentNode } from "../github/generated/selections";
import type { AnyCommentFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Named, Wanted } from "../pull/names/ids";
import { postIdOf } from "../pull/names/name";
import { refsOf, severalFit } from "../pull/names/refs";
import type { Post } from "../pull/post";
import { isWithheld } from "../trust/gate";

const KINDS: Record<string, Post["kind"]> = {
  IssueComment: "comment",
  PullRequestReviewComment: "inline",
  PullRequestReview: "review",
};
const ACCEPTED: Record<Reach["kind"], Post["kind"][]> = {
  comment: ["inline", "reply", "review", "comment"],
  "inline comment": ["inline", "reply"],
  review: ["review"],
};

/** As much of a post as it takes to change it. */
export type PostToChange = Pick<Post, "id" | "kind" | "author" | "byViewer" | "body" | "withheld">;

/** Which posts a command may change. GitHub would let a maintainer change anybody's. */
export interface Reach {
  kind: Exclude<Wanted, "thread">;
  /** Also somebody else's, when that very post is named. */
  others: boolean;
}

/** A thread stands for its first comment, and a finding for the post that holds it. */
export async function readComment(github: GitHub, id: string): Promise<AnyCommentFragment> {
  const [first] = await commentsAt(github, postIdOf(id));
  if (first) return first;
  throw commentNotFound(id);
}

/** A thread stands for the viewer's only comment in it. It reads only what looking up the name has not read. */
export async function postToChange(
  github: GitHub,
  { id, posts: known }: Named<PostToChange>,
  reach: Reach,
): Promise<PostToChange> {
  if (postIdOf(id) !== id && reach.kind === "comment")
    throw new PrrError("usage", `${id} is only a part of a post.`, `For all of it, give ${postIdOf(id)}.`);
  const posts: PostToChange[] = known ?? (await commentsAt(github, id, reach.others)).map(asPost);
  const [first] = posts;
  if (!first || !ACCEPTED[reach.kind].includes(first.kind)) throw commentNotFound(id, reach.kind);
  if (reach.others && first.id === id) return first;
  const [own, ...more] = posts.filter(({ byViewer }) => byViewer);
  if (!own && reach.others) {
    const hint = "`gh prr review view --include-comment-node-id` shows each comment's ref.";
    throw new PrrError("not_found", `You have no comment in the thread ${id}.`, hint);
  }
  if (!own) throw new PrrError("not_own_comment", `${id} is by ${first.author}.`, "Only your own can be changed.");
  if (more.length === 0) return own;
  const refs = refsOf(github).add(posts.map((post) => post.id));
  throw severalFit(
    id,
    [own, ...more].map((post) => ({ ref: refs.of(post.id), id: post.id, about: clip(post.body, 40) })),
  );
}

export function readOwnComment(github: GitHub, id: string): Promise<PostToChange> {
  return postToChange(github, { id }, { kind: "comment", others: false });
}

/** The comment with this id, or all of a thread's. Empty when there is none. */
export async function commentsAt(github: GitHub, id: string, withWords = false): Promise<AnyCommentFragment[]> {
  const variables = { id, withTrust: withWords && github.gate.needsFile() };
  const { node } = await github.read(CommentNode, variables, { tolerate: ({ type }) => type === "NOT_FOUND" });
  if (node && "comments" in node) return nodesOf(node.comments);
  return node && "id" in node && node.__typename in KINDS ? [node] : [];
}

function asPost(node: AnyCommentFragment): PostToChange {
  const { id, body, viewerDidAuthor: byViewer } = node;
  const kind = KINDS[node.__typename] ?? "comment";
  return { id, kind, author: loginOf(node), byViewer, body, withheld: isWithheld(node) };
}

function commentNotFound(given: string, what = "comment"): PrrError {
  const hint = "`gh prr comments list` and `gh prr threads view` show the ids.";
  return new PrrError("not_found", `No ${what} was found for "${given}".`, hint);
}
