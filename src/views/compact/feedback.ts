import { unique } from "../../base/lists";
import type { Refs } from "../../base/ref";
import { clip, plural, shortSha } from "../../base/text";
import type { Feedback } from "../../feedback/collect";
import type { ItemJson } from "../../feedback/items";
import type { FeedbackList } from "../../feedback/list";
import { condense } from "../../markdown/condense";
import { gist, plainLine } from "../../markdown/gist";
import { present } from "../../output/blocks";
import {
  type CompactEntry,
  type CompactPage,
  itemLine,
  note,
  pathLine,
  quoted,
  unlessOverBudget,
} from "../../output/compact";
import type { Post } from "../../pull/post";
import { isOwn } from "../../pull/post";
import type { Verified } from "../../status/verify";
import { movedNote, omittedCounts, otherPlaces, stateOf, toAnswer } from "../feedback";
import { codeLines, linesLabel } from "./threads";

const LONGEST_OPENING = 240;
const LONGEST_REMINDER = 70;
const LONGEST_GIST = 110;
const MOST_TEXT_IN_FULL = 10_000;

export function compactList(
  { pr, items, omitted, untrusted_authors }: FeedbackList,
  label: string,
  { refs, entries }: Feedback,
  isWhole = false,
): CompactPage {
  const posts = new Map(entries.map(({ id, post }) => [id, post]));
  const untrusted = omitted?.untrusted && `${omitted.untrusted} untrusted (${untrusted_authors?.join(", ")})`;
  const counts = present([...omittedCounts(omitted), untrusted || undefined]).join(", ");
  const facts = present([label, pr.state?.toLowerCase(), `head ${shortSha(pr.head)}`]).join(" ");
  return {
    head: `${facts}: ${plural(items.length, "item")}${toAnswer(items)}${counts && `; not shown: ${counts}`}`,
    entries: items.map((item) => listEntry(item, refs, posts, isWhole)),
    foot: `${items.some(({ related }) => related) ? "Like items stand together, whatever their severity. " : ""}In full, with [code] and fixes: gh prr feedback view REF --pr ${label}. Resolved and noise: --all. To answer: gh prr feedback plan.${items.some(({ unsure, dismissed }) => unsure && !dismissed) ? " If an unsure one asks for nothing: gh prr feedback dismiss REF." : ""}`,
  };
}

/** What an agent is to answer next. While it is short, a bot's code and fix cost less than a second call for them. */
export function compactToAnswer(list: FeedbackList, label: string, feedback: Feedback): CompactPage {
  const items = list.items.filter(({ answered }) => !answered);
  const sure = items.filter(({ unsure }) => !unsure);
  const size = sure.reduce((sum, { body = "", suggestion = "" }) => sum + body.length + suggestion.length, 0);
  if (size > MOST_TEXT_IN_FULL) return compactList({ ...list, items }, label, feedback);
  const unsure = `An unsure one may be shortened: gh prr feedback view REF --pr ${label}. If it asks for nothing, dismiss it.`;
  return {
    ...compactList({ ...list, items }, label, feedback, true),
    whole: true,
    foot: sure.length < items.length ? unsure : "These are in full.",
  };
}

/** The tool cannot tell an answer from an objection, so the caller gets the words. */
export function compactAssumed(ids: readonly string[], { entries, refs }: Feedback): CompactPage {
  const assumed = entries.filter(({ id }) => ids.includes(id));
  return {
    head: "These count as answered because the last word is under your login. If that asks for something, act on it and answer.",
    entries: assumed.map(({ id, finding: { path, line, title }, post, answer }) => ({
      group: path && pathLine(path),
      lines: () => [
        itemLine(refs.of(id), [line?.toString(), post.author], [], title),
        ...labelled("your login replied:", answer?.text, LONGEST_OPENING * 2),
      ],
    })),
    foot: "",
  };
}

