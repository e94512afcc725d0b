import { describe, expect, test } from "bun:test";
import { closeOpenFence, fenced, fencesOf } from "../../src/markdown/fences";
import { readSuggestions, suggestionBlock } from "../../src/markdown/suggestion";

test("a fence grows past the backticks inside it", () => {
  expect(fenced("a", "ts")).toBe("```ts\na\n```");
  expect(fenced("````\na\n````")).toBe("`````\n````\na\n````\n`````");
});

test.each([
  ["closed", "```\na\n```", "```\na\n```"],
  ["open", "````js\na\n```", "````js\na\n```\n````"],
  ["open, of tildes", "~~~\na\n", "~~~\na\n~~~"],
  ["open in a list item", "- ```\n  a", "- ```\n  a\n  ```"],
  ["ended by its quotation", "> ```\n> a\n\nb", "> ```\n> a\n\nb"],
  ["only a code span", "```a``` b", "```a``` b"],
])("closeOpenFence: %s", (_, text, closed) => {
  expect(closeOpenFence(text)).toBe(closed);
});

test("a fence in a diff's context ends the diff for GitHub, but not as it was meant", () => {
  const diff = "```diff\n+```sh\n ls\n ```\n+more\n```";
  expect(fencesOf(diff)[0]?.lines).toEqual(["+```sh", " ls"]);
  expect(fencesOf(diff, true).map((fence) => fence.lines)).toEqual([["+```sh", " ls", " ```", "+more"]]);
});

test("the left-over end of a fence that closed early opens no fence", () => {
  const text = "```md\n```sh\nls\n```\n```\n</details>\n\n```suggestion\na\n```";
  expect(fencesOf(text, true).map((fence) => fence.language)).toEqual(["md", "suggestion"]);
});

describe("suggestions", () => {
  test.each([
    ["", []],
    ["\n", [""]],
    ["a", ["a"]],
    ["a\n", ["a"]],
    ["a\n\n", ["a", ""]],
    ["```\n\tb", ["```", "\tb"]],
  ])("%j is written and read back", (text, lines) => {
    expect(readSuggestions(suggestionBlock(text))).toEqual([lines]);
  });

  test.each([
    ["CRLF", "a\r\n```suggestion\r\n  x\r\n```\r\n", [["  x"]]],
    ["tildes", "~~~suggestion\n```\n~~~", [["```"]]],
    ["in a list", "1. a\n\n    ```suggestion\n      x\n    ```", [["  x"]]],
    ["two", "```suggestion\na\n```\nor\n```suggestion\nb\n```", [["a"], ["b"]]],
    ["unclosed", "```suggestion\na\n", [["a"]]],
    ["inside another fence", "````md\n```suggestion\na\n```\n````", []],
    ["quoted", "> ```suggestion\n> a\n> ```", []],
    ["in an HTML comment", "<!--\n```suggestion\na\n```\n-->", []],
    ["in indented code", "Type:\n\n    ```suggestion\n    a\n    ```", []],
  ])("%s", (_, body, expected) => {
    expect(readSuggestions(body)).toEqual(expected);
  });
});
