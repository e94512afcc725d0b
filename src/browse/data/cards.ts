import { compareText } from "../../base/text";
import type { Place } from "../../diff/place";
import type { Feedback } from "../../feedback/collect";
import { type Entry, isAnswered } from "../../feedback/entry";
import type { Finding, Severity } from "../../feedback/finding";
import { byUrgency, withUnsureLast } from "../../feedback/order";
import { type Item, select } from "../../feedback/select";
import { isBot } from "../../feedback/thread-entry";
import { withSuggestionInPlace } from "../../markdown/display";
import { gist } from "../../markdown/gist";
import { readSuggestions } from "../../markdown/suggestion";
import { paragraphs } from "../../posting/draft/comment-text";
import type { Post } from "../../pull/post";
import { isInDraft } from "../../pull/post";
import type { Thread } from "../../pull/thread";
import { originalLineOf } from "../../pull/thread";
import { Withheld } from "../../trust/gate";
import { buriedSuggestion } from "./buried-suggestion";

export interface CardComment {
  id: string;
  author: string;
  at: string;
  /** Markdown, without a bot's boilerplate. */
  body: string;
  /** The text as posted. */
  source: string;
  isOwn: boolean;
  /** It is in the viewer's draft. */
  pending?: boolean;
  url?: string;
  /** Those given since the screen was opened. */
  reactions?: string[];
}

/**
 * One box on the screen: a thread, a finding inside a review's body, or a comment in the conversation.
 * Its lines are the head's, so it has none when it is outdated.
 */
export interface Card extends Partial<Place> {
  id: string;
  isThread: boolean;
  state: "open" | "answered" | "resolved" | "dismissed" | "noise" | "draft";
  /** GitHub's own flag. A resolved thread is still `open` while an objection in it has no answer. */
  isResolved?: boolean;
  severity?: Severity;
  /** The line at the earlier commit that it was made on, when it has none at the head. */
  originalLine?: number;
  comments: CardComment[];
  /** What is left out, or known from elsewhere. */
  notes: string[];
  /** Absent for a draft. */
  entry?: Entry;
  /** The item of `feedback list` that it is, or is a duplicate in. */
  item?: Item;
  /** The card that stands for it, when both are open and say the same. */
  repeats?: Card;
}

/** An answered thread still waits for somebody to resolve it. */
export function isOpen({ state, isThread }: Card): boolean {
  return state === "open" || (state === "answered" && isThread);
}

export function isOpenItem(card: Card): boolean {
  return isOpen(card) && !card.repeats;
}

/** Of an item's open cards, the one that `feedback list` shows stands for the others. Once it is closed, the next does. */
export function markRepeats(cards: readonly Card[]): void {
  for (const card of cards) card.repeats = undefined;
  for (const [item, same] of Map.groupBy(cards.filter(isOpen), (card) => card.item)) {
    const lead = same.find(({ entry }) => entry === item?.entry) ?? same[0];
    for (const card of item ? same : []) if (card !== lead) card.repeats = lead;
  }
}

export function countItems(cards: readonly Card[]): { open: number; unanswered: number } {
  // Whoever wrote last is waiting for somebody else.
  const waiting = cards.filter(({ state, comments }) => state === "open" && !comments.at(-1)?.isOwn);
  const unanswered = new Set(waiting.map((card) => card.repeats ?? card));
  return { open: cards.filter(isOpenItem).length, unanswered: unanswered.size };
}

/** The open items in the order of `feedback list`, with what has been answered here since. */
export function inListOrder(cards: readonly Card[], gone?: ReadonlySet<string>): Card[] {
  const open = cards.filter(isOpenItem);
  const byItem = new Map<Item, Card>(
    open.flatMap((card) =>
      card.item ? [[{ ...card.item, gone: card.state === "answered" || gone?.has(card.id) }, card] as const] : [],
    ),
  );
  const listed = withUnsureLast([...byItem.keys()].sort(byUrgency)).flatMap((item) => byItem.get(item) ?? []);
  return [...listed, ...open.filter(({ item }) => !item)];
}

export function titleOf({ entry, comments: [first] }: Card): string {
  return (entry?.bot && entry.finding.title) || gist(first?.body ?? "");
}

/** The replacement lines that can be applied: a finding's, or those of a thread's latest published suggestion. */
export function suggestionOf({ isThread, comments, entry }: Card): string | undefined {
  if (!isThread) return entry && buriedSuggestion(entry)?.row.suggestion;
  const published = comments.filter(({ pending }) => !pending);
  return published
    .flatMap(({ source }) => readSuggestions(source).slice(0, 1))
    .at(-1)
    ?.join("\n");
}

