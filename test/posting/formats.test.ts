import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { parseRepositoryConfig } from "../../src/config/settings";
import { parseUnifiedDiff } from "../../src/diff/parse";
import { readPlan } from "../../src/feedback/answering/plan";
import { inertText, withoutEscapes } from "../../src/markdown/inert";
import { readSuggestions } from "../../src/markdown/suggestion";
import { readReview } from "../../src/posting/formats";
import { diagnosticBody } from "../../src/posting/formats/linter";
import { placeEntry } from "../../src/posting/lines/place-entry";
import { PullDiff } from "../../src/pull/changes/patches";
import { startCli } from "../support/cli";

const fixture = (path) => readFileSync(join(import.meta.dir, "fixtures", path), "utf8");
const asText = (input) => (typeof input === "string" ? input : JSON.stringify(input));
const read = (input, format?) => readReview({ name: "f", text: asText(input) }, { format });
const places = async (input) => (await read(input)).entries.map(({ path, line }) => `${path}:${line}`);
const refusal = (input, format?) =>
  read(input, format).then(
    ({ problems }) => problems.map(({ message, hint }) => `${message} ${hint}`).join("\n"),
    ({ message, hint }) => `${message} ${hint}`,
  );

async function start(change = CHANGE, checkOut = false) {
  const cli = await startCli();
  const pull = checkOut ? cli.checkOut(change.base ?? {}, change.head) : cli.repository.pull(change);
  const post = (input, ...flags) => cli.prr("review post 42 --input -", flags, { stdin: asText(input) });
  const rows = async (input, ...flags) => (await post(input, ...flags)).json.comments;
  const statuses = async (input, ...flags) => (await rows(input, ...flags)).map(({ status }) => status);
  const suggested = () => pull.threads.map(({ line, comments }) => [line, ...readSuggestions(comments[0].body)]);
  return { cli, pull, post, rows, statuses, suggested };
}

const at = (uri, startLine) => ({ physicalLocation: { artifactLocation: { uri }, region: { startLine } } });
const sarif = (results, run = {}) => ({
  runs: [
    {
      tool: { driver: { name: "lint" } },
      results: results.map((rest) => ({ message: { text: "Bad." }, ...rest })),
      ...run,
    },
  ],
});
const fixed = (uri, deletedRegion, text) => ({
  locations: [at(uri, deletedRegion.startLine)],
  fixes: [
    { artifactChanges: [{ artifactLocation: { uri }, replacements: [{ deletedRegion, insertedContent: { text } }] }] },
  ],
});

