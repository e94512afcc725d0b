import { expect, test } from "bun:test";
import fc from "fast-check";
import { ScrollList } from "../../src/browse/state/scroll-list";
import { startCli } from "../support/cli";
import { open, sample, under } from "./support";

test("other people's text cannot steer the terminal, on any page or in the text box", async () => {
  const cli = await startCli();
  const odd = "a\x1b]0;title\x07\x1b[9m\x9b9m\u202e&#27;[9m";
  const path = `${odd}.ts`;
  const pull = cli.repository.pull({ title: odd, body: odd, requested: ["viewer"], head: { [path]: `${odd}\n` } });
  pull.thread({ path, line: 1, body: `${odd}\n\n\`\`\`suggestion\n${odd}\n\`\`\`` });
  pull.comment({ author: "maintainer", body: `Please fix ${odd}` });
  pull.check({ name: odd, result: "FAILURE", summary: odd });
  using screen = await open(cli, { columns: 140 });
  const steps = [
    ["f", "─ Failed checks"],
    ["i", "Inbox"],
    ["<esc>2", "[ ]"],
    ["nr", "Reply to"],
    ["<esc><enter>", under("▸")],
    ["ks", "Suggest a"],
    ["!<ctrl+s>S", "1 comment"],
  ];
  for (const [keys, wanted] of steps) expect(await screen.press(keys, wanted)).toContain("^[]0;title^G");
  for (const live of ["\x1b]0;", "\x1b[9m", "\x9b", "\u202e"]) expect(screen.output).not.toContain(live);
  expect(pull.threads[1].comments[0].body).toBe(`\`\`\`suggestion\n${odd}!\n\`\`\``);
});

test("untrusted words are neither shown nor found, and are counted", async () => {
  const { cli, pull, expiry } = await sample();
  pull.reply(expiry, { author: "stranger", body: "Secret orders." });
  using screen = await open(cli, { trusted: ["maintainer"], rows: 40 });
  await screen.press("n", "1 comment by untrusted authors not shown: stranger");
  await screen.press("/orders<enter>", "is not on this page");
  expect(screen.output).not.toMatch(/Secret|past its limit|Cache prices/);
});

test("NO_COLOR leaves out every colour, and warnings and GH_DEBUG stay off the screen's way", async () => {
  const { cli, pull, limit } = await sample();
  pull.reply(limit, { author: "viewer", body: "<!-- prr:x -->" });
  using screen = await open(cli, { env: { NO_COLOR: "1", GH_DEBUG: "1" } });
  await screen.press("nje<ctrl+u>New<ctrl+s>", "[3 Diff]", "! The old text had a hidden");
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with one
  expect([screen.output.match(/\x1b\[[\d;]*[1-9]\d*m/g), screen.written.stderr]).toEqual([null, ""]);
  screen.type("q");
  await screen.left;
  expect(screen.written.stderr).toContain("graphql");
});

test.each([
  [80, 24],
  [20, 6],
  [200, 60],
])("no run of keys breaks a %i×%i screen", async (columns, rows) => {
  const { cli } = await sample();
  using screen = await open(cli, { columns, rows, waitFor: "5 open" });
  const keys = fc.constantFrom(..."jjjkknp][}{gG b123v?;,", "<enter>", "<esc>", "<tab>", "c値<esc>", "/e<enter>");
  for (const run of fc.sample(fc.array(keys, { minLength: 8 }), { seed: 5, numRuns: 15 }))
    await screen.press(run.join(""));
  screen.type("<esc>q");
  expect((await screen.left).thrown).toBeUndefined();
});

test("stepping or paging through units of any height shows every line, with the cursor always in sight", () => {
  const heights = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 12 });
  const moves = {
    down: (list) => list.down(),
    up: (list) => list.up(),
    on: (list) => list.page(1),
    back: (list) => list.page(-1),
  };
  const property = fc.property(
    heights,
    fc.integer({ min: 3, max: 25 }),
    fc.constantFrom(...Object.keys(moves)),
    (sizes, height, move) => {
      const units = sizes.map((size, at) => ({ key: `${at}`, size }));
      const list = new ScrollList({ height, heightOf: (unit) => unit.size }, units);
      if (move === "up" || move === "back") list.jumpToEnd();
      const total = sizes.reduce((sum, size) => sum + size);
      const seen = new Set();
      for (let step = 0; step <= total + sizes.length; step++) {
        const visible = list.visible();
        expect(visible.some(({ index }) => index === list.cursor)).toBe(true);
        for (const { unit, top } of visible)
          for (let line = Math.max(0, -top); line < Math.min(unit.size, height - top); line++)
            seen.add(`${unit.key} ${line}`);
        moves[move](list);
      }
      expect(seen.size).toBe(total);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 200 });
});
