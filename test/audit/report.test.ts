import { describe, expect, test } from "bun:test";
import { numbered } from "../../scripts/sample/files";
import { buildReport } from "../../src/audit/report/report";
import { AFTER, agent, byRule, calls, METHOD_RULE, places, rule, says, saysOn, startAudit } from "./support";

const COST = { score: 8, line: 3, comment: "Items have no cost." };
const SIZE = rule("violation_regex: size\nviolation_message: Arrays have a length.");

describe("findings", () => {
  const body = (changes: Record<number, string>) =>
    `function f() {\n${numbered(30, changes).replaceAll("line ", "s")}}\n`;
  const change = [
    { "a.js": body({ 20: "check();" }) },
    { "a.js": body({ 10: "one();", 11: "two();" }).replace("s20\n", "") },
  ] as const;

  test.each<[string, object, object | undefined]>([
    ["a changed line", { line: 11 }, { line: 11, suggestion: "fix" }],
    ["a quotation, over a wrong number", { line: 2, match: "two();" }, { line: 12, suggestion: "fix" }],
    ["several lines", { match: "one();\ntwo();" }, { line: 12, start_line: 11, suggestion: "fix" }],
    ["a removed line", { match: "check();" }, { line: 21 }],
    ["no place", {}, { line: 11 }],
    ["a misquoted line", { line: 11, match: "three();" }, { line: 11 }],
    ["a quotation with a remark", { match: "two(); // why" }, { line: 12 }],
    ["a quotation with an aside, and a wrong number", { line: 900, match: "two(); (unchecked)" }, { line: 12 }],
    ["a quotation in backticks", { match: "the call `two();`" }, { line: 12 }],
    ["a quotation with a gap", { match: "...\ntwo();\nthree();" }, { line: 12 }],
    ["a changed line, with a quotation from outside the diff", { line: 11, match: "function f() {" }, { line: 11 }],
    ["unchanged code with a remark", { match: "function f() { // why" }, undefined],
    ["a line outside the diff", { line: 2 }, undefined],
    ["a line outside the file", { line: 900 }, undefined],
    ["code that is not there", { match: "three();" }, undefined],
  ])("on %s", async (_, where, expected) => {
    const { cli, on } = await startAudit(undefined, ...change);
    const { json, warnings } = await cli.prr(
      "audit run",
      on,
      agent(cli, says({ score: 8, comment: "c", suggestion: "fix", ...where })),
    );
    const common = { rule: "bugs", score: 8, severity: "important", path: "a.js", comment: "c" };
    expect(json.findings).toEqual(expected ? [{ ...common, ...expected }] : []);
    expect([json.omitted?.outside_diff, warnings.length]).toEqual(expected ? [undefined, 0] : [1, 1]);
    expect(json.unplaced).toEqual(expected ? undefined : [{ ...common, ...where, task: expect.any(String) }]);
  });

  test("that have no place are shown in every format, and neither gate nor get posted", async () => {
    const { cli, pull, on, rulesFlag } = await startAudit();
    const judge = agent(cli, saysOn("item.cost", { score: 10, line: 70, comment: "Runs any code." }));
    for (const format of ["text", "markdown", "sarif"]) {
      const { exit, stdout } = await cli.prr(`audit run --fail-on critical --format ${format}`, on, judge);
      expect([exit, stdout]).toEqual([0, expect.stringMatching(/cart\.js.*10.*Runs any code/s)]);
      expect(stdout).not.toContain("No findings");
    }
    const { json, stdout } = await cli.prr("audit run 42 --post", rulesFlag, judge);
    expect([json.unplaced.length, pull.reviews]).toEqual([1, []]);
    expect((await cli.prr("audit report --results -", on, { stdin: stdout })).json.unplaced).toEqual(json.unplaced);
  });

  test("a rule's second finding on a line is counted", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, saysOn("item.cost", COST, COST, { ...COST, score: 7, comment: "Another." }));
    const { findings, omitted } = (await cli.prr("audit run", on, judge)).json;
    expect([findings.length, omitted]).toEqual([1, { same_line: 1 }]);
  });

  test("are ranked, filtered, capped and gated", async () => {
    const { cli, on } = await startAudit({ r: rule("max_comments_per_file: 3") }, {}, { "a.txt": numbered(5) });
    const judge = agent(cli, says(...[5, 4, 9, 7, 6].map((score, at) => ({ score, line: at + 1, comment: "c" }))));
    const { findings, omitted } = (await cli.prr("audit run", on, judge)).json;
    expect(findings).toMatchObject([
      { severity: "critical" },
      { severity: "important" },
      { severity: "suggestion", score: 6 },
    ]);
    expect(omitted).toEqual({ low_score: 1, capped: 1 });
    expect((await cli.prr("audit run --fail-on important", on, judge)).exit).toBe(3);
    expect((await cli.prr("audit run --fail-on suggestion --min-score 10", on, judge)).exit).toBe(0);
  });

  test("on one line the higher wins, the project's own rule wins a tie, and every comment stays", async () => {
    const { cli, on } = await startAudit({ own: "Find bugs." });
    const run = async (score: number) => {
      const judge = agent(cli, byRule({ code: says({ ...COST, score }), own: says({ ...COST, comment: "Ours." }) }));
      return (await cli.prr("audit run --builtin --no-cache", on, judge)).json.findings;
    };
    expect(await run(8)).toMatchObject([
      { rule: "own", also: ["code"], comment: "Ours.\n\nAlso `code` (8/10): Items have no cost." },
    ]);
    expect(await run(9)).toMatchObject([{ rule: "code", score: 9 }]);
  });

  test("a missing test never displaces a bug, and at most three are reported", async () => {
    const { cli, on } = await startAudit({}, {}, { "a.js": numbered(3), "b.js": numbered(4).toUpperCase() });
    const wish = (path: string, line: number, score: number) => ({ path, line, score, comment: "Add a test." });
    const tests = says(wish("a.js", 3, 9), wish("a.js", 1, 6), wish("b.js", 1, 6), wish("b.js", 2, 5));
    const judge = agent(cli, byRule({ code: says({ ...COST, path: "a.js", score: 6 }), tests }));
    const { findings, omitted } = (await cli.prr("audit run", on, judge)).json;
    expect([places(findings), omitted]).toEqual([["code a.js:3", "tests a.js:1", "tests b.js:1"], { capped: 1 }]);
    expect(findings[0].comment).toMatch(/^Items have no cost.*Add a test/s);
  });

  test("thousands on one line become one", async () => {
    const { cli, on } = await startAudit({ bugs: "Find bugs." });
    const [{ id }] = (await cli.prr("audit plan", on)).json.tasks;
    const verdict = (_, at: number) => JSON.stringify({ id, findings: [{ ...COST, comment: `Fault ${at}.` }] });
    const stdin = Array.from({ length: 3000 }, verdict).join("\n");
    expect((await cli.prr("audit report --results -", on, { stdin })).json.omitted).toEqual({ same_line: 2999 });
  });

  test("Ctrl-C is heard while they are placed", async () => {
    const rows = Array.from({ length: 2000 }, (_, at) => ({ right: at + 1, text: `call${at}();` }));
    const file = { diff: { path: "a.js", hunks: [{ rows }] }, moved: new Set() };
    const task = { id: "t", rule: { check: { kind: "agent" } }, segment: { file, rows, changed: rows } };
    const findings = Array.from({ length: 20_000 }, (_, at) => ({ ...COST, match: `absent${at}();` }));
    const control = new AbortController();
    const building = buildReport(
      { change: { files: [] }, tasks: [task], gaps: [] },
      new Map([["t", { findings }]]),
      control,
    );
    setImmediate(() => control.abort());
    await expect(building).rejects.toMatchObject({ code: "cancelled" });
  });

  test("as Markdown, and as SARIF that review post reads", async () => {
    const { cli, on, pull } = await startAudit({ bugs: rule("documentation: https://example.com/r"), size: SIZE });
    const judge = agent(cli, says({ ...COST, suggestion: "  fixed();" }, { score: 10, line: 4, comment: "Bad." }));
    expect((await cli.prr("audit run --format markdown", on, judge)).stdout).toMatch(
      /since main.*Rules applied: bugs, size.*# Critical.*# Important.*`cart.js:3`.*fixed\(\).*\(https:\/\/example.com\/r\).*# Suggestions/s,
    );
    const sarif = await cli.prr("audit run --format sarif", on, judge);
    expect(sarif.json.runs[0].results).toMatchObject([{ level: "error" }, { level: "warning" }, { level: "note" }]);
    await cli.prr("review post 42 --input -", { stdin: sarif.stdout });
    expect(pull.threads.map((thread) => thread.line)).toEqual([4, 3, 8]);
    expect(pull.threads[1]?.comments[0]?.body).toContain("```suggestion\n  fixed();\n```");
  });
});

