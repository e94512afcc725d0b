// Made-up inputs from which the releases were recorded. After a change here, record every release again.

import type { Session } from "./session";

const lines = (count: number, replaced: Record<number, string> = {}) =>
  Array.from({ length: count }, (_, at) => `${replaced[at + 1] ?? `export const step${at + 1} = ${at + 1};`}\n`).join(
    "",
  );

const CART = `export function total(items) {
  let sum = 0;
  for (const item of items) sum += item.price;
  return sum;
}

export function count(items) {
  return items.length;
}
`;

const UNTOUCHED = { "README.md": "# Shop\n\nIt sells.\n", "AGENTS.md": "Prices are in cents.\n" };
export const BASE = { ...UNTOUCHED, "src/a.ts": lines(40), "src/cart.js": CART, "gone.txt": "old one\nold two\n" };
export const HEAD = {
  ...UNTOUCHED,
  // Its hunks are lines 7 to 14 and 27 to 33.
  "src/a.ts": lines(40, { 10: "const retryLimit = 10;", 11: "const retryDelay = 0;", 30: "console.log(secretKey);" }),
  "src/cart.js": CART.replace("item.price", "item.cost").replace("items.length", "items.size"),
  "src/tax.ts": `// Rates by land.
export interface Rate {
  percent: any;
}

export function tax(net: number, rate: Rate) {
  try {
    return net * rate.percent;
  } catch {
    return 0;
  }
}
`,
  "test/tax.test.ts": 'import { tax } from "../src/tax";\n\ntest("tax", () => {\n  tax(1, { percent: 2 });\n});\n',
};

export const SHIFT = 3;
/** The head, with every line of the changed files further down. */
export const SHIFTED = Object.fromEntries(
  Object.entries(HEAD).map(([path, text]) => [
    path,
    path.startsWith("src/") ? `// One.\n// Two.\n// Three.\n${text}` : text,
  ]),
);

export const checkOut = ({ cli }: Session) => cli.checkOut(BASE, HEAD);

export const day = (number: number) => `2025-02-${String(number).padStart(2, "0")}T00:00:00Z`;

export const RABBIT = "coderabbitai[bot]";
const fence = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\``;
export const suggestion = (text: string) => fence("suggestion", text);
const folded = (title: string, text: string) =>
  `<details>\n<summary>${title}</summary><blockquote>\n\n${text}\n\n</blockquote></details>`;
export const rated = (level: string, title: string, text: string) =>
  `_⚠️ Potential issue_ | _${level}_\n\n**${title}**\n\n${text}`;
export const agentPrompt = (text: string) =>
  `<details>\n<summary>🤖 Prompt for AI Agents</summary>\n\n${fence("", text)}\n\n</details>`;

export const BURIED = [
  "**Actionable comments posted: 1**",
  folded(
    "⚠️ Outside diff range comments (1)",
    folded("README.md (1)", `\`3-3\`: ${rated("🟡 Minor", "The README omits tax.", "Say that prices are net.")}`),
  ),
  folded(
    "🧹 Nitpick comments (2)",
    folded(
      "src/tax.ts (2)",
      "`3-3`: **Avoid any.**\n\nUse a number.\n\n---\n\n`3-3`: **Name the unit.**\n\nIs it 20 or 0.2?",
    ),
  ),
].join("\n\n");

/** Posts that hold findings without a thread, in each shape from which an item's id is made. */
export const POSTS: [kind: "review" | "comment", author: string, body: string][] = [
  ["review", RABBIT, BURIED],
  ["review", "maintainer", "Please split this change in two."],
  ["review", "reviewer", "### Critical Issues\n1. The key is logged.\n2. The delay is zero."],
  [
    "review",
    "sourcery-ai[bot]",
    "Hey - I've reviewed your changes - here's some feedback:\n\n- Move the rates into a table.\n- Round once, at the end.",
  ],
  ["comment", "carol", "Could you add a test for an empty cart?"],
  [
    "comment",
    "helper[bot]",
    "### Code review\n\nThe migration drops every row.\n\nFound 2 issues:\n\n1. `src/a.ts:10`: The limit is never read.\n2. `src/cart.js:8`: Arrays have no size.",
  ],
  [
    "comment",
    "checker[bot]",
    "## Review\n\n### Issue 1\nThe basket is emptied twice.\n\n### Issue 2\nRefunds ignore the currency.",
  ],
  [
    "comment",
    "scanner[bot]",
    "## Findings\n\n### High: Potential issue\n`src/tax.ts:8` multiplies by a percentage.\n\n### Low: Suggestion\nRename `net` in `src/tax.ts:6`.",
  ],
  [
    "comment",
    "github-actions[bot]",
    "| Severity | File | Finding |\n|---|---|---|\n| High | `src/cart.js:3` | Items have no cost. |\n| Low | `src/a.ts:11` | Explain the zero. |",
  ],
  ["comment", "dave", "In `src/a.ts`:\n- Line 7: this constant is unused\n- Line 27: this one shadows an import"],
  // These are shown under another title than the one that their ids are made of.
  [
    "comment",
    "auditor[bot]",
    "## Findings\n\n### 1. Potential issue\n**Severity: High**\nThe coupon in `src/cart.js:4` is spent twice.\n\n### 2. Suggestion\n**Severity: Low**\nSort the receipts by date.",
  ],
  [
    "review",
    "inspector[bot]",
    "### Issues\n1. **Potential bug:**\n   Stock goes negative.\n2. **Minor issue:**\n   Labels lack a barcode.",
  ],
  [
    "comment",
    RABBIT,
    folded(
      "🧹 Nitpick comments (1)",
      folded("src/a.ts (1)", "`12-12`: **Good use of constants.**\n\nConsider grouping them in an object."),
    ),
  ],
];

