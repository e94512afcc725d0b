import { describe, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { ROOT } from "../../scripts/lib/root";
import { translate } from "../../src/audit/regex/translate";
import { readFrontMatter } from "../../src/audit/rules/front-matter";
import { parseRule } from "../../src/audit/rules/parse";
import type { Problem } from "../../src/input/problems";
import { startCli } from "../support/cli";
import { places, rule, startAudit, writeRules } from "./support";

describe("front matter", () => {
  test.each<[string, unknown]>([
    [String.raw`a: "\bfoo\s+\d"`, String.raw`\bfoo\s+\d`],
    [String.raw`a: "try\\?"`, String.raw`try\?`],
    [String.raw`a: '\\s''\w'`, String.raw`\s'\w`],
    ["a: Prefer this: not that, see #12", "Prefer this: not that, see #12"],
    ["a: `try?` hides errors", "`try?` hides errors"],
    ['a: "Say "no" here"', 'Say "no" here'],
    ["a: true  # optional", "true"],
    ["a: [A-Z]+_ID", "[A-Z]+_ID"],
    ["a: https://example.com/a#b", "https://example.com/a#b"],
    ["a: [\"x{1,3}\", *.swift, 'b]']  # three", ["x{1,3}", "*.swift", "b]"]],
    ['a: [\n  "x",  # first\n  "y",\n]', ["x", "y"]],
    ['a:\n  - "@import"\n  # between\n  - b: c', ["@import", "b: c"]],
    ["a:\n- x\n- y", ["x", "y"]],
    ['a: { any: ["x", y], all: z }', { any: ["x", "y"], all: "z" }],
    ["a:\n\tany:\n\t\t- x\n\tall: [y]", { any: ["x"], all: ["y"] }],
    ["a: |\n  one\\\\\n    two", "one\\\\\n  two"],
    ["a: >-\n  one\n  two", "one two"],
    ["a: one\n  two", "one two"],
    ["a: before --- after", "before --- after"],
  ])("%s", (text, value) => {
    const problems: Problem[] = [];
    const { document, body } = readFrontMatter(
      { name: "r.md", text: `---\n${text}\nz: 1\n---\nBody\n---\n` },
      problems,
    );
    expect([document.value, body, problems]).toEqual([{ a: value, z: "1" }, "Body\n---", []]);
  });

  test("any front matter gives a rule or faults, never an exception", () => {
    const piece = fc.constantFrom(
      ..."grep:|any:|applies_to:|violation_regex:|- |\n|\n  | |[|]|{|}|\"|'|\\|#|(|a|,|>".split("|"),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 25 }), (pieces) => {
        const { faults, doubts } = parseRule("r", { name: "r.md", text: rule(pieces.join("")) });
        expect([...faults, ...doubts].every((problem) => (problem.file_line ?? 0) > 1)).toBe(true);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test.each([
    ["file_extensions: [swift, .m]", ["a/B.swift", "c.m"], ["a.mm"]],
    ['file_patterns: ["*.h", "src/*.ts"]', ["deep/a.h", "src/a.ts"], ["src/deep/a.ts"]],
    ['file_patterns: ["src/**.ts", "app/[id]/*"]', ["src/a.ts", "src/deep/a.ts", "app/[id]/p.tsx"], ["a.ts"]],
    ['file_patterns: ["*.ts"]\n  exclude_patterns: ["**/Tests/**"]', ["a.ts"], ["Tests/a.ts", "x/Tests/y/a.ts"]],
    ...["js, ts", ".js .ts", "js|ts", '"*.{js,ts}"', "[js ts]", '"js", "ts"', '["**/*.js", TS]'].map((endings) => [
      `file_extensions: ${endings}`,
      ["a.js", "b/c.ts"],
      ["a.py"],
    ]),
    ...["*.js, *.ts", "*.js *.ts", "[.js, .ts]", '"*.{js, ts}"'].map((globs) => [
      `file_patterns: ${globs}`,
      ["a.js", "b/c.ts"],
      ["a.py"],
    ]),
    ['file_patterns: ["*.ts", "!*.test.ts"]', ["a.ts"], ["a.test.ts", "a.py"]],
    [String.raw`file_patterns: ['src\*.ts', "a, b.txt"]`, ["src/a.ts", "a, b.txt"], ["c.ts"]],
    ["exclude_patterns: docs/**, *.snap", ["a.ts"], ["docs/a.ts", "b/a.snap"]],
  ])("applies_to %s", (settings, yes, no) => {
    const parsed = parseRule("r", { name: "r.md", text: rule(`applies_to:\n  ${settings}`) });
    expect([...yes, ...no].filter(parsed.rule.appliesTo)).toEqual(yes);
    expect([...parsed.faults, ...parsed.doubts]).toEqual([]);
  });

  test.each([
    [String.raw`/log\(/`, "log(1)", "log 1"],
    ["/todo/gi", "a TODO", "to do"],
    [String.raw`"/\bvar\s/"`, "var a", "avar a"],
    [String.raw`r"\d+px"`, "12px", "px"],
    [String.raw`/api/v\d/`, "/api/v1/", "api/v1"],
    ["/bin/su", "/bin/su", "bin"],
    [String.raw`\/tmp/`, "/tmp/a", "tmp"],
  ])("violation_regex %s is read as meant", (written, yes, no) => {
    const parsed = parseRule("r", { name: "r.md", text: rule(`violation_regex: ${written}`) });
    const { source, flags } = (parsed.rule.check as { pattern: RegExp }).pattern;
    expect([[yes, no].filter((text) => new RegExp(source, flags).test(text)), parsed.doubts]).toEqual([[yes], []]);
  });

  test.each([
    [rule("applies_to:\n  file_extensions: [typescript]"), "Write ts."],
    [rule("applies_to:\n  file_extensions: src/*.ts"), "file_patterns"],
    [rule(String.raw`applies_to:${"\n"}  file_patterns: ['.*\.ts$']`), "src/**/*.ts"],
    [rule("violation_regex: /TODO/"), "remove them"],
    [rule(String.raw`violation_regex: "a\nb"`), "grep"],
    [rule("grep:\n  any: fetch, axios"), "list"],
    ["violation_regex: TODO\n\nNo to-dos.", "---"],
  ])("%j, which would match nothing, fails the check", (text, hint) => {
    const { faults, doubts } = parseRule("r", { name: "r.md", text });
    expect([...faults, ...doubts]).toMatchObject([{ hint: expect.stringContaining(hint) }]);
  });
});

describe("regexes", () => {
  test.each([
    ["(?i)select", "SELECT", "elect"],
    ["a(?i)b|c", "C", "Ab"],
    ["^import", "x\nimport y", " import"],
    [String.raw`\Aa.*z\z`, "a z", "b\na z"],
    ["[[:upper:]]{2}[]x]", "AB]", "ab]"],
    [String.raw`\Qa.b\E\h\-`, "a.b -", "axb -"],
    [String.raw`\p{Lu}\_}`, "É_}", "é_}"],
    ["(?x) a b # two letters", "ab", "a b"],
    [String.raw`(?P<q>['"]).\k<q>`, "'a'", "'a\""],
    [String.raw`[*+]\++?`, "*+", "*"],
  ])("%s", (written, yes, no) => {
    const { source, flags } = translate(written);
    expect([yes, no].filter((text) => new RegExp(source, flags).test(text))).toEqual([yes]);
  });

  test.each(["(a", "a)", "[a", "a++", "(?>a)", String.raw`a\Kb`, "a\\"])("%s is refused", (written) => {
    expect(() => translate(written)).toThrow();
  });

  test.each([
    ["the engine gives up on", String.raw`^(a+)+\1b|a!`, `${"a".repeat(60)}!`],
    ["never ends", ".*.*.*.*.*x", "a".repeat(5000)],
  ])("one that %s fails the audit, and spares the other rules", async (_, regex, line) => {
    const rules = { bad: rule(`description: d\nviolation_regex: "${regex}"`), good: rule("violation_regex: fine") };
    const { cli, on } = await startAudit(rules, {}, { "a.txt": `fine\n${line}\n` });
    const { exit, output, error } = await cli.prr("audit run", on);
    expect([exit, error.code, output.summary]).toEqual([
      1,
      "tasks_failed",
      { tasks: 1, evaluated: 0, failed: 1, prompt_bytes: 0 },
    ]);
    expect(error.message).toMatch(/bad\.md:3\) ran away on a\.txt:2/);
    expect(places(output.findings)).toEqual(["good a.txt:1"]);
  });
});

describe("rules check and list", () => {
  test("every fault has its file and line", async () => {
    const cli = await startCli();
    const flag = writeRules(cli, {
      empty: "",
      focus: rule("focus_type: function"),
      key: rule("description: d\naplies_to:\n  file_patterns: [a]"),
      latin: Buffer.from("one\ncaf\xe9", "latin1"),
      model: rule("model: --dangerous flag"),
      open: "---\ndescription: d\n",
      quote: rule('category: c\ndescription: "never closed'),
      regex: rule('grep:\n  any:\n    - fine\n    - "(open"'),
      runaway: rule('violation_regex: "^(\\w+\\s?)+$"'),
      script: rule("category: c\nviolation_script: gone.sh"),
    });
    const { error } = await cli.prr("rules check", flag);
    expect(error.code).toBe("rules_invalid");
    expect(
      error.problems.map(({ file, file_line }: Problem) => `${file.replace("../rules/", "")}:${file_line}`),
    ).toEqual(
      "empty.md:1 focus.md:2 key.md:3 latin.md:2 model.md:2 open.md:1 quote.md:3 regex.md:5 runaway.md:2 script.md:3".split(
        " ",
      ),
    );
    expect(error.message).toContain("Did you mean `applies_to`?");
  });

  test("an audit warns of an unknown key, and refuses a faulty rule unless --only leaves it out", async () => {
    const { cli, on } = await startAudit({ a: rule("author: someone"), b: rule("grep:\n  any: ['(']") });
    expect((await cli.prr("audit plan", on)).error.code).toBe("rules_invalid");
    const { json, warnings } = await cli.prr("audit plan --only a", on);
    expect([json.tasks.length, warnings[0].message]).toEqual([
      1,
      expect.stringContaining("a.md:2: Unknown key `author`"),
    ]);
  });

  test("a BOM, CRLF and UTF-16 make no difference, and a plain file is a rule unless it is a README", async () => {
    const cli = await startCli();
    const text = `\uFEFF${rule("description: Café\nfocus_type: method").replaceAll("\n", "\r\n")}`;
    const flag = writeRules(cli, {
      "deep/a": text,
      "deep/b": Buffer.from(text, "utf16le"),
      README: "Our rules.",
      "ours/readme": rule("category: c"),
      plain: "Be kind.",
    });
    const same = { description: "Café", focus_type: "method" };
    expect((await cli.prr("rules list", flag)).json).toMatchObject([
      { name: "deep/a", ...same },
      { name: "deep/b", ...same },
      { name: "ours/readme" },
      { name: "plain", kind: "agent", focus_type: "file" },
    ]);
    expect((await cli.prr("rules list --only deep", flag)).json).toHaveLength(2);
    expect((await cli.prr("rules list --only a", flag)).error.hint).toContain("deep/a");
  });

  test("the built-in rules apply with no directory, or beside it with --builtin", async () => {
    const cli = await startCli();
    const names = async (words: string) => (await cli.prr(words)).json.map(({ name }: { name: string }) => name);
    expect(await names("rules list")).toEqual(["code", "tests", "errors", "types", "comments"]);
    expect((await cli.prr("rules check")).json).toEqual({ checked: 5 });
    cli.write("code-review-rules/tests.md", "Our own.");
    expect(await names("rules list")).toEqual(["tests"]);
    expect(await names("rules list --builtin")).toEqual(["tests", "code", "errors", "types", "comments"]);
    expect((await cli.prr("rules list --rules nowhere")).error.code).toBe("file_unreadable");
  });

  test("no link leads out of the rules directory", async () => {
    const cli = await startCli();
    const secret = cli.write("../private/notes.md", "secret");
    symlinkSync(join(cli.home, "private"), join(cli.cwd, "code-review-rules"));
    expect((await cli.prr("rules list")).error.message).toContain("leads out of the checkout");
    cli.write("mine/a.md", "A rule.");
    symlinkSync(secret, join(cli.cwd, "mine/b.md"));
    symlinkSync(join(cli.cwd, "mine"), join(cli.cwd, "mine/loop"));
    expect((await cli.prr("rules list --rules mine")).error.problems).toMatchObject([{ file: "mine/b.md" }]);
  });

  test("the example rules find what they say", async () => {
    const head = { "a.test.js": `it.only("x", () => {});\nconsole.log(1);\n// ${"x".repeat(170)}\n` };
    const { cli } = await startAudit({}, {}, head);
    const flag = ["--rules", join(ROOT, "docs/examples/rules")];
    expect((await cli.prr("rules check", flag)).json).toEqual({ checked: 4 });
    expect(places((await cli.prr("audit run --base main --allow-scripts", flag)).json.findings)).toEqual([
      "no-focused-tests a.test.js:1",
      "no-debug-output a.test.js:2",
      "long-lines a.test.js:3",
    ]);
  });
});
