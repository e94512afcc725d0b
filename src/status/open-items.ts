import { compareText } from "../base/text";
import { actionOf } from "../feedback/answering/actions";
import { type Feedback, markersOf } from "../feedback/collect";
import type { Entry } from "../feedback/entry";
import { isItemAnswered } from "../feedback/order";
import { entryFilter, type FeedbackFilters, type Item, itemOf, select } from "../feedback/select";
import { isBot, isWorded } from "../feedback/thread-entry";
import type { Post } from "../pull/post";

export interface OpenItems {
  unanswered: Item[];
  /** Answered by asking a person to decide, which no person has done. */
  flagged: Item[];
  /** Threads whose answer may really be an objection by a person who shares the viewer's login. */
  assumed: Entry[];
  dismissed: number;
}

export function openItems(feedback: Feedback, filters: FeedbackFilters = {}): OpenItems {
  const { items, omitted } = select(feedback, filters);
  const open = items.filter(({ entry }) => entry.state === "open");
  const hasFlag = (entry: Entry): boolean => lastVerdict(entry, feedback) === "flag";
  const resolvedByBots = feedback.entries
    .filter((entry) => entry.state === "resolved" && entry.thread?.resolvedBy?.endsWith("[bot]") && hasFlag(entry))
    .filter(entryFilter(feedback, { ...filters, all: true }));
  return {
    unanswered: open.filter((item) => !isItemAnswered(item)),
    flagged: [
      ...open.filter(({ entry, duplicates }) => [entry, ...duplicates].some((each) => each.answer && hasFlag(each))),
      ...resolvedByBots.map((entry) => itemOf(entry, [], feedback)),
    ],
    assumed: feedback.entries.filter(isAssumedAnswered).filter(entryFilter(feedback, { ...filters, all: true })),
    dismissed: omitted.dismissed,
  };
}

/** A resolved thread counts only if that login has spoken twice, as when an owner corrects their agent. */
function isAssumedAnswered({ state, replies, answer }: Entry): boolean {
  const own = replies.filter(({ comment }) => comment.byViewer);
  const last = own.at(-1);
  if (!last?.asks || last.comment.url !== answer?.url) return false;
  return isUnmarked(last.comment) && (state === "open" || own.length > 1);
}

/** In a thread, only a person's reply or another verdict takes a flag away. */
function lastVerdict(entry: Entry, feedback: Feedback): string | undefined {
  if (!entry.thread) return entry.answer?.action;
  const inThread = entry.replies
    .map(({ comment }) => ({ comment, action: actionOf(comment.body) }))
    .filter(({ comment, action }) => action || (!isBot(comment) && isUnmarked(comment)));
  return [...inThread, ...markersOf(entry, feedback)]
    .sort((a, b) => compareText(a.comment.createdAt, b.comment.createdAt))
    .at(-1)?.action;
}

/** Without a signature, an unmarked reply under the viewer's login may be the owner's. */
function isUnmarked(post: Post): boolean {
  return post.signedBody === undefined && !isWorded(post);
}
