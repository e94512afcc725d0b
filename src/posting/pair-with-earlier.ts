import { mapInterruptibly } from "../base/interruptible";
import { minBy, unique } from "../base/lists";
import { perObject } from "../base/memo";
import { toLf } from "../base/text";
import { findOccurrences, squeeze } from "../diff/match";
import type { FileDiff, Row } from "../diff/model";
import { shownSide } from "../diff/sides";
import { withoutEscapes } from "../markdown/inert";
import { withoutSuggestions, withSuggestion } from "./draft/comment-text";
import { type Earlier, isOnFile, keyMarker } from "./earlier";
import type { ReviewDocument } from "./formats/document";
import { leadOf, movedText } from "./moved";
import type { Placed } from "./place-entry";

type Kind = ReviewDocument["kind"];

/** The viewer's threads on one file that say the same as an entry. */
interface Alike {
  /** Those not yet paired. */
  threads: readonly Earlier[];
  /** The lines that any of them was first put on, as `RIGHT 12`. */
  firstLines: ReadonlySet<string>;
}

/** Says whether `thread` is the entry's. */
type Test = (placed: Placed, thread: Earlier, alike: Alike, kind: Kind) => boolean;

/**
 * Pairs entries with the threads that an earlier run made of them, from what GitHub holds and nothing else.
 * Each thread answers for one entry, so the same words on other code are still new. Surer signs are tried first.
 */
export async function pairWithEarlier(
  signal: AbortSignal,
  entries: readonly Placed[],
  threads: readonly Earlier[],
  { kind, numbersMayBeStale }: { kind: Kind; numbersMayBeStale: boolean },
): Promise<Map<Placed, Earlier>> {
  const pairs = new Map<Placed, Earlier>();
  if (threads.length === 0) return pairs;
  const candidates = await mapInterruptibly(signal, entries, finderOfAlike(threads, kind));
  const taken = new Set<Earlier>();
  for (const test of [samePlace, sameCode, editedTwice, ...(numbersMayBeStale ? [staleNumber] : []), movedAside]) {
    await mapInterruptibly(signal, entries, (placed, index) => {
      const alike = candidates[index];
      if (!alike || pairs.has(placed)) return;
      const line = placed.anchor?.line ?? placed.entry.line ?? 0;
      alike.threads = alike.threads.filter((thread) => !taken.has(thread));
      const fitting = alike.threads.filter((thread) => test(placed, thread, alike, kind));
      const thread = minBy(fitting, ({ firstLine = 0 }) => Math.abs(firstLine - line));
      if (thread) pairs.set(placed, thread);
      if (thread) taken.add(thread);
    });
  }
  return pairs;
}

/** The pairing rests on numbers that a push has made stale, so it is only the likelier reading. */
export function isOnOtherCode({ anchor, entry }: Placed, thread: Earlier): boolean {
  const code = lastLine(thread.code);
  return anchor !== undefined && code !== undefined && code !== lastLine(anchor.rows) && code !== writtenCode(entry);
}

/** A linter's fix, and the lines that its message mentions, may differ while the finding does not. */
function findingIn(text: string): string {
  return withoutEscapes(`${toLf(text).replace(/\b(lines?|columns?|col)[ :]+\d+(?:[-:]\d+)?/gi, "$1")}\n\n`);
}

function withoutIndentation(text: string): string {
  return text.replace(/^[ \t]+/gm, "");
}

/** Entries with the same file and words share one answer, so that a report of one repeated message stays cheap. */
function finderOfAlike(threads: readonly Earlier[], kind: Kind): (placed: Placed) => Alike {
  const byPath = Map.groupBy(threads, (thread) => thread.path);
  const finding = perObject(({ words }: Earlier) => findingIn(words));
  const found = new Map<string, Alike>();
  return (placed) => {
    const { file, entry } = placed;
    const { key, body, suggestion, unindented } = entry;
    const paths = unique([file?.path ?? entry.path, file?.previousPath]);
    const own = kind === "linter" && body ? findingIn(body) : undefined;
    const texts = own ? [] : [placed.text, movedText(placed), withSuggestion(body, suggestion)];
    const forms = texts.map((text) => withoutSuggestions(toLf(unindented ? withoutIndentation(text) : text).trim()));
    const marker = key === undefined ? undefined : keyMarker(key);
    const says = (thread: Earlier): boolean => {
      if (marker) return thread.words.includes(marker);
      if (own) return finding(thread).startsWith(own);
      return forms.includes(unindented ? unindentedWords(thread) : plainWords(thread));
    };
    const identity = JSON.stringify([paths, marker ?? own ?? forms, unindented]);
    const alike = found.get(identity) ?? alikeOf(paths.flatMap((path) => byPath.get(path ?? "") ?? []).filter(says));
    found.set(identity, alike);
    return alike;
  };
}