export function compactVerified(verified: Verified, label: string, refs: Refs): CompactPage {
  const { ok, items, checks = [], checks_state, flagged, missing, conflict, omitted } = verified;
  const facts = [
    `${plural(items.length, "item")} to answer`,
    flagged && `flagged for a person: ${flagged.map((id) => refs.of(id)).join(" ")}`,
    verified.assumed_answered &&
      `only assumed to be answered: ${verified.assumed_answered.map((id) => refs.of(id)).join(" ")}`,
    checks_state && `checks ${checks_state}`,
    ...checks.map(({ name, state }) => `${state}: ${name}`),
    missing && `required, but not started: ${missing.join(", ")}`,
    conflict && "a conflict keeps checks from starting",
    omitted && `not shown: ${omitted.untrusted} untrusted`,
  ];
  return {
    head: `${label} ${ok ? "ok" : "not done"}: ${present(facts).join("; ")}`,
    entries: items.map(({ id, severity, title }) => ({
      lines: () => [itemLine(refs.of(id), [severity ?? "unrated"], [], clip(title, LONGEST_REMINDER))],
    })),
    foot: items.length > 0 ? `In full: gh prr feedback view REF --pr ${label}.` : "",
  };
}

export function compactItems(items: readonly ItemJson[], label: string, refs: Refs): CompactPage {
  const entries = items.map(
    (item): CompactEntry => ({
      group: groupOf(item),
      lines: (longest) => [
        headLine(item, refs, [item.author], item.title),
        item.url && note(item.url),
        ...codeLines(item, longest),
        ...labelled("says:", item.body, longest),
        ...labelled("suggests:", item.suggestion === "" ? "(delete the lines)" : item.suggestion, longest),
        ...labelled("prompt for agents:", item.prompt, longest),
        ...(item.replies ?? []).flatMap(({ author, body }) => labelled(`${author} replied:`, body, longest)),
      ],
    }),
  );
  const foot = "As posted: --raw. Prompts: --prompts. To answer: gh prr feedback plan.";
  return { head: `${label}: ${plural(items.length, "item")}`, entries, foot, whole: true };
}

function listEntry(whole: ItemJson, refs: Refs, posts: ReadonlyMap<string, Post>, isWhole: boolean): CompactEntry {
  // Related items print together, so the likeliest is enough.
  const item = { ...whole, related: whole.related?.slice(0, 1) };
  const by = unique([item.author, ...(item.duplicates ?? []).flatMap((id) => posts.get(id)?.author ?? [])]);
  const [group, { declined }] = [groupOf(item), item];
  if (item.answered || item.addressed || item.noise || item.dismissed)
    return { group, lines: () => [headLine(item, refs, by, item.title)] };
  const post = posts.get(item.id);
  if (item.unsure && (item.bot || (post && isOwn(post)))) return { group, lines: () => inBrief(item, refs, by) };
  const keepsCode = isWhole || !item.bot;
  const { title, rest } = withoutRepetition(item.title, condense(item.body ?? "", keepsCode));
  // A person's suggestion is often all that they say.
  const suggestion = keepsCode ? item.suggestion : undefined;
  const replies = (item.replies ?? []).map(({ author, body }) => ({ author, body: condense(body, true) }));
  return {
    group,
    // A person's request may stand anywhere in their post.
    lines: (longest) => [
      headLine(item, refs, by, title),
      ...quoted(rest, item.bot ? longest : unlessOverBudget(longest)),
      ...labelled("suggests:", suggestion, unlessOverBudget(longest)),
      ...labelled("prompt for agents:", item.prompt, longest),
      ...replies.flatMap(({ author, body }) => labelled(`${author} replied:`, body, unlessOverBudget(longest))),
      declined && note(`repeats ${refs.of(declined.id)}, answered: ${gist(declined.body, LONGEST_OPENING)}`),
    ],
  };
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

function groupOf({ path }: ItemJson): string {
  return path === undefined ? "(no file)" : pathLine(path);
}

function headLine(item: ItemJson, refs: Refs, authors: readonly string[], title: string): string {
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

function labelled(label: string, text: string | undefined, longest: number): string[] {
  return text ? [note(label), ...quoted(text, longest)] : [];
}

/** A title is often only the body's opening words. Then the first sentence is the title, and is not printed twice. */
function withoutRepetition(title: string, body: string): { title: string; rest: string } {
  const opening = body.slice(0, LONGEST_OPENING).split("\n", 1)[0] ?? "";
  if (!plainLine(opening).startsWith(title.replace(/…$/, "").slice(0, 60))) return { title, rest: body };
  const sentenceEnd = opening.search(/(?<=[^\s\d]{2}[.!?]) |(?<=。)/);
  const end =
    sentenceEnd > 0 ? sentenceEnd : opening.length < LONGEST_OPENING ? opening.length : opening.lastIndexOf(" ");
  return end > 0 ? { title: body.slice(0, end), rest: body.slice(end).trim() } : { title, rest: body };
}
