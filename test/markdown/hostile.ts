/** Close to the longest body that GitHub accepts. */
const SIZE = 65_000;

const fill = (unit: string, opening = "", ending = ""): string =>
  opening + unit.repeat(Math.floor((SIZE - opening.length - ending.length) / unit.length)) + ending;

const NITPICKS = "<details>\n<summary>🧹 Nitpick comments (9)</summary><blockquote>\n";

/** Bodies on which a careless parser takes quadratic time or overflows its stack. */
export const HOSTILE_BODIES: Record<string, string> = {
  backticks: fill("`"),
  "backticks, spaced": fill("` "),
  "backtick runs of every length": Array.from({ length: 355 }, (_, at) => "`".repeat(at + 1)).join(" "),
  "fence lines": fill("```\n"),
  "unclosed fences": fill("```a\n"),
  suggestions: fill("```suggestion\nx\n```\n"),
  tildes: fill("~"),
  "unclosed comments": fill("<!--"),
  "unclosed comment lines": fill("<!--\n"),
  "empty comments": fill("<!---->"),
  "angle brackets": fill("<"),
  "unclosed tags": fill("<a "),
  "unclosed images": fill('<img alt="'),
  "attributes without end": fill('alt="x ', "<img ", ">"),
  "unclosed details": fill("<details>\n"),
  "unclosed summaries": fill("<details><summary>"),
  "unclosed inline tags": fill("<sub><code><pre>"),
  "stray closing tags": fill("</blockquote></details>", NITPICKS),
  "nested details": "<details><summary>a</summary>".repeat(1650) + "</details>".repeat(1650),
  "line breaks": fill("<br>", "| "),
  "opening brackets": fill("["),
  "unclosed links": fill("[a]("),
  "unclosed image links": fill("[![a]("),
  parentheses: fill("("),
  asterisks: fill("*"),
  "unclosed bold": fill("**a "),
  "bold words": fill("a ", "**", "** b"),
  underscores: fill("_a "),
  "quote marks": fill("> "),
  "quoted lines": fill("> <summary>\n"),
  "list markers": fill("- "),
  bullets: fill("- a\n", "Hey\n"),
  spaces: fill(" ", "a", "b"),
  "leading spaces": fill(" ", "", "b"),
  newlines: fill("\n", "a", "b"),
  "carriage returns": fill("\r", "a", "b"),
  hashes: fill("#"),
  dashes: fill("-", "", "a"),
  digits: fill("1"),
  letters: fill("a"),
  emoji: fill("🔴"),
  "negated keywords": fill("not blocking. "),
  thanks: fill("thanks, "),
  "section headings": fill(NITPICKS),
  "section entries": fill("`1-2`: **a**\n", NITPICKS),
  "suppressed entries": fill("**a:1**\n* b\n", "### Suppressed comments (2)\n"),
  "private-use characters": fill("\uE0000\uE002"),
};
