import { loginKey } from "../base/login";
import { botNamed } from "../feedback/bots";
import type { Feedback } from "../feedback/collect";
import type { SignalKind } from "../feedback/finding";
import { asksForReview, type ReviewerSignal, reactionSignal, reviewerSignal } from "../feedback/signals";
import { isBot } from "../feedback/thread-entry";
import type { ReactionByFragment, ReactionsFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Post } from "../pull/post";

export type ReviewerState = "approved" | "changes_requested" | "commented" | "requested" | SignalKind;

/** One thing that a reviewer did, or was asked to do. */
export interface ReviewerEvent {
  login: string;
  bot: boolean;
  state: ReviewerState;
  at: number;
  onHead: boolean;
  /** The id of the review, comment or reaction. */
  source: string;
  /** Set when the source is a review. */
  review?: Post;
  until?: string;
}

const VERDICTS: Readonly<Record<string, ReviewerState>> = {
  APPROVED: "approved",
  CHANGES_REQUESTED: "changes_requested",
};

/** As in `@author You are right…`, perhaps after a hidden marker. */
const OPENS_WITH_MENTION = /^\s*(?:<!--[^>]{0,300}-->\s*){0,3}`?@\w/;
/** Letters and digits both, and no part of a URL or a longer id. */
const COMMIT_ID = /(?<![\w/=#-])(?=[a-f]{0,39}\d)(?=\d{0,39}[a-f])[\da-f]{7,40}(?![\w/-])/g;

export function reviewEvents({ data, threads, reviews }: Feedback): ReviewerEvent[] {
  const withThreads = new Set(threads.map(({ posts }) => posts[0].reviewId));
  // Each reply in a thread makes an empty review of the head: https://github.com/ejc3/fcvm/issues/904
  const isReal = (review: Post): boolean =>
    review.reviewState !== "COMMENTED" || review.body !== "" || review.withheld || withThreads.has(review.id);
  return reviews
    .filter((review) => !review.pending && isReal(review))
    .map((review) => {
      const at = review.submittedAt ?? review.createdAt;
      const signal = withThreads.has(review.id) ? undefined : signalOf(review, review.editedAt ?? at);
      return {
        login: review.author,
        bot: isBot(review),
        state: VERDICTS[review.reviewState ?? ""] ?? signal?.kind ?? "commented",
        at: Date.parse(at),
        onHead: review.commit === data.headRefOid,
        source: review.id,
        review,
        until: signal?.until,
      };
    });
}

/** Bots' notes on their own work, and the reviews that they post as conversation comments. */
export function commentEvents({ data, comments, entries }: Feedback, pushedAt: number): ReviewerEvent[] {
  const withFindings = new Set(
    entries.filter(({ state, finding }) => state !== "noise" && !finding.unsure).map(({ post }) => post.id),
  );
  return comments.flatMap((comment) => {
    if (!isBot(comment) || comment.hidden) return [];
    const written = comment.editedAt ?? comment.createdAt;
    const signal = signalOf(comment, written);
    const isReview = withFindings.has(comment.id) && !OPENS_WITH_MENTION.test(comment.body);
    if (!signal && !isReview) return [];
    const at = Date.parse(written);
    const named = commitsNamed(comment, signal);
    // Below a progress note or a refusal, the commit named may be that of the last finished review.
    const byTime = at >= pushedAt && (signal?.kind !== "clean" || named.length === 0);
    return {
      login: comment.author,
      bot: true,
      state: signal?.kind ?? "commented",
      at,
      onHead: byTime || named.some((commit) => data.headRefOid.startsWith(commit)),
      source: comment.id,
      until: signal?.until,
    };
  });
}

function commitsNamed({ body }: Post, signal: ReviewerSignal | undefined): string[] {
  if (signal?.commit) return [signal.commit.toLowerCase()];
  return signal?.kind === "clean" ? (body.match(COMMIT_ID) ?? []) : [];
}

/** Comments such as `@codex review`, addressed to one of `logins`. */
export function commandEvents({ comments }: Feedback, logins: readonly string[], pushedAt: number): ReviewerEvent[] {
  return comments.flatMap((comment) => {
    const at = Date.parse(comment.createdAt);
    const asked = logins.filter((login) => login !== comment.author && asksForReview(comment.body, login));
    return at < pushedAt
      ? []
      : asked.map((login) => ({ login, bot: true, state: "requested" as const, at, onHead: true, source: comment.id }));
  });
}

export function reactionEvents(
  { comments }: Feedback,
  reactions: ReactionsFragment,
  pushedAt: number,
): ReviewerEvent[] {
  const onRequests = nodesOf(reactions.reactedTo).flatMap(({ id, reactions }) => {
    const body = comments.find((comment) => comment.id === id)?.body ?? "";
    return nodesOf(reactions).filter(({ user }) => asksForReview(body, user?.login ?? ""));
  });
  return [...nodesOf(reactions.reactions), ...onRequests].flatMap((reaction) => {
    const login = (reaction.user?.login ?? "").replace(/\[bot\]$/, "");
    const state = botNamed(login) ? reactionSignal(login, reaction.content) : thumbOfOtherBot(reaction);
    if (!state || (state === "working" && hasPostedSince(comments, login, reaction))) return [];
    const at = Date.parse(reaction.createdAt);
    return { login, bot: true, state, at, onHead: at >= pushedAt, source: reaction.id };
  });
}

/** Nothing is known of this bot, but on the pull request itself a thumbs-up has no request to acknowledge. */
function thumbOfOtherBot({ user, content }: ReactionByFragment): SignalKind | undefined {
  return user?.login.endsWith("[bot]") && content === "THUMBS_UP" ? "clean" : undefined;
}

/** Some bots leave their eyes in place when they are done. */
function hasPostedSince(comments: readonly Post[], login: string, { createdAt }: ReactionByFragment): boolean {
  return comments.some(
    (comment) => loginKey(comment.author) === loginKey(login) && (comment.editedAt ?? comment.createdAt) > createdAt,
  );
}

function signalOf(post: Post, writtenAt: string): ReviewerSignal | undefined {
  return reviewerSignal({ ...post, bot: isBot(post) }, writtenAt);
}
