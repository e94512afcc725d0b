import { expect, test } from "bun:test";
import { structuredPatch } from "diff";
import fc from "fast-check";
import { passagesOf } from "../../src/browse/state/passages";
import { withoutSpaceChanges } from "../../src/browse/state/white-space";
import { numberRows } from "../../src/diff/model";
import { withSuggestionInPlace } from "../../src/markdown/display";
import { startCli } from "../support/cli";
import { bodies, click, longFile, open, placeOf, sample, under } from "./support";

const TWO_HUNKS = { 60: "first();\nsecond();\n", 72: "third();\n" };

test("Enter opens a gap from GitHub's copy, and z the whole file and back", async () => {
  const { cli } = await longFile(TWO_HUNKS);
  using screen = await open(cli, { rows: 40 });
  await screen.press("3}", under("56 more lines"), "5 more lines", "the rest of the file");
  await screen.press("<enter>", under("36 more lines"), / 37 +37 +step\(37\)/);
  expect(await screen.press("}}<enter>", /▌ +64 +65 +step\(64\)/, / 68 +69 +step\(68\)/)).not.toContain(" 5 more");
  await screen.press("G<enter>", under("105 more lines"), / 95 +96 +step\(95\)/);
  await screen.press("/third<enter>z", under("third"), "The whole file, 201 lines");
  await screen.press("G", /▌ +200 +201 +step\(200\)/);
  await screen.press("z", "56 more lines", "5 more lines");
  expect(cli.github.requests.filter(({ query }) => query.includes("isTruncated"))).toHaveLength(1);
});

test("the checkout gives the lines without a request, and they are the head's, not the working tree's", async () => {
  const { cli } = await sample();
  cli.write("README.md", "Local words.\n");
  using screen = await open(cli);
  await screen.press("treadme<enter>z", "The whole file");
  expect(screen.text).not.toContain("Local words");
  await screen.press("c", "does not change this file");
  expect(cli.github.requests.filter(({ query }) => query.includes("isTruncated"))).toEqual([]);
});

