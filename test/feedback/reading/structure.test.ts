import { describe, expect, test } from "bun:test";
import { digestOfPath } from "../../../src/feedback/structure/places";
import { folded, inline, read, sortOf } from "./posts";

const BLOB = "https://example.com/o/r/blob/1a2b3c4";
const rows = (author, ...paragraphs) =>
  read(author, "comment", ...paragraphs)
    .findings.filter(({ unsure }) => !unsure)
    .map(({ severity, path, line, title }) => [severity, path && `${path}:${line}`, title].filter(Boolean).join(" | "));

describe.each(["reviewer", "helper[bot]"])("a review by %s", (author) => {
  test("a numbered list with a link under each", () => {
    expect(
      rows(
        author,
        "### Code review",
        "Found 2 issues:",
        "1. The handle stays open.",
        `${BLOB}/src/a.ts#L3-L4`,
        `2. The name is stale (see [the guide](${BLOB}/GUIDE.md#L9)).`,
        `${BLOB}/src/my%20b.ts#L7`,
        "🤖 Generated with [Some Tool](https://example.com)",
      ),
    ).toEqual(["src/a.ts:4 | The handle stays open.", "src/my b.ts:7 | The name is stale (see the guide)."]);
  });

  test("sections by severity, between praise and a verdict", () => {
    expect(
      rows(
        author,
        "## Summary\nAdds a cache.",
        "### Strengths\n1. **Clear names** in `a.ts:1`\n2. Good tests",
        "### Critical Issues\n1. **Key is logged** (`src/a.ts:3`)\n   - Mask it.\n2. **Lock is held**: release it.",
        "### Minor\n- `b.ts:9` - The name is long.\n- **[P1]** The retry never ends.",
        "### Security concerns\nNone found.",
        "## Verdict\nThese issues must be fixed.",
      ),
    ).toEqual([
      "critical | src/a.ts:3 | Key is logged",
      "critical | Lock is held",
      "low | b.ts:9 | The name is long.",
      expect.stringMatching(/^high \| .*The retry never ends/),
    ]);
  });

  test("a heading for each finding keeps its fields and code", () => {
    const fields = "**File:** `a.ts`, line 5\n\n**Problem:**\n- It leaks.\n- It hangs.\n\n```js\nclose();\n```";
    const { findings } = read(
      author,
      "review",
      "## Issues",
      "### 1. Leak (High)",
      fields,
      "### 2. Typo in a name",
      "Fix it.",
    );
    expect(findings).toMatchObject([
      { severity: "high", path: "a.ts", line: 5, body: expect.stringContaining("close();") },
      { title: "Typo in a name", body: "Fix it." },
    ]);
  });

  test("a table", () => {
    const table = "| Severity | File | Line | Issue |\n|---|---|---|---|\n| High | a.ts | 3 | It leaks memory |";
    expect(
      rows(author, `${table}\n| Low | b.ts | 4-5 | Odd name here |\n| Low | c.ts | 1 | ~~Was fixed since~~ |`),
    ).toEqual(["high | a.ts:3 | It leaks memory", "low | b.ts:5 | Odd name here"]);
  });

  test("folded blocks", () => {
    const blocks = [folded("<b>Bug:</b> The index is off", "`a.ts:3`", "By one."), folded("Nit: a long name", "Trim.")];
    expect(rows(author, ...blocks)).toEqual(["high | a.ts:3 | The index is off", "low | a long name"]);
  });

  test.each([
    ["before the list", "The migration drops every row.\n\nTwo issues:\n- It leaks.\n- It hangs.", "migration"],
    ["after it", "Issues:\n- It leaks.\n- It hangs.\n\nPlease also add a changelog.", "changelog"],
    ["in the summary", "## Summary\n`purge` is broken.\n## Issues\n- It leaks.\n- It hangs.", "purge"],
    ["among praise", "## Strengths\nTidy. However, please add a test.\n## Issues\n- It leaks.\n- It hangs.", "test"],
    ["in another language", "テストも追加してください。\n\nIssues:\n- It leaks.\n- It hangs.", "テスト"],
  ])("a request %s is kept", (_, body, word) => {
    expect(rows(author, body)).toEqual(["It leaks.", "It hangs.", expect.stringContaining(word)]);
  });

  test.each([
    "This deadlocks. Steps to reproduce:\n1. `a.ts:3`: take the lock\n2. `b.ts:9`: take it again",
    "I would not add a cache, for two reasons:\n1. It is rarely read.\n2. It goes stale.",
    "This races.\n\n1. `a.ts:3` reads the size\n2. `b.ts:9` writes it",
    "We could go either way:\n- drop the flag\n- document it",
    "**Issue:** It leaks.\n\n**Suggestion:** Close it.",
  ])("one argument stays whole: %j", (body) => {
    expect(read(author, "comment", body)).toMatchObject({ findings: [{}], whole: undefined });
  });
});

