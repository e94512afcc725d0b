import { expect, test } from "bun:test";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const statuses = async (report) =>
    (await cli.prr("review post 42 --input -", { stdin: report })).json.comments.map(({ status }) => status);
  const threads = () =>
    pull.threads.map(({ path, startLine, line, comments }) => [path, startLine, line, comments[0].body]);
  return { pull, statuses, threads };
}

const sarif = (results, run = {}) =>
  JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "lint" } }, results, ...run }] });
const result = (uri, region, rest = {}) => ({
  message: { text: "Bad." },
  locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
  ...rest,
});
const fix = (deletedRegion, text) => ({
  fixes: [
    {
      artifactChanges: [
        { artifactLocation: { uri: "src/a.ts" }, replacements: [{ deletedRegion, insertedContent: { text } }] },
      ],
    },
  ],
});

test("SARIF findings are placed, clamped, moved or skipped", async () => {
  const { statuses, threads } = await start();
  const report = sarif([
    result("file:///home/runner/work/shop/shop/src/a.ts", { startLine: 10 }),
    result("src/a.ts", { startLine: 31, endLine: 39 }),
    result("src/a.ts", { startLine: 20 }),
    result("same.txt", { startLine: 1 }),
    result("new.txt", { startLine: 1 }, { suppressions: [{ kind: "inSource" }] }),
    { message: { text: "No place." } },
  ]);
  expect(await statuses(report)).toEqual(["posted", "posted", "moved_to_file", "skipped", "skipped", "moved_to_body"]);
  expect(threads()).toEqual([
    ["src/a.ts", undefined, 10, "Bad.\n\nlint"],
    ["src/a.ts", 31, 33, "Bad.\n\nlint"],
    ["src/a.ts", undefined, undefined, "Line 20:\n\nBad.\n\nlint"],
  ]);
  expect(await statuses(report)).toEqual([
    "already_posted",
    "already_posted",
    "already_posted",
    "skipped",
    "skipped",
    "already_posted",
  ]);
});

test("SARIF's rules, message templates and base ids are followed, and its text stays text", async () => {
  const { statuses, threads } = await start();
  const rules = [
    {
      id: "R1",
      helpUri: "https://lint.invalid/r1",
      defaultConfiguration: { level: "error" },
      messageStrings: { m: { text: "Use {0} with @Override" } },
    },
  ];
  const run = {
    tool: { driver: { name: "lint", rules } },
    artifacts: [{ location: { uri: "a%2Ets", uriBaseId: "SRC" } }],
    originalUriBaseIds: { SRC: { uri: "src/", uriBaseId: "ROOT" }, ROOT: { uri: "file:///x/" } },
  };
  await statuses(
    sarif(
      [
        {
          ruleIndex: 0,
          message: { id: "m", arguments: ["List<T>"] },
          locations: [{ physicalLocation: { artifactLocation: { index: 0 }, region: { startLine: 10 } } }],
        },
      ],
      run,
    ),
  );
  expect(threads()[0][3]).toBe("Use List\\<T> with `@Override`\n\nlint · error · [`R1`](https://lint.invalid/r1)");
});

test("SARIF fixes become suggestions, by column or by offset", async () => {
  const { statuses, threads } = await start();
  const charOffset = CHANGE.head["src/a.ts"].indexOf("thirty");
  await statuses(
    sarif([
      result("src/a.ts", { startLine: 10 }, fix({ startLine: 10, startColumn: 3, endColumn: 8 }, "let")),
      result("src/a.ts", { charOffset, charLength: 6 }, fix({ charOffset, charLength: 6 }, "n")),
      result("src/a.ts", { startLine: 33 }, fix({ startLine: 7 }, "import x;")),
    ]),
  );
  expect(threads().map(([, , line, body]) => [line, body.replace("Bad.\n\nlint\n\n", "")])).toEqual([
    [10, "```suggestion\n  let ten = 10;\n```"],
    [30, "```suggestion\n  const n = 30;\n```"],
    [33, "To fix it, replace line 7 with:\n\n```\nimport x;\n```"],
  ]);
});

test("a fresh report after a push posts only its new findings", async () => {
  const { pull, statuses } = await start();
  await statuses(sarif([10, 20].map((startLine) => result("src/a.ts", { startLine }))));
  pull.push({ ...CHANGE.head, "src/a.ts": numbered(40, { 10: "one\ntwo\n  const ten = 10;" }) });
  expect(await statuses(sarif([10, 12, 22].map((startLine) => result("src/a.ts", { startLine }))))).toEqual([
    "posted",
    "already_posted",
    "already_posted",
  ]);
});

