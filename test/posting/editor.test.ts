import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

/** Each of `sessions` is a sed script: what the reviewer does the first time the editor opens, the second time, and so on. */
async function start(...sessions: string[]) {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  pull.thread({ path: "src/a.ts", line: 30, body: "Existing\n/verdict approve" });
  for (const [index, script] of sessions.entries()) cli.write(`../edit${index}.sed`, script);
  const script = `n=$(ls ${cli.home} | grep -c ^seen); cp "$1" ${cli.home}/seen$n; sed -f ${cli.home}/edit$n.sed ${cli.home}/seen$n > "$1"`;
  const env = { GH_EDITOR: `sh ${cli.write("../editor.sh", script)}`, NO_COLOR: "1" };
  const draft = (answers, flags = "") => cli.prr(`review draft 42 ${flags}`.trim(), { terminal: 80, env, answers });
  const mine = () =>
    pull.threads
      .slice(1)
      .map(({ path, startLine, line, side, comments }) => [path, startLine, line, side, comments[0].body]);
  return { cli, pull, draft, mine, seen: (index) => readFileSync(`${cli.home}/seen${index}`, "utf8") };
}

describe("review draft", () => {
  test("posts what was typed under lines, ranges and files, after a preview", async () => {
    const script = [
      "s/^.verdict comment/\\/verdict request-changes\\nSummary./",
      "/10 + /a> 12: quoted\\n\\n# Heading",
      "/ 28  /i/range",
      "/30 + /aRange.",
      '/"new.txt"/aWhole.',
      "/2 - old/aRemoved.",
    ];
    const { cli, pull, draft, mine, seen } = await start(script.join("\n"));
    const { exit, stdout } = await draft(["y"]);
    expect(seen(0)).toContain("│   30 +   const thirty = 30;\n│      ┆ reviewer:\n│      ┆   Existing");
    expect([exit, stdout]).toEqual([0, expect.stringContaining("src/a.ts:28-30")]);
    expect(mine()).toEqual([
      ["gone.txt", undefined, 2, "LEFT", "Removed."],
      ["src/a.ts", undefined, 10, "RIGHT", "> 12: quoted\n\n# Heading"],
      ["src/a.ts", 28, 30, "RIGHT", "Range."],
      ["new.txt", undefined, undefined, "RIGHT", "Whole."],
    ]);
    expect(pull.reviews.at(-1)).toMatchObject({ state: "CHANGES_REQUESTED", body: "Summary." });
    expect(readdirSync(`${cli.home}/.local/state/gh-prr/unsent`)).toEqual([]);
  });

  test.each([
    ["s/^.verdict comment/\\/verdict aprove/", "/^.verdict/s/aprove/approve/", "not a verdict"],
    ["s/ten = 10;/& typed here/", "s/ typed here//", "diff was changed"],
    ["s/Existing/& typed here/", "s/ typed here//", "line was changed"],
    ["/ 28  /s/^/typed here/", "s/^typed here//", "no longer starts"],
    ["/ 28  /i/range", "/^.range/d", "has no comment"],
    ["/ 28  /a```suggestion\\nnew", "/^new/a```", "never closed"],
  ])("reopens the file at a fault: %s", async (mistake, mend, message) => {
    const { draft, mine, seen } = await start(`${mistake}\n/ 8  /aKept.`, mend);
    expect((await draft(["y"])).exit).toBe(0);
    const [, line] = new RegExp(`#! Line (\\d+): .*${message}`).exec(seen(1));
    expect(seen(1).split("\n")[line - 1]).toMatch(/aprove|typed here|\/range|```suggestion/);
    expect(mine().filter((comment) => comment.includes("Kept."))).toHaveLength(1);
  });

  test("a row may be quoted, and the lines that Vim reads settings from are not the pull request's", async () => {
    const { draft, mine, seen } = await start("/10 + /{p;s/^/> /}\ns/┆   Existing/┆\u00a0\u00a0 Existing/");
    expect((await draft(["y"])).exit).toBe(0);
    expect(mine()).toEqual([["src/a.ts", undefined, 10, "RIGHT", "> │   10 +   const ten = 10;"]]);
    for (const line of seen(0).split("\n").slice(-6)) expect(line).toMatch(/^(│ # |│ seal |$)/);
  });

  test("marks every fault at once under its line, and drops the marks of those that are mended", async () => {
    const mistakes = "s/^.verdict comment/\\/verdict aprove/\ns/ten = 10;/& typed/\n/ 28  /a~~~";
    const { draft, seen, mine } = await start(
      mistakes,
      "/^.verdict/s/aprove/comment/\ns/ typed$//",
      "/^~~~/a/range\\n~~~",
    );
    expect((await draft(["y"])).exit).toBe(0);
    const marked = (text) => Array.from(text.matchAll(/(.*)\n│ #! Line/g), ([, line]) => line);
    expect(marked(seen(1))).toEqual(["/verdict aprove", expect.stringContaining("typed"), "~~~"]);
    expect([seen(1).split("\n")[1], marked(seen(2))]).toEqual([expect.stringContaining("3 faults"), ["~~~"]]);
    expect(mine()[0].at(-1)).toBe("~~~\n/range\n~~~");
  });

  test("--input edits that very file, also one of the first release, and says so before asking", async () => {
    const { cli, pull, draft, mine } = await start("/ 8  /aPrecious.\n/ 28  /i/range", "/^.range/d", "");
    const released = readFileSync(`${import.meta.dir}/../released/cbd35e8/files/draft.txt`, "utf8");
    const path = cli.write("review.txt", released.replace(/[0-9a-f]{40}/, pull.head));
    const { exit, stderr } = await draft(["n"], "--input review.txt");
    expect([exit, readFileSync(path, "utf8")]).toEqual([2, expect.stringContaining("Precious.")]);
    expect(stderr).toMatch(/Your text is saved in\s\S+review.txt\n\? Post it/);
    expect([(await draft(["y"], "--input review.txt")).exit, mine().length, existsSync(path)]).toEqual([0, 1, true]);
  });

  test.each(["declined", "refused", "unmended"])(
    "keeps the text when the review is %s, to go on with later",
    async (how) => {
      const { cli, draft, mine } = await start(
        `/ 8  /aPrecious.\n${how === "unmended" ? "/ 28  /i/range" : ""}`,
        "",
        "/^.range/d",
      );
      if (how === "refused") cli.github.fail("primary", ({ kind }) => kind === "mutation");
      const { exit, stderr } = await draft([how === "declined" ? "n" : "y"]);
      const [, saved] = /--input (\S+)`/.exec(stderr);
      expect([exit, readFileSync(saved, "utf8")]).toEqual([
        how === "declined" ? 2 : 1,
        expect.stringContaining("Precious."),
      ]);
      expect((await draft(["y"], `--input ${saved}`)).exit).toBe(0);
      expect([mine().length, existsSync(saved)]).toEqual([1, false]);
    },
  );

  test("does nothing when nothing is typed, or off a terminal", async () => {
    const { cli, draft } = await start("");
    expect([(await draft([])).exit, (await cli.prr("review draft 42")).error.code, cli.github.mutations]).toEqual([
      2,
      "confirmation_required",
      [],
    ]);
  });

  test("--output writes a file that `review post` places even after a push, and never overwrites it", async () => {
    const { cli, pull, mine } = await start();
    await cli.prr("review draft 42 --output review.txt");
    const text = readFileSync(`${cli.cwd}/review.txt`, "utf8").replace("ten = 10;\n", "ten = 10;\nHere.\n");
    cli.write("review.txt", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"));
    expect((await cli.prr("review draft 42 --output review.txt")).error.code).toBe("file_unwritable");
    pull.push({ "src/a.ts": `new\n${CHANGE.head["src/a.ts"]}` });
    cli.repository.pull(CHANGE);
    expect((await cli.prr("review post 43 --input review.txt")).error.message).toContain("acme/shop#42");
    await cli.prr("review post --input review.txt");
    expect(mine()).toEqual([["src/a.ts", undefined, 11, "RIGHT", "Here."]]);
  });
});

describe("an annotated diff, after a push", () => {
  const TWICE = "function a() {\n  return null;\n}\n\nfunction b() {\n  return null;\n}\nconst n = a + b;\n";

  async function typed(edit: (text: string) => string) {
    const cli = await startCli();
    const pull = cli.repository.pull({ head: { "a.js": TWICE } });
    await cli.prr("review draft 42 --output review.txt");
    cli.write("review.txt", edit(readFileSync(`${cli.cwd}/review.txt`, "utf8")));
    pull.push({ "a.js": `1\n2\n3\n4\n${TWICE}` });
    return { pull, outcome: await cli.prr("review post --input review.txt") };
  }

  test("finds the right one of two like lines, and a blank one", async () => {
    const { pull } = await typed((text) => text.replace(/ [46] \+.*\n/g, "$&Here.\n"));
    expect(pull.threads.map(({ line }) => line)).toEqual([8, 10]);
  });

  test.each([/ 6 \+.*/, /#!.*/, /# added/])("refuses words typed into %p", async (line) => {
    const { outcome } = await typed((text) => text.replace(line, "$& my words"));
    expect(outcome.error.message).toContain("was changed");
  });
});

describe("review suggest", () => {
  test("makes one suggestion of insertions on both sides of a line", async () => {
    const cli = await startCli();
    const pull = cli.checkOut({}, { "a.txt": "one\ntwo\n" });
    cli.write("a.txt", "above\none\nbelow\ntwo\n");
    await cli.prr("review suggest");
    expect(pull.threads.map(({ comments }) => comments[0].body)).toEqual(["```suggestion\nabove\none\nbelow\n```"]);
  });

  test("drafts the edits that GitHub can take, once, and lists the others", async () => {
    const cli = await startCli();
    const pull = cli.checkOut(CHANGE.base, CHANGE.head);
    const edited = numbered(40, {
      8: "DELETE",
      10: "  const limit = 10;",
      20: "far",
      30: "  const thirty = 30;\ninserted",
    }).replace("DELETE\n", "");
    cli.write("src/a.ts", edited);
    cli.write("same.txt", "changed\n");
    cli.write("untracked.txt", "x\n");
    const { json } = await cli.prr("review suggest");
    expect(pull.threads.map(({ line, comments }) => [line, comments[0].body])).toEqual([
      [8, "```suggestion\n```"],
      [10, "```suggestion\n  const limit = 10;\n```"],
      [30, "```suggestion\n  const thirty = 30;\ninserted\n```"],
    ]);
    expect([json.state, json.unplaced.map(({ path, line }) => [path, line])]).toEqual([
      "PENDING",
      [
        ["same.txt", undefined],
        ["src/a.ts", 20],
        ["untracked.txt", undefined],
      ],
    ]);
    await cli.prr("review suggest");
    expect([pull.threads.length, readFileSync(`${cli.cwd}/src/a.ts`, "utf8")]).toEqual([3, edited]);
  });

  test("follows a push that the checkout lacks, but not onto lines that it changed", async () => {
    const cli = await startCli();
    const pull = cli.checkOut(CHANGE.base, CHANGE.head);
    pull.push({ ...CHANGE.head, "new.txt": `first\n${numbered(5, { 5: "line 5, theirs" })}` });
    cli.write("new.txt", numbered(5, { 2: "mine", 5: "mine too" }));
    expect([(await cli.prr("review suggest")).json.unplaced[0].reason, pull.threads.map(({ line }) => line)]).toEqual([
      expect.stringContaining("differs"),
      [3],
    ]);
  });
});
