import { expect, test } from "bun:test";
import { rgbOf, THEMES } from "../../scripts/lib/svg";
import { Emulator } from "../../scripts/lib/terminal";
import { changedWords } from "../../src/output/terminal/changed-words";
import { paletteOf } from "../../src/output/terminal/palette";
import { tokensOf } from "../../src/output/terminal/syntax";
import { startCli } from "../support/cli";
import { open } from "./support";

async function start() {
  const cli = await startCli();
  const file = (limit) => `const limit = compute(${limit}, spare);\n-unchanged;\n`;
  const pull = cli.repository.pull({ base: { "a.ts": file("before") }, head: { "a.ts": file("after") } });
  pull.thread({ path: "a.ts", line: 1, body: "Why `inline`? See [this](https://example.com).\n\n> Quoted." });
  return cli;
}

const cellOf = (screen, text) => screen.cellAt(screen.find(text));
const keywordIn = (screen) => screen.cellAt({ ...screen.find("const"), row: screen.find("after").row });

test("with 16 colours, the screen and `diff view` colour syntax and mark changed words in the terminal's own", async () => {
  const cli = await start();
  using full = await open(cli, { env: { TERM: "xterm" } });
  await full.press("3", "after", () => full.text.includes("after") && keywordIn(full).getFgColor() === 5);
  const plain = new Emulator();
  plain.write((await cli.prr("diff view 42 --threads", { terminal: 80 })).stdout.replaceAll("\n", "\r\n"));
  await plain.shows("1 file");
  for (const screen of [full, plain]) {
    const marked = ["before", "after", "spare"].map((text) => cellOf(screen, text).isUnderline() > 0);
    expect([marked, keywordIn(screen).getFgColor()]).toEqual([[true, true, false], 5]);
    expect([cellOf(screen, "-unchanged").isFgDefault(), cellOf(screen, "inline").isBgDefault()]).toEqual([true, true]);
    expect(screen.output).not.toMatch(/[34]8;[25];/);
  }
});

test.each([
  ["dark", 235, 22],
  ["light", 194, 157],
])("a terminal that says it is %s gets tints for that", async (theme, line, word) => {
  using screen = await open(await start(), { env: { TERM: "xterm-256color" }, background: THEMES[theme].background });
  await screen.press("3", () => screen.text.includes("after") && cellOf(screen, "after").getBgColor() === word);
  expect(keywordIn(screen).getBgColor()).toBe(line);
});

test("NO_COLOR leaves `diff view` without a colour", async () => {
  const { stdout } = await (await start()).prr("diff view 42", { terminal: 80, env: { NO_COLOR: "1" } });
  expect([stdout.includes("+const limit"), stdout.includes("\x1b")]).toEqual([true, false]);
});

test.each([[[0, 0, 0]], [[0, 43, 54]], [[40, 42, 54]], [[255, 255, 255]], [[253, 246, 227]]])(
  "on %j, every syntax colour has a contrast of 3 to 1 with every line's tint",
  (background) => {
    const rgb = (style) =>
      /^.8;2/.test(style) ? style.split(";").slice(2).map(Number) : rgbOf(Number(style.split(";")[2]));
    const light = (colour) =>
      [0.2126, 0.7152, 0.0722].reduce((sum, share, at) => sum + share * (colour[at] / 255) ** 2.2, 0.05);
    for (const colorDepth of [8, 24]) {
      const { syntax, added, removed } = paletteOf({ colorDepth, background });
      for (const paper of [background, rgb(added.tint), rgb(removed.tint)])
        for (const ink of Object.values(syntax).map(rgb))
          expect(Math.max(light(ink) / light(paper), light(paper) / light(ink))).toBeGreaterThan(3);
    }
  },
);

test.each([
  ["a.ts", [" * it's for all", " */", "return a < 'b';"], ["comment", "comment", "keyword string"]],
  ["a.py", ["    of all things.", '    """', "    return 1"], ["string", "string", "keyword constant"]],
  ["a.py", ["def f():", '    """', "    Of all things."], ["keyword name", "string", "string"]],
  ["a.ts", [`if (${"x".repeat(50_000)})`, "return;"], ["", "keyword"]],
  ["Dockerfile", ["FROM base"], ["keyword"]],
  ["a.unknown", ["return"], []],
])("the tokens of a piece of %s", (language, lines, kinds) => {
  expect(tokensOf({ language, lines }).map((tokens) => [...new Set(tokens.map(({ kind }) => kind))].join(" "))).toEqual(
    kinds,
  );
});

test("lines with little in common have no changed words", () => {
  expect(changedWords("return total;", "for (const price of prices) {")).toBeUndefined();
  expect(changedWords("a is b", "a is not so b")).toEqual([[], [{ start: 5, end: 12 }]]);
});
