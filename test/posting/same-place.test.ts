import { describe, expect, test } from "bun:test";
import { anchorIn } from "../../src/diff/anchor";
import { earlierComments } from "../../src/posting/identity/earlier";
import { Pairs } from "../../src/posting/identity/pairs";
import {
  carriesInto,
  carriesTo,
  isOnSameSide,
  isPlainlyThere,
  isThereByTwoSigns,
  startsAlike,
} from "../../src/posting/identity/same-place";
import { withStaleNumbers } from "../../src/posting/identity/stale-numbers";
import { finderByWords } from "../../src/posting/identity/words";
import { keyMarker, markersIn, reviewMarker, withoutReviewMarkers } from "../../src/posting/markers";
import { movedIn, movedToBody, movedToFile, splitLead } from "../../src/posting/moved";
import { POLICIES } from "../../src/posting/policy";
import { BY_BOT, BY_VIEWER, fileWith, ownPost, threadWith } from "../support/model";

const MARKED = { ...BY_VIEWER, body: `Why?\n\n${reviewMarker("lint")}` };
const added = (count, other = 0) =>
  `@@ -0,0 +1,${count} @@\n${Array.from({ length: count }, (_, at) => (at + 1 === other ? "+other" : `+line ${at + 1}`)).join("\n")}`;
const FILE = fileWith(added(30));

/** An entry on line 20. */
function placedWith({ anchored = true, file = FILE, ...given } = {}) {
  const entry = { path: "a.js", line: 20, body: "Why?", ...given };
  return { entry, file, text: entry.body, anchor: anchored ? anchorIn(file, entry) : undefined };
}

/** A comment that was made on line 20. `shownAt` is where GitHub has it now, and its hunk differs in the line `other`. */
function earlierWith({ shownAt = 20, other, side = "RIGHT", replies = [], resolved = false, moved, ...given } = {}) {
  const about = { path: "a.js", line: 20, side };
  const places = moved
    ? { place: { path: "a.js" }, written: { path: "a.js" } }
    : { place: { ...about, line: shownAt }, written: about, hunk: added(20, other) };
  return { about, words: "Why?", thread: threadWith([BY_VIEWER, ...replies], { ...places, resolved }), ...given };
}
const carried = (given) => given && { fit: "exact", startLine: 20, line: 20, ...given };

describe("what counts as posted", () => {
  const diff = { files: [], find: () => FILE };
  const earlier = (given, marker) =>
    earlierComments({ threads: [], reviews: [], state: { drafts: { nodes: [] } }, diff, ...given }, marker);

  test.each([
    ["resolved by --supersede", [MARKED], "viewer", 0],
    ["resolved by an app that GitHub does not name", [MARKED], undefined, 0],
    ["resolved under the app's other spelling", [MARKED], "viewer[bot]", 0],
    ["resolved after a bot's reply", [MARKED, BY_BOT], "viewer", 0],
    ["resolved after a signed reply", [MARKED, { ...BY_VIEWER, signedBody: "Done." }], "viewer", 0],
    ["resolved after an unsigned reply of the viewer", [MARKED, BY_VIEWER], "viewer", 1],
    ["resolved without a marker", [BY_VIEWER], "viewer", 1],
    ["resolved with only a key", [{ ...BY_VIEWER, body: keyMarker("k") }], "viewer", 1],
  ])("a thread %s", (_, posts, resolvedBy, count) => {
    expect(earlier({ threads: [threadWith(posts, { resolved: true, resolvedBy })] })).toHaveLength(count);
  });

  test("a thread without a name counts for a review with one", () => {
    expect(earlier({ threads: [threadWith([BY_VIEWER])] }, reviewMarker("lint"))).toHaveLength(1);
  });

  test("of two copies, the open one comes first", () => {
    const threads = [true, false].map((resolved) => threadWith([BY_VIEWER], { resolved }));
    expect(earlier({ threads }).map(({ thread }) => thread.resolved)).toEqual([false, true]);
  });

  test("a comment in a review's body counts once that is published", () => {
    const reviews = [true, false].map((pending) => ownPost({ pending, body: `**\`a.js:1\`**\n\n${pending}` }));
    expect(earlier({ reviews }).map(({ words }) => words)).toEqual(["false"]);
  });

  test.each([
    ["added", 3, false, "b.js"],
    ["renamed", 3, false, "b.js"],
    ["modified", 3, false, undefined],
    ["added", 2, false, undefined],
    ["added", 3, true, undefined],
  ])(
    "a file %s with %d of a hunk's 4 lines (the old one still changed: %p) is its new name: %p",
    (status, lines, stays, name) => {
      const files = [fileWith(added(lines), { path: "b.js", status })];
      const threads = [threadWith([BY_VIEWER], { hunk: added(4) })];
      expect(earlier({ threads, diff: { files, find: () => (stays ? FILE : undefined) } })[0].renamedTo).toBe(name);
    },
  );
});