test("whatever is revealed, each row has its own text and both of its numbers, and no line is lost", () => {
  const edits = fc.array(fc.constantFrom(..."========-+~ "), { minLength: 1, maxLength: 60, size: "max" });
  const spans = fc.array(fc.tuple(fc.nat(60), fc.nat(20)).map(([at, more]) => ({ startLine: at, line: at + more })));
  const property = fc.property(edits, spans, fc.boolean(), (steps, revealed, hidesSpace) => {
    const before = ["top", ...steps.flatMap((step, at) => (step === "+" ? [] : `line ${at}`))];
    const after = [
      "top",
      ...steps.flatMap((step, at) => ({ "-": [], "~": `new ${at}`, " ": ` line ${at}` })[step] ?? `line ${at}`),
    ];
    const patch = structuredPatch("a", "a", `${before.join("\n")}\n`, `${after.join("\n")}\n`, "", "", { context: 3 });
    const exact = patch.hunks.map((hunk) => ({
      header: "@@",
      rows: numberRows(hunk.lines, hunk.oldStart, hunk.newStart),
    }));
    const all = hidesSpace ? exact.map(withoutSpaceChanges) : exact;
    const hunks = all.filter(({ rows }) => rows.some(({ left, right }) => !left || !right));
    const seen = passagesOf({ hunks, all, lines: after, revealed }).flatMap(({ hidden, rows }) => {
      for (const { left, right, text } of rows) {
        if (right) expect(after[right - 1]).toBe(text);
        if (left) expect(before[left - 1]).toBe(text.trim());
      }
      const left = hidden
        ? Array.from({ length: hidden.line - hidden.startLine + 1 }, (_, at) => hidden.startLine + at)
        : [];
      return [...left, ...rows.flatMap(({ right }) => right ?? [])];
    });
    expect(seen).toEqual(after.map((_, at) => at + 1));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test("a comment outside the diff says so, goes on the file and quotes its lines", async () => {
  const { cli, pull } = await longFile(TWO_HUNKS);
  using screen = await open(cli);
  await screen.press("3:66<enter>s", under("step(65)"), "no suggestion outside the diff");
  await screen.press("c", "Comment on src/long.ts:66", "it will go on the file");
  await screen.press("Why?<ctrl+s>", "1 in draft", /66 +step\(65\);.*\n.*draft · whole file/);
  // From the last line of one hunk to the first of the next.
  await screen.press(":64<enter>v7jcBoth.<ctrl+s>", "2 in draft");
  await screen.press(":64<enter>cInside.<ctrl+s>", "3 in draft");
  expect(pull.threads.map(({ line }) => line)).toEqual([undefined, undefined, 64]);
  expect(bodies(pull.threads[0])).toEqual(["Line 66 of `src/long.ts`:\n\n```ts\nstep(65);\n```\n\nWhy?"]);
  expect(bodies(pull.threads[1])[0]).toStartWith("Lines 64-70 of");
});

test("side by side, a comment goes on the half that the cursor is in", async () => {
  const { cli, pull } = await longFile({ 10: "added();\nstep(10);\n", 20: "one();\n", 21: "two();\n" });
  using screen = await open(cli, { columns: 140, rows: 40 });
  await screen.press("3/step(20)<enter>|", /▌ +20 - step\(20\); +│ +21 \+ one\(\);/);
  await screen.press("vjcOld.<ctrl+s>", "1 in draft");
  await screen.press("<right>", /21 - step\(21\); +▌ +22 \+ two/);
  await screen.press("cNew.<ctrl+s>", "2 in draft");
  await screen.press(`${click(screen.find("step(20)"))}cClicked.<ctrl+s>`, "3 in draft");
  await screen.press("/added<enter><left>cNo other half.<ctrl+s>", "4 in draft");
  expect(pull.threads.map((thread) => placeOf(thread).slice(1))).toEqual([
    ["LEFT", 20, "LEFT", 21],
    [undefined, undefined, "RIGHT", 22],
    [undefined, undefined, "LEFT", 20],
    [undefined, undefined, "RIGHT", 10],
  ]);
  await screen.press("|", /▌ +10 \+ added/, /- step\(20\); *\n.*\n.*Clicked/);
});

test("in a large diff, files far from the cursor follow a change of layout", async () => {
  const cli = await startCli();
  const tree = (word) => ({ "a.txt": `${word}\n`.repeat(word === "new" ? 2100 : 1), "b.txt": `far ${word}\n` });
  cli.repository.pull({ base: tree("old"), head: tree("new") });
  using screen = await open(cli, { columns: 110 });
  await screen.press("3|G", /far old +▌ +1 \+ far new/);
});

test("a narrow window says why it has no side by side", async () => {
  using screen = await open((await sample()).cli);
  await screen.press("3|", "takes 100 columns, and this window has 80");
});

test("W hides changes to white space, keeps their threads, and places comments as the real diff has them", async () => {
  const { cli, pull } = await longFile({ 10: "  step(10);\n", 11: "", 12: "  step(12);\n", 100: "\tstep(100);\n" });
  pull.thread({ path: "src/long.ts", line: 99, body: "Why a tab?" });
  using screen = await open(cli, { rows: 40 });
  const hidden = await screen.press("3W", "white space hidden", /10 +10 +step\(10\)/, /11 +- step\(11\)/, "Why a tab?");
  expect(hidden).not.toMatch(/- step\(10\)|@@ -97/);
  await screen.press(":10<enter>vjcRange.<ctrl+s>", "1 in draft");
  await screen.press(":99<enter>cHidden hunk.<ctrl+s>", "2 in draft");
  expect(pull.threads.slice(1).map((thread) => placeOf(thread).slice(1))).toEqual([
    ["LEFT", 11, "RIGHT", 10],
    [undefined, undefined, "RIGHT", 99],
  ]);
  await screen.press("W", /- step\(100\)/);
});

test("a suggestion shows what it removes and adds, in its place, and line breaks are kept", async () => {
  const { cli, pull } = await longFile({ 10: "one();\ntwo();\n" });
  const body = "**Wrong call.**\n\nCall this:\n\n```suggestion\none();\nthree();\n```\n\nThen test it.\nAnd ship it.";
  pull.thread({ path: "src/long.ts", startLine: 10, line: 11, author: "coderabbitai[bot]", body });
  const shown =
    /Call this:[^S]*Suggested change.*\n.* {3}one.*\n.*- two.*\n.*\+ three[^T]*Then test it\. *\n.*And ship it/;
  using screen = await open(cli);
  await screen.press("n", shown);
  for (const command of ["threads view", "diff view --threads"])
    expect((await cli.prr(`${command} --pr 42 --format text`)).stdout).toMatch(shown);
});

test.each([
  ["A\n\nB", "A\n\n```suggestion\nx\n```\n\nB", "A|B"],
  ["A", "**Title**\n\nA\n\n<details>\n\n```suggestion\nx\n```\n\n</details>\n\nFooter", "A|"],
  ["B", "```suggestion\nx\n```\nB", "|B"],
  ["A\n\n```\nq\n```\n\nB", "> A\n\n```suggestion\nx\n```\n\n```\nq\n```\n\nB\n\nFooter", "A|```\nq\n```\n\nB"],
])("a lifted suggestion goes back into %j", (body, source, wanted) => {
  expect(withSuggestionInPlace(body, "x", source).replace(/\s*```suggestion\nx\n```\s*/, "|")).toBe(wanted);
});

test("line breaks are kept in lists and quotations too", async () => {
  const { cli, pull } = await longFile({ 10: "one();\n" });
  pull.comment({ body: "- One\r\n  two\r\n\r\n> Three\r\n> four\r\n\r\nFive\\\r\nsix" });
  expect((await cli.prr("comments list 42 --format text")).stdout).toMatch(
    /One\n +two\n[^T]*Three\n.*four\n[^F]*Five\n +six/,
  );
});

test("outdated threads follow a file's code, and n still finds them", async () => {
  const { cli, pull } = await longFile({ 10: "old();\n" });
  for (const at of [1, 2, 3]) pull.thread({ path: "src/long.ts", line: 10, body: `Point ${at}.\n\nMore.\n\nMore.` });
  pull.push({ "src/long.ts": cli.repository.commits.get(pull.head)["src/long.ts"].replace("old()", "fresh()") });
  using screen = await open(cli);
  await screen.press("]", "fresh()");
  await screen.press("n", under("Point 1."), "outdated");
});

test("a generated file starts folded", async () => {
  const cli = await startCli();
  cli.repository.pull({ head: { "a.ts": "written();\n", "package-lock.json": '{ "made": 1 }\n' } });
  using screen = await open(cli);
  expect(await screen.press("3", "written", /▸ package-lock.json.*generated/)).not.toContain("made");
  await screen.press("]<enter>", "made");
});