describe("audit report", () => {
  const rules = { bugs: METHOD_RULE, size: SIZE };
  const expected = ["bugs cart.js:3", "size cart.js:8"];

  test("reads a host agent's verdicts in any shape", async () => {
    const { cli, on } = await startAudit(rules);
    const { tasks } = (await cli.prr("audit plan", on)).json;
    const [a, b] = tasks.map(({ id }: { id: string }) => id);
    const list = [
      { id: a, findings: [COST] },
      { id: b, findings: [] },
    ];
    const shapes = [
      list,
      { results: list },
      { [a]: { findings: [COST] }, [b]: [] },
      { results: { [a]: `Sure: ${JSON.stringify({ findings: [COST] })}`, [b]: { findings: [] } } },
      { tasks: tasks.map((task: object, at: number) => ({ ...task, answer: { findings: list[at]?.findings } })) },
    ].map((shape) => JSON.stringify(shape, null, 1));
    const lines = list.map((item) => JSON.stringify(item)).join("\r\n");
    const yaml = `- id: ${a}\n  findings: [{score: 8, line: 3, comment: No.}]\n- id: ${b}\n  findings: []\n`;
    for (const stdin of [...shapes, lines, `\`\`\`json\n${lines}\n\`\`\`\n`, yaml])
      expect(places((await cli.prr("audit report --results -", on, { stdin })).json.findings)).toEqual(expected);
    cli.write(`../each/${a}.json`, JSON.stringify({ findings: [COST] }));
    cli.write(`../each/${b}.json`, "[]");
    expect(places((await cli.prr("audit report --results ../each", on)).json.findings)).toEqual(expected);
  });

  test("a whole report opens as it was printed", async () => {
    const nested = (word: string) =>
      `class A {\n  a = ${word}1;\n  f() {\n    return ${word}2;\n  }\n  b = ${word}3;\n}\n`;
    const rules = { bugs: METHOD_RULE, more: rule("focus_type: change"), regex: rule("violation_regex: now[13]") };
    const { cli, on } = await startAudit(rules, { "a.js": nested("then") }, { "a.js": nested("now") });
    const found = (...lines: [number, number][]) =>
      says(...lines.map(([line, score]) => ({ line, score, comment: `c${line}` })));
    const bugs = `case $prompt in *now1*)\n${found([2, 5], [6, 2])}\n;; *)\n${found([4, 8])}\n;; esac`;
    const { json, stdout } = await cli.prr("audit run", on, agent(cli, byRule({ bugs, more: found([4, 7], [6, 5]) })));
    const { version: _, plan: __, ...report } = json;
    expect([report.findings.map(({ also }) => also), report.omitted]).toEqual([
      [["more"], ["regex"], ["regex"]],
      { low_score: 1 },
    ]);
    expect((await cli.prr("audit report --results -", on, { stdin: stdout })).json).toEqual(report);
  });

  test("never takes a missing, stale or unreadable verdict for a clean one", async () => {
    const { cli, on } = await startAudit(rules);
    const [{ id }] = (await cli.prr("audit plan", on)).json.tasks;
    const report = (value: unknown) => cli.prr("audit report --results -", on, { stdin: JSON.stringify(value) });
    const partial = await report([
      { id, findings: [] },
      { id: "t0", findings: [] },
    ]);
    expect([partial.exit, partial.output.summary]).toMatchObject([1, { tasks: 2, evaluated: 1, failed: 1 }]);
    expect(partial.warnings[0].message).toContain('"t0"');
    for (const verdict of [
      { id },
      { id, findings: null },
      { id, findings: [{ score: 8 }] },
      { id, skipped: "No time." },
      { id, need: [{ path: "cart.js" }] },
    ])
      expect((await report([verdict])).output.summary.failed).toBe(2);
    const clean = { id, findings: [] };
    expect((await report([clean, { id, findings: [{ score: 8 }] }, clean])).output.summary.failed).toBe(2);
    expect((await report([{ id, error: "Timed out." }, clean])).output.summary.failed).toBe(1);
    for (const value of [
      { findings: [] },
      [1],
      { version: 2, results: [] },
      { summary: {}, findings: [], plan: "other" },
    ])
      expect((await report(value)).error.code).toBe("invalid_input");
  });

  test.each([1, 2, 3])("%i shards do each task once, and merge into the whole run's report", async (count) => {
    const { cli, on } = await startAudit(rules);
    const judge = agent(cli, saysOn("item.cost", COST));
    const flags: string[] = [];
    for (let index = 1; index <= count; index++) {
      const { stdout } = await cli.prr(`audit run --no-cache --shard ${index}/${count} --output ../out`, on, judge);
      flags.push("--results", cli.write(`../shard-${index}.json`, stdout));
    }
    expect(calls(cli)).toBe(2);
    const whole = await cli.prr("audit run", on, judge);
    const { version: _, plan: __, ...report } = whole.json;
    expect(places(report.findings)).toEqual(expected);
    for (const results of [flags, ["--results", "../out"], [...flags, "--results", "../out"], ["--results", "-"]])
      expect((await cli.prr("audit report", on, results, { stdin: whole.stdout })).json).toEqual(report);
    expect((await cli.prr("audit report", on, flags.slice(0, -2))).error.code).toBe("tasks_failed");
  });
});

