import { expect, test } from "bun:test";
import { startCli } from "../support/cli";
import { click, longFile, open, sample, under, wheel } from "./support";

async function manyFiles() {
  const cli = await startCli();
  const text = Array.from({ length: 90 }, (_, at) => `row(${at + 1});\n`).join("");
  const paths = ["docs/cart.md", "src/cart/index.ts", "src/pay.ts", "test/cart.test.ts", "test/pay.test.ts"];
  return { cli, pull: cli.repository.pull({ head: Object.fromEntries(paths.map((path) => [path, text])) }) };
}

test("counts repeat a movement, and 1, 2 and 3 alone still choose a page", async () => {
  using screen = await open((await manyFiles()).cli);
  await screen.press("3", "row(1)");
  await screen.press("81j", under("row(80)"));
  await screen.press("12k", under("row(68)"));
  await screen.press("3j", under("row(71)"));
  await screen.press("v2jc", "docs/cart.md:71-73");
  await screen.press("<esc><esc>40G", under("row(40)"));
  await screen.press("4]", under("test/pay.test.ts"));
  await screen.press("2k", under("[ ] test/cart.test.ts"));
});

test(": goes to a line, also one that is not in the diff", async () => {
  using screen = await open((await longFile({ 10: "one();\ntwo();\n" })).cli);
  await screen.press(":", "not in a file");
  await screen.press("3:11<enter>", under("two()"));
  await screen.press(":150<enter>", under("step(149)"));
  await screen.press(":999<enter>", under("step(200)"), "has only 201 lines");
  await screen.press(":x<enter>", "not a line number");
});

test("t finds a file by part of its name, and a search counts its matches", async () => {
  using screen = await open((await manyFiles()).cli);
  await screen.press("tcart", "3 of 5 files", /cart\.md.*\n.*cart\.test\.ts.*\n.*cart\/index/);
  await screen.press("<down><enter>", under("▾ test/cart.test.ts"));
  await screen.press("tsrpy<enter>", under("▾ src/pay.ts"));
  await screen.press("tqqq", "Nothing fits");
  await screen.press("<esc>/row(90<enter>", "Match 3 of 5");
  await screen.press(";;;", "Match 1 of 5", "Went round");
  await screen.press(",", "Match 5 of 5");
});

test("duplicates are one item in the header, in the list and to n", async () => {
  const { cli, pull, limit } = await sample();
  const body =
    "The cache grows one entry past its limit. Eviction starts only once `size` is above `LIMIT`, so the map holds 501 prices.";
  pull.thread({ path: limit.path, line: limit.line, author: "gemini-code-assist[bot]", body });
  const { items } = (await cli.prr("feedback list 42")).json;
  expect(items).toHaveLength(5);
  using screen = await open(cli, { waitFor: "5 open" });
  await screen.shows("5 items to answer");
  const listed = await screen.press("l", "5 open items", "and 1 duplicate");
  const order = items.map(({ title }) => listed.indexOf(title.replaceAll("`", "").slice(0, 20)));
  expect([order.includes(-1), order]).toEqual([false, order.toSorted((a, b) => a - b)]);
  await screen.press("rabbit sku", "1 of 5 open items");
  await screen.press("<enter>", under("A SKU with a slash"));
  await screen.press("gn", under("past its limit"), "duplicate of src/cache.ts:15");
  await screen.press("n", under("price expire"));
  await screen.press("px", "still open in 1 other thread", "5 open");
  await screen.press("x", "Reopened");
  await screen.press("X", "Resolved 2 threads", "4 open");
  expect([limit.resolvedBy, pull.threads.at(-1).resolvedBy]).toEqual(["viewer", "viewer"]);
});

test("the wheel scrolls, and a click selects a line, a file or a page", async () => {
  using screen = await open((await manyFiles()).cli, { columns: 140 });
  await screen.press(click(screen.find("3 Diff")), "row(1)");
  await screen.press(click(screen.find("row(15)")), under("row(15)"));
  expect(await screen.press(wheel("down").repeat(2), "row(24)", under("row(15)"))).not.toContain("row(4)");
  await screen.press(wheel("up").repeat(5), "▾ docs/cart.md", under("row(15)"));
  await screen.press(click(screen.find("pay.ts")), under("▾ src/pay.ts"));
  await screen.press("2", "[ ] docs/cart.md");
  await screen.press(click(screen.find("src/cart/index.ts")), under("[ ] src/cart/index.ts"));
  await screen.press(click(screen.find("[ ] src/cart/index.ts")), under("▾ src/cart/index.ts"));
});

test("a thread can be scrolled while a reply is typed", async () => {
  const { cli, pull } = await manyFiles();
  const body = Array.from({ length: 40 }, (_, at) => `Point ${at + 1}.`).join("\n");
  const thread = pull.thread({ path: "src/pay.ts", line: 5, body });
  using screen = await open(cli);
  await screen.press("nrAs to", "Point 1.");
  await screen.press("<pageDown><pageDown>", "Point 30.", "As to");
  await screen.press(`${wheel("down").repeat(4)} 30: no.`, "row(9)", "As to 30: no.");
  await screen.press("<ctrl+s>", under("As to 30: no."), "Replied");
  expect(thread.comments).toHaveLength(2);
});

test("q closes the help, a log and the preview, and a key that does not apply says why", async () => {
  using screen = await open((await sample()).cli);
  for (const [key, page] of [
    ["?", "─ Keys"],
    ["f", "─ Failed checks"],
    ["S", "─ Your review"],
  ]) {
    await screen.press(key, page, "q close");
    await screen.press("q", "1 Overview");
  }
  await screen.press("r", "not on a comment to reply to");
  await screen.press("y", "y is not a key here");
  await screen.press("3/return response<enter>s", "cannot replace removed lines");
  await screen.press("?m", "Esc goes back");
  // An Esc with a key hard on its heels.
  await screen.press("\x1b2", "[ ] src/cache.ts");
});