function alikeOf(threads: Earlier[]): Alike {
  return { threads, firstLines: new Set(threads.map(({ side, firstLine }) => `${side} ${firstLine}`)) };
}

const plainWords = perObject(({ words }: Earlier) => withoutSuggestions(words));
const unindentedWords = perObject((thread: Earlier) => withoutIndentation(plainWords(thread)));
const lastLine = perObject((rows: readonly Row[]) => (rows.length > 0 ? squeeze(rows.at(-1)?.text ?? "") : undefined));
const shownTexts = perObject(
  (file: FileDiff) => new Set(shownSide(file, "RIGHT").rows.map(({ text }) => squeeze(text))),
);
const writtenCode = perObject(({ written }: Placed["entry"]) => written?.code && squeeze(written.code));

/** GitHub moves a thread along with its code, so this also finds most threads after a push. */
const samePlace: Test = (placed, thread) => {
  if (isOnFile(thread)) return thread.lead === leadOf(placed);
  const { anchor } = placed;
  if (!anchor || anchor.line !== thread.line || anchor.side !== thread.side) return false;
  return thread.code.length === 0 || lastLine(anchor.rows) === lastLine(thread.code);
};

/** For a thread that GitHub lost track of: its code is what the entry is on now, or was written on. */
const sameCode: Test = ({ anchor, file, entry }, thread) => {
  const code = lastLine(thread.code);
  const onIt = anchor !== undefined && anchor.side === thread.side && lastLine(anchor.rows) === code;
  if (!file || code === undefined || !(onIt || writtenCode(entry) === code)) return false;
  const underThread = shownSide(file, thread.side ?? "RIGHT").lines.get(thread.line ?? 0);
  return underThread === undefined || squeeze(underThread) !== code;
};

/** The entry's code was edited before it was posted, and again since, which has put its thread out of date. */
const editedTwice: Test = ({ entry }, thread) =>
  entry.fit === "edited" && !isOnFile(thread) && thread.line === undefined;

/** The same review file, posted again after a push: its number or quotation now points elsewhere, or nowhere. */
const staleNumber: Test = ({ entry, anchor, file }, thread, { firstLines }, kind) => {
  if (isOnFile(thread) || (entry.written && anchor)) return false;
  if (entry.match !== undefined) return wasQuoted(entry.match, entry.line, anchor?.line, thread);
  const sides = entry.side ? [entry.side] : ["LEFT", "RIGHT"];
  const numbers = [entry.line, entry.fix?.startLine].filter((line) => line !== undefined);
  if (!sides.some((side) => numbers.some((line) => firstLines.has(`${side} ${line}`)))) return false;
  // If the thread's code is no longer in the diff, it was fixed, and a linter's finding on that line is a new one.
  return kind === "written" || (file !== undefined && shownTexts(file).has(lastLine(thread.code) ?? "\n"));
};

/** `near` is the entry's hint among several occurrences, and `now` the line that its quotation fits today. */
function wasQuoted(quote: string, near: number | undefined, now: number | undefined, thread: Earlier): boolean {
  if (findOccurrences([{ header: "", rows: thread.code }], quote).length === 0) return false;
  if (now === undefined) return true;
  const { firstLine = 0 } = thread;
  return thread.line !== firstLine && (near === undefined || Math.abs(firstLine - near) <= Math.abs(now - near));
}

/** A comment outside the diff has only its words to go by, when its number shifts from push to push. */
const movedAside: Test = ({ error, entry }, thread, _, kind) =>
  error !== undefined && thread.lead !== undefined && (kind === "linter" || entry.written !== undefined);
