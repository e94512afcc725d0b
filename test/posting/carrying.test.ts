import { describe, expect, test } from "bun:test";
import { anchorIn } from "../../src/diff/anchor";
import { pairWithEarlier } from "../../src/posting/identity";
import { Pairs } from "../../src/posting/identity/pairs";
import { carryEarlier, readQuotedLines } from "../../src/posting/identity/places";
import { withStaleNumbers } from "../../src/posting/identity/stale-numbers";
import { carryReview } from "../../src/posting/lines/carry-review";
import { EntryCarrier, hasPlace } from "../../src/posting/lines/entry-at-head";
import { withWholeFiles } from "../../src/posting/lines/patched-version";
import { keyMarker } from "../../src/posting/markers";
import { POLICIES } from "../../src/posting/policy";
import { BY_VIEWER, fileWith, threadWith } from "../support/model";

const LINES = [
  "function total(items) {",
  "  const sum = add(items);",
  "  log(sum, items.length);",
  "  return round(sum);",
  "}",
];
const EDITED = LINES.with(2, "  log(sum, items.length + 1);");
const patchOf = (lines) => `@@ -0,0 +1,${lines.length} @@\n+${lines.join("\n+")}`;
const excerptOf = (lines, first = 1) => ({ lines, first, whole: false });

/** a.js has those lines at each revision, and the pull request adds it. */
function sourcesWith(versions, given = {}) {
  const file = fileWith(patchOf(versions.head), given);
  const git = {
    system: { signal: new AbortController().signal },
    root: async () => "root",
    fetching: () => git,
    files: async (revision) => ({
      lacking: [],
      bytes: new Map(versions[revision] && [["a.js", Buffer.from(`${versions[revision].join("\n")}\n`)]]),
    }),
  };
  return { file, git, pull: {}, diff: { head: "head", files: [file], find: () => file } };
}

describe("an entry's lines", () => {
  const FILE = fileWith(patchOf(LINES));
  /** `fitAt` says how well each line is found, in the same place. */
  function atHead(entry, fitAt = {}, file = FILE) {
    const carry = (span) => ({ startLine: span.startLine, line: span.line, fit: fitAt[span.line] ?? "exact" });
    const lines = {
      ...{ version: { commit: "old" }, differs: () => true, text() {}, oldDiff: () => FILE, atHead: () => LINES },
      lineText: (_file, _side, line) => LINES[line - 1],
      carry: (_file, _side, span) => carry(span),
      carryExcerpt: (_file, _side, _excerpt, span) => carry(span),
    };
    return new EntryCarrier(lines).atHead({ path: "a.js", body: "Why?", ...entry }, file);
  }
  const ACROSS = { startLine: 2, startSide: "LEFT", line: 3, side: "RIGHT" };

  test.each([
    [{ line: 3 }, { 3: "edited" }, false],
    [{ line: 3 }, { 3: "approximate" }, true],
    [ACROSS, {}, false],
    [ACROSS, { 2: "edited" }, true],
    [ACROSS, { 3: "gone" }, true],
    [{ position: 0 }, {}, true],
  ])("%j, found as %j, are lost: %p", (entry, fitAt, lost) => {
    expect(atHead(entry, fitAt).lost !== undefined).toBe(lost);
  });

  const edit = { start: { line: 2, column: 3 }, end: { line: 2, column: 8 }, text: "let", unit: "utf-16" };

  test.each([
    ["on unchanged lines is exact", [edit], {}, true],
    ["on edited lines is not", [edit], { 2: "edited" }, false],
    ["on lines that are only like is dropped", [edit], { 2: "approximate" }, undefined],
    ["of a finding that is lost is dropped", [edit], { 3: "gone" }, undefined],
    ["of which a part cannot be placed is dropped whole", [edit, { from: 0, to: 1, text: "" }], {}, undefined],
  ])("a fix %s", (_, edits, fitAt, exact) => {
    expect(atHead({ line: 3, edits }, fitAt).fix?.exact).toBe(exact);
  });

  const part = (line, suggestion = "x\n") => ({ line, suggestion, excerpt: excerptOf(LINES) });
  const SHOWN = fileWith(`@@ -0,0 +2,3 @@\n+${LINES.slice(1, 4).join("\n+")}`);

  test.each([
    ["that are all there", [part(2), part(4)], {}, `x\n${LINES[2]}\nx\n`],
    ["of which one is edited", [part(2), part(4)], { 4: "edited" }, undefined],
    ["that overlap", [part(2), part(2)], {}, undefined],
    ["that start outside the diff", [part(1), part(4)], {}, undefined],
    ["that end outside it", [part(2), part(5)], {}, undefined],
    ["that are too long", [part(2), part(4, "x".repeat(20_000))], {}, undefined],
  ])("the one suggestion of parts %s", (_, parts, fitAt, suggestion) => {
    expect(atHead({ line: 2, parts }, fitAt, SHOWN).suggestion).toBe(suggestion);
  });

  test.each([
    ["its new lines are there, and its old ones are not", EDITED, LINES, true],
    ["neither are", EDITED, LINES.with(2, "other"), false],
    ["it appends what is there", LINES.slice(0, 4), LINES, true],
    ["it appends what is not", LINES, [...LINES, "more"], false],
    ["it deletes the last line", LINES, LINES.slice(0, 4), false],
  ])("whether a patch is in place when %s", (_, old, applied, inPlace) => {
    expect(atHead({ line: 3, excerpt: excerptOf(old), applied: excerptOf(applied) }).dismissed !== undefined).toBe(
      inPlace,
    );
  });

  test("are given by a line, a quotation, offsets or a position, unless it is dismissed", () => {
    const entries = [{ line: 1 }, { match: "x" }, { offsets: {} }, { position: 1 }, { line: 1, dismissed: "No." }, {}];
    expect(entries.map(hasPlace)).toEqual([true, true, true, true, false, false]);
  });
});

