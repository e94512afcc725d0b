import { unique } from "../../base/lists";
import type { Refs } from "../../base/ref";
import { clip } from "../../base/text";
import type { Entry } from "../../feedback/entry";
import type { ItemJson } from "../../feedback/items";
import { isOpenOnlyForBot } from "../../feedback/thread-entry";
import { condense } from "../../markdown/condense";
import { gist, plainLine } from "../../markdown/gist";
import { type CompactEntry, itemLine, note, pathLine, quoted, unlessOverBudget } from "../../output/compact";
import { isOwn } from "../../pull/post";
import { movedNote, otherPlaces, stateOf } from "../feedback";
import { linesLabel } from "./threads";

const LONGEST_OPENING = 240;
export const LONGEST_REMINDER = 70;
const LONGEST_GIST = 110;
const LONGEST_UNSURE = 700;

/** What is kept of bots' posts: their `prose`, their `code` and fixes too, or `all`, which adds their unsure posts. */
export type Kept = "prose" | "code" | "all";

export function listEntry(whole: ItemJson, refs: Refs, byId: ReadonlyMap<string, Entry>, kept?: Kept): CompactEntry {
  // Related items print together, so the likeliest is enough.
  const item = { ...whole, related: whole.related?.slice(0, 1) };
  const by = unique([item.author, ...(item.duplicates ?? []).flatMap((id) => byId.get(id)?.post.author ?? [])]);
  const [group, { declined }] = [groupOf(item), item];
  if (item.answered || item.addressed || item.noise || item.dismissed)
    return { group, lines: () => [headLine(item, refs, by, item.title)] };
  const entry = byId.get(item.id);
  const copies =
    kept && item.duplicates && note(`duplicates: [${item.duplicates.map((id) => refs.of(id)).join(", ")}]`);
  if (isBrief(item, entry, kept)) return { group, lines: () => [...inBrief(item, refs, by), copies] };
  if (kept && kept !== "all" && entry && isOpenOnlyForBot(entry)) {
    const title = `${clip(item.title, LONGEST_REMINDER)} (answered, but a bot has the last word)`;
    return { group, lines: (longest) => [headLine(item, refs, by, title), copies, ...lastReply(item, longest)] };
  }
  const keepsCode = kept === "code" || kept === "all" || !item.bot;
  const { title, rest } = withoutRepetition(item.title, condense(item.body ?? "", keepsCode));
  // A person's suggestion is often all that they say.
  const suggestion = keepsCode ? item.suggestion : undefined;
  const replies = (item.replies ?? []).map(({ author, body }) => ({ author, body: condense(body, true) }));
  return {
    group,
    // A person's request may stand anywhere in their post.
    lines: (longest) => [
      headLine(item, refs, by, title),
      copies,
      ...quoted(rest, item.bot ? longest : unlessOverBudget(longest)),
      ...labelled("suggests:", suggestion, unlessOverBudget(longest)),
      ...labelled("prompt for agents:", item.prompt, longest),
      ...replies.flatMap(({ author, body }) => labelled(`${author} replied:`, body, unlessOverBudget(longest))),
      declined && note(`repeats ${refs.of(declined.id)}, answered: ${gist(declined.body, LONGEST_OPENING)}`),
    ],
  };
}

/** Where the list is all that is read before answering, an owner's word to their agent is not cut. */
function isBrief({ unsure, bot, body = "" }: ItemJson, entry: Entry | undefined, kept?: Kept): boolean {
  if (!unsure || kept === "all") return false;
  if (!bot) return !kept && entry !== undefined && isOwn(entry.post);
  return kept !== "code" || body.length > LONGEST_UNSURE;
}

/** A bot's report or the caller's own post: enough to tell whether it is worth opening. */
function inBrief(item: ItemJson, refs: Refs, by: readonly string[]): string[] {
  const { title, body = "" } = item;
  const text = gist(body, LONGEST_OPENING * 2);
  const stem = title.replace(/…$/, "");
  const shown = clip(text.startsWith(stem) || text === "" ? text || title : `${title}: ${text}`, LONGEST_GIST);
  const cut = shown.endsWith("…") || body.trim().includes("\n");
  return [headLine(item, refs, by, cut ? `${shown} (of ${body.length} characters)` : shown)];
}

export function groupOf({ path }: ItemJson): string {
  return path === undefined ? "(no file)" : pathLine(path);
}

export function headLine(item: ItemJson, refs: Refs, authors: readonly string[], title: string): string {
  const { related } = item;
  const also = otherPlaces(item);
  const states = [
    stateOf(item),
    item.outdated && "outdated",
    movedNote(item),
    also && `also ${also.join(" ")}`,
    item.suggestion !== undefined && "has fix",
    related && `like ${related.map((id) => refs.of(id)).join(" ")}`,
  ];
  return itemLine(refs.of(item.id), [item.severity, linesLabel(item), authors.join(", ")], states, title);
}

export function labelled(label: string, text: string | undefined, longest: number): string[] {
  return text ? [note(label), ...quoted(text, longest)] : [];
}

/** A title is often only the body's opening words. Then the first sentence is the title, and is not printed twice. */
export function withoutRepetition(title: string, body: string): { title: string; rest: string } {
  const opening = body.slice(0, LONGEST_OPENING).split("\n", 1)[0] ?? "";
  if (!plainLine(opening).startsWith(title.replace(/…$/, "").slice(0, 60))) return { title, rest: body };
  const sentenceEnd = opening.search(/(?<=[^\s\d]{2}[.!?]) |(?<=。)/);
  const end =
    sentenceEnd > 0 ? sentenceEnd : opening.length < LONGEST_OPENING ? opening.length : opening.lastIndexOf(" ");
  return end > 0 ? { title: body.slice(0, end), rest: body.slice(end).trim() } : { title, rest: body };
}

function lastReply({ replies = [] }: ItemJson, longest: number): string[] {
  return replies.slice(-1).flatMap(({ author, body }) => labelled(`${author} replied:`, condense(body, true), longest));
}
