import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { numbered } from "../../scripts/sample/files";
import { readSuggestions } from "../../src/markdown/suggestion";
import { readReview } from "../../src/posting/formats";
import { startCli } from "../support/cli";

async function read(input, format?) {
  const warnings = [];
  const text = typeof input === "string" ? input : JSON.stringify(input);
  const reporter = { warn: (_, message) => warnings.push(message) };
  const review = await readReview({ name: "stdin", text }, { format, reporter });
  return { ...review, warnings, said: review.entries.map(({ path, line, body }) => `${path}:${line} ${body}`) };
}

const isRefused = (text, format?) =>
  read(text, format).then(
    ({ problems }) => problems.length > 0,
    () => true,
  );

const DIFF = "--- a.py\n+++ a.py\n@@ -1 +1 @@\n-x=1\n+x = 1\n";

describe("findings", () => {
  test.each([
    ["a.py:7:12: F821 x\nb.yml\n  3:1  error  duplicate key", ["a.py:7 F821 x", "b.yml:3 error duplicate key"]],
    [
      "a.js\n  1:5   error  one\n  10:1  warning  two\n\nb.js\n  2:1  error  three\n\n✖ 3 problems (2 errors, 1 warning)",
      ["a.js:1 error one", "a.js:10 warning two", "b.js:2 error three"],
    ],
    ["# shop\nvet: a.go:4:9: undeclared name: x\nb.go:1:1: y", ["a.go:4 undeclared name: x", "b.go:1 y"]],
    ["web:lint: a.ts:4:9: x\nwarning: b.c:2: y\n[tsc] c.ts(3,1): z", ["a.ts:4 x", "b.c:2 warning: y", "c.ts:3 z"]],
    ["e: file:///w/A.kt:3:5 x\na.js: line 2, col 1, y", ["/w/A.kt:3 x", "a.js:2 y"]],
    ["a.py:1: x\nChecking b.lua  1 warning\n\n    b.lua:2:7: y", ["a.py:1 x", "b.lua:2 y"]],
    ["/w/a.py\n  /w/a.py:9:1 - error: x\n1 error, 0 warnings, 0 informations", ["/w/a.py:9 error: x"]],
    ["F401 x\n --> a.py:1:8\n  |\n1 | import os\n  |\nhelp: y\n\nFound 1 error.", ["a.py:1 F401 x\n```\nhelp: y\n```"]],
    [
      "a.py:3: error: got\nstr, not\nint  [arg-type]\nb.py:1: y",
      ["a.py:3 error: got str, not int  [arg-type]", "b.py:1 y"],
    ],
    ["a.py:3: error: got\nstr\n    f(x)\n      ^", ["a.py:3 error: got str"]],
    ["a.py:3: error: wrong (has type\nstr)", ["a.py:3 error: wrong (has type str)"]],
    [
      "b.py:1:0: R0801: Similar\n==one:[1:7]\n==two:[1:7]\nx = 1\n\nf(x) (duplicate-code)\n\nYour code has been rated at 9.00/10",
      ["b.py:1 R0801: Similar\n```\n==one:[1:7]\n==two:[1:7]\nx = 1\n\nf(x) (duplicate-code)\n```"],
    ],
    [
      `a.go:1:1: x\n${DIFF}would reformat a.py\n\nAll done! ✨\n1 file would be reformatted.\n`,
      ["a.py:1 ", "a.go:1 x"],
    ],
  ])("in %j are read whole", async (text, said) =>
    expect(await read(text)).toMatchObject({ said, problems: [], warnings: [], incomplete: undefined }),
  );

  test.each([
    [`error: cannot format b.py: Cannot parse: 1:4\n${DIFF}`, "cannot format b.py"],
    [`${DIFF}--- b.py\n+++ b.py\n`, "2 lines"],
    ["a.py:1: error: x\nsh: 1: eslint: not found", "eslint: not found"],
    ["a.py:1: x\nFILE: b.php\n 3 | ERROR | y", "2 lines"],
    ["a.py:1: x\nSyntaxError: config.js:1:2: y", "config.js"],
    ["a.py:1: x\nFound 1 error in 1 file (errors prevented further checking)", "prevented"],
    ["a.py:1: x\nFound 3 errors.", "counts more"],
    ["0 files inspected, no offenses detected", "checked no file"],
    [{ runs: [] }, "no run"],
    ["", "Nothing was piped in"],
  ])("may be missing from %j, with a warning", async (text, words) =>
    expect(await read(text)).toMatchObject({
      problems: [],
      warnings: [expect.stringContaining(words)],
      incomplete: expect.any(String),
    }),
  );

  const results = [{ message: { text: "x" } }];
  test.each([
    ["a.py:1:1: E999 SyntaxError: invalid syntax"],
    ["a.c:1:1: fatal error: b.h: No such file"],
    ["a.ts(1,1): error TS2322: x\nerror TS5083: y"],
    [[{ filePath: "a.js", messages: [{ fatal: true, message: "Unexpected token", line: 1 }] }]],
    [{ runs: [{ tool: {}, results, invocations: [{ executionSuccessful: false }] }] }],
    [{ runs: [{ tool: {}, results }, { tool: {} }] }],
  ])("may be missing from %j, as the tool says", async (input) =>
    expect(await read(input)).toMatchObject({ problems: [], incomplete: expect.any(String) }),
  );

  test("the command prints the warning, and an empty run approves nothing", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ head: { "a.py": "x=1\n" } });
    const post = (stdin, ...flags) => cli.prr("review post 42 --input -", flags, { stdin });
    const { json, warnings } = await post(`error: cannot format b.py\n${DIFF}`);
    expect([json.comments, warnings]).toMatchObject([[{ status: "posted" }], [{ code: "notice" }]]);
    expect((await post("0 files inspected, no offenses detected", "--event", "APPROVE")).exit).toBe(1);
    expect(pull.reviews).toHaveLength(1);
  });
});

