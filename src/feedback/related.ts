// Findings that are probably about one problem. A wrong link only sorts two items together, so this is far looser
// than the test for merging them.

import { unique } from "../base/lists";
import { CodeMask } from "../markdown/code-mask";
import type { Fence } from "../markdown/fences";
import { lineDistance, reviewIdOf } from "./duplicates";
import type { Entry } from "./entry";
import type { Finding } from "./finding";
import { isFiller } from "./similar";

/** A set of strings as their numbers in rising order, which compare many times faster. */
type Members = Uint32Array;

interface Features {
  entry: Entry;
  /** Runs of characters, which need no knowledge of the language. */
  grams: Members;
  titleGrams: Members;
  names: Members;
  /** Code that it quotes, of more than one word. */
  quotes: string[];
  /** The lines that it proposes to add. */
  code: Members;
}

/** How alike two texts must be: the further apart their places, the more. */
const NEEDED = { sameLines: 0.17, near: 0.26, sameFile: 0.36, unplaced: 0.36, elsewhere: 0.5 } as const;
/** Added when both quote the same code, and at most this many findings do. */
const RARE_QUOTE = { bonus: 0.25, quoters: 4 } as const;
const SAME_LINES = 3;
const NEAR_LINES = 10;
/** A file, a name or a title that more findings share than this is compared only among neighbours. */
const WINDOW = 25;
/** Ids are long, and a bot may make one remark in dozens of places. */
const MOST_RELATED = 3;
const LONGEST = 1200;

