import { minBy } from "../base/lists";
import { type Authored, loginKey, loginOf } from "../base/login";
import { nodesOf } from "../github/selection";
import { placeOf } from "../pull/place";
import type { Withheld } from "../trust/gate";
import { isCollaborator } from "../trust/policy";
import { actionOf } from "./answering/actions";
import { isBotLogin } from "./bots";
import type { Entry, LastAnswer, Reply, Thread, ThreadComment } from "./entry";
import type { Finding, Post, Reading } from "./finding";
import { readPost } from "./reading";
import { rankOf } from "./triage";

type Written = Authored & { body: string; state?: string; author: { __typename: string } | null };

export function isBot(post: Written): boolean {
  return post.author?.__typename === "Bot" || isBotLogin(loginOf(post));
}

export function read(kind: Post["kind"], post: Written, pullAuthor?: string): Reading {
  const author = loginOf(post);
  const own = post.viewerDidAuthor || author === pullAuthor;
  return readPost({ kind, author, bot: isBot(post), body: post.body, reviewState: post.state, own });
}

/** Undefined for the viewer's unpublished thread, and for one in which nobody trusted has spoken. */
export function threadEntry(
  thread: Thread,
  head: string,
  pullAuthor: string | undefined,
  withheld: Withheld,
): Entry | undefined {
  const [opener, ...later] = nodesOf(thread.comments).filter((comment) => comment.state !== "PENDING");
  if (!opener) return undefined;
  const trusted = withheld.admit(opener);
  // The viewer's own hidden replies stay, or a plan that is run again would repeat them.
  const visible = later.filter((comment) => !comment.isMinimized || comment.viewerDidAuthor);
  const replies = visible.filter(withheld.admit).map(replyOf);
  if (!trusted && replies.length === 0) return undefined;

  const finding = trusted ? openingFinding(opener) : { title: "(opened by an untrusted author)" };
  const answers = (reply: Reply): boolean => isAnswerer(reply.comment, opener, pullAuthor);
  const confirmed = replies.findLastIndex((reply) => reply.confirms && loginOf(reply.comment) === loginOf(opener));
  const disputed = replies.slice(confirmed + 1).some((reply) => reply.asks && !answers(reply));
  const objections = replies
    .slice(replies.findLastIndex(answers) + 1)
    .filter((reply) => reply.asks && !isBot(reply.comment));
  // "This is blocking" under a bot's nitpick is what the thread is now about.
  const graver = objections.filter(({ severity }) => severity && rankOf(severity) < rankOf(finding.severity));
  const severity = minBy(graver, (reply) => rankOf(reply.severity))?.severity ?? finding.severity;
  const { path, line, startLine } = placeOf(thread);
  const commit = nodesOf(thread.origin)[0]?.originalCommit?.oid;
  const addressed = (finding.addressed || confirmed >= 0) && !disputed;
  return {
    id: thread.id,
    type: "inline",
    state: isSettled(thread, opener, objections) ? "resolved" : "open",
    finding: { ...finding, severity, path, line, startLine, addressed },
    post: opener,
    bot: isBot(opener),
    at: opener.createdAt,
    commit,
    previousRound: commit === undefined ? thread.isOutdated : commit !== head,
    thread,
    replies,
    objections,
    answer: answerAmong(replies, answers),
    addressedAt: addressed ? (replies[confirmed]?.comment.createdAt ?? opener.lastEditedAt ?? undefined) : undefined,
    hiddenReplies: later.length - visible.length,
  };
}

/** An open thread stays on the list whatever it says: it can block the merge. */
function openingFinding(opener: ThreadComment): Finding {
  const { findings, noise } = read("inline", opener);
  return findings[0] ?? noise[0] ?? { title: "" };
}

function replyOf(comment: ThreadComment): Reply {
  const { findings, noise } = read("reply", comment);
  const { body = "", severity, addressed = false } = findings[0] ?? noise[0] ?? {};
  return { comment, body, asks: findings.length > 0 && !addressed, confirms: addressed, severity };
}

/**
 * GitHub does not say when a thread was resolved. So a person's unanswered objection keeps it open, unless they or
 * the reviewer who opened it resolved it, or it was written along with the opening comment.
 */
function isSettled({ isResolved, resolvedBy }: Thread, opener: ThreadComment, objections: readonly Reply[]): boolean {
  if (!isResolved) return opener.isMinimized && objections.length === 0;
  const resolvedIt = (comment: ThreadComment): boolean =>
    loginKey(loginOf(comment)) === loginKey(resolvedBy?.login ?? "");
  if (resolvedIt(opener) && !isBot(opener) && !opener.viewerDidAuthor) return true;
  const reviewId = opener.pullRequestReview?.id;
  const last = objections.at(-1)?.comment;
  return !last || resolvedIt(last) || (reviewId !== undefined && last.pullRequestReview?.id === reviewId);
}

/** The last answer, unless somebody has asked for more since. */
function answerAmong(replies: readonly Reply[], answers: (reply: Reply) => boolean): LastAnswer | undefined {
  const last = replies.findLast((reply) => answers(reply) || reply.asks);
  if (!last || !answers(last)) return undefined;
  const { body, createdAt, url } = last.comment;
  return { action: actionOf(body) ?? "reply", at: createdAt, url, text: body };
}

/** A reviewer who adds to their own thread has not answered it. */
function isAnswerer(comment: ThreadComment, opener: ThreadComment, pullAuthor: string | undefined): boolean {
  if (pullAuthor !== undefined && comment.author?.login === pullAuthor) return true;
  if (actionOf(comment.body)) return comment.viewerDidAuthor || isCollaborator(comment);
  return comment.viewerDidAuthor && !opener.viewerDidAuthor;
}
