import { ifAny, ifTrue } from "../base/optional";
import type { Post } from "../pull/post";
import { postedText } from "../pull/post";
import { codeContext, LEAD_IN, originalLineOf } from "../pull/thread";
import type { CodeNow } from "../threads/code-now";
import type { ItemType } from "./entry";
import { lastAnswer } from "./entry";
import type { OtherPlace, Severity } from "./finding";
import type { Local } from "./local";
import { isItemAnswered } from "./order";
import type { Item } from "./select";
import type { Triage } from "./triage";

export interface ItemJson {
  id: string;
  type: ItemType;
  severity?: Severity;
  triage: Triage;
  author: string;
  bot?: true;
  path?: string;
  line?: number;
  start_line?: number;
  title: string;
  body?: string;
  prompt?: string;
  /** Replacement lines. Empty for a deletion. */
  suggestion?: string;
  also?: OtherPlace[];
  replies?: { author: string; body: string }[];
  answered?: true;
  outdated?: true;
  previous_round?: true;
  duplicates?: string[];
  local?: Local;
  /** Probably the same problem, but not surely enough to merge. */
  related?: string[];
  /** For an outdated thread, the line that it was made on. */
  original_line?: number;
  /** The bot itself says that this is fixed. */
  addressed?: true;
  resolved?: true;
  /** The thread is resolved on GitHub, but a person's objection in it has had no answer. */
  disputed?: true;
  noise?: true;
  /** It may ask for nothing: read it, and answer or dismiss it. */
  unsure?: true;
  dismissed?: true;
  /** It repeats this item, which was declined with these words. */
  declined?: { id: string; body: string };
  /** The `people` setting leaves it to a person. */
  for_person?: true;
  url?: string;
  code_context?: string[];
  /** In `feedback view`, when the code is no longer as in `code_context`. */
  code_now?: CodeNow;
}

export interface Detail {
  /** No body, prompt, suggestion or replies. */
  brief?: boolean;
  prompts?: boolean;
  /** With the link and the code. */
  full?: boolean;
  /** Bodies as they were posted. */
  raw?: boolean;
}

export function itemJson(item: Item, { brief, prompts, full, raw }: Detail, local?: Local): ItemJson {
  const { entry, duplicates, severity, triage } = item;
  const { finding, post, thread } = entry;
  const textOf = (of: Post, cleaned = ""): string => (raw ? postedText(of) : cleaned);
  const words: Partial<ItemJson> = {
    body: textOf(post, finding.body) || undefined,
    prompt: prompts || full ? finding.prompt : undefined,
    suggestion: finding.suggestion,
  };
  const replies = entry.replies.map(({ comment, body }) => ({
    author: comment.author,
    body: textOf(comment, body),
  }));
  return {
    id: entry.id,
    type: entry.type,
    severity,
    triage,
    author: post.author,
    bot: ifTrue(entry.bot),
    path: finding.path,
    line: finding.line,
    start_line: finding.startLine,
    title: finding.title,
    ...(brief ? {} : words),
    also: ifAny(finding.also?.map(({ start_line, line, path }) => ({ start_line, line, path }))),
    replies: brief ? undefined : ifAny(replies),
    answered: ifTrue(isItemAnswered(item)),
    outdated: ifTrue(thread?.outdated),
    previous_round: ifTrue([entry, ...duplicates].every((each) => each.previousRound)),
    duplicates: ifAny(duplicates.map((each) => each.id)),
    local,
    related: ifAny(item.related?.map((each) => each.id)),
    original_line: thread && originalLineOf(thread),
    addressed: ifTrue(finding.addressed && isItemAnswered(item)),
    resolved: ifTrue(entry.state === "resolved"),
    disputed: ifTrue(entry.state === "open" && thread?.resolved),
    noise: ifTrue(entry.state === "noise"),
    unsure: ifTrue(item.unsure && entry.state !== "noise"),
    dismissed: ifTrue(entry.state === "dismissed"),
    declined: declinedJson(item),
    for_person: ifTrue(item.forPerson && entry.state === "open"),
    url: full ? post.url : undefined,
    code_context: full && thread ? codeContext(thread, LEAD_IN) : undefined,
  };
}

function declinedJson({ declined }: Item): ItemJson["declined"] {
  return declined && { id: declined.id, body: lastAnswer(declined)?.text ?? "" };
}