const NAME = /`[^`\n]{2,80}`|\b[A-Za-z][a-z\d]*(?:[A-Z_][A-Za-z\d]+)+\b/g;
const RUN =
  /[\p{sc=Han}\p{sc=Katakana}\p{sc=Hangul}ー]+|[^\P{L}\p{sc=Han}\p{sc=Katakana}\p{sc=Hiragana}\p{sc=Hangul}]+/gu;
/** Does what `RUN` does, much faster, in a text that has none of those scripts. */
const LETTERS = /\p{L}+/gu;
const MAY_PACK_WORDS = /[\u1100-\u11ff\u2e80-\ud7ff\ud840-\ud8bf\uf900-\ufaff\uff66-\uffdc]/;

/** For each entry that has any, the others that are probably about the same problem, likeliest first. */
export function findRelated(entries: readonly Entry[]): Map<Entry, Entry[]> {
  const real = entries.filter(({ state, post }) => state !== "noise" && post.body !== "");
  const numbers = new Map<string, number>();
  const all = real.length > 1 ? real.map((entry) => featuresOf(entry, numbers)) : [];
  const quoters = Map.groupBy(
    all.flatMap(({ quotes }) => quotes),
    (quote) => quote,
  );
  for (const one of all)
    one.quotes = one.quotes.filter((quote) => (quoters.get(quote)?.length ?? 0) <= RARE_QUOTE.quoters);
  const links = [...candidates(all)].flatMap(([one, other]) => {
    const margin = marginOf(one, other);
    if (margin < 0) return [];
    return [
      { from: one.entry, to: other.entry, margin },
      { from: other.entry, to: one.entry, margin },
    ];
  });
  const byEntry = Map.groupBy(
    links.sort((a, b) => b.margin - a.margin),
    ({ from }) => from,
  );
  return new Map([...byEntry].map(([entry, own]) => [entry, own.slice(0, MOST_RELATED).map(({ to }) => to)]));
}

/** Pairs that share a file, a name or a title, each once. */
function* candidates(all: readonly Features[]): Generator<[Features, Features]> {
  const earlier = new Map<string | number, Features[]>();
  const lastSharing = (key: string | number, one: Features, count: number): Features[] => {
    const sharing = earlier.get(key) ?? [];
    earlier.set(key, sharing);
    sharing.push(one);
    return sharing.slice(-count - 1, -1);
  };
  const line = ({ entry }: Features): number => entry.finding.line ?? entry.thread?.written.line ?? 0;
  for (const one of all.toSorted((a, b) => line(a) - line(b))) {
    const { path, title } = one.entry.finding;
    const others = new Set([
      ...lastSharing(`path ${path}`, one, WINDOW),
      ...[`title ${title}`, ...one.names, ...one.quotes].flatMap((key) => lastSharing(key, one, WINDOW / 5)),
    ]);
    for (const other of others) yield [other, one];
  }
}

/** By how much two findings are more alike than they need to be. Negative if they are not related. */
function marginOf(one: Features, other: Features): number {
  // Neither is known to be about any problem, and in a conversation each post quotes the last.
  if (one.entry.finding.unsure && other.entry.finding.unsure) return -1;
  const needed = NEEDED[nearness(one.entry, other.entry)];
  if (needed <= NEEDED.sameFile && one.code.length > 0 && cosine(one.code, other.code) >= 0.8) return 1;
  const { suggestion } = one.entry.finding;
  if (needed === NEEDED.sameLines && suggestion !== undefined && suggestion === other.entry.finding.suggestion)
    return 1;
  // One review does not say the same thing twice about one file.
  const sameReview = reviewIdOf(one.entry) === reviewIdOf(other.entry);
  const bonus = one.quotes.some((quote) => other.quotes.includes(quote)) ? RARE_QUOTE.bonus : 0;
  return likeness(one, other) + bonus - (sameReview ? Math.max(needed, NEEDED.elsewhere) : needed);
}

function nearness(a: Entry, b: Entry): keyof typeof NEEDED {
  const placed = [a, b].filter(({ finding }) => finding.path !== undefined).length;
  if (placed === 1) return "unplaced";
  if (placed === 0 || a.finding.path !== b.finding.path) return "elsewhere";
  const distance = lineDistance(a, b);
  // Two reviewers who stop at one line have mostly seen the same thing, however they word it.
  const apart = Math.abs((a.finding.line ?? 0) - (b.finding.line ?? 0));
  if (distance === 0 && apart <= SAME_LINES && a.post.author !== b.post.author) return "sameLines";
  // Two whole functions that follow each other are not near.
  return distance === 0 || (distance <= NEAR_LINES && apart <= 3 * NEAR_LINES) ? "near" : "sameFile";
}

function likeness(a: Features, b: Features): number {
  const [text, title] = [cosine(a.grams, b.grams, 8), cosine(a.titleGrams, b.titleGrams, 4)];
  const names = a.names.length > 0 && b.names.length > 0 ? cosine(a.names, b.names, 2) : text;
  return 0.55 * text + 0.2 * title + 0.25 * names;
}

/** A set counts as having at least `floor` members, or two short texts would be alike by a single word. */
function cosine(a: Members, b: Members, floor = 1): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const difference = (a[i] as number) - (b[j] as number);
    if (difference === 0) shared++;
    if (difference <= 0) i++;
    if (difference >= 0) j++;
  }
  return shared / Math.sqrt(Math.max(a.length, floor) * Math.max(b.length, floor));
}

function featuresOf(entry: Entry, numbers: Map<string, number>): Features {
  const { body = "" } = entry.finding;
  // A bare suggestion is titled by its code, which is compared apart.
  const title = entry.finding.title.replace(/\bSuggestion: .*/, "");
  const mask = new CodeMask();
  const hidden = mask.hide(body);
  const prose = mask.show(mask.replaceFences(hidden, () => "")).replace(/https?:\S+|^\*\*.{1,40}\*\*$/gm, "");
  const text = `${title}\n${prose.slice(0, LONGEST)}`;
  const names = (text.match(NAME) ?? []).flatMap((name) => name.toLowerCase().match(/[a-z_][\w-]{2,}/g) ?? []);
  return {
    entry,
    grams: membersOf(gramsOf(text), numbers),
    titleGrams: membersOf(gramsOf(title), numbers),
    names: membersOf(new Set(names), numbers),
    quotes: unique(text.match(/`[^`\n]{2,80}`/g) ?? []).filter(
      (span) => span.length > 12 && /\w[ =(]+\W?\w/.test(span),
    ),
    code: membersOf(codeOf(entry.finding, mask.fences(hidden)), numbers),
  };
}

function membersOf(set: ReadonlySet<string>, numbers: Map<string, number>): Members {
  const members = new Uint32Array(set.size);
  let at = 0;
  for (const member of set) members[at++] = numbers.get(member) ?? numbers.set(member, numbers.size).size - 1;
  return members.sort();
}

/** The added lines of its diffs, or else its suggestion, or else its last block of code. */
function codeOf({ suggestion }: Finding, fences: readonly Fence[]): Set<string> {
  const diffs = fences.filter(({ language }) => language === "diff").flatMap(({ lines }) => lines);
  const added = diffs.filter((line) => line.startsWith("+")).map((line) => line.slice(1));
  const lines = added.length > 0 ? added : (suggestion?.split("\n") ?? fences.at(-1)?.lines ?? []);
  return new Set(lines.map((line) => line.replace(/\s+/g, "")).filter((line) => line.length >= 8));
}

/** Pairs of characters in scripts that pack a word into two or three, and otherwise the first five of each word. */
function gramsOf(text: string): Set<string> {
  const grams = new Set<string>();
  for (const run of text
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .match(MAY_PACK_WORDS.test(text) ? RUN : LETTERS) ?? []) {
    if (run.charCodeAt(0) < 0x3000) {
      if (run.length > 2 && !isFiller(run)) grams.add(run.slice(0, 5));
      continue;
    }
    for (let at = 0; at + 2 <= run.length; at++) grams.add(run.slice(at, at + 2));
  }
  return grams;
}