describe("--post", () => {
  test("posts once, even when the words change and the code shifts", async () => {
    const { cli, pull, rulesFlag } = await startAudit({ bugs: METHOD_RULE, size: SIZE });
    const post = async (comment: string, ...extra: string[]) => {
      const judge = agent(cli, saysOn("item.cost", { score: 8, match: "item.cost", comment, suggestion: "fixed" }));
      const { posted } = (await cli.prr("audit run 42 --post --no-cache", rulesFlag, judge, extra)).json;
      return posted.comments.map(({ status }: { status: string }) => status);
    };
    await post("Wrong.", "--dry-run");
    expect(cli.github.mutations).toEqual([]);
    expect(await post("Wrong, @maintainer.")).toEqual(["posted", "posted"]);
    expect(pull.threads[0]?.comments[0]?.body).toMatch(/Important.*`bugs`.*`@maintainer`.*```suggestion\nfixed/s);
    expect(await post("Reworded.")).toEqual(["already_posted", "already_posted"]);
    pull.push({ "cart.js": `const added = 1;\n\n${AFTER}` });
    expect(await post("Again.")).toEqual(["already_posted", "already_posted"]);
    expect([pull.reviews.length, pull.threads.length]).toEqual([1, 2]);
  });

  test.each([
    [[5, 6, 10, 9, 7, 5], "posted already_posted posted already_posted already_posted already_posted"],
    [[8, 5, 9], "posted already_posted posted"],
  ])("posts again only what is graver: %j", async (scores, expected) => {
    const { cli, rulesFlag } = await startAudit();
    const statuses: string[] = [];
    for (const score of scores) {
      const judge = agent(cli, saysOn("item.cost", { ...COST, score }));
      statuses.push((await cli.prr("audit run 42 --post --no-cache", rulesFlag, judge)).json.posted.comments[0].status);
    }
    expect(statuses.join(" ")).toBe(expected);
  });

  test("says once that a task failed", async () => {
    const { cli, pull, rulesFlag } = await startAudit({ bugs: METHOD_RULE, size: SIZE });
    for (const script of ["exit 1", `case $prompt in *item.cost*) exit 2;; esac\n${says()}`])
      expect((await cli.prr("audit run 42 --post", rulesFlag, agent(cli, script))).exit).toBe(1);
    expect(pull.reviews.map((review) => review.body)).toEqual([expect.stringContaining("incomplete")]);
  });

  test("after a push during the audit, a finding follows its code", async () => {
    const { cli, pull, rulesFlag } = await startAudit({ size: SIZE });
    cli.github.beforeRequest = ({ query }) => {
      if (query.includes("reviewThreads") && pull.commits.length === 1) pull.push({ "cart.js": `\n${AFTER}` });
    };
    const { findings } = (await cli.prr("audit run 42 --post", rulesFlag)).json;
    expect([findings[0].line, pull.threads.map((thread) => thread.line)]).toEqual([8, [9]]);
  });
});
