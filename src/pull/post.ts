import { loginOf } from "../base/login";
import type {
  CommentsFragment,
  ConversationPostFragment,
  CopilotCodeReviewSeverity,
  InlinePostFragment,
  PullRequestReviewState,
  ReviewPostFragment,
  ReviewsFragment,
} from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { isWithheld } from "../trust/gate";
import { isCollaborator } from "../trust/policy";
import { isByPerson, signedTextOf } from "../trust/signature";

/** One piece of writing on a pull request. */
export interface Post {
  id: string;
  /** `inline` opens a thread, `review` is a review's body, and `comment` is in the conversation. */
  kind: "inline" | "reply" | "review" | "comment";
  /** A deleted account is `ghost`. */
  author: string;
  /** GitHub says that the author is a Bot. Some bots use ordinary accounts. */
  bot: boolean;
  byViewer: boolean;
  byCollaborator: boolean;
  /** Not a Bot's, and under the viewer's login only if it lacks the signature that the viewer's agent would add. */
  byPerson: boolean;
  /** Without the viewer's signature. Empty when it is withheld. */
  body: string;
  /** As it stands on GitHub, if the viewer signed it. */
  signedBody?: string;
  /** Its author is not trusted. */
  withheld: boolean;
  url: string;
  createdAt: string;
  /** When its text was last changed. */
  editedAt?: string;
  /** In a thread: when anything about it last changed. */
  updatedAt?: string;
  /** It is a draft, or part of one, so nobody else can see it. */
  pending: boolean;
  /** Somebody has hidden it on GitHub. */
  hidden: boolean;
  /** In a thread: the review that it was written in. */
  reviewId?: string;
  /** In a thread: how Copilot rates its own comment. */
  copilotSeverity?: CopilotCodeReviewSeverity;
  /** These three are a review's. */
  reviewState?: PullRequestReviewState;
  submittedAt?: string;
  commit?: string;
}

export function reviewsOf({ reviews }: ReviewsFragment): Post[] {
  return nodesOf(reviews).map(reviewPost);
}

export function commentsOf({ comments }: CommentsFragment): Post[] {
  return nodesOf(comments).map((node) => postOf("comment", node));
}

export function reviewPost(node: ReviewPostFragment): Post {
  const post = postOf("review", node);
  post.reviewState = node.state;
  post.submittedAt = node.submittedAt ?? undefined;
  post.commit = node.commit?.oid;
  return post;
}

/** `index` is its position in its thread. */
export function inlinePost(node: InlinePostFragment, index: number): Post {
  const post = postOf(index === 0 ? "inline" : "reply", node);
  post.updatedAt = node.updatedAt;
  post.copilotSeverity = node.copilotCodeReviewSeverity ?? undefined;
  post.reviewId = node.pullRequestReview?.id;
  return post;
}

function postOf(kind: Post["kind"], node: ConversationPostFragment | InlinePostFragment | ReviewPostFragment): Post {
  return {
    id: node.id,
    kind,
    author: loginOf(node),
    bot: node.author?.__typename === "Bot",
    byViewer: node.viewerDidAuthor,
    byCollaborator: isCollaborator(node),
    byPerson: isByPerson(node),
    body: node.body,
    signedBody: signedTextOf(node),
    withheld: isWithheld(node),
    url: node.url,
    createdAt: node.createdAt,
    editedAt: node.lastEditedAt ?? undefined,
    pending: "state" in node && node.state === "PENDING",
    hidden: node.isMinimized === true,
  };
}

/** The text to show as posted. */
export function postedText({ signedBody, body }: Post): string {
  return signedBody ?? body;
}

/** It is the caller's own, and not that of an owner who shares the login. */
export function isOwn({ byViewer, byPerson }: Post): boolean {
  return byViewer && !byPerson;
}

/** A discarded draft's comments linger for seconds, still pending: https://github.com/nickciaravella/didymus.nvim/issues/64 */
export function isInDraft({ pending, reviewId }: Post, draftId: string | undefined): boolean {
  return pending && draftId !== undefined && reviewId === draftId;
}
