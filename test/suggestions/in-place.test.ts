import { expect, test } from "bun:test";
import { isInPlace } from "../../src/suggestions/in-place";

const WORDS = {
  a: "open(file);",
  b: "read(header);",
  c: "check(size);",
  d: "close(handle);",
  x: "log(everything);",
  y: "retry(later);",
};
const linesOf = (letters: string) => [...letters].map((letter) => WORDS[letter]);

// Each letter is a line, and the suggestion replaces those in brackets.
test.each([
  ["a[bc]d", "b", "abdx", true],
  ["a[bc]d", "b", "abxd", false],
  ["a[bc]d", "c", "axcd", false],
  ["[ab]cd", "b", "bcdx", true],
  ["[ab]cd", "b", "xbcd", false],
  ["ab[cd]", "c", "xabc", true],
  ["ab[cd]", "c", "abcx", false],
  ["[abc]", "", "", true],
  ["a[b]cd", "xy", "axycdd", true],
  ["a[b]cd", "xy", "axcd", false],
])("%s, with %j suggested and now %j, is in place: %p", (old, suggested, now, inPlace) => {
  const snapshot = { lines: linesOf(old.replace(/\W/g, "")), first: 1, whole: true };
  const from = { snapshot, startLine: old.indexOf("[") + 1, line: old.indexOf("]") - 1 };
  const suggestion = { here: { from, now: linesOf(now), fit: "approximate" }, lines: linesOf(suggested) };
  expect(isInPlace(suggestion, [suggestion])).toBe(inPlace);
});
