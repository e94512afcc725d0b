import { describe, expect, test } from "bun:test";
import { folded, inline, quoted, read } from "../reading/posts";

const BUTTON =
  '<a href="https://example.com/fix">\n<picture>\n<source srcset="d.svg">\n<img alt="Fix" src="l.svg">\n</picture>\n</a>';
const PROMPT = "```\nClose it.\n```";

describe("Copilot", () => {
  const entries = ["**src/a b.ts:3**\n* It leaks.\n```\n**c.ts:1**\n```", "**b.ts:9**\n* Blocking: it hangs."];

  test.each([
    ["low confidence", folded("Comments suppressed due to low confidence (2)", ...entries)],
    ["suppressed", folded("Suppressed comments (2)", ...entries).replaceAll("\n", "\r\n")],
    ["unclosed", folded("Suppressed comments (2)", ...entries).replace("</details>", "")],
    [
      "under a heading",
      folded(
        "Review details",
        "### Suppressed comments (2)",
        "**Previously missed (1)** — in old code.",
        ...entries,
        "- **Files reviewed:** 2/2",
      ),
    ],
  ])("%s", (_, section) => {
    expect(read("Copilot", "review", "## Pull request overview", "Adds a cache.", section)).toMatchObject({
      findings: [
        { section: "suppressed", path: "src/a b.ts", line: 3, body: "It leaks.\n```\n**c.ts:1**\n```" },
        { section: "suppressed", path: "b.ts", line: 9, severity: "high", body: "it hangs." },
      ],
      noise: [{ title: "Pull request overview" }],
    });
  });

  test("previously missed findings, each folded", () => {
    const section = folded("<strong>Previously missed (1)</strong>", folded("Close the file", "`a.ts:4`", "It leaks."));
    expect(read("Copilot", "review", "### 🔵 Needs a closer look", section).findings).toEqual([
      { section: "suppressed", path: "a.ts", line: 4, title: "Close the file", body: "It leaks." },
    ]);
  });

  test("a section in an unknown form is kept", () => {
    const { findings } = read("Copilot", "review", folded("Suppressed comments (2)", "In a.ts, two leaks."));
    expect(findings).toMatchObject([{ section: "suppressed", body: "In a.ts, two leaks." }]);
  });
});

test("Gemini", () => {
  const badge = (name: string): string => `![${name}](https://example.com/${name}-priority.svg)`;
  expect(inline("gemini-code-assist", `${badge("security-high")} ${badge("medium")}`, "It leaks.")).toEqual({
    severity: "medium",
    marker: "medium-priority.svg",
    title: "It leaks.",
    body: "It leaks.",
  });
  expect(inline("gemini-code-assist", badge("security-high"), "It leaks.")?.severity).toBe("high");
  expect(read("gemini-code-assist", "review", "## Code Review", "I have no feedback.").findings).toEqual([]);
  expect(read("gemini-code-assist", "review", "## Code Review", "Outside the diff, a.ts leaks.").noise).toEqual([]);
});

test.each(["**Low Severity**", "<!-- **Low Severity** -->"])("Cursor, with %s", (level) => {
  const places = "<!-- LOCATIONS START\na.ts#L1-L2\nb.ts#L5-L8\nLOCATIONS END -->";
  expect(
    inline(
      "cursor",
      "### Bug: Leak",
      level,
      "It stays open.",
      places,
      folded("Additional Locations (1)", "- b.ts"),
      folded("🔬 Verification Test", "**Output:** 3 handles"),
      BUTTON,
    ),
  ).toEqual({
    severity: "low",
    marker: "Low Severity",
    title: "Bug: Leak",
    body: "It stays open.",
    also: [{ path: "b.ts", start_line: 5, line: 8 }],
  });
});

test("Codex, inline and in a review", () => {
  const text = "**<sub><sub>![P1 Badge](https://example.com/P1-orange)</sub></sub>  Close it**\n\nIt leaks.";
  const finding = { severity: "high", marker: "P1", title: "Close it", body: "It leaks." } as const;
  expect(inline("chatgpt-codex-connector", text, "Useful? React with 👍 / 👎.")).toEqual(finding);
  const link = "https://example.com/owner/repo/blob/1a2b3c4/src/a.ts#L3-L4";
  const review = read(
    "chatgpt-codex-connector",
    "review",
    "### 💡 Codex Review",
    `${link}\n${text}`,
    folded("ℹ️ About Codex in GitHub", "Help."),
  );
  expect(review.findings).toEqual([{ ...finding, path: "src/a.ts", startLine: 3, line: 4 }]);
});

