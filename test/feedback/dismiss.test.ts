import { describe, expect, test } from "bun:test";
import { mkdirSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const PLACE = { path: "new.txt", line: 1 };
const ASKS = "Please add a test.";

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const respond = (plan, flags = []) =>
    cli.prr("feedback respond 42 --input -", flags, { stdin: JSON.stringify(plan) });
  const list = async (flags = []) => (await cli.prr("feedback list 42", flags)).json;
  return { cli, pull, respond, list };
}

describe("dismissing", () => {
  test("posts nothing, is counted and summed up, and can be undone", async () => {
    const { cli, pull, list } = await start();
    const { id } = pull.comment({ body: ASKS });
    const dismiss = async (flags = []) => (await cli.prr(`feedback dismiss 42 ${id}`, flags)).json.results;
    await dismiss(["--dry-run"]);
    expect([await dismiss(), await dismiss()]).toEqual([[{ id, status: "done" }], [{ id, status: "already_done" }]]);
    expect(await list()).toMatchObject({ items: [], omitted: { dismissed: 1 } });
    expect((await list(["--all"])).items[0].dismissed).toBe(true);
    expect((await cli.prr("feedback summary 42")).json.items[0].outcome).toBe("dismissed");
    expect([(await cli.prr("feedback verify 42")).exit, cli.github.mutations]).toEqual([0, []]);
    expect([await dismiss(["--undo"]), (await list()).items.length]).toEqual([[{ id, status: "done" }], 1]);
  });

  test("lasts until the text changes", async () => {
    const { cli, pull, list } = await start();
    const comment = pull.comment({ body: ASKS });
    await cli.prr(`feedback dismiss ${comment.id}`);
    comment.body = `${ASKS} And a migration.`;
    expect((await list()).items).toHaveLength(1);
  });

  test("takes a post's findings together or one by one, and an item's copies along", async () => {
    const { cli, pull, list } = await start();
    const body = "### Issues\n\n1. **Guard the empty case** in `new.txt:1`.\n2. **Rename the limit** in `src/a.ts:10`.";
    const review = pull.review({ author: "claude[bot]", body });
    await cli.prr(`feedback dismiss ${(await list()).items[0].id}`);
    expect((await list()).items).toHaveLength(1);
    for (const _ of [1, 2]) pull.comment({ body: ASKS });
    await cli.prr(`feedback dismiss ${review.id} ${pull.comments[0].id}`);
    expect((await list()).items).toEqual([]);
  });

  test("refuses a thread, and then dismisses nothing", async () => {
    const { cli, pull, respond, list } = await start();
    const ids = [pull.comment({ body: ASKS }).id, pull.thread(PLACE).id];
    expect((await cli.prr("feedback dismiss", ids)).error.code).toBe("usage");
    expect((await respond(ids.map((id) => ({ id, action: "dismiss" })))).error.problems).toMatchObject([{ index: 1 }]);
    expect((await list()).items).toHaveLength(2);
  });

  test("goes in a plan beside answers, and never swallows a body", async () => {
    const { cli, pull, respond, list } = await start();
    const [{ id }, thread] = [pull.comment({ body: ASKS }), pull.thread(PLACE)];
    const plan = (await cli.prr("feedback plan 42 --action dismiss")).json;
    expect((await respond([{ ...plan[0], body: "Words." }])).error.code).toBe("invalid_input");
    expect((await respond(plan, ["--dry-run"])).json.results).toEqual([{ id, status: "done", would: "dismiss" }]);
    const { json } = await respond([...plan, { id: thread.id, action: "resolve" }]);
    expect([json.results[0], pull.comments.length, (await list()).items]).toEqual([{ id, status: "done" }, 1, []]);
  });

  test("falls back to the temporary directory, and says when it has nowhere", async () => {
    const { cli, pull, list } = await start();
    const { id } = pull.comment({ body: ASKS });
    const file = cli.write("../a-file", "");
    Object.assign(cli.env, { XDG_STATE_HOME: file, TMPDIR: file });
    expect((await cli.prr(`feedback dismiss ${id}`)).error).toMatchObject({ code: "file_unwritable" });
    cli.env.TMPDIR = `${cli.home}/tmp`;
    mkdirSync(cli.env.TMPDIR);
    await cli.prr(`feedback dismiss ${id}`);
    expect((await list()).items).toEqual([]);
  });
});

describe("a finding that a bot makes again", () => {
  const BOT = {
    ...PLACE,
    author: "lint[bot]",
    body: "The cache is never cleared, so `entries` grows without a limit.",
  };

  test.each([
    ["by-design", true, "discuss"],
    ["wontfix", false, "discuss"],
    ["fixed", true, "must-fix"],
  ])("after `%s` (resolved: %p) is triaged as %s", async (action, resolve, triage) => {
    const { cli, pull, respond, list } = await start();
    const first = pull.thread(BOT);
    await respond([{ id: first.id, action, body: "It is small.", resolve }]);
    cli.github.world.clockOffset += 5000;
    pull.push({ ...CHANGE.head, "x.txt": "x\n" });
    const again = pull.thread(BOT);
    const [item] = (await list()).items;
    const declined = action === "fixed" ? undefined : { id: first.id, body: first.comments[1].body };
    expect([item.id, item.triage, item.declined]).toEqual([again.id, triage, declined]);
    expect((await cli.prr("feedback list 42 --format compact")).stdout.includes("It is small.")).toBe(
      action !== "fixed",
    );
  });
});