test.each([
  ["unchanged", LINES, false],
  ["edited", EDITED, true],
  ["like another", [...LINES, ...LINES].with(0, "function other() {"), true],
])("whether the number of a line that is %s since it was shown is in doubt", async (_, head, doubted) => {
  const numbering = { version: { commit: "head" }, certainty: "assumed", orShown: "old" };
  const [entry] = await carryReview(
    sourcesWith({ old: LINES, head }),
    { entries: [{ path: "a.js", line: 3 }] },
    numbering,
  );
  expect(entry.doubt !== undefined).toBe(doubted);
});

test("where nothing proves a report's version, only an excerpt makes a place exact", async () => {
  const entries = [{ line: 3 }, { line: 3, excerpt: excerptOf(LINES) }];
  const carried = await carryReview(
    sourcesWith({ head: LINES }),
    { entries },
    { version: { commit: "head" }, unproven: true },
  );
  expect(carried.map(({ fit }) => fit)).toEqual(["unknown", "exact"]);
});

test.each([
  ["the index's", { ":0": [...LINES, "staged"], HEAD: LINES }, [...LINES, "staged"]],
  ["the commit's, when the index holds only one of its hunks", { ":0": EDITED, HEAD: LINES }, LINES],
  ["its own, when neither holds it", { ":0": EDITED, HEAD: EDITED }, LINES.slice(0, 1)],
])("a patch's old file is %s", async (_, versions, lines) => {
  const entries = [1, 3].map((line) => ({ path: "a.js", excerpt: excerptOf([LINES[line - 1]], line) }));
  expect((await withWholeFiles(sourcesWith({ head: LINES, ...versions }), entries))[0].excerpt.lines).toEqual(lines);
});

function earlierOn(line, given = {}) {
  const about = { path: "a.js", line, side: "RIGHT" };
  const thread = threadWith([BY_VIEWER], { written: about, place: about, hunk: patchOf(LINES.slice(0, line)) });
  return { about, thread, commit: "head", words: "Why?", ...given };
}

const AT_OLD = { line: 3, version: { commit: "old" } };

test.each([
  ["on that line", LINES, {}, true],
  ["on another line", LINES, { written: { ...AT_OLD, line: 4 } }, false],
  ["on the other side", LINES, { side: "LEFT" }, false],
  ["on that line once it was edited", EDITED, {}, true],
  ["there, with its key and other words", EDITED, { key: "k", body: "How?" }, false],
  ["on a line that replaced it", LINES.with(2, "  notify();"), {}, false],
])(
  "whether an entry whose line the head has lost is the comment that was made %s",
  async (_, between, given, paired) => {
    const sources = sourcesWith({ old: LINES, between, head: ["gone();"] });
    const entry = { path: "a.js", body: "Why?", lost: {}, written: AT_OLD, ...given };
    const earlier = earlierOn(3, { commit: "between", words: given.key ? `Why?\n\n${keyMarker("k")}` : "Why?" });
    Object.assign(earlier.thread, { hunk: patchOf(between.slice(0, 3)) });
    const pairing = await pairWithEarlier(
      sources,
      [{ entry, file: sources.file, text: entry.body }],
      [earlier],
      POLICIES.written,
      {},
    );
    expect(pairing.earlier.size > 0).toBe(paired);
  },
);

test("a comment on removed lines is not looked for among the new ones", async () => {
  const earlier = { about: { path: "a.js", line: 3, side: "LEFT" }, commit: "old" };
  expect((await carryEarlier(sourcesWith({ old: LINES, head: LINES }), [earlier], { commit: "head" })).size).toBe(0);
});

test.each([
  [{ match: "sum" }, true],
  [{ match: "round" }, false],
  [{ match: "sum", line: 3 }, true],
  [{ match: "sum", line: 4 }, false],
  [{ match: "log(", line: 4 }, true],
])("%j quotes the line of a comment on line 3: %p", async (entry, quoted) => {
  const earlier = earlierOn(3);
  expect((await readQuotedLines(sourcesWith({ head: LINES }), [[entry, earlier]]))(entry, earlier)).toBe(quoted);
});

test.each([
  ["assumed", {}, true],
  ["stated", {}, false],
  ["stated", { file: undefined, anchor: undefined }, true],
  ["likely", {}, false],
  ["likely", { anchor: undefined }, true],
])("whether a lone entry may have stale numbers, when the head is %s (%#)", async (certainty, given, isStale) => {
  const sources = sourcesWith({ head: ["top();", ...LINES] });
  const [entry, earlier] = [{ line: 3 }, earlierOn(3)];
  const placed = { entry, file: sources.file, anchor: anchorIn(sources.file, entry), ...given };
  const pairs = new Pairs(sources.git.system.signal, new Map([[placed, [earlier]]]));
  const { stale } = await withStaleNumbers(sources, pairs, new Map(), POLICIES.written, { certainty });
  expect(stale.length > 0).toBe(isStale);
});

test("a comment stands exactly where it was made, in the commit that it was made on", async () => {
  const earlier = { about: { path: "a.js", line: 3, startLine: 2 }, commit: "old" };
  const carried = await carryEarlier(sourcesWith({ old: LINES, head: LINES }), [earlier], { commit: "old" });
  expect(carried.get(earlier)).toEqual({ startLine: 2, line: 3, fit: "exact" });
});