describe("what cannot be read as meant is refused", () => {
  test.each([
    ['{"event":"APPROVE","message":"Fine","comments":[]}', "Unknown key `message`"],
    ['{"event":"APPROVE","diagnostics":[]}', "Unknown key `diagnostics`"],
    ['{"file":"a.ts","line":3,"message":"Bad"}', "Unknown key `file`"],
    ['{"message":"a"}\n{"message":"b","location":"a.ts:3"}', "another shape"],
    ['[{"filename":"a.py","code":"F401"}]', "checkstyle XML"],
    ["<testsuites/>", "checkstyle XML"],
    ["{'comments': [{'path': 'a', 'line': 1, 'body': 'b', 'suggestion': None}]}", "Python"],
    ["{'body': 'a\\nb'}", "Python"],
    ["- path: a\n  line: 1\n  suggestion: N/A", "leave the key out"],
    ["- path: a\n  line: 1\n  suggestion: >\n    a()\n    b()", "join the lines"],
    [[{ path: "a", line: 1, suggestion: "Try:\n```js\nx\n```" }], "other text beside"],
    [[{ path: "a", line: 1, suggestion: "```js\nx\n```\nThis is shorter." }], "other text beside"],
    ['{"message":"Not Found"}', "Unknown key `message`"],
    [[{ path: "a", line: 1, suggestion: "```diff\n-a\n+b\n```" }], "is a diff"],
    ["Here it is:\n\n```yaml\nbody: a.ts:3: x\n```\nDone.", "f:3: A code fence starts here"],
    ['{"body": "a"}\nThat is all.', "f:2: More text follows"],
    ["comments:\n  - &a\n    <<: *a", "contain itself"],
    ["body: Note: this", "holds `: `"],
    ["zsh:1: command not found: eslint", "neither a review"],
    ["Error: boom\n    at run (/a/b.js:1:2)\n    at /a/c.js:3:4", "another format"],
    ["a.py:1: bad\nTraceback (most recent call last):", "crashed"],
    ['<checkstyle><file name="a"><exception>Boom</exception></file></checkstyle>', "crashed"],
    ['<checkstyle><file name="a">', "written to its end"],
    ["--- a/a\n+++ b/a\n@@ -1,3 +1,3 @@\n a\n-b\n", "cut short"],
    ["--- a/a\n+++ b/a\n@@ -1,0 +2 @@\n+b\n", "context lines"],
    ["Try this:\n```diff\n--- a/a\n+++ b/a\n@@ -1 +1 @@\n-a\n+b\n```", "Pass only the diff"],
    ["--- a/a\n+++ b/a\n@@ -1 +1 @@\n-a\n+b\n+c\n", "damaged"],
    ["--- a/a\n+++ b/a\n@@ -1 +1 @@\n-a\n+b\nTraceback (most recent call last):", "crashed"],
    ["/usr/lib/ruby/a.rb:85:in `require': cannot load such file (LoadError)", "crashed"],
    [`${"x\n".repeat(1_000_000)}a.c:1: x`, "over 1000000 lines"],
    [sarif([], { invocations: [{ executionSuccessful: false }] }), "no clean run"],
    [`[${"{},".repeat(100_000)}`, "over 100000 entries"],
    [`{"runs":[{"results":[${"{},".repeat(100_000)}`, "over 100000 entries"],
  ])("case %#", async (input, words) => expect(await refusal(input)).toContain(words));

  test.each(["sarif", "rdjson", "rdjsonl", "checkstyle", "eslint", "lines", "diff"])(
    "a crash is no clean %s",
    async (format) => {
      for (const text of ["error TS5058: No such path.", '{"error": "boom"}'])
        expect(await refusal(text, format)).not.toBe("");
    },
  );

  test("a plan has the same entry limit", () =>
    expect(readPlan({ name: "f", text: `[${"{},".repeat(100_000)}{}]` })).rejects.toThrow("over 100000 entries"));

  test("nothing is a clean run only in a format where it can be, and approves nothing", async () => {
    const { cli, post } = await start();
    const exits = [];
    for (const flags of ["lines", "diff", "rdjsonl", "sarif", "review", "lines --event APPROVE"])
      exits.push((await post("\n", "--input-format", ...flags.split(" "))).exit);
    expect([exits, cli.github.mutations]).toEqual([[0, 0, 0, 1, 1, 1], []]);
  });
});

describe("a written review", () => {
  test("may have comments in JSON, and may quote a compiler or a diff", async () => {
    expect((await read('// mine\n{"body": "see http://a.b", /* it\'s: "x" */\n}')).body).toBe("see http://a.b");
    expect((await read("{body: see http://a.b }")).body).toBe("see http://a.b");
    expect((await read("body: |\n  a.ts:3: bad\n  --- a\n  +++ b\n  @@ -1 +1 @@")).kind).toBe("written");
  });

  test.each([
    ["|\n    if (a) {\n      b();\n\n    }", ["  if (a) {", "    b();", "", "  }"]],
    ["b();", ["  b();"]],
    ['"b();"', ["b();"]],
    ["|2\n    b();", ["b();"]],
    ['"```ts\\n  b();\\n```"', ["  b();"]],
    ["|\n    ```suggestion\n    b();\n    ```", ["  b();"]],
  ])("suggestion: %j", async (yaml, lines) => {
    const { statuses, suggested } = await start();
    const review = `- path: src/a.ts\n  line: 10\n  suggestion: ${yaml}\n`;
    expect([await statuses(review), await statuses(review)]).toEqual([["posted"], ["already_posted"]]);
    expect(suggested()).toEqual([[10, lines]]);
  });

  test("keeps a fence that is suggested for a Markdown file", async () => {
    const suggestion = "```sh\nls\n```";
    expect((await read([{ path: "a.md", line: 1, suggestion }])).entries[0].suggestion).toBe(suggestion);
  });

  test("in REST's form counts positions across hunks", async () => {
    const { pull, post, rows } = await start();
    const review = (...positions) => ({
      commit_id: pull.head,
      comments: positions.map((position) => ({ path: "src/a.ts", position, body: "x" })),
    });
    expect(await rows(review(4, 5, 10))).toMatchObject([{ line: 10, side: "LEFT" }, { line: 10 }, { line: 27 }]);
    expect((await post(review(9, 99))).error.problems).toHaveLength(2);
  });
});