test("Copilot's threads are resolved with a reason", async () => {
  const { pull, respond } = await start();
  const copilot = { author: "copilot-pull-request-reviewer[bot]", path: "src/a.ts" };
  const threads = [8, 9, 10].map((line) => pull.thread({ ...copilot, line, body: `Line ${line}.` }));
  threads.push(pull.thread(PLACE));
  const actions = ["incorrect", "fixed", "by-design", "incorrect"];
  await respond(threads.map(({ id }, at) => ({ id, action: actions[at], resolve: true })));
  expect(threads.map(({ reason }) => reason)).toEqual(["INVALID", "ADDRESSED", "WONT_FIX", undefined]);
});

test("with --keep-draft, threads are answered in the conversation, once, until somebody asks again", async () => {
  const { cli, pull, respond, list } = await start();
  const [open, closed] = [pull.thread(PLACE), pull.thread({ ...PLACE, line: 2, body: "Rename the limit." })];
  const draft = pull.review({ author: "viewer", state: "PENDING", body: "Mine." });
  const plan = [
    { id: open.id, action: "deferred", body: "Later." },
    { id: closed.id, action: "fixed", resolve: true },
  ];
  expect((await respond(plan)).error.hint).toContain("--keep-draft");
  const [first, again] = [await respond(plan, ["--keep-draft"]), await respond(plan, ["--keep-draft"])];
  expect([first.json.results.map((row) => row.in_comment), first.warnings, again.warnings]).toEqual([
    [true, true],
    [{ code: "notice", message: expect.stringContaining("2 threads") }],
    [],
  ]);
  expect([pull.comments.length, open.comments.length, closed.resolvedBy, draft.state]).toEqual([
    1,
    1,
    "viewer",
    "PENDING",
  ]);
  expect((await list()).items).toMatchObject([{ id: open.id, answered: true }]);
  cli.github.world.clockOffset += 5000;
  pull.reply(open, { body: "Please do it now." });
  expect((await cli.prr("feedback verify 42")).exit).toBe(3);
});

test("a flag that was given around a draft waits for a person, as one in the thread does", async () => {
  const { cli, pull, respond } = await start();
  const thread = pull.thread(PLACE);
  pull.review({ author: "viewer", state: "PENDING", body: "Mine." });
  await respond([{ id: thread.id, action: "flag", body: "Which limit?" }], ["--keep-draft"]);
  const flagged = async () => JSON.parse((await cli.prr("feedback verify 42")).stdout).flagged?.length;
  expect(await flagged()).toBe(1);
  cli.github.world.clockOffset += 5000;
  pull.reply(thread, { body: "The lower one." });
  expect(await flagged()).toBeUndefined();
});

test("a plan in YAML names duplicates by ref, and is accepted", async () => {
  const { cli, pull } = await start();
  for (const author of ["one[bot]", "two[bot]"])
    pull.thread({ ...PLACE, author, body: "Guard the empty list of `items`." });
  const { stdout } = await cli.prr("feedback plan 42 --format text --action acknowledged");
  expect(stdout).toMatch(/duplicates:\n +- [a-z]{5}\n/);
  expect((await cli.prr("feedback respond 42 --input -", { stdin: stdout })).json.results).toHaveLength(2);
});

test("compact output never shortens a person's post, and gives noise a line", async () => {
  const { cli, pull } = await start();
  pull.comment({ body: `${"I have been thinking about this. ".repeat(400)}\n\nPlease add a migration.` });
  pull.comment({ author: "author", body: "Thanks!" });
  const { stdout } = await cli.prr("feedback list 42 --all --format compact");
  expect(stdout).toMatch(/Please add a migration\.\n\[\w+\] author, noise: Thanks!\nIn full/);
});

describe("unsure posts", () => {
  const TABLE = `## Bundle report\n\n| File | Size |\n| --- | --- |\n${"| chunk.js | 12 kB |\n".repeat(3000)}`;

  test("keep their order in JSON, and come last and short in compact output", async () => {
    const { cli, pull, list } = await start();
    pull.comment({ author: "sizes[bot]", body: TABLE });
    pull.comment({ author: "viewer", body: `My notes.\n\n${"I ran it once more. ".repeat(200)}` });
    pull.thread({ ...PLACE, body: "nit: rename this." });
    expect((await list()).items.map(({ unsure }) => unsure)).toEqual([true, true, undefined]);
    const lines = (await cli.prr("feedback list 42 --format compact")).stdout
      .split("\n")
      .filter((line) => line[0] === "[");
    expect(lines.map((line) => [line.includes("unsure"), line.length < 180])).toEqual([
      [false, true],
      [true, true],
      [true, true],
    ]);
    expect(lines[1]).toMatch(/Bundle report.*of 63\d{3} characters/);
  });

  test("make no bot a reviewer, and the caller's own signed comment is none", async () => {
    const { cli, pull, list } = await start();
    cli.env.GH_PRR_SIGNATURE = "By an agent.";
    await cli.prr("comments post 42 --body", ["All addressed; please look again."]);
    pull.comment({ author: "sizes[bot]", body: TABLE });
    expect([(await list()).items.length, (await cli.prr("review status 42")).json.reviewers ?? []]).toEqual([1, []]);
  });
});