describe("a run without findings", () => {
  test.each([
    "Inspecting 1 file\n.\n\n1 file inspected, no offenses detected",
    "0 errors, 0 warnings, 0 informations",
    "All done! ✨ 🍰 ✨\n2 files would be left unchanged.",
    "3 files already formatted",
    "> shop@1.0.0 lint\n> next lint\n\n✔ No ESLint warnings or errors",
    "Found 0 warnings and 0 errors.\nFinished in 10ms on 1 file with 9 rules using 2 threads.",
    "Done linting! Found 0 violations, 0 serious in 3 files.",
    " 5/5 [▓▓▓▓] 100%\n\n [OK] No errors",
    "Build succeeded.\n    0 Warning(s)\n    0 Error(s)\n\nTime Elapsed 00:00:01.20",
    "Errors: 0, warnings: 0",
    "Success: no issues found in 12 source files",
    "-------\nYour code has been rated at 10.00/10 (previous run: 9.00/10, +1.00)",
    "Starting audit...\nAudit done.",
  ])("is clean: %j", async (text) => {
    for (const format of [undefined, "lines", "diff"])
      expect(await read(text, format)).toMatchObject({ said: [], problems: [], warnings: [], incomplete: undefined });
  });

  test.each([
    "1 file inspected, 2 offenses detected",
    "0 errors, 1 warning, 0 informations",
    "10 errors",
    "Errors: 0, warnings: 2",
    "0 errors, 3 oddities",
    "1 file would be reformatted, 2 files would be left unchanged.",
    "Checked 3 files in 5ms. No fixes applied.\nFound 2 errors.",
    "Your code has been rated at 9.10/10",
    "Inspecting 3 files",
    "Starting audit...",
    "No files found",
    "Aborted: 0 errors",
    "Build FAILED.\n    0 Warning(s)\n    0 Error(s)",
    "No issues found\nError: cannot load the configuration",
    "0 errors\nKilled",
    "Backtrace\n   1: main\n  12:30 stopped",
  ])("is not clean: %j", async (text) => {
    for (const format of [undefined, "lines", "diff"]) expect(await isRefused(text, format)).toBe(true);
  });
});

test("the line that spoils an all-clear is named", async () =>
  expect((await read("0 errors\nOut of memory")).problems[0].message).toEndWith("Out of memory"));

