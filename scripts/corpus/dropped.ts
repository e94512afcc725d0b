// Which sentences of a post stand in none of its items. It shares no pattern with the reader, so it can disagree.

import type { Finding } from "../../src/feedback/finding";

const wordsIn = (text: string): string[] =>
  text
    .replace(/&#?\w{2,6};/g, " ")
    .toLowerCase()
    .match(/\p{L}[\p{L}\p{N}]*/gu) ?? [];

/** The visible sentences of a post that have at least three words. Code in fences counts line by line. */
export function sentencesOfPost(body: string): string[] {
  return body
    .replace(/<!--[\s\S]*?-->/g, "")
    .replace(/!\[[^\]]*\]\([^)]*\)|https?:\/\/[^\s)"'>]+/g, " ")
    .replace(/<\/?(?:t[dhr]|br|li|p|summary|details|h\d)\b[^<>]*>/g, "\n")
    .replace(/<\/?[a-z][a-z\d]*(?:\s[^<>]*)?\/?>/g, " ")
    .split(/[\n|]|(?<=[.!?:]\**)\s/)
    .filter((sentence) => wordsIn(sentence).length >= 3);
}

/** A sentence stands in an item when that one item has all of its words. */
export function droppedSentences(body: string, items: readonly Finding[]): string[] {
  const said = items.map(({ title, body, marker, severity, path, prompt, suggestion }) => {
    const text = [title, body, marker, severity, path, prompt, suggestion].join(" ");
    return new Set(wordsIn(text));
  });
  return sentencesOfPost(body).filter((sentence) => {
    const words = wordsIn(sentence);
    return !said.some((item) => words.every((word) => item.has(word)));
  });
}