export function draftReviewIn({ reviews }: Feedback): string | undefined {
  return reviews.find(({ pending, byViewer }) => pending && byViewer)?.id;
}

/** Every thread, then every other finding and comment, oldest first. A finding that was made twice has one card. */
export function cardsOf(feedback: Feedback): Card[] {
  const entries = new Map(feedback.entries.map((entry) => [entry.id, entry]));
  const draftId = draftReviewIn(feedback);
  const threads = feedback.threads.flatMap((thread) => threadCard(thread, entries.get(thread.id), draftId) ?? []);
  const { items } = select(feedback, { all: true });
  const itemOf = new Map(items.flatMap((item) => [item.entry, ...item.duplicates].map(({ id }) => [id, item])));
  const others = items
    .filter(({ entry }) => !entry.thread && !(entry.state === "noise" && entry.finding.path))
    .sort((a, b) => compareText(a.entry.at, b.entry.at));
  return [...threads, ...others.map(postCard)].map((card) => Object.assign(card, { item: itemOf.get(card.id) }));
}

function threadCard(thread: Thread, entry: Entry | undefined, draftId: string | undefined): Card | undefined {
  const withheld = new Withheld();
  const live = thread.posts.filter((post) => !post.pending || isInDraft(post, draftId));
  const trusted = live.filter(withheld.admit);
  const shown = trusted.filter((comment) => !comment.hidden || comment.byViewer || comment === live[0]);
  if (!shown[0]) return undefined;
  const hidden = trusted.length - shown.length;
  return {
    id: thread.id,
    isThread: true,
    state: entry ? stateOf(entry) : "draft",
    isResolved: thread.resolved,
    severity: entry?.finding.severity,
    ...thread.place,
    originalLine: originalLineOf(thread),
    // Any line that GitHub still gives an outdated thread holds other code.
    ...(thread.outdated && { line: undefined, startLine: undefined }),
    comments: shown.map((comment) => commentOf(comment, cleanBody(comment, entry))),
    notes: [withheld.notice ?? [], hidden > 0 ? `${hidden} hidden on GitHub.` : []].flat(),
    entry,
  };
}

function postCard({ entry, duplicates, severity }: Item): Card {
  const { id, finding, post, previousRound, answer } = entry;
  const whole = id === post.id && (!entry.bot || !finding.body);
  const alsoBy = new Set(duplicates.map((other) => other.post.author));
  return {
    id,
    isThread: false,
    state: stateOf(entry),
    severity,
    path: finding.path,
    ...(previousRound ? { originalLine: finding.line } : { line: finding.line, startLine: finding.startLine }),
    comments: [{ ...commentOf(post, whole ? post.body : findingText(finding, post)), at: entry.at }],
    notes: [
      alsoBy.size > 0 ? `Also raised by ${[...alsoBy].join(", ")}.` : [],
      answer?.text ? `Answered: ${answer.text}` : [],
    ].flat(),
    entry,
  };
}

function stateOf(entry: Entry): Card["state"] {
  return entry.state === "open" && isAnswered(entry) ? "answered" : entry.state;
}

function commentOf(post: Post, body: string): CardComment {
  return {
    id: post.id,
    author: post.author,
    at: post.createdAt,
    body,
    source: post.body,
    isOwn: post.byViewer,
    pending: post.pending,
    url: post.url,
  };
}

function cleanBody(comment: Post, entry: Entry | undefined): string {
  if (!entry || !isBot(comment)) return comment.body;
  if (comment === entry.post) return findingText(entry.finding, comment) || comment.body;
  const cleaned = entry.replies.find((reply) => reply.comment === comment)?.body;
  const suggestion = readSuggestions(comment.body)[0]?.join("\n");
  if (!cleaned) return comment.body;
  return suggestion === undefined ? cleaned : withSuggestionInPlace(cleaned, suggestion, comment.body);
}

function findingText({ title, body = "", suggestion }: Finding, post: Post): string {
  const plain = (text: string): string => text.replace(/[`*_…]/g, "");
  const repeatsBody = plain(body.slice(0, 200)).startsWith(plain(title).slice(0, 30));
  return paragraphs(
    repeatsBody ? undefined : `**${title}**`,
    suggestion === undefined ? body : withSuggestionInPlace(body, suggestion, post.body),
  );
}
