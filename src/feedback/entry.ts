import type { Post } from "../pull/post";
import type { Thread } from "../pull/thread";
import { type Action, actionOf } from "./answering/actions";
import { type Finding, SECTIONS, type Section, type Severity } from "./finding";

export const ITEM_TYPES = ["inline", "review", "comment", ...SECTIONS] as const;
export type ItemType = "inline" | "review" | "comment" | Section;

export interface Reply {
  comment: Post;
  /** Its words without a bot's boilerplate. */
  body: string;
  /** It is more than thanks or a bot's confirmation. */
  asks: boolean;
  /** It is a bot's word that the finding is fixed. */
  confirms: boolean;
  severity?: Severity;
}

export interface LastAnswer {
  action: Action;
  at: string;
  url: string;
  text: string;
}

/** One finding where it was made, before duplicates are merged. */
export interface Entry {
  id: string;
  type: ItemType;
  state: "open" | "resolved" | "dismissed" | "noise";
  /** Its place is the thread's, when it has one. */
  finding: Finding;
  /** The comment or review that holds it. */
  post: Post;
  bot: boolean;
  at: string;
  /** The commit that it was made on, where GitHub says. */
  commit?: string;
  previousRound: boolean;
  thread?: Thread;
  /** Published and trusted, oldest first. */
  replies: Reply[];
  /** What people have asked for in replies since the last answer. */
  objections: Reply[];
  answer?: LastAnswer;
  /** When the bot marked its thread as fixed. */
  addressedAt?: string;
  /** The body that it was cut out of. That is not listed, but it can be viewed and answered by the post's id. */
  whole?: Entry;
  /** How many of its replies are hidden on GitHub, and so left out. */
  hiddenReplies?: number;
}

/** Once a thread is resolved, a bot's last word does not undo the answer before it. */
export function lastAnswer({ answer, state, replies }: Entry): LastAnswer | undefined {
  if (answer || state !== "resolved") return answer;
  const last = replies.findLast(({ comment }) => actionOf(comment.body))?.comment;
  const action = actionOf(last?.body ?? "");
  return last && action && { action, at: last.createdAt, url: last.url, text: last.body };
}

/** A bot's own word that it is fixed counts as an answer. */
export function isAnswered(entry: Entry): boolean {
  return entry.answer !== undefined || entry.finding.addressed === true;
}