test("rdjson and rdjsonl read alike", async () => {
  const range = (line, column, endLine, endColumn) => ({
    start: { line, column },
    end: { line: endLine, column: endColumn },
  });
  const diagnostics = [
    {
      message: "Prefer let.",
      severity: "WARNING",
      location: { path: "src/a.ts", range: range(10, 3, 10, 8) },
      suggestions: [{ range: range(10, 3, 10, 8), text: "let" }],
    },
    {
      message: "Dead.",
      location: { path: "new.txt", range: range(2, 0, 3, 0) },
      suggestions: [{ range: range(2, 0, 3, 0), text: "" }],
    },
  ];
  const { statuses, threads } = await start();
  expect(await statuses(JSON.stringify({ diagnostics }, null, 2))).toEqual(["posted", "posted"]);
  expect(threads()).toEqual([
    ["src/a.ts", undefined, 10, "Prefer let.\n\nwarning\n\n```suggestion\n  let ten = 10;\n```"],
    ["new.txt", 2, 3, "Dead.\n\n```suggestion\n```"],
  ]);
  expect(await statuses(diagnostics.map((each) => `${JSON.stringify(each)}\r\n`).join(""))).toEqual([
    "already_posted",
    "already_posted",
  ]);
});

test("a finding that mentions a line is known again when that line moves", async () => {
  const { statuses } = await start();
  const report = (line) =>
    sarif([result("src/a.ts", { startLine: 10 }, { message: { text: `Declared on line ${line} column 7.` } })]);
  expect([await statuses(report(1)), await statuses(report(3))]).toEqual([["posted"], ["already_posted"]]);
});

test("a file that the linter could not parse is a finding", async () => {
  const { statuses } = await start();
  const invocations = [
    {
      executionSuccessful: false,
      toolConfigurationNotifications: [result("new.txt", { startLine: 2 }, { level: "error" })],
    },
  ];
  expect(await statuses(sarif([], { invocations }))).toEqual(["posted"]);
});

test("a finding on an unchanged file does not land on a changed one of the same name", async () => {
  const { statuses } = await start();
  const report = ["/app/lib/new.txt", "a/new.txt", "/app/src/a.ts"].map((uri) =>
    result(uri, { startLine: uri.endsWith("ts") ? 10 : 1 }),
  );
  expect(await statuses(sarif(report))).toEqual(["skipped", "skipped", "posted"]);
});

test("a clean report posts nothing", async () => {
  const { pull, statuses } = await start();
  expect([await statuses(sarif([])), await statuses('{"source": {"name": "lint"}}'), pull.reviews]).toEqual([
    [],
    [],
    [],
  ]);
});

test.each(["sarif", "rdjson"])("Biome's own %s lands on the right lines", async (reporter) => {
  const cli = await startCli();
  const pull = cli.checkOut({}, { "src/my file.js": "export function f(a) {\n  debugger;\n  return a == 1;\n}\n" });
  const { stdout } = Bun.spawnSync([join(ROOT, "node_modules/.bin/biome"), "lint", `--reporter=${reporter}`, "."], {
    cwd: cli.cwd,
    env: cli.env,
  });
  expect((await cli.prr("review post --input -", { stdin: stdout })).exit).toBe(0);
  const byLine = Object.fromEntries(pull.threads.map(({ line, comments }) => [line, comments[0].body]));
  expect(byLine).toEqual({ 2: expect.stringContaining("noDebugger"), 3: expect.stringContaining("noDoubleEquals") });
});

test("a span that ends in column 1 leaves that line out", async () => {
  const { statuses, threads } = await start();
  await statuses(sarif([1, 2].map((endColumn) => result("src/a.ts", { startLine: 9, endLine: 11, endColumn }))));
  expect(threads().map(([, startLine, line]) => `${startLine}-${line}`)).toEqual(["9-10", "9-11"]);
});

test("only a suppression that was accepted hides a finding", async () => {
  const { statuses } = await start();
  const results = ["accepted", "rejected", "underReview"].map((status, at) =>
    result("new.txt", { startLine: at + 1 }, { suppressions: [{ kind: "external", status }] }),
  );
  expect(await statuses(sarif(results))).toEqual(["skipped", "posted", "posted"]);
});
