import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { HEAD } from "../../scripts/sample/code";
import { bodies, open, sample, under } from "./support";

async function leave(screen) {
  screen.type("q");
  return (await screen.left).unsent;
}

test("text that is put aside is marked in the diff and the preview, and is back after a restart", async () => {
  const { cli, pull, limit } = await sample();
  using first = await open(cli);
  await first.press("3/console.log<enter>cNo logging<esc>", /console\.log.*\n.*Not sent.*\n.*No logging/, "1 not sent");
  await first.press("nrAgreed<esc>S", "goes without 2 texts", "No logging", "Agreed");
  await first.press("c", "goes without 2 texts", "ctrl+s submit");
  await first.press("<esc>q", "3 Diff");
  expect(await leave(first)).toHaveLength(2);

  using second = await open(cli);
  await second.press("nr.<ctrl+s>", "Replied", "1 not sent");
  await second.press("Sj", "goes without 1 text");
  await second.press("j<enter> here.<ctrl+s>", "1 in draft", /console\.log.*\n.*draft/);
  expect([bodies(limit).at(-1), bodies(pull.threads.at(-1)), await leave(second)]).toEqual([
    "Agreed.",
    ["No logging here."],
    [],
  ]);
  using third = await open(cli);
  expect(third.text).not.toContain("not sent");
});

test("after a push, kept text is not offered on what has its line number now, and follows its code when sent", async () => {
  const { cli, pull } = await sample();
  using first = await open(cli);
  await first.press("3/console.log<enter>cNo logging.<esc>", "1 not sent");
  await leave(first);
  pull.push({ ...HEAD, "src/cache.ts": `// One.\n// Two.\n${HEAD["src/cache.ts"]}` });
  using second = await open(cli);
  await second.press("3:10<enter>cOther<ctrl+s>", "1 in draft", "1 not sent");
  await second.press("/No logging<enter><enter><ctrl+s>", "2 in draft");
  expect(pull.threads.slice(-2).map((thread) => [thread.line, ...bodies(thread)])).toEqual([
    [10, "Other"],
    [12, "No logging."],
  ]);
});

test("only d or removing its file ends a text, and files of earlier releases are left alone", async () => {
  const { cli } = await sample();
  const earlier = cli.write("../.local/state/gh-prr/unsent/2026-01-01T000000-0123abcd.md", "Old words.");
  using first = await open(cli);
  await first.press("cOne<esc>nrTwo<esc>", "2 not sent");
  rmSync((await leave(first))[1].path);
  using second = await open(cli);
  await second.press("/One<enter>d", "1 not sent", under("One"), "Throw this text away?");
  await second.press("y", () => !second.text.includes("ot sent"));
  expect([await leave(second), readFileSync(earlier, "utf8")]).toEqual([[], "Old words."]);
});
