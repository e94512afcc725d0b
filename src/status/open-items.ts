import { compareText } from "../base/text";
import { actionOf } from "../feedback/answering/actions";
import { type Feedback, markersOf } from "../feedback/collect";
import type { Entry } from "../feedback/entry";
import { isItemAnswered } from "../feedback/order";
import { entryFilter, type FeedbackFilters, type Item, itemOf, select } from "../feedback/select";
import { isAssumedAnswered, isBot, isUnmarked } from "../feedback/thread-entry";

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