describe("a linter's text stays text", () => {
  const LIVE = "![a](https://x.invalid/a.png) <img src=x> Closes #1, o/r#2, GH-3 \\@you\n```suggestion\nx\n```";
  const liveParts = (markdown) => {
    const html = Bun.markdown.html(markdown, { autolinks: true });
    const prose = html.replace(/<code>.*?<\/code>|<a [^>]*>http[^<]*<\/a>/gs, " ");
    return prose.match(/<(?:img|a|h\d|table|blockquote|code|!--)|#\d|GH-\d|(?<![a-z\d])@\w/g);
  };

  test.each(["message", "tool", "level", "rule", "url"])("in its %s", (field) => {
    for (const markdown of [false, true])
      expect(liveParts(diagnosticBody({ message: "m", rule: "r", markdown, [field]: LIVE }))).toBeNull();
  });

  test("and ordinary messages read as they were", () => {
    const message = "'a_b' is unused, as in `x * y` [-Wunused] (a < b)";
    expect([inertText(message), withoutEscapes(inertText("*a* #1"))]).toEqual([message, "*a*#1"]);
  });

  test("in a path", async () => {
    const { pull, post } = await start();
    await post(sarif([{ locations: [at("a`%0D%0D![a](b)", 1)] }]), "--on-unplaced", "move");
    expect(liveParts(pull.reviews[0].body)).toBeNull();
  });
});

describe("a linter's fix", () => {
  test.each([
    ["Biome", 10, 13],
    ["other", 10, 13],
    ["other", 12, 15],
  ])("from %s in columns %d to %d", async (name, ...columns) => {
    const { post, suggested } = await start({ head: { "a.js": 'f("éé"); let x\n' } });
    const [from, end] = columns.map((column) => ({ line: 1, column }));
    const range = { start: from, end };
    await post({
      source: { name },
      message: "m",
      location: { path: "a.js", range },
      suggestions: [{ range, text: "const" }],
    });
    expect(suggested()).toEqual([[1, ['f("éé"); const x']]]);
  });

  test("that names only a line must resemble it, and be no package version", async () => {
    const { post, suggested } = await start({ head: { "package.json": '{\n"pad": "1"\n,"b": 1\n}\n' } });
    const texts = ["pad@2.0.0", "pad@2.0.0", ',"b": 2', "Upgrade it"];
    await post(sarif(texts.map((text, index) => fixed("package.json", { startLine: index + 1 }, text))));
    expect(suggested()).toEqual([[1], [2], [3, [',"b": 2']], [4]]);
  });

  test("from ESLint counts in the text that it linted", async () => {
    const text = 'first();\nf("😀"); let x = 1;\nlast();\n';
    const { post, suggested } = await start({ head: { "a.js": text } });
    const source = `above();\n${text}`.replaceAll("\n", "\r\n");
    const fix = { range: [source.indexOf("let"), source.indexOf("let") + 3], text: "const" };
    await post([
      { filePath: "/ci/shop/a.js", source, messages: [{ ruleId: "r", severity: 2, message: "m", line: 3, fix }] },
    ]);
    expect(suggested()).toEqual([[2, ['f("😀"); const x = 1;']]]);
  });

  test("from an earlier commit follows its code, as plain code", async () => {
    const { pull, post, suggested } = await start();
    const versionControlProvenance = [{ revisionId: pull.head }];
    pull.push({ ...CHANGE.head, "src/a.ts": `new\n${CHANGE.head["src/a.ts"]}` });
    await post(
      sarif([fixed("src/a.ts", { startLine: 10, startColumn: 3, endColumn: 8 }, "let")], { versionControlProvenance }),
    );
    expect(suggested()).toEqual([[11]]);
  });
});

describe("a SARIF location", () => {
  test.each([false, true])("below a source root is completed when one file fits (checkout: %p)", async (checkOut) => {
    const base = { "index.ts": "x\n" };
    const changed = ["src/cache.ts", "src/index.ts", "a/util.ts", "b/util.ts"].map((path) => [path, "x\n"]);
    const { rows } = await start({ base, head: { ...base, ...Object.fromEntries(changed) } }, checkOut);
    expect(
      await rows(sarif(["cache.ts", "index.ts", "util.ts"].map((uri) => ({ locations: [at(uri, 1)] })))),
    ).toMatchObject([
      { status: "posted", path: "src/cache.ts" },
      { status: "skipped", path: "index.ts" },
      { status: "skipped", reason: "util.ts could be a/util.ts or b/util.ts." },
    ]);
  });

  test("in the diff is chosen among several", async () => {
    const { rows } = await start();
    const locations = [at("same.txt", 1), at("src/a.ts", 20), at("src/a.ts", 30)];
    expect(await rows(sarif([{ locations }]))).toEqual([{ index: 0, status: "posted", path: "src/a.ts", line: 30 }]);
  });
});

test("a finding on removed lines is placed on the left side", async () => {
  const [file] = parseUnifiedDiff("--- a/a\n+++ b/a\n@@ -1,2 +1 @@\n a\n-b\n");
  const entry = { where: { file: "f" }, path: "a", line: 2, side: "LEFT", body: "Gone.", fit: "exact" } as const;
  const { anchor } = placeEntry(entry, 0, "linter", new PullDiff("head", "base", [file], 0, {}));
  expect(anchor).toMatchObject({ line: 2, side: "LEFT", rows: [{ text: "b" }] });
});

describe("real tools' output", () => {
  test.each([
    ["tsc.txt", ["t.ts:1", "t.ts:2"], "Types of property 'y' are incompatible."],
    ["tsc-pretty.txt", ["t.ts:1", "t.ts:2"], "The expected type comes from"],
    ["gcc.txt", ["h.h:1", "c.c:3", "c.c:2", "c.c:3", "c.c:3", "c.c:3"], "unused variable"],
    ["shellcheck.txt", ["s.sh:2", "s.sh:2", "s.sh:2", "s.sh:5"], "SC2086"],
    ["shellcheck.xml", ["s.sh:2", "s.sh:2", "s.sh:2", "s.sh:5"], "SC2086"],
    ["shellcheck.diff", ["s.sh:2", "s.sh:5"], ""],
    ["prettier.diff", [2, 5, 11].map((line) => `src/a b.js:${line}`), ""],
  ])("%s", async (name, expected, words) => {
    const text = fixture(`linters/${name}`);
    const { entries, problems, notice } = await read(text);
    expect([await places(text), problems, notice]).toEqual([expected, [], undefined]);
    expect(entries[0].body).toContain(words);
  });

  test("lines take Windows paths and summaries, and other text is reported", async () => {
    const text =
      "C:\\a b\\c.cs(3,1): warning CS1: x\n[WARN] D.java:4:2: y\nMakefile:5: z\nWhat is this\n\n3 problems\n";
    expect(await places(text)).toEqual(["C:\\a b\\c.cs:3", "D.java:4", "Makefile:5"]);
    expect((await read(text)).notice).toContain("1 line of f");
    expect(await read("All checks passed!\n")).toMatchObject({ entries: [], problems: [] });
  });
});

test("a diff's edits become suggestions on their own code, once", async () => {
  const { pull, rows, statuses, suggested } = await start({ head: { "a.txt": numbered(9) } });
  const patch =
    "--- a/a.txt\n+++ b/a.txt\n@@ -3,7 +3,7 @@\n line 1\n-line 2\n line 3\n line 4\n line 5\n+new\n line 6\n line 7\n";
  expect(await statuses(patch)).toEqual(["posted", "posted"]);
  expect(suggested()).toEqual([
    [2, []],
    [5, ["line 5", "new"]],
  ]);
  expect(await statuses(patch)).toEqual(["already_posted", "already_posted"]);
  pull.push({ "a.txt": `${numbered(9)}end\n` });
  const applied = "--- a/a.txt\n+++ b/a.txt\n@@ -8,2 +8,3 @@\n line 8\n line 9\n+end\n";
  expect(await rows(applied)).toMatchObject([{ status: "skipped", reason: expect.stringContaining("already") }]);
});

describe("files of release 0.1.0", () => {
  test("its settings are read, strictly", () => {
    expect(parseRepositoryConfig(fixture("../../released/cbd35e8/files/config.yml")).trusted).toEqual([
      "@collaborators",
      "coderabbitai",
      "12345",
    ]);
    expect(parseRepositoryConfig("\uFEFFtrusted: [007, 1e3, true]\r\n").trusted).toEqual(["007", "1e3", "true"]);
    expect(() => parseRepositoryConfig("trusted: [a]\ntrusted: [b]")).toThrow("given twice");
  });

  test.each(["plan.yml", "plan.json"])("its %s opens", async (name) => {
    const text = fixture(`../../released/cbd35e8/files/${name}`).replace(/(action"?: ?)""/, '$1"fixed"');
    expect(await readPlan({ name, text })).toMatchObject({ steps: [{ action: "fixed" }], problems: [] });
  });

  test("its annotated diff is posted", async () => {
    const { rows } = await start();
    const text = fixture("../../released/cbd35e8/files/draft.txt").replace("+ line 2\n", "+ line 2\nWhy?\n");
    expect(await rows(text)).toMatchObject([{ status: "posted", path: "new.txt", line: 2 }]);
  });

  test("what it posted is recognised, though it is escaped and indented otherwise now", async () => {
    const { cli, pull, statuses } = await start();
    const { threads, bodies } = JSON.parse(fixture("../../released/cbd35e8/files/posted.json"));
    const [review] = bodies.map((body, index) =>
      pull.review({ author: "viewer", body, state: index ? "COMMENTED" : "CHANGES_REQUESTED" }),
    );
    for (const thread of threads) pull.thread({ ...thread, author: "viewer", review });
    const all = [
      ...(await statuses(fixture("../../released/cbd35e8/files/review.yml"))),
      ...(await statuses(fixture("../../released/cbd35e8/files/report.sarif"))),
    ];
    expect([all, cli.github.mutations]).toEqual([Array(6).fill("already_posted"), []]);
  });
});

describe("compiler lines", () => {
  test.each(["a.ts:10-12: bad", "a.ts:10:bad", "a.ts:10:\u00a0bad", "[warn] a.ts:10:3: bad"])("%s", async (line) =>
    expect(await places(`${line}\nb.ts:3:1: other`)).toEqual(["a.ts:10", "b.ts:3"]),
  );

  test("an indented place is kept in the finding that it explains", async () =>
    expect((await read("a.ts:10:3: first\n  b.ts:30:3: declared here")).entries[0].body).toContain(
      "b.ts:30: declared",
    ));
});

test.each([
  [{ startLine: 10, endLine: 10 }, "  let ten = 10;\n", [10, ["  let ten = 10;"]]],
  [{ startLine: 10, endLine: 10 }, "pad@2.0.0", [10]],
  [{ startLine: 10 }, "ten@^2.0.0", [10]],
  [{ startLine: 10, startColumn: 50, endColumn: 55 }, "let", [10]],
])("a SARIF fix of %j with %j", async (region, text, thread) => {
  const { post, suggested } = await start();
  await post(sarif([fixed("src/a.ts", region, text)]));
  expect(suggested()).toEqual([thread]);
});

test.each(["`let ten = 10;`", "-  const ten = 10;\n+  let ten = 10;"])("%j is not the new code", async (suggestion) => {
  const { post, pull } = await start();
  expect([(await post([{ path: "src/a.ts", line: 10, suggestion }])).exit, pull.threads]).toEqual([1, []]);
});

test.each([
  ["ISO-8859-1", "Café."],
  ["UTF-8", undefined],
  ["no-such", undefined],
])("XML in Latin-1 that declares %s", async (declared, body) => {
  const { cli, pull } = await start();
  const xml = `<?xml version="1.0" encoding="${declared}"?><checkstyle><file name="src/a.ts"><error line="10" message="Café."/></file></checkstyle>`;
  const { exit } = await cli.prr("review post 42 --input -", { stdin: Buffer.from(xml, "latin1") });
  expect([exit, pull.threads[0]?.comments[0].body]).toEqual([body ? 0 : 1, body]);
});
