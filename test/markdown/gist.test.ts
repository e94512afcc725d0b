import { expect, test } from "bun:test";
import { gist } from "../../src/markdown/gist";

test.each([
  [
    "opening words",
    "Why is this\r\n**async**? See [the docs](https://example.com).",
    "Why is this async? See the docs.",
  ],
  [
    "code and generics",
    "Return `**a**` as Promise<string> from __init__",
    "Return `**a**` as Promise<string> from __init__",
  ],
  ["after a quotation", "> It is safe.\n\nNot on Windows.", "Not on Windows."],
  ["only a quotation", "> It is safe.", "It is safe."],
  ["a bare suggestion", "```suggestion\n  const a = 1;\n```", "Suggestion: const a = 1;"],
  ["a deletion", "```suggestion\n```", "Suggestion: delete these lines"],
  ["a label and a suggestion", "nit:\n```suggestion\nlet a;\n```", "nit: Suggestion: let a;"],
  ["only an image", "![the overflow](https://example.com/a.png)", "the overflow"],
  [
    "a title after labels and a transcript",
    "_⚠️ Potential issue_ | _🟠 Major_\n\n<details>\n<summary>🧩 Analysis chain</summary>\n\n```\n</details>\n```\n</details>\n\n**Close the file.**\n\nIt leaks.",
    "Close the file.",
  ],
  ["a heading", "### Stale cache\n\n**High Severity**\n\nIt is never cleared.", "Stale cache"],
  [
    "a badge in the title",
    "**<sub><sub>![P1 Badge](https://example.com/p1)</sub></sub>  Close it**\n\nLeak.",
    "Close it",
  ],
  ["hidden state and a level", '<!-- {"a":\n1} -->\nP2: The limit is ignored.', "The limit is ignored."],
])("%s", (_, body, expected) => {
  expect(gist(body)).toBe(expected);
});

test("is cut to the limit without splitting a character", () => {
  expect(gist("ab😀😀😀", 6)).toBe("ab😀…");
});
