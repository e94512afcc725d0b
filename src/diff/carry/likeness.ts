import { dice } from "../../base/sets";

// Words that any stretch of code may hold, so that sharing them says nothing about where a line came from.
const COMMON_WORDS = new Set(
  `abstract and as async await begin bool boolean break case catch class const continue def default defer do done elif
  else elsif end enum err error esac except export extends false fi final finally fn for from func function if impl
  import in int interface is let mut new nil none not null of ok or override pass private protected pub public raise
  return self some static str string struct super switch then this throw throws true try type undefined use var void
  while with yield 0 1`.split(/\s+/),
);
const WORD = /[\p{L}\p{N}_$]+/gu;
const MAX_COMPARED = 400;
const MAX_WEIGHT = 3;

/** Equal for lines that differ only as formatters make them: in white space, kind of quotes and a closing `;` or `,`. */
export function keyOf(line: string): string {
  return line.replace(/\s+/g, "").replaceAll("'", '"').replace(/[;,]$/, "");
}

function tellingWords(line: string): string[] {
  return (line.slice(0, MAX_COMPARED).match(WORD) ?? []).filter((word) => !COMMON_WORDS.has(word.toLowerCase()));
}

/** How much a line says about which line it is: 0 for `}` and `return true;`, at most 3. */
export function weightOf(line: string): number {
  return Math.min(MAX_WEIGHT, tellingWords(line).length);
}

/**
 * Whether one line only adds words to the other, as `save(user, now)` does to `save(user)`. One that replaces a word,
 * as `app.delete("/users"` does in `app.get("/users"`, may well be another thing.
 */
export function onlyAddsWords(a: LineProfile, b: LineProfile): boolean {
  const [fewer, more] = a.words.size < b.words.size ? [a.words, b.words] : [b.words, a.words];
  return fewer.size > 0 && fewer.isSubsetOf(more);
}

/** A line prepared for many comparisons. */
export interface LineProfile {
  key: string;
  words: Set<string>;
  pairs: Set<string>;
}

export function profileOf(line: string): LineProfile {
  const key = keyOf(line).slice(0, MAX_COMPARED).toLowerCase();
  const pairs = new Set<string>();
  for (let at = 0; at + 2 <= key.length; at++) pairs.add(key.slice(at, at + 2));
  return { key, words: new Set(tellingWords(line).map((word) => word.toLowerCase())), pairs };
}

/** From 0 to 1, by shared words and shared pairs of characters. A line that was split or joined is like its start. */
export function likeness(a: LineProfile, b: LineProfile): number {
  if (a.words.size === 0 || b.words.size === 0) return 0;
  const shared = 0.4 * dice(a.words, b.words) + 0.6 * dice(a.pairs, b.pairs);
  const [shorter, longer] = a.key.length < b.key.length ? [a.key, b.key] : [b.key, a.key];
  return shorter.length >= 6 && longer.startsWith(shorter) ? Math.max(shared, 0.75) : shared;
}

/** Whether one line is most likely the other, reformatted or lightly edited. */
export function areAlike(a: string, b: string): boolean {
  return keyOf(a) === keyOf(b) || likeness(profileOf(a), profileOf(b)) >= 0.7;
}
