import { describe, expect, test } from "bun:test";
import type { Severity } from "../../../src/feedback/finding";
import { folded, inline, quoted, read } from "../reading/posts";

const BOT = "coderabbitai";

function group(summary: string, ...parts: string[]): string {
  return `<details>\n<summary>${summary}</summary><blockquote>\n\n${parts.join("\n\n")}\n\n</blockquote></details>`;
}

describe("an inline comment", () => {
  test("is taken apart", () => {
    const finding = inline(
      BOT,
      "_⚠️ Potential issue_ | _🟡 Minor_ | _⚡ Quick win_",
      folded("🧩 Analysis chain", "🏁 Script executed:", "```sh\nrg open\n```"),
      "**Critical: close the file.**",
      "It returns Promise<string> early.",
      folded("Proposed fix", "```diff\n+close();\n```"),
      "Also applies to: 7-7, 20-24",
      folded("📝 Committable suggestion", "> ‼️ **IMPORTANT**\n> Read it first.", "```suggestion\nclose();\n```"),
      folded("🧰 Tools", folded("🪛 Linter", "3-3: unused")),
      folded("🤖 Prompt for AI Agents", "```\nClose it.\n```"),
      "<!-- fingerprint -->",
      "✅ Addressed in commits 1a2b3c4 to 5d6e7f8",
    );
    expect(finding).toEqual({
      severity: "low",
      marker: "Minor",
      title: "Critical: close the file.",
      body: "It returns Promise<string> early.\n\n**Proposed fix**\n\n```diff\n+close();\n```",
      prompt: "Close it.",
      suggestion: "close();",
      also: [{ line: 7 }, { start_line: 20, line: 24 }],
      addressed: true,
    });
  });

  test.each<[string, Severity | undefined]>([
    ["_⚠️ Potential issue_", "high"],
    ["_🛠️ Refactor suggestion_", "medium"],
    ["_🧹 Nitpick (assertive)_", "low"],
    ["_💡 Verification agent_", undefined],
    ["_🔒 Security & Privacy_", "critical"],
    ["_🔒 Security & Privacy_ | _🔵 Trivial_", "low"],
    ["_🛠️ Refactor suggestion_ | _🔴 Critical_", "critical"],
  ])("labelled %s is %p", (labels, severity) => {
    expect(inline(BOT, labels, "**Close it.**")).toMatchObject({ severity, title: "Close it." });
  });

  test("keeps what an old analysis chain says above its transcript", () => {
    const chain = folded(
      "🧩 Analysis chain",
      "**Check the limit.**",
      "It may be 0.",
      "---",
      "🏁 Script executed:",
      "```\nrg\n```",
    );
    expect(inline(BOT, "_💡 Verification agent_", chain)).toMatchObject({
      title: "Check the limit.",
      body: "It may be 0.",
    });
  });
});

describe("a review", () => {
  test("gives up the findings of every section", () => {
    const { findings, noise } = read(
      BOT,
      "review",
      "**Actionable comments posted: 1**",
      quoted(
        group("⚠️ Outside diff range comments (1)", group("a.ts (1)", "`3-5`: _🟠 Major_", "**One.**", "```\n> a\n```")),
      ),
      group("🟠 Major comments (1)", group("b.ts-8-9 (1)", "`8-9`: **Two.**")),
      group("🟡 Minor comments (1)", group("Prompt comments.md-1-1 (1)", "`1-1`: **Three.**")),
      group("♻️ Duplicate comments (1)", group("c.ts (1)", "`2`: **Four.**")),
      group(
        "🧹 Nitpick comments (2)",
        group("d.ts (2)", "`1-1`: **Five.**", "A stray </details>", "---", "`2-2`: _🔴 Critical_", "**Six.**"),
      ),
      group("🛑 Comments failed to post (1)", group("e.ts (1)", "4-6: _⚠️ Potential issue_", "**Seven.**")),
      folded(
        "📜 Review details",
        "Plan: Lite",
        group(
          "🔇 Additional comments (2)",
          group("f.ts (2)", "`1-1`: **LGTM!**", "---", "`9-9`: **Verify the default.**"),
        ),
      ),
    );
    expect(findings.map((one) => [one.section, one.severity, one.path, one.startLine, one.line, one.title])).toEqual([
      ["outside", "high", "a.ts", 3, 5, "One."],
      [undefined, "high", "b.ts", 8, 9, "Two."],
      ["minor", "low", "Prompt comments.md", undefined, 1, "Three."],
      ["duplicate", undefined, "c.ts", undefined, 2, "Four."],
      ["nitpick", "low", "d.ts", undefined, 1, "Five."],
      ["nitpick", "critical", "d.ts", undefined, 2, "Six."],
      [undefined, "high", "e.ts", 4, 6, "Seven."],
      [undefined, undefined, "f.ts", undefined, 9, "Verify the default."],
    ]);
    expect(findings[0]?.body).toBe("```\n> a\n```");
    expect(noise.map(({ title, body }) => [title, body])).toEqual([
      ["LGTM!", undefined],
      ["Actionable comments posted: 1", undefined],
    ]);
  });

  test("in the layout with one folded block a finding", () => {
    const section = [
      "**⚠️ Outside diff range comments (2)**",
      group(
        "<em>🟠 Major</em> · One. · <code>a.ts:3-5</code>",
        "`src/a.ts:3-5`\n_🎯 Correctness_ | _🟠 Major_",
        "**One.**",
        "Why.",
      ),
      group(
        "<em>🟡 Minor</em> · <code>two</code> · <code>src/b.ts:7-7</code>",
        "`7-7`: _🎯 Correctness_ | _🟡 Minor_",
        "**Two.**",
      ),
    ];
    expect(
      read(BOT, "review", "**Actionable comments posted: 0**", quoted(section.join("\n\n"))).findings,
    ).toMatchObject([
      { section: "outside", severity: "high", path: "src/a.ts", startLine: 3, line: 5, title: "One.", body: "Why." },
      { section: "outside", severity: "low", path: "src/b.ts", line: 7, title: "Two." },
    ]);
  });

  test("keeps what a section announces and cannot be read", () => {
    const section = group(
      "🧹 Nitpick comments (3)",
      group("a.ts (1)", "`1-1`: **One.**"),
      group("b.ts (2)", "Near the top: two more."),
    );
    expect(read(BOT, "review", section).findings).toMatchObject([
      { title: "One." },
      {
        section: "nitpick",
        title: "Nitpick comments: 2 of 3 not read separately",
        body: "b.ts\n\nNear the top: two more.",
      },
    ]);
  });

  test("with labels outside every known section is kept whole", () => {
    const { findings } = read(
      BOT,
      "review",
      "**Actionable comments posted: 0**",
      "a.ts: _🎯 Correctness_ | _🟠 Major_",
      "It leaks.",
    );
    expect(findings[0]?.body).toContain("It leaks.");
  });
});

test("a walkthrough is noise, but not the nitpicks in it", () => {
  const nitpicks = group("🧹 Recent nitpick comments", group("a.ts (1)", "`1-1`: **One.**"));
  expect(read(BOT, "comment", folded("📝 Walkthrough", "Adds a cache."), nitpicks)).toMatchObject({
    findings: [{ section: "nitpick", title: "One." }],
    noise: [{ body: "Adds a cache." }],
  });
});

test("a notice is noise and an answer is not", () => {
  expect(read(BOT, "comment", "> [!WARNING]\n> ## Review skipped").noise).toMatchObject([{ title: "Review skipped" }]);
  expect(read(BOT, "comment", "`@author` the lock is never released.").findings).toHaveLength(1);
});
