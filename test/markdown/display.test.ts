import { expect, test } from "bun:test";
import { forDisplay } from "../../src/markdown/display";

test.each([
  ["comments", "a<!-- b\n`c` -->d", "ad"],
  ["an unclosed comment", "a <!-- b", "a <!-- b"],
  [
    "folded blocks",
    "<details>\n<summary><b>Why</b></summary><blockquote>\n\nText\n</blockquote></details>",
    "**Why**\n\nText",
  ],
  [
    "inline tags",
    '<sub>a<br/><code>b</code> <a href="https://example.com">c</a></sub>',
    "a\n`b` [c](https://example.com)",
  ],
  ["a break in a table", "| a<br>b | c |", "| a b | c |"],
  [
    "badges",
    '<a href="#"><picture><source srcset="d.svg"><img alt="P1" src="p.svg"></picture></a> ![high](h.svg)',
    "P1 high",
  ],
  ["a screenshot", "![](https://example.com/user-attachments/1)", "[image](https://example.com/user-attachments/1)"],
  ["alerts", "> [!WARNING]\n> Careful", "> **Warning**\n> Careful"],
  [
    "folded blocks in a quotation",
    "> <details>\n> <summary>Why</summary>\n> Text\n> </details>",
    "> **Why**\n> Text\n>",
  ],
])("%s", (_, body, expected) => {
  expect(forDisplay(body)).toBe(expected);
});

test("code, generics and tags that are talked about stay", () => {
  const body = "Promise<string> in a <div> or `<br>`\n\n```html\n<!-- a -->\n\n\n<b>b</b>\n```";
  expect(forDisplay(body)).toBe(body);
});