describe("a table of folded suggestions", () => {
  const row = (title, path, score) =>
    `<td>\n\n<details><summary>${title}</summary>\n\n___\n\n**Do <br>so.**\n\n[${path} [3-4]](https://example.com/files#diff-${digestOfPath(path)}R3-R4)\n\n</details></td><td align=center>${score}\n\n</td></tr>`;
  const table = (...cells) =>
    `<table><thead><tr><td>Category</td><td>Suggestion</td><td>Impact</td></tr><tbody><tr><td rowspan=9>General</td>${cells.join("<tr>")}</tbody></table>`;
  const applied = row("✅ <s>Drop the copy</s>", "c.ts", "Low");

  test("gives its live rows, placed and rated", () => {
    const earlier = folded("Suggestions up to commit 1a2b3c4", table(row("Old advice", "d.ts", "High")));
    const live = table(row("Close the file", "src/a.ts", "High"), applied, row("Name it", "b.ts", "7"));
    expect(rows("helper[bot]", "## PR Code Suggestions", live, "#### Previous suggestions", earlier)).toEqual([
      "high | src/a.ts:4 | Close the file",
      "medium | b.ts:4 | Name it",
    ]);
  });

  test("is unsure once all are applied", () => {
    expect(sortOf("helper[bot]", table(applied))).toBe("unsure");
  });
});

test.each([
  ["**P2** — The queue drops a run.", "medium"],
  ["**[MAJOR, blocking] The lock is lost**", "high"],
  ["**Important — uncaught error.** Guard it.", "high"],
  ["**Critical Bug**: It leaks.", "critical"],
  ["Optional suggestion: inline it.", "low"],
  ["**Bug:** It leaks.\n<sub>Severity: LOW</sub>", "low"],
  ["**Bug:** It leaks.<sub>Severity: LOW</sub>", "low"],
  ["High memory use: it grows.", undefined],
  ["The priority: high values go first.", undefined],
])("%j is rated %p", (body, severity) => {
  for (const author of ["reviewer", "helper[bot]"]) expect(inline(author, body)?.severity).toBe(severity);
});

test("a lead-in is no title", () => {
  for (const author of ["reviewer", "helper[bot]"])
    expect(inline(author, "**Issues:**\n- Write URL in capitals.")?.title).toBe("Write URL in capitals.");
});

test.each([
  ["reviewer", "_— some-model via Some Tool /review_"],
  ["reviewer", "🤖 *Reviewed with Some Tool*"],
  ["helper[bot]", "<sub><i>Did we get this right? :+1: / :-1: to inform future reviews.</i></sub>"],
  ["helper[bot]", "---\n\n> *React with 👍 if this was useful, or 👎 if not*"],
  ["helper[bot]", `[Repair](https://example.com/?prompt=${"a".repeat(1000)})`],
])("%s's footer is dropped: %#", (author, footer) => {
  expect(inline(author, "It leaks.", footer)?.body).toBe("It leaks.");
});

test("Greptile's summary gives the issues that it lists, and no changes", () => {
  const changes = "<h3>Greptile Summary</h3>\n\n**Key changes:**\n- `a.ts`: fixes a crash";
  expect(rows("greptile-apps", changes)).toEqual([]);
  expect(rows("greptile-apps", changes, "**Critical issues found:**\n- The tests do not compile")).toEqual([
    "critical | The tests do not compile",
  ]);
});

describe("a heading's file and level", () => {
  const TWO = "### Issues\n- It leaks.\n- It hangs.";

  test.each([
    ["## 1. src/a.py", "src/a.py:undefined"],
    ["## 2) File: `src/a.py` (modified)", "src/a.py:undefined"],
    ["## Changes in `a.py`", "a.py:undefined"],
    ["## 📄 src/a.py:12", "src/a.py:12"],
    ["## Critical\n## src/a.py\n### Summary\nIt parses.", "src/a.py:undefined"],
    ["# Critical\n## src/a.py", "critical | src/a.py:undefined"],
    ["## src/a.py (High)", "high | src/a.py:undefined"],
    ["# Minor\n## Changes", "low"],
  ])("carry down from %j", (heading, carried) => {
    expect(rows("helper[bot]", heading, TWO)).toEqual([`${carried} | It leaks.`, `${carried} | It hangs.`]);
  });

  test.each(["## Node.js", "## High availability", "## `items.map` usage in src/a.py and src/b.py"])(
    "%j has neither",
    (heading) => {
      expect(rows("helper[bot]", heading, TWO)).toEqual(["It leaks.", "It hangs."]);
    },
  );

  test("reach rows and folds, end with the section, and yield to a finding's own place", () => {
    expect(
      rows(
        "helper[bot]",
        "## 1. src/a.py\n### Issues\n- Line 4: it leaks.\n- It hangs at `src/b.py:9`.\n- See `a.py:7` too.",
        "## 2. src/c.py\n| Severity | Issue |\n|---|---|\n| Low | It is slow |",
        "## Other concerns\n- No tests.",
      ),
    ).toEqual([
      "src/a.py:4 | Line 4: it leaks.",
      "src/b.py:9 | It hangs at `src/b.py:9`.",
      "src/a.py:7 | See `a.py:7` too.",
      "low | src/c.py:undefined | It is slow",
      "No tests.",
    ]);
  });
});
