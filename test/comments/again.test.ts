import { describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const thread = pull.thread({ path: "new.txt", line: 1 });
  const commands = {
    "comments post": "comments post 42 --body Same.",
    "comments reply": `comments reply ${thread.id} --body Same.`,
    "review add-comment": "review add-comment 42 --path new.txt --line 2 --body Same.",
  };
  const copies = () =>
    [...pull.comments, ...pull.threads.flatMap(({ comments }) => comments)].filter(({ body }) => body === "Same.")
      .length;
  return { cli, pull, commands, copies };
}

/** A file in the folder's place stops root too. */
function unwritable(cli, temporary: boolean) {
  const file = cli.write("../a-file", "");
  mkdirSync(`${cli.home}/tmp`);
  return { env: { XDG_STATE_HOME: file, TMPDIR: temporary ? `${cli.home}/tmp` : file } };
}

describe.each(["comments post", "comments reply", "review add-comment"])("%s", (name) => {
  test("posts once, and once more with --again, even when that write is lost", async () => {
    const { cli, commands, copies } = await start();
    const first = await cli.prr(commands[name]);
    const second = await cli.prr(commands[name]);
    expect([second.json, second.warnings[0].message, copies()]).toEqual([
      first.json,
      expect.stringContaining("--again"),
      1,
    ]);
    cli.github.fail("502", ({ kind }) => kind === "mutation");
    expect([(await cli.prr(commands[name], "--again")).exit, copies()]).toEqual([0, 2]);
  });

  test.each([true, false])("posts once with nowhere to keep a record (a temporary folder: %p)", async (temporary) => {
    const { cli, commands, copies } = await start();
    const options = unwritable(cli, temporary);
    await cli.prr(commands[name], options);
    await cli.prr(commands[name], options);
    expect(copies()).toBe(1);
  });
});

describe("the window of comments post", () => {
  test("ends with a new head, also when the first try after it fails", async () => {
    const { cli, pull, commands, copies } = await start();
    await cli.prr(commands["comments post"]);
    pull.push({ "x.txt": "x\n" });
    cli.github.fail("502", ({ kind }) => kind === "mutation", Number.POSITIVE_INFINITY);
    expect((await cli.prr(commands["comments post"])).exit).toBe(1);
    cli.github.reset();
    pull.committedAt.set(pull.head, "2020-01-01T00:00:00Z");
    await cli.prr(commands["comments post"]);
    await cli.prr(commands["comments post"]);
    expect(copies()).toBe(2);
  });

  test("ends with a newer commit when there is no record", async () => {
    const { cli, pull, commands, copies } = await start();
    const options = unwritable(cli, false);
    await cli.prr(commands["comments post"], options);
    cli.github.world.clockOffset += 5000;
    pull.push({ "x.txt": "x\n" });
    await cli.prr(commands["comments post"], options);
    expect(copies()).toBe(2);
  });

  test("ends five minutes after the comment, however often it is tried", async () => {
    const { cli, commands, copies } = await start();
    const counts = [];
    for (let tries = 0; tries < 3; tries++) {
      await cli.prr(commands["comments post"]);
      counts.push(copies());
      cli.github.world.clockOffset += 240_000;
    }
    expect(counts).toEqual([1, 1, 2]);
  });
});

test.each([true, false])("two reviews at once are one, with no state (a temporary folder: %p)", async (temporary) => {
  const { cli, pull } = await start();
  const options = { ...unwritable(cli, temporary), stdin: "- {path: new.txt, line: 2, body: Once.}" };
  const both = await Promise.all([1, 2].map(() => cli.prr("review post 42 --input -", options)));
  expect([both.map(({ exit }) => exit), pull.threads.length]).toEqual([[0, 0], 2]);
});

test("a temporary folder that others can write is not used", async () => {
  const { cli, commands } = await start();
  const options = unwritable(cli, true);
  const shared = `${cli.home}/tmp/gh-prr-${process.getuid()}`;
  mkdirSync(shared, { mode: 0o755 });
  await cli.prr(commands["comments post"], options);
  expect(readdirSync(shared)).toEqual([]);
});

test("a lost comment is not read back from another review", async () => {
  const { cli, pull, commands, copies } = await start();
  pull.thread({ path: "new.txt", line: 2, author: "viewer", body: "Same." });
  pull.review({ author: "viewer", state: "PENDING" });
  cli.github.fail("502", ({ kind }) => kind === "mutation");
  await cli.prr(commands["review add-comment"]);
  expect(copies()).toBe(2);
});
