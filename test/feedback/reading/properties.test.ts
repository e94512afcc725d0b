import { expect, test } from "bun:test";
import fc from "fast-check";
import { BOTS } from "../../../src/feedback/bots";
import { readPost } from "../../../src/feedback/read-post";
import { forDisplay } from "../../../src/markdown/display";
import { closeOpenFence, fenced, fencesOf } from "../../../src/markdown/fences";
import { gist } from "../../../src/markdown/gist";
import { readSuggestions, suggestionBlock } from "../../../src/markdown/suggestion";

const SETTINGS = { seed: 7, numRuns: 500 };

const FRAGMENTS = [
  ...["\n", "\n\n", " ", "> ", "- ", "`", "```", "````", "~~~", "```suggestion\n", "**", "---", "\uE0000\uE002"],
  ...[
    "<!--",
    "-->",
    "<details>",
    "</details>",
    "<summary>",
    "</summary>",
    "<blockquote>",
    "</blockquote>",
    "<pre>",
    "</pre>",
  ],
  ...["<br>", "<sub>", "</sub>", "![a](b)", "&lt;", "nit: ", "`1-2`: ", "**a.ts:1**", "Also applies to: 3-4", "Hey"],
  ...[
    "<details>\n<summary>🧹 Nitpick comments (2)</summary>",
    "### Suppressed comments (1)",
    "✅ Addressed in commit 1a2b3c4",
  ],
  ...[
    "Comments Outside Diff (1)",
    "Prompt for AI Agents",
    "**High Severity**",
    "<!-- LOCATIONS START",
    "LOCATIONS END -->",
  ],
];
const markup = fc
  .array(fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...FRAGMENTS) }, { weight: 1, arbitrary: fc.string() }), {
    maxLength: 40,
    size: "max",
  })
  .map((parts) => parts.join(""));
const author = fc.constantFrom("reviewer", "helper[bot]", ...BOTS.flatMap((bot) => bot.logins.slice(0, 1)));
const kind = fc.constantFrom("inline", "reply", "review", "comment");

test("any post is read, and one in a thread gives exactly one titled item", () => {
  const check = fc.property(author, kind, markup, (author, kind, body) => {
    const { findings, noise } = readPost({ kind, author, bot: false, body });
    const items = [...findings, ...noise];
    if (kind === "inline" || kind === "reply") expect(items).toHaveLength(1);
    else expect(items.length > 0).toBe(body.trim() !== "");
    for (const item of items) expect(item.title).toMatch(/^.+$/);
  });
  fc.assert(check, SETTINGS);
});

test("fenced code survives reading and display", () => {
  const check = fc.property(author, kind, markup, (author, kind, code) => {
    const block = fenced(code, "text");
    const body = `Look at this.\n\n${block}\n\nIt is wrong.`;
    expect(readPost({ kind, author, bot: false, body }).findings[0]?.body).toContain(block);
    expect(forDisplay(body)).toBe(body);
  });
  fc.assert(check, SETTINGS);
});

test("a suggestion is read back as it was written", () => {
  const check = fc.property(markup, (code) => {
    expect(readSuggestions(suggestionBlock(`${code}\n`))).toEqual([code.split("\n")]);
  });
  fc.assert(check, SETTINGS);
});

test("text after closeOpenFence is outside every fence", () => {
  const check = fc.property(markup, (text) => {
    const closed = closeOpenFence(text);
    expect(fencesOf(`${closed}\n\nafter`).at(-1)?.end ?? 0).toBeLessThanOrEqual(closed.length);
  });
  fc.assert(check, SETTINGS);
});

test("a gist is one line within its limit", () => {
  const check = fc.property(markup, (body) => {
    expect(gist(body, 30)).toMatch(/^.{0,30}$/);
  });
  fc.assert(check, SETTINGS);
});
