import { expect, test } from "bun:test";
import fc from "fast-check";
import { folded, read } from "./posts";

// Each `#` becomes a word that stands nowhere else in the post, so that its loss shows.
const SENTENCES = [
  "The # is read twice.",
  "Add a #.",
  "Please rename #.",
  "It handles # well.",
  "These issues in # must be fixed.",
  "Found 2 issues with #.",
  "No issues with #.",
  "nit: shorten #",
  "**[P1]** The # leaks (`src/a.ts:3`)",
  "**The # is wrong**: it hangs.",
  "✅ Checked #",
  "~~The # was off~~",
  "[x] Read #",
  "Line 4: # is unused",
  "`src/#.ts:3`",
  "Status: Fixed, by #",
  "Der # bleibt gesperrt und wird nie wieder freigegeben",
  "> Why #?\nSee #.",
  "Thanks! #",
];
const HEADINGS = [
  ...[
    "Issues",
    "Critical Issues",
    "Minor",
    "Summary",
    "Recommendation",
    "Verdict",
    "Steps to reproduce",
    "1. src/a.py",
  ],
  ...["Previous review", "✅ Resolved", "Observations", "Suggestions", "No issues"],
  ...[
    "#",
    "# concerns",
    "1. The # leaks",
    "Bug: # is off",
    "Do not merge #",
    "✅ # passed",
    "Issues with # that block the release",
  ],
];

const sentence = fc.constantFrom(...SENTENCES);
const line = sentence.filter((text) => !text.includes("\n"));
const heading = fc.constantFrom(...HEADINGS);
const some = (arbitrary, maxLength = 3) => fc.array(arbitrary, { minLength: 1, maxLength });
const columns = fc.constantFrom(["Severity", "Issue"], ["Check", "Result"], ["Status", "Description"]);
const row = fc.tuple(fc.constantFrom("High", "✅", "Fixed", "The # cell"), line);

const { post } = fc.letrec((tie) => ({
  post: some(tie("block"), 8).map((blocks) => blocks.join("\n\n")),
  block: fc.oneof(
    { maxDepth: 2 },
    some(sentence).map((each) => each.join(" ")),
    fc.tuple(fc.constantFrom("\u0001\u0001", "\u0001\u0001\u0001"), heading).map(([mark, title]) => `${mark} ${title}`),
    heading.map((title) => `**${title}**`),
    fc.tuple(heading, some(line)).map(([title, items]) => `${title}:\n- ${items.join("\n- ")}`),
    fc.tuple(heading, some(line)).map(([title, items]) => `\u0001\u0001\u0001 ${title}\n- ${items.join("\n- ")}`),
    some(line).map((items) => items.map((item, at) => `${at + 1}. ${item}`).join("\n")),
    fc.constant("```\n#();\n```"),
    fc
      .tuple(columns, some(row))
      .map(([head, rows]) => [head, ["---", "---"], ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")),
    fc.tuple(line, some(row)).map(([caption, rows]) => {
      const body = rows.map(([one, other]) => `<tr><td>${one}</td><td>${other}</td></tr>`).join("\n");
      return `<table><caption>${caption}</caption>\n${body}\n</table>`;
    }),
    fc.tuple(heading, tie("post")).map(([title, inner]) => folded(title, inner)),
  ),
}));

function lostIn(author: string, draft: string): string[] {
  const words: string[] = [];
  const body = draft
    .replaceAll("#", () => {
      words.push(`zq${words.length}x`);
      return words.at(-1);
    })
    .replaceAll("\u0001", "#");
  const said = read(author, "review", body)
    .findings.map(({ title, body, path }) => `${title} ${body} ${path}`)
    .join();
  return words.filter((word) => !said.includes(word)).map((word) => `${word} of ${body}`);
}

test("every sentence of a post stands in one of its items", () => {
  const check = fc.property(fc.constantFrom("reviewer", "helper[bot]", "claude"), post, (author, draft) => {
    expect(lostIn(author, draft)).toEqual([]);
  });
  fc.assert(check, { seed: 11, numRuns: 300 });
});

const TWO = "### Issues\n1. The key is logged.\n2. The lock is held.";
const leftOf = (...paragraphs) => read("helper[bot]", "review", ...paragraphs).findings.slice(2);

test("a closing recommendation is an item", () => {
  expect(leftOf(TWO, "### Recommendation\nAdd a migration.")).toMatchObject([
    { title: "Add a migration.", unsure: true },
  ]);
});

test("praise and thanks are left out, but not what follows or asks among them", () => {
  const praise = "### Strengths\n- Clear names\n- Small commits";
  expect(leftOf(praise, TWO, "Thanks!")).toEqual([]);
  for (const [more, kept] of [
    ["\n\nOrders vanish after the migration.", "Orders vanish after the migration."],
    ["\n- The parser should be split", "- The parser should be split"],
  ])
    expect(leftOf(praise + more, TWO).map(({ body }) => body)).toEqual([`### Strengths\n\n${kept}`]);
});

test("a short heading goes with its findings", () => {
  expect(read("helper[bot]", "review", "## Windows", TWO).findings.map(({ body }) => body)).toEqual([
    "The key is logged.\n\n(Under: Windows)",
    "The lock is held.\n\n(Under: Windows)",
  ]);
});

test("text in a bot's section that belongs to no entry is an item", () => {
  const section = folded("Comments suppressed due to low confidence (1)", "Orders vanish.", "**a.ts:3**\n* It leaks.");
  expect(read("Copilot", "review", section).findings).toMatchObject([
    { title: "It leaks." },
    { title: "Orders vanish.", unsure: true },
  ]);
});
