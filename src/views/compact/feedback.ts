import { unique } from "../../base/lists";
import type { Refs } from "../../base/ref";
import { clip, plural, shortSha } from "../../base/text";
import type { Feedback } from "../../feedback/collect";
import { lastAnswer } from "../../feedback/entry";
import type { ItemJson } from "../../feedback/items";
import type { FeedbackList } from "../../feedback/list";
import { nodesOf } from "../../github/selection";
import { condense } from "../../markdown/condense";
import { gist, plainLine } from "../../markdown/gist";
import { dropComments } from "../../markdown/html";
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

/** What is kept of bots' posts: their `prose`, their `code` and fixes too, or `all`, which adds their unsure posts. */
type Kept = "prose" | "code" | "all";

export function compactList(
  { pr, items, omitted, untrusted_authors }: FeedbackList,
  label: string,
  { refs, entries }: Feedback,
  kept?: Kept,
): CompactPage {
  const posts = new Map(entries.map(({ id, post }) => [id, post]));
  const untrusted = omitted?.untrusted && `${omitted.untrusted} untrusted (${untrusted_authors?.join(", ")})`;
  const counts = present([...omittedCounts(omitted), untrusted || undefined]).join(", ");
  const facts = present([label, pr.state?.toLowerCase(), `head ${shortSha(pr.head)}`]).join(" ");
  return {
    head: `${facts}: ${plural(items.length, "item")}${toAnswer(items)}${counts && `; not shown: ${counts}`}`,
    entries: items.map((item) => listEntry(item, refs, posts, kept)),
    foot: `${items.some(({ related }) => related) ? "Like items stand together, whatever their severity. " : ""}In full, with [code] and fixes: gh prr feedback view REF --pr ${label}. Resolved and noise: --all. To answer: gh prr feedback plan.${items.some(({ unsure, dismissed }) => unsure && !dismissed) ? " If an unsure one asks for nothing: gh prr feedback dismiss REF." : ""}`,
  };
}

/** What an agent is to answer next, in ever fewer words. A bot's code and fix cost less than a second call for them. */
export function compactToAnswer(list: FeedbackList, label: string, feedback: Feedback): CompactPage[] {
  const view = `gh prr feedback view REF --pr ${label}`;
  const dismiss = list.items.some(({ unsure }) => unsure) ? " If an unsure one asks for nothing, dismiss it." : "";
  const page = (kept: Kept, foot: string): CompactPage => {
    const { head, entries } = compactList(list, label, feedback, kept);
    return { head, entries, whole: kept !== "prose", foot: foot + dismiss };
  };
  return [
    page("all", "These are in full."),
    page("code", `These are in full, but for bots' unsure posts: ${view}.`),
    page("prose", `In full, with [code] and fixes: ${view}.`),
  ];
}

/** The tool cannot tell an answer from an objection, so the caller gets the words: all of them, or else the last. */
export function compactAssumed(items: readonly ItemJson[], { refs }: Feedback): CompactPage[] {
  const page = (isWhole: boolean): CompactPage => ({
    head: "These count as answered because the last word is under your login. If that asks for something, act on it and answer.",
    entries: items.map((item) => {
      const { title, rest } = withoutRepetition(item.title, condense(item.body ?? "", true));
      const replies = (item.replies ?? []).slice(isWhole ? 0 : -1);
      return {
        group: groupOf(item),
        lines: (longest) => [
          headLine(item, refs, [item.author], title),
          ...quoted(isWhole ? rest : "", longest),
          ...replies.flatMap(({ author, body }) =>
            labelled(`${author} replied:`, body, isWhole ? longest : LONGEST_OPENING * 2),
          ),
        ],
      };
    }),
    foot: "",
    rest: "Their ids are in the JSON status, as feedback.assumed_answered.",
  });
  return [page(true), page(false)];
}

/** The answers since the head was made, as GitHub has them, so that the caller need not read them back. */
export function compactAnswered({ data, entries, comments, refs }: Feedback): CompactPage {
  const since = nodesOf(data.tip)[0]?.commit.committedDate ?? "";
  const commentAt = new Map(comments.map((comment) => [comment.url, comment]));
  const answered = entries.flatMap((entry) => {
    const answer = lastAnswer(entry);
    return answer && answer.at >= since ? { entry, answer, comment: commentAt.get(answer.url) } : [];
  });
  const rows = answered.map(({ entry: { id, post, state, thread }, answer, comment }) => {
    const where = comment ? "in the comment below" : thread ? "in its thread" : "in its duplicate's thread";
    return {
      lines: () => [
        note(`${refs.of(id)} ${post.author}: ${answer.action}, ${where}${state === "resolved" ? ", resolved" : ""}`),
      ],
    };
  });
  const posted = unique(answered.flatMap(({ comment }) => comment ?? [])).map(({ url, body }) => ({
    lines: (longest: number) => labelled(`${url} reads:`, condense(dropComments(body), true), longest),
  }));
  return {
    head: `Published since the head was made, as read back from GitHub: ${plural(answered.length, "answer")}`,
    entries: [...rows, ...posted],
    foot: "",
    rest: "See: gh prr feedback summary.",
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

function listEntry(whole: ItemJson, refs: Refs, posts: ReadonlyMap<string, Post>, kept?: Kept): CompactEntry {
  // Related items print together, so the likeliest is enough.
  const item = { ...whole, related: whole.related?.slice(0, 1) };
  const by = unique([item.author, ...(item.duplicates ?? []).flatMap((id) => posts.get(id)?.author ?? [])]);
  const [group, { declined }] = [groupOf(item), item];
  if (item.answered || item.addressed || item.noise || item.dismissed)
    return { group, lines: () => [headLine(item, refs, by, item.title)] };
  const post = posts.get(item.id);
  // Where the list is all that is read before answering, an owner's word to their agent is not cut.
  const isBrief = item.bot ? kept !== "all" : !kept && post && isOwn(post);
  const copies =
    kept && item.duplicates && note(`duplicates: [${item.duplicates.map((id) => refs.of(id)).join(", ")}]`);
  if (item.unsure && isBrief) return { group, lines: () => [...inBrief(item, refs, by), copies] };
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
