import { describe, expect, test } from "bun:test";
import { chmodSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const suggestion = (text: string) => `Try:\r\n\r\n\`\`\`\`suggestion\r\n${text && `${text}\r\n`}\`\`\`\``;

describe.each(["in the checkout", "on GitHub", "nowhere"])("with the old file %s", (where) => {
  async function start(text: string, ...suggestions: [startLine: number, line: number, text: string][]) {
    const cli = await startCli();
    const pull =
      where === "in the checkout"
        ? cli.checkOut({}, { "a.txt": text })
        : cli.repository.pull({ head: { "a.txt": text } });
    cli.commit({ "a.txt": text });
    if (where === "nowhere") cli.repository.commits.set(pull.head, pull.files() && {});
    for (const [startLine, line, body] of suggestions)
      pull.thread({ path: "a.txt", line, startLine: startLine < line ? startLine : undefined, body: suggestion(body) });
    const apply = async (flags = "") =>
      (await cli.prr(`suggestions apply 42 --all ${flags}`.trim())).output.results.map(({ status }) => status);
    return { cli, pull, apply, read: () => readFileSync(`${cli.cwd}/a.txt`, "utf8") };
  }

  test("applies ranges, deletions, insertions and long fences to moved code, once", async () => {
    const { cli, apply, read } = await start(
      numbered(20),
      [2, 3, "two\nand\nthree"],
      [8, 8, ""],
      [12, 12, "line 12\nmore"],
      [20, 20, "```\nend\n```"],
    );
    cli.write("a.txt", `top\n${numbered(20)}`);
    expect([await apply("--dry-run"), read()]).toEqual([Array(4).fill("applied"), `top\n${numbered(20)}`]);
    await apply();
    const expected = `top\n${numbered(20, { 2: "two\nand", 3: "three", 12: "line 12\nmore", 20: "```\nend\n```" }).replace("line 8\n", "")}`;
    expect(read()).toBe(expected);
    const again = await apply();
    // A hunk ends at its comment's line, so without the old file nothing shows that a deletion was the only change.
    expect(again).toEqual([
      "already_applied",
      where === "nowhere" ? "conflict" : "already_applied",
      "already_applied",
      "already_applied",
    ]);
    expect(read()).toBe(expected);
  });

  test("leaves changed lines alone, and never takes an identical line elsewhere for them", async () => {
    const text = "function first() {\n  return nothing;\n}\nfunction second() {\n  return nothing;\n}\n";
    const { cli, apply, read } = await start(text, [2, 2, "  return one;"], [4, 4, "function other() {"]);
    cli.write("a.txt", text.replace("nothing", "mine"));
    expect(await apply()).toEqual(["conflict", "applied"]);
    expect(read()).toBe(text.replace("nothing", "mine").replace("second", "other"));
    expect((await cli.prr("suggestions apply 42 --all")).error.code).toBe("suggestion_conflict");
  });

  test("applies only the first of two that overlap", async () => {
    const { apply, read } = await start(numbered(3), [1, 2, "first"], [2, 3, "second"], [1, 2, "first"]);
    expect([await apply(), read()]).toEqual([["applied", "conflict", "already_applied"], "first\nline 3\n"]);
  });

  test("keeps the encoding, line ends, missing final newline and mode", async () => {
    const { cli, apply } = await start("first é\r\nsecond", [1, 1, "uno\ndos"], [2, 2, "tres"]);
    const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
    const path = cli.write("a.txt", utf16("first é\r\nsecond"));
    chmodSync(path, 0o775);
    await apply();
    expect([readFileSync(path), statSync(path).mode & 0o777]).toEqual([utf16("uno\r\ndos\r\ntres"), 0o775]);
  });
});

test("follows a block that moved within the file", async () => {
  const cli = await startCli();
  const [block, rest] = ["function moved() {\n  return wrong;\n}\n", numbered(10)];
  const thread = cli
    .checkOut({}, { "a.txt": block + rest })
    .thread({ path: "a.txt", line: 2, body: suggestion("  return right;") });
  cli.write("a.txt", rest + block);
  expect((await cli.prr("suggestions list")).json).toMatchObject([
    { id: thread.id, line: 2, suggestion: "  return right;" },
  ]);
  expect((await cli.prr(`suggestions apply --thread-id ${thread.id}`)).json).toEqual({
    results: [{ id: thread.id, status: "applied", path: "a.txt" }],
  });
  expect(readFileSync(`${cli.cwd}/a.txt`, "utf8")).toBe(rest + block.replace("wrong", "right"));
});

test("never writes outside the repository, into .git or through a link", async () => {
  const cli = await startCli();
  const pull = cli.checkOut({}, { "dir/a.txt": "original text\n" });
  const targets = [
    cli.write("../outside.txt", "original text\n"),
    cli.write(".git/inside.txt", "original text\n"),
    `${cli.home}/moved/a.txt`,
  ];
  renameSync(`${cli.cwd}/dir`, `${cli.home}/moved`);
  symlinkSync(`${cli.home}/moved`, `${cli.cwd}/dir`);
  symlinkSync(targets[0], `${cli.cwd}/link.txt`);
  const paths = ["../outside.txt", targets[0], ".git/inside.txt", ".GIT/inside.txt", "link.txt", "dir/a.txt"];
  for (const path of paths)
    pull.thread({ path, line: 1, diffHunk: "@@ -0,0 +1 @@\n+original text", body: suggestion("overwritten") });
  expect((await cli.prr("suggestions apply --all")).output.results.map(({ status }) => status)).toEqual(
    paths.map(() => "conflict"),
  );
  expect(targets.map((path) => readFileSync(path, "utf8"))).toEqual(targets.map(() => "original text\n"));
});

describe("telling a suggestion that is in place from one that is not", () => {
  async function start(text: string, ...suggestions: [startLine: number, line: number, text: string][]) {
    const cli = await startCli();
    const pull = cli.checkOut({}, { "a.txt": text });
    for (const [startLine, line, body] of suggestions)
      pull.thread({ path: "a.txt", line, startLine: startLine < line ? startLine : undefined, body: suggestion(body) });
    const apply = async () => [
      ...(await cli.prr("suggestions apply --all")).output.results.map(({ status }) => status),
      readFileSync(`${cli.cwd}/a.txt`, "utf8"),
    ];
    return { cli, apply };
  }

  test.each([
    ["function a() {\n  if (x) {\n    y();\n}\n}\n", [[4, 4, "  }"]]],
    ["import os\nimport os\nimport sys\n", [[1, 1, ""]]],
    ["a\n\n\n\nb\n", [[2, 2, ""]]],
    ["a = 1\nb = 2", [[2, 2, "b = 2\r\n"]]],
    [
      numbered(5),
      [
        [2, 2, ""],
        [3, 3, "three"],
      ],
    ],
  ])("a second run changes nothing in %j", async (text, suggestions) => {
    const { apply } = await start(text, ...suggestions);
    const first = await apply();
    expect(first.slice(0, -1)).toEqual(suggestions.map(() => "applied"));
    expect(await apply()).toEqual([...suggestions.map(() => "already_applied"), first.at(-1)]);
  });

  test.each([
    ["    return cached(x)", "already_applied"],
    ["    raise Stop", "conflict"],
  ])("a new function with the original line is left alone, after %j", async (line, status) => {
    const { cli, apply } = await start("def a(x):\n    return compute(x)\n", [2, 2, "    return cached(x)"]);
    const text = `def a(x):\n${line}\n\ndef other(x):\n    return compute(x)\n`;
    cli.write("a.txt", text);
    expect(await apply()).toEqual([status, text]);
  });

  test("a line that was to go, and was edited instead, is a conflict", async () => {
    const { cli, apply } = await start("a = load()\ndebug(a)\nuse(a)\n", [1, 2, "a = load()"]);
    cli.write("a.txt", "a = load()\ndebug(a, 2)\nuse(a)\n");
    expect((await apply())[0]).toBe("conflict");
  });
});
