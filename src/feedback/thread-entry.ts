import { minBy } from "../base/lists";
import { type Authored, loginOf } from "../base/login";
import { nodesOf } from "../github/selection";
import { placeOf } from "../review/threads/place";
import type { Withheld } from "../trust/gate";
import { isCollaborator } from "../trust/policy";
import { actionOf } from "./answering/actions";
import type { Entry, LastAnswer, Reply, Thread, ThreadComment } from "./entry";
import type { Finding, Post, Reading } from "./finding";
import { isKnownBot, readPost } from "./reading";
import { rankOf } from "./triage";

type Written = Authored & { body: string; author: { __typename: string } | null };

export function isBot(post: Written): boolean {
  return post.author?.__typename === "Bot" || isKnownBot(loginOf(post));
}

export function read(kind: Post["kind"], post: Written, reviewState?: string): Reading {
  return readPost({ kind, author: loginOf(post), bot: isBot(post), body: post.body, reviewState });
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
  const readings = later.filter(withheld.admit).map((comment) => ({ comment, ...read("reply", comment) }));
  if (!trusted && readings.length === 0) return undefined;

  const replies = readings.map(({ comment, findings: [finding], noise }): Reply => {
    return {
      comment,
      body: (finding ?? noise[0])?.body ?? "",
      asks: finding !== undefined && !finding.addressed,
      severity: finding?.severity,
    };
  });
  const { findings, noise } = read("inline", opener);
  // An open thread stays on the list whatever it says: it can block the merge.
  const finding: Finding = trusted
    ? (findings[0] ?? noise[0] ?? { title: "" })
    : { title: "(opened by an untrusted author)" };
  const confirmed = readings.findLastIndex(
    ({ comment, findings, noise }) => loginOf(comment) === loginOf(opener) && (findings[0] ?? noise[0])?.addressed,
  );
  const disputed = replies
    .slice(confirmed + 1)
    .some((reply) => reply.asks && !isAnswerer(reply.comment, opener, pullAuthor));
  const lastAnswer = replies.findLastIndex((reply) => isAnswerer(reply.comment, opener, pullAuthor));
  const objections = replies.slice(lastAnswer + 1).filter((reply) => reply.asks && !isBot(reply.comment));
  // "This is blocking" under a bot's nitpick is what the thread is now about.
  const graver = objections.filter(({ severity }) => severity && rankOf(severity) < rankOf(finding.severity));
  const severity = minBy(graver, (reply) => rankOf(reply.severity))?.severity ?? finding.severity;
  const { path, line, startLine } = placeOf(thread);
  const commit = nodesOf(thread.origin)[0]?.originalCommit?.oid;
  return {
    id: thread.id,
    type: "inline",
    state: thread.isResolved ? "resolved" : "open",
    finding: {
      ...finding,
      severity,
      path,
      line,
      startLine,
      addressed: (finding.addressed || confirmed >= 0) && !disputed,
    },
    post: opener,
    bot: isBot(opener),
    at: opener.createdAt,
    commit,
    previousRound: commit === undefined ? thread.isOutdated : commit !== head,
    thread,
    replies,
    objections,
    answer: answerAmong(replies, opener, pullAuthor),
  };
}

/** The last answer, unless somebody has asked for more since. */
function answerAmong(
  replies: readonly Reply[],
  opener: ThreadComment,
  pullAuthor: string | undefined,
): LastAnswer | undefined {
  const answers = (reply: Reply): boolean => isAnswerer(reply.comment, opener, pullAuthor);
  const last = replies.findLast((reply) => answers(reply) || reply.asks);
  if (!last || !answers(last)) return undefined;
  const { body, createdAt, url } = last.comment;
  return { action: actionOf(body) ?? "reply", at: createdAt, url };
}

/** A reviewer who adds to their own thread has not answered it. */
function isAnswerer(comment: ThreadComment, opener: ThreadComment, pullAuthor: string | undefined): boolean {
  if (pullAuthor !== undefined && comment.author?.login === pullAuthor) return true;
  if (actionOf(comment.body)) return comment.viewerDidAuthor || isCollaborator(comment);
  return comment.viewerDidAuthor && !opener.viewerDidAuthor;
}
