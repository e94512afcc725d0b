import { minBy } from "../base/lists";
import { loginKey } from "../base/login";
import { withoutReviewMarkers } from "../posting/markers";
import { isOwn, type Post } from "../pull/post";
import type { Thread } from "../pull/thread";
import type { Withheld } from "../trust/gate";
import { actionOf, REPLY_MARKER } from "./answering/actions";
import { isBotLogin } from "./bots";
import type { Entry, LastAnswer, Reply } from "./entry";
import type { Finding, Reading } from "./finding";
import { readPost } from "./read-post";
import { rate } from "./structure/severity";
import { rankOf } from "./triage";

export function isBot({ bot, author }: Post): boolean {
  return bot || isBotLogin(author);
}

export function read(post: Post): Reading {
  const { kind, author, reviewState } = post;
  const body = post.body.includes("<!-- prr:re")
    ? withoutReviewMarkers(post.body).replace(REPLY_MARKER, "").trimEnd()
    : post.body;
  return readPost({ kind, author, bot: isBot(post), body, reviewState });
}

/** Undefined for the viewer's unpublished thread, and for one in which nobody trusted has spoken. */
export function threadEntry(
  thread: Thread,
  head: string,
  pullAuthor: string | undefined,
  withheld: Withheld,
): Entry | undefined {
  const [opener, ...later] = thread.posts.filter(({ pending }) => !pending);
  if (!opener) return undefined;
  const trusted = withheld.admit(opener);
  // The viewer's own hidden replies stay, or a plan that is run again would repeat them.
  const visible = later.filter((comment) => !comment.hidden || comment.byViewer);
  const replies = visible.filter(withheld.admit).map(replyOf);
  if (!trusted && replies.length === 0) return undefined;

  const finding = trusted ? openingFinding(opener) : { title: "(opened by an untrusted author)" };
  const answering = answersAmong(replies, opener, pullAuthor);
  const answers = (reply: Reply): boolean => answering.has(reply);
  const confirmed = replies.findLastIndex((reply) => reply.confirms && reply.comment.author === opener.author);
  const disputed = replies.slice(confirmed + 1).some((reply) => reply.asks && !answers(reply));
  const objections = replies
    .slice(replies.findLastIndex(answers) + 1)
    .filter((reply) => reply.asks && !isBot(reply.comment));
  // "This is blocking" under a bot's nitpick is what the thread is now about.
  const graver = objections.filter(({ severity }) => severity && rankOf(severity) < rankOf(finding.severity));
  const severity = minBy(graver, (reply) => rankOf(reply.severity))?.severity ?? finding.severity;
  const { path, line, startLine } = thread.place;
  const { commit } = thread;
  const addressed = (finding.addressed || confirmed >= 0) && !disputed;
  return {
    id: thread.id,
    type: "inline",
    state: isSettled(thread, opener, objections, answering) ? "resolved" : "open",
    finding: { ...finding, severity, path, line, startLine, addressed },
    post: opener,
    bot: isBot(opener),
    at: opener.createdAt,
    commit,
    previousRound: commit === undefined ? thread.outdated : commit !== head,
    thread,
    replies,
    objections,
    answer: answerAmong(replies, answers),
    addressedAt: addressed ? (replies[confirmed]?.comment.createdAt ?? opener.editedAt) : undefined,
    hiddenReplies: later.length - visible.length,
  };
}

/** An open thread stays on the list whatever it says: it can block the merge. */
function openingFinding(opener: Post): Finding {
  const { findings, noise } = read(opener);
  const finding = findings[0] ?? noise[0] ?? { title: "" };
  return opener.copilotSeverity ? { ...finding, ...rate([opener.copilotSeverity]) } : finding;
}

function replyOf(comment: Post): Reply {
  const { findings, noise } = read(comment);
  const { body = "", severity, addressed = false } = findings[0] ?? noise[0] ?? {};
  return { comment, body, asks: findings.length > 0 && !addressed, confirms: addressed, severity };
}

/**
 * GitHub does not say when a thread was resolved. So a person's unanswered objection keeps it open, unless they or
 * the reviewer who opened it resolved it, or it was written along with the opening comment.
 */
function isSettled(
  { resolved, resolvedBy }: Thread,
  opener: Post,
  objections: readonly Reply[],
  answers: ReadonlySet<Reply>,
): boolean {
  if (!resolved) return opener.hidden && objections.length === 0;
  const resolvedIt = (comment: Post): boolean => loginKey(comment.author) === loginKey(resolvedBy ?? "");
  if (resolvedIt(opener) && !isBot(opener) && !opener.byViewer) return true;
  const { reviewId } = opener;
  const last = objections.at(-1)?.comment;
  // Under the viewer's login, it may be the agent who resolved it and the owner who objects.
  const shared = last?.byViewer && [...answers].some(({ comment }) => comment.byViewer);
  return !last || (resolvedIt(last) && !shared) || (reviewId !== undefined && last.reviewId === reviewId);
}

/** The last answer, unless somebody has asked for more since. */
function answerAmong(replies: readonly Reply[], answers: (reply: Reply) => boolean): LastAnswer | undefined {
  const last = replies.findLast((reply) => answers(reply) || reply.asks);
  if (!last || !answers(last)) return undefined;
  const { body, createdAt, url } = last.comment;
  return { action: actionOf(body) ?? "reply", at: createdAt, url, text: body };
}

/** It is written as `feedback respond` writes an answer. */
export function isWorded({ body }: Post): boolean {
  return actionOf(body) !== undefined || body.includes(REPLY_MARKER);
}

/** Without a signature, an unmarked reply under the viewer's login may be the owner's. */
export function isUnmarked(post: Post): boolean {
  return post.signedBody === undefined && !isWorded(post);
}

/**
 * Its answer may really be an objection by a person who shares the viewer's login. A resolved thread counts only if
 * that login has spoken twice, as when an owner corrects their agent.
 */
export function isAssumedAnswered({ state, replies, answer }: Entry): boolean {
  const own = replies.filter(({ comment }) => comment.byViewer);
  const last = own.at(-1);
  if (!last?.asks || last.comment.url !== answer?.url) return false;
  return isUnmarked(last.comment) && (state === "open" || own.length > 1);
}

/** The viewer has answered, and only bots have spoken since. They mostly concede, in words that cannot be told from a rebuttal. */
export function isOpenOnlyForBot({ replies }: Entry): boolean {
  const since = replies.slice(replies.findLastIndex(({ comment }) => !isBot(comment)));
  return since.length > 1 && since[0]?.comment.byViewer === true;
}

/** A reviewer who adds to their own thread has not answered it, and neither has an owner who objects to their agent. */
function answersAmong(replies: readonly Reply[], opener: Post, pullAuthor: string | undefined): Set<Reply> {
  const firstOwn = opener.byViewer ? replies.findIndex(({ comment }) => comment.byViewer && isWorded(comment)) : -1;
  const isOwners = ({ byViewer, byPerson, signedBody }: Post, at: number): boolean =>
    byViewer && (byPerson || (firstOwn >= 0 && at > firstOwn && signedBody === undefined));
  return new Set(
    replies.filter(({ comment }, at) => {
      if (isWorded(comment)) return comment.byViewer || comment.byCollaborator || comment.author === pullAuthor;
      if (isOwners(comment, at)) return false;
      return comment.author === pullAuthor || (comment.byViewer && !isOwn(opener));
    }),
  );
}