describe("a moved line", () => {
  const imports = (...names) => names.map((name) => `import ${name}\n`).join("");
  const FAR = [..."bcdefghijk"];

  async function suggested(before, after, command) {
    const cli = await startCli();
    const pull = cli.checkOut({}, { "a.py": before });
    cli.write("a.py", after);
    const stdin = Bun.spawnSync(["git", "diff"], { cwd: cli.cwd, env: cli.env }).stdout;
    expect((await cli.prr(command, { stdin })).exit).toBe(0);
    return pull.threads.map(({ startLine, line, comments: [{ body }] }) => {
      const [lines] = readSuggestions(body);
      return lines
        ? before
            .split("\n")
            .toSpliced((startLine ?? line) - 1, line - (startLine ?? line) + 1, ...lines)
            .join("\n")
        : body;
    });
  }

  describe.each(["review post --input -", "review suggest"])("in `%s`", (command) => {
    test.each([
      ["up", imports("b", "c", "a"), imports("a", "b", "c")],
      ["with other quotes", imports("'c'", '"a"', '"b"'), imports('"a"', '"b"', '"c"')],
      ["into another", imports("{ x } from 'a'", "b", "{ y } from 'a'"), imports("{ x, y } from 'a'", "b")],
      ["far", imports(...FAR, "a"), imports("a", ...FAR)],
    ])("is one suggestion: %s", async (_, before, after) =>
      expect(await suggested(before, after, command)).toEqual([after]),
    );

    test("leaves other edits apart", async () =>
      expect(await suggested(numbered(5), numbered(5, { 1: "one", 4: "four" }), command)).toHaveLength(2));
  });

  test("is one comment without a suggestion when one of its ends is outside the pull request's diff", async () => {
    const cli = await startCli();
    const pull = cli.checkOut({ "a.py": imports(...FAR) }, { "a.py": imports(...FAR, "a") });
    cli.write("a.py", imports("a", ...FAR));
    await cli.prr("review post --input -", { stdin: `${cli.git("diff")}\n` });
    expect(pull.threads.map(({ comments }) => comments[0].body)).toEqual([
      expect.stringMatching(/together.*\+import a.*-import a/s),
    ]);
  });
});

test("every line of a report is in an entry or counted in a warning, unless the report is refused", async () => {
  // `@` stands for a word that only that line has. Summaries and quoted code say nothing of their own, and have none.
  const TEXT = [
    "a.py:7:12: F821 @",
    "a.py:7: note: @",
    "a.py:3: error: (@\n@)  [misc]",
    "a.py:1:0: R0801: @\n==@:[1:7]\n@ (duplicate-code)",
    "vet: a.go:4:9: @",
    "@.yml\n  3:1  error  @\n  4:1  error  @",
    "@.yml",
    "  5:1  error  @",
    "    b.ts:2:1 - @",
    "error: @\n --> a.rs:1:1",
    "cc1: error: @",
    "error: cannot format @.py",
    "  @",
    "@ went wrong",
    "0 errors in @",
    "2 errors, then @",
    "> @",
    "FILE: @\n 3 | ERROR | @",
    "a.c:1:1: warning: @\n    1 | int x;\n      |     ^",
    "1 error",
    "",
  ];
  const JSON_LINES = ['{"message":"@"}', '{"message":"@","location":{"path":"a"}}', ""];
  const DIFFS = ["--- a\n+++ a\n@@ -1,2 +1,2 @@\n x\n-y\n+@", "--- /dev/null\n+++ @\n@@ -0,0 +1 @@\n+x"];
  const reports = fc.oneof(
    ...[TEXT, [...TEXT, ...DIFFS, ...DIFFS, "+@"], [...TEXT, ...JSON_LINES], JSON_LINES].map((pieces) =>
      fc.array(fc.constantFrom(...pieces), { minLength: 2, maxLength: 8 }),
    ),
  );
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(reports, async (pieces) => {
      const marks = [];
      const text = pieces.join("\n").replace(/(?<!@)@(?!@)/g, () => marks[marks.push(`w${marks.length}w`) - 1]);
      if (await isRefused(text)) return;
      accepted++;
      const { entries, warnings, incomplete } = await read(text);
      const kept = JSON.stringify(entries);
      const counted = Number(/^(\d+) lines? of/.exec(warnings[0] ?? "")?.[1] ?? 0);
      expect(marks.filter((mark) => !kept.includes(mark))).toHaveLength(counted);
      if (counted > 0) expect(incomplete).toBeDefined();
    }),
    { seed: 1, numRuns: 600 },
  );
  expect(accepted).toBeGreaterThan(400);
});
