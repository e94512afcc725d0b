import { showInline } from "../../base/controls";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { toLf } from "../../base/text";
import { withoutEscapes } from "../../markdown/inert";
import { withoutSuggestions, withSuggestion } from "../draft/comment-text";
import type { Placed } from "../lines/place-entry";
import { keyMarker, markersIn } from "../markers";
import { movedText } from "../moved";
import type { Policy } from "../policy";
import type { Earlier } from "./earlier";

/** Gives the earlier comments on an entry's file that have its key, or without one its words. */
export function finderByWords(all: readonly Earlier[], policy: Policy): (placed: Placed) => readonly Earlier[] {
  const byPath = Map.groupBy(all, ({ about, renamedTo }) => renamedTo ?? about.path);
  // Entries with the same file and words share one answer, so that a report of one repeated message stays cheap.
  const found = new Map<string, Earlier[]>();
  return (placed) => {
    const { file, entry } = placed;
    const paths = unique([file?.path, file?.previousPath, entry.path, showInline(entry.path ?? "")]);
    const { sought, isIn } = entry.key === undefined ? wordsOf(placed, policy) : keyOf(entry.key);
    const identity = JSON.stringify([paths, sought]);
    if (!found.has(identity)) found.set(identity, paths.flatMap((path) => byPath.get(path ?? "") ?? []).filter(isIn));
    return found.get(identity) ?? [];
  };
}

/** For an entry that was found by its key: whether the wording is the same too. */
export function isWordedAlike({ entry }: Placed, earlier: Earlier): boolean {
  return entry.key === undefined || message(earlier).startsWith(messageIn(entry.body));
}

interface WordSearch {
  sought: unknown;
  isIn(earlier: Earlier): boolean;
}

function keyOf(key: string): WordSearch {
  const marker = keyMarker(key);
  return { sought: marker, isIn: (earlier) => markers(earlier).includes(marker) };
}

function wordsOf(placed: Placed, { knownBy }: Policy): WordSearch {
  const { body, suggestion, unindented } = placed.entry;
  if (knownBy === "message" && body) {
    const sought = messageIn(body);
    return { sought, isIn: (earlier) => message(earlier).startsWith(sought) };
  }
  // Its suggestion stands as one or as plain code, depending on where it could be put.
  const forms = [placed.text, movedText(placed), withSuggestion(body, suggestion)].map((text) =>
    withoutSuggestions(toLf(unindented ? withoutIndentation(text) : text).trim()),
  );
  return {
    sought: [forms, unindented],
    isIn(earlier): boolean {
      const words = unindented ? unindentedWords(earlier) : plainWords(earlier);
      return forms.some((form) => words === form || (!earlier.thread && words.startsWith(`${form}\n\n`)));
    },
  };
}

/** The lines that a linter's message mentions shift with every push, and releases differ in how they escape it. */
export function messageIn(text: string): string {
  return withoutEscapes(`${toLf(text).replace(/\b(lines?|columns?|col)[ :]+\d+(?:[-:]\d+)?/gi, "$1")}\n\n`);
}

function withoutIndentation(text: string): string {
  return text.replace(/^[ \t]+/gm, "");
}

const markers = perObject(({ words }: Earlier) => markersIn(words));
const message = perObject(({ words }: Earlier) => messageIn(words));
const plainWords = perObject(({ words }: Earlier) => withoutSuggestions(words));
const unindentedWords = perObject((earlier: Earlier) => withoutIndentation(plainWords(earlier)));
