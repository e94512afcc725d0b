// How posts are sorted, and which of their sentences stand in no item.

import { botNamed } from "../../src/feedback/bots";
import { cleanBotText } from "../../src/feedback/bots/shared/clean";
import type { Finding, PostText } from "../../src/feedback/finding";
import { readPost } from "../../src/feedback/read-post";
import { CodeMask } from "../../src/markdown/code-mask";
import { readJsonLines } from "../lib/json-lines";
import { markdownTable } from "../lib/table";
import { type PostPointer, postOf } from "./labelled";

/** A line of held-out.jsonl. */
interface SortLabel extends PostPointer {
  /** It holds a request, an objection or a failed check of its own. */
  asks: boolean;
}

const wordsIn = (text: string): string[] =>
  text
    .replace(/&#?\w{2,6};/g, " ")
    .toLowerCase()
    .match(/\p{L}[\p{L}\p{N}]*/gu) ?? [];

/** The visible sentences that have at least three words. Code in fences counts line by line. */
function sentencesOfPost(body: string): string[] {
  return body
    .replace(/<!--[\s\S]*?-->/g, "")
    .replace(/!\[[^\]]*\]\([^)]*\)|https?:\/\/[^\s)"'>]+/g, " ")
    .replace(/<\/?(?:t[dhr]|br|li|p|summary|details|h\d)\b[^<>]*>/g, "\n")
    .replace(/<\/?[a-z][a-z\d]*(?:\s[^<>]*)?\/?>/g, " ")
    .split(/[\n|]|(?<=[.!?:]\**)\s/)
    .filter((sentence) => wordsIn(sentence).length >= 3);
}

/** Without what a known bot's file calls boilerplate. */
function ownWords({ author, body }: PostText): string {
  const bot = botNamed(author);
  const mask = new CodeMask();
  return bot ? mask.show(cleanBotText(mask.unquoteFolded(mask.hide(body)), mask, bot).prose) : body;
}

/** A sentence stands in an item when that one item has all of its words. */
function missingFrom(items: readonly Finding[], sentences: readonly string[]): string[] {
  const said = items.map(
    ({ title, body, marker, severity, path, prompt, suggestion }) =>
      new Set(wordsIn([title, body, marker, severity, path, prompt, suggestion].join(" "))),
  );
  return sentences.filter((sentence) => !said.some((item) => wordsIn(sentence).every((word) => item.has(word))));
}

/** The sentences in no item are printed, since only a reader can tell praise and boilerplate among them. */
export function sortingReport(labels: string, files: string): string {
  const posts = readJsonLines<SortLabel>(labels).map((label, index) => {
    const { user, body, state } = postOf(label, files, index);
    const post = { kind: label.kind, author: user.login, bot: label.author !== "human", body, reviewState: state };
    const { findings, noise } = readPost(post);
    const sentences = findings.length > 0 ? sentencesOfPost(ownWords(post)) : [];
    const sort = findings.length === 0 ? "noise" : findings.every(({ unsure }) => unsure) ? "unsure" : "feedback";
    return { ...label, index, sort, sentences, missing: missingFrom([...findings, ...noise], sentences) };
  });
  const rows = [true, false].map((asks) => [
    asks ? "Asks for something" : "Asks for nothing",
    ...["feedback", "unsure", "noise"].map((sort) =>
      String(posts.filter((post) => post.asks === asks && post.sort === sort).length),
    ),
  ]);
  const wrong = posts.filter(({ asks, sort }) => sort === (asks ? "noise" : "feedback"));
  const missing = posts.flatMap(({ index, missing }) => missing.map((each) => `- line ${index + 1}: ${each.trim()}`));
  return [
    markdownTable(["Labelled", "Feedback", "Unsure", "Noise"], rows),
    `Sorted wrongly, by line: ${wrong.map(({ index }) => index + 1).join(", ") || "none"}`,
    `Sentences in no item: ${missing.length} of ${posts.flatMap(({ sentences }) => sentences).length}`,
    missing.join("\n"),
  ].join("\n\n");
}