test.each([
  ["on another file", {}, { about: { path: "b.js" } }, "written", 0],
  ["on the file's former name", { file: { ...FILE, previousPath: "b.js" } }, { about: { path: "b.js" } }, "written", 1],
  ["on the file's full name", { path: "./a.js" }, {}, "written", 1],
  ["with more after them in a thread", {}, { words: "Why?\n\nAnd how?" }, "written", 0],
  ["with more after them in a body", {}, { words: "Why?\n\nAnd how?", thread: undefined }, "written", 1],
  ["that run on in a body", {}, { words: "Why? And how?", thread: undefined }, "written", 0],
  ["with a tool's fix after them", {}, { words: "Why?\n\nTo fix it, delete line 3." }, "linter", 1],
  ["of a tool, inside other words", {}, { words: "Oh. Why?" }, "linter", 0],
  ["of a tool that gives only a fix", { body: "", suggestion: "x" }, { words: "```suggestion\nx\n```" }, "linter", 1],
  ["indented otherwise", { body: "a\nb" }, { words: "a\n  b" }, "written", 0],
  ["whose indentation was lost", { body: "a\nb", unindented: true }, { words: "a\n  b" }, "written", 1],
  ["under another key", { key: "k" }, { words: `Why?\n\n${keyMarker("k2")}` }, "written", 0],
  ["reworded under the same key", { key: "k" }, { words: `How?\n\n${keyMarker("k")}` }, "written", 1],
])("earlier words %s", (_, entry, earlier, kind, count) => {
  expect(finderByWords([earlierWith(earlier)], POLICIES[kind])(placedWith(entry))).toHaveLength(count);
});

test.each([
  ["on the same line and code", {}, {}, true],
  ["on another line", {}, { shownAt: 21 }, false],
  ["on the other side", {}, { side: "LEFT" }, false],
  ["in a file that may have been renamed", {}, { renamedTo: "a.js" }, false],
  ["under a 12th line that differs", {}, { other: 9 }, false],
  ["under a 13th line that differs", {}, { other: 8 }, true],
  ["on the file, as the entry is", { line: undefined, anchored: false }, { about: { path: "a.js" } }, true],
  ["on the file, while the entry has a line", {}, { about: { path: "a.js" } }, false],
  [
    "on the file, with another quotation",
    { match: "line 20" },
    { about: { path: "a.js" }, quotation: "On `x`" },
    false,
  ],
])("plainly there: a thread %s", (_, entry, earlier, expected) => {
  expect(isPlainlyThere(placedWith(entry), earlierWith(earlier))).toBe(expected);
});

const PLAUSIBLE = { fit: "approximate", plausible: true };