/** A review as a person writes it, for code that stands `shift` lines lower. */
export const writtenReview = (shift = 0) =>
  JSON.stringify({
    event: "request_changes",
    body: "A few things.",
    comments: [
      { path: "src/a.ts", line: 30 + shift, body: "This logs a *secret*, @maintainer." },
      {
        path: "src/a.ts",
        start_line: 10 + shift,
        line: 11 + shift,
        body: "Back off.",
        suggestion: "const retry = backOff();",
      },
      { path: "src/cart.js", match: "items.size", body: "Arrays have none.", suggestion: "  return items.length;" },
      { path: "gone.txt", line: 2, side: "LEFT", body: "Still needed." },
      { path: "src/tax.ts", body: "Move this file." },
      { path: "src/a.ts", line: 20 + shift, body: "Outside the hunks.", suggestion: "export const step20 = 0;" },
      { path: "README.md", line: 3, body: "Outside the change." },
    ],
  });

const DIAGNOSTICS: [path: string, line: number, rule: string, message: string, fix?: string][] = [
  ["src/a.ts", 30, "no-console", "Remove `console.log` of List<T> for @you, see #1 *now*."],
  ["src/a.ts", 10, "no-unused", "retryLimit is never read.", "const _retryLimit = 10;"],
  ["src/a.ts", 11, "no-unused", "retryDelay is never read."],
  ["src/a.ts", 20, "no-magic", "A magic number."],
  ["README.md", 3, "spelling", "Say what it sells."],
];
const diagnostics = (shift: number) =>
  DIAGNOSTICS.map(([path, line, rule, message, fix]) => ({
    ...{ path, rule, message, fix },
    line: path.startsWith("src/") ? line + shift : line,
  }));

export const sarifReport = (shift = 0) => {
  const results = diagnostics(shift).map(({ path, line, rule, message, fix }) => {
    const [artifactLocation, region] = [{ uri: path }, { startLine: line }];
    const replacements = [{ deletedRegion: region, insertedContent: { text: fix } }];
    return {
      ruleId: rule,
      level: "error",
      message: { text: message },
      locations: [{ physicalLocation: { artifactLocation, region } }],
      fixes: fix && [{ artifactChanges: [{ artifactLocation, replacements }] }],
    };
  });
  return JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "lint" } }, results }] });
};

/** A finding that names no file, and so goes into the review's body. */
export const placelessReport = () =>
  JSON.stringify({
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "lint" } },
        results: [{ level: "error", message: { text: "Two *configs* for @you." } }],
      },
    ],
  });

export const rdjsonlReport = (shift = 0) =>
  diagnostics(shift)
    .map(({ path, line, rule, message, fix }) => {
      const range = { start: { line }, end: { line } };
      const about = {
        source: { name: "lint" },
        severity: "WARNING",
        code: { value: rule, url: `https://lint.invalid/${rule}` },
      };
      return `${JSON.stringify({ message, location: { path, range }, ...about, suggestions: fix && [{ range, text: fix }] })}\n`;
    })
    .join("");

export const compilerLines = (shift = 0) =>
  diagnostics(shift)
    .map(({ path, line, rule, message }) => `${path}:${line}:1: error: ${message} [${rule}]\n`)
    .join("");

export const formatterPatch = (shift = 0) => `--- a/src/a.ts
+++ b/src/a.ts
@@ -${29 + shift},3 +${29 + shift},3 @@
 export const step29 = 29;
-console.log(secretKey);
+console.log( secretKey );
 export const step31 = 31;
`;

const RULES = {
  bugs: "---\ndescription: Bugs\nfocus_type: method\ncontext: [guidelines, tests]\n---\nFind bugs.\n",
  names:
    "---\napplies_to:\n  file_extensions: [ts]\ndocumentation_link: https://rules.invalid/names\n---\nFind poor names.\n",
  log: '---\nviolation_regex: "console\\.log"\nviolation_message: No logging.\n---\n',
};

const says = (...findings: object[]) => `echo '${JSON.stringify({ findings })}'`;
const AGENT = `#!/bin/sh
case "$GH_PRR_RULE $(cat)" in
bugs*item.cost*) ${says({ score: 9, match: "item.cost", comment: "Items have no `cost`, @author.", suggestion: "  for (const item of items) sum += item.price;" })} ;;
bugs*items.size*) ${says({ score: 7, match: "items.size", comment: "Arrays have no size." }, { score: 2, match: "items.size", comment: "Terse." })} ;;
names*retryDelay*) ${says({ score: 5, match: "retryDelay", comment: "Name the unit." })} ;;
*) ${says()} ;;
esac
`;

/** Writes ../rules, ../whole-rules and ../agent.sh. */
export function writeAuditFiles({ cli }: Session) {
  for (const [name, text] of Object.entries(RULES)) cli.write(`../rules/${name}.md`, text);
  cli.write(
    "../whole-rules/design.md",
    "---\nfocus_type: change\ncontext: [guidelines, definitions]\n---\nJudge the design.\n",
  );
  cli.write("../agent.sh", AGENT, 0o755);
}

export const OWN_AUDIT = "--rules ../rules --agent ../agent.sh";