describe("Greptile", () => {
  const badge = '<a href="#"><img alt="P0" src="https://example.com/p0.svg?v=1"></a>';

  test("a suggestion in the prompt is not a suggestion", () => {
    const prompt = folded("Prompt To Fix With AI", "`````markdown\n```suggestion\na\n```\n`````");
    expect(inline("greptile-apps", `${badge} **Leak**`, "It stays open.", prompt, BUTTON)).toEqual({
      severity: "critical",
      marker: "P0",
      title: "Leak",
      body: "It stays open.",
      prompt: "```suggestion\na\n```",
    });
  });

  test("comments outside the diff, in a block left open", () => {
    const entry = `1. \`a.ts\`, line 3-4 ([link](https://example.com)) \n\n   ${badge} **Leak**\n\n   \`\`\`\n     a\n   \`\`\``;
    const opening = "<details><summary><h3>Comments Outside Diff (1)</h3></summary>";
    expect(read("greptile-apps", "comment", "<h3>Greptile Summary</h3>", opening, entry)).toMatchObject({
      findings: [
        { section: "outside", severity: "critical", path: "a.ts", startLine: 3, line: 4, body: "```\n  a\n```" },
      ],
      noise: [{ title: "Greptile Summary" }],
    });
  });

  test("additional comments take their lines from the prompt", () => {
    const prompt = folded("Prompt To Fix With AI", "```\nPath: a.ts\nLine: 5:9\n```");
    const section = folded("Additional Comments (1)", "**`a.ts`**\n**logic:** It leaks.", prompt);
    expect(read("greptile-apps", "comment", section).findings).toMatchObject([
      { severity: "high", path: "a.ts", startLine: 5, line: 9 },
    ]);
  });
});

test("cubic", () => {
  const prompt = folded("Prompt for AI agents", PROMPT);
  expect(inline("cubic-dev-ai", '<!-- metadata:{"text":"a ` b"} -->\nP3: `file` leaks.', prompt, BUTTON)).toEqual({
    severity: "low",
    marker: "P3",
    title: "`file` leaks.",
    body: "`file` leaks.",
    prompt: "Close it.",
  });
  expect(read("cubic-dev-ai", "review", "**1 issue found** across 1 file", prompt).findings).toEqual([]);
});

test("Devin", () => {
  expect(
    inline(
      "devin-ai-integration",
      "<!-- {} -->",
      "📝 **Info: Leak**",
      "It stays open.",
      BUTTON,
      "---\n*Was this helpful? React with 👍*",
    ),
  ).toEqual({
    severity: "low",
    marker: "📝",
    title: "Leak",
    body: "It stays open.",
  });
  expect(read("devin-ai-integration", "reply", "✅ **Resolved**: It is closed now.").findings).toMatchObject([
    { addressed: true },
  ]);
});

test("Sourcery", () => {
  expect(inline("sourcery-ai", "**🚨 issue (security):** The key is logged", "Mask it.")).toEqual({
    severity: "critical",
    marker: "issue (security)",
    title: "The key is logged",
    body: "Mask it.",
  });
  const prompt = folded("Prompt for AI Agents", "~~~markdown\n## Overall Comments\n- Split it.\n~~~");
  expect(
    read("sourcery-ai", "review", "Hey - I've left some feedback:", "- Split it.\n- Name it:\n  - well", prompt),
  ).toMatchObject({
    findings: [{ body: "Split it." }, { body: "Name it:\n  - well" }],
    noise: [{}],
  });
});

describe("Qodo", () => {
  const title = "Leak <code>🐞 Bug</code> <code>⛯ Reliability</code>";
  const text = "<pre>\nThe <b><i>List&lt;T&gt;</i></b> stays open.\n</pre>";
  const finding = { title: "Leak", body: "The `List<T>` stays open.", prompt: "Close it." };

  test("inline", () => {
    const badge = '<img src="https://example.com/a.svg" alt="Action required">';
    expect(
      inline("qodo-code-review", badge, `2\\. ${title}`, text, folded("<strong>Agent Prompt</strong>", PROMPT)),
    ).toEqual({
      ...finding,
      severity: "high",
      marker: "Action required",
    });
  });

  test("in the summary", () => {
    const parts = [
      folded("Description", text),
      folded("Code", "<code>[a.ts[R3-4]](https://example.com)</code>"),
      folded("Agent prompt", PROMPT),
    ];
    const entry = folded(`  1.  ${title} <code>✓ Resolved</code>`, ...parts.map(quoted));
    const badge = '<img src="https://example.com/b.png" alt="Remediation recommended">';
    expect(read("qodo-code-review", "comment", "<h3>Code Review by Qodo</h3>", badge, entry).findings).toMatchObject([
      { ...finding, severity: "medium", path: "a.ts", startLine: 3, line: 4, addressed: true },
    ]);
  });
});