test.each([
  ["not carried, under three like lines", { other: 17 }, undefined, true],
  ["not carried, under two", { other: 18 }, undefined, false],
  ["not carried, and shown elsewhere", { shownAt: 21 }, undefined, false],
  ["carried roughly", {}, { fit: "approximate" }, true],
  ["whose code is gone", {}, { fit: "gone" }, false],
  ["carried exactly to another line", {}, { line: 25 }, false],
  ["plausibly on another line", {}, { ...PLAUSIBLE, line: 25 }, false],
  ["plausibly on the other side", { side: "LEFT" }, PLAUSIBLE, false],
  ["plausible, shown and waiting", { other: 19 }, PLAUSIBLE, true],
  ["plausible, moved and waiting", { moved: true }, PLAUSIBLE, true],
  ["plausible and shown, but resolved", { other: 19, resolved: true }, PLAUSIBLE, false],
  ["plausible and shown, but answered", { other: 19, replies: [{}] }, PLAUSIBLE, false],
  ["plausible, under four like lines", { other: 16, shownAt: 21 }, PLAUSIBLE, true],
  ["plausible, under three", { other: 17, shownAt: 21 }, PLAUSIBLE, false],
])("there by two signs: a thread %s", (_, earlier, found, expected) => {
  expect(isThereByTwoSigns(placedWith(), earlierWith(earlier), carried(found))).toBe(expected);
});

const OUTSIDE = { anchored: false };

test.each([
  ["exactly, though resolved", {}, { resolved: true }, {}, true],
  ["to the other side", {}, { side: "LEFT" }, {}, false],
  ["to an entry whose own lines are lost", { lost: {} }, {}, {}, false],
  ["roughly", {}, {}, { fit: "approximate" }, false],
  ["to edited lines, with the same key and words", { key: "k" }, {}, { fit: "edited" }, true],
  ["to edited lines, with the same key only", { key: "k", body: "How?" }, {}, { fit: "edited" }, false],
  ["to the line of the entry's fix", { fix: { line: 25 } }, {}, { line: 25 }, true],
  ["to the number of an entry outside the diff", OUTSIDE, {}, {}, true],
  ["to a number that only stands beside a quotation", { ...OUTSIDE, match: "x" }, {}, {}, false],
  ["nowhere, moved as the entry would be", OUTSIDE, { moved: true }, undefined, true],
  ["nowhere, moved from another line", { ...OUTSIDE, line: 21 }, { moved: true }, undefined, false],
  ["nowhere, moved while the entry has a place", {}, { moved: true }, undefined, false],
  ["nowhere, from its own lines", OUTSIDE, {}, undefined, false],
])("a comment that is carried %s", (_, entry, earlier, found, expected) => {
  expect(carriesTo(placedWith(entry), earlierWith(earlier), carried(found))).toBe(expected);
});

test.each([
  ["all of it", {}, {}, { startLine: 10 }, true],
  ["a line above it too", {}, {}, { startLine: 9 }, false],
  ["a line below it too", {}, {}, { line: 21 }, false],
  ["edited lines", {}, {}, { fit: "edited" }, false],
  ["the other side", {}, { side: "LEFT" }, {}, false],
  ["lines that are lost", { lost: {} }, {}, {}, false],
  ["it, with its key and words", { key: "k" }, {}, {}, true],
  ["it, with its key only", { key: "k", body: "How?" }, {}, {}, false],
])("a long finding, and a comment on %s", (_, entry, earlier, found, expected) => {
  expect(carriesInto(placedWith({ startLine: 10, ...entry }), earlierWith(earlier), carried(found))).toBe(expected);
});

test.each([
  ["written", "Why?", {}, false],
  ["written", "Why?", { moved: true }, true],
  ["linter", "Why?", {}, true],
  ["linter", "", {}, false],
])("a range that starts elsewhere: %s, %j, %j", (kind, body, earlier, alike) => {
  expect(startsAlike(placedWith({ startLine: 10, body }), earlierWith(earlier), carried({}), POLICIES[kind])).toBe(
    alike,
  );
});

test.each([
  [{ side: "LEFT" }, true],
  [{ file: { status: "removed" } }, true],
  [{}, false],
])("an entry outside the diff with %j is on the removed side: %p", (entry, expected) => {
  expect(isOnSameSide(placedWith({ ...OUTSIDE, ...entry }), earlierWith({ side: "LEFT" }))).toBe(expected);
});

const [OTHER_CODE, GONE, MOVED_ON] = [{ other: 20 }, { fit: "gone" }, { line: 25 }];
const EXCERPT = { ...OUTSIDE, written: { line: 20, code: "line 20" } };

test.each([
  ["a written one whose comment has moved on", "written", {}, {}, MOVED_ON, true],
  ["a written one on other code", "written", {}, OTHER_CODE, GONE, true],
  ["a written one on like code, after a fix", "written", {}, {}, GONE, false],
  ["a written one whose comment has plausibly moved on", "written", {}, {}, PLAUSIBLE, true],
  ["a tool's on other code, whose comment has moved on", "linter", {}, OTHER_CODE, MOVED_ON, true],
  ["a tool's on like code", "linter", {}, {}, MOVED_ON, false],
  ["a tool's on other code, after a fix", "linter", {}, OTHER_CODE, GONE, false],
  ["a tool's, by the line of its fix", "linter", { line: 19, fix: { line: 20 } }, OTHER_CODE, MOVED_ON, true],
  ["one with another number", "written", { line: 21 }, {}, MOVED_ON, false],
  ["one with another start", "written", { startLine: 19 }, {}, MOVED_ON, false],
  ["one on the other side", "written", { side: "RIGHT" }, { side: "LEFT" }, MOVED_ON, false],
  ["an excerpt of the comment's code", "linter", EXCERPT, {}, GONE, true],
  ["an excerpt of other code", "linter", EXCERPT, OTHER_CODE, GONE, false],
  ["an excerpt of another line", "linter", { ...OUTSIDE, written: { line: 9, code: "line 20" } }, {}, GONE, false],
  ["an excerpt that has a place", "linter", { ...EXCERPT, anchored: true }, {}, GONE, false],
  ["one of a known version", "linter", { ...OUTSIDE, written: { ...EXCERPT.written, version: {} } }, {}, GONE, false],
])("stale numbers: %s", async (_, kind, entry, given, found, isStale) => {
  const { signal } = new AbortController();
  const earlier = earlierWith(given);
  const pairs = new Pairs(signal, new Map([[placedWith(entry), [earlier]]]));
  const atHead = new Map([[earlier, carried(found)]]);
  const { stale } = await withStaleNumbers({ git: { system: { signal } } }, pairs, atHead, POLICIES[kind], {
    certainty: "assumed",
  });
  expect(stale.length > 0).toBe(isStale);
});

test.each([
  [{ line: 3 }, "Line 3", "`a.js:3`**", { startLine: 3, line: 3 }],
  [{ startLine: 3, line: 3 }, "Line 3", "`a.js:3`**", { startLine: 3, line: 3 }],
  [{ startLine: 2, line: 3 }, "Lines 2-3", "`a.js:2-3`**", { startLine: 2, line: 3 }],
  [{ match: " one\ntwo" }, "On `one`", "`a.js`** on `one`", {}],
])("a comment moved from %j has its stored forms, and is read back", (place, lead, heading, lines) => {
  const placed = { entry: { path: "a.js", body: "Why?", ...place } };
  const [onFile, inBody] = [movedToFile(placed), movedToBody(placed)];
  expect([onFile, inBody]).toEqual([`${lead}:\n\nWhy?`, `**${heading}\n\nWhy?`]);
  const read = { about: { path: "a.js", ...lines }, quotation: place.match && lead, words: "Why?" };
  expect([splitLead("a.js", onFile), ...movedIn(`${inBody}\n\n${inBody}`)]).toEqual([read, read, read]);
});

test("a lead, a heading or a marker in the middle of a line is only text", () => {
  expect([splitLead("a.js", "See Line 3:\n\nWhy?").about, movedIn("See **`a.js:3`**\n\nWhy?")]).toEqual([
    { path: "a.js" },
    [],
  ]);
  for (const text of [`See ${reviewMarker("a")}`, `${reviewMarker("a")} ends it`])
    expect([markersIn(text), withoutReviewMarkers(text)]).toEqual([[], text]);
});
