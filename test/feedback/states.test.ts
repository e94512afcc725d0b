import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import released from "../released/cbd35e8/answers.json";
import { startCli } from "../support/cli";
import { folded } from "./reading/posts";

const AT = { path: "src/a.ts", line: 10 };
const RABBIT = "coderabbitai[bot]";
const LEAK =
  "**Close the file handle on the error path.**\n\nWhen parsing throws, the descriptor stays open and leaks.";
const repeated = (lines, text) =>
  folded(
    "♻️ Duplicate comments (1)",
    `<details>\n<summary>src/a.ts (1)</summary><blockquote>\n\n\`${lines}\`: ${text}\n\n</blockquote></details>`,
  );

async function empty() {
  const cli = await startCli();
  const list = async (flags = "") => (await cli.prr(`feedback list 42 ${flags}`.trim())).json;
  return { cli, pull: cli.repository.pull(CHANGE), list };
}

test("the viewer's own posts are items, but not this tool's comments", async () => {
  const { cli, pull, list } = await empty();
  pull.comment({ author: "viewer", body: "@agent rename the flag" });
  pull.comment({ author: "viewer", body: "Pushed the rename. It builds on arm64." });
  await cli.prr("feedback summary 42 --post");
  expect(await list()).toMatchObject({
    items: [{ title: "@agent rename the flag" }, { unsure: true }],
    omitted: { noise: 1 },
  });
});

test("a bot's verdict is unsure, even beside a thread on the same name", async () => {
  const { pull, list } = await empty();
  const author = "gemini-code-assist[bot]";
  const body = "## Code Review\n\nThis pull request adds a cache. However, `evict` leaks.";
  pull.thread({ ...AT, author, review: pull.review({ author, body }), body: "`evict` is a long name." });
  expect((await list("--type review")).items).toMatchObject([{ title: "However, `evict` leaks.", unsure: true }]);
});

test("a bare file name is completed from the threads' paths", async () => {
  const { pull, list } = await empty();
  pull.thread(AT);
  pull.comment({ body: "Issues:\n1. `a.ts:3`: It leaks.\n2. `z.ts:4`: It hangs." });
  expect((await list("--type comment")).items.map(({ path }) => path)).toEqual(["src/a.ts", "z.ts"]);
});

describe("the same finding", () => {
  test("is one item when a later round repeats it at other lines", async () => {
    const { pull, list } = await empty();
    const thread = pull.thread({ ...AT, author: RABBIT, body: LEAK });
    pull.review({ author: RABBIT, body: repeated("24-25", LEAK) });
    expect((await list()).items).toMatchObject([{ id: thread.id, duplicates: [expect.any(String)] }]);
    // With two possible originals, it cannot be told which is meant.
    pull.thread({ ...AT, line: 30, author: RABBIT, body: LEAK, createdAt: thread.comments[0].createdAt });
    expect((await list()).items).toHaveLength(3);
  });

  test("is unsure when it is repeated only to say that it is fixed", async () => {
    const { pull, list } = await empty();
    pull.review({ author: RABBIT, body: repeated("3", "**Past issue resolved: import added.**\n\nIt is there now.") });
    pull.review({ author: RABBIT, body: repeated("9", "**Past issue not resolved: no import.**\n\nIt is absent.") });
    expect((await list()).items.filter(({ unsure }) => unsure)).toMatchObject([{ line: 3 }]);
  });

  test("stays the bot's when an outsider copies it into a thread", async () => {
    const { pull, list } = await empty();
    pull.review({ author: RABBIT, body: repeated("10", LEAK) });
    const copy = pull.thread({ ...AT, author: "stranger", body: LEAK });
    expect((await list()).items).toMatchObject([{ author: "coderabbitai", duplicates: [copy.id] }]);
  });

  test("keeps its author and severity when an outsider copies its thread", async () => {
    const { pull, list } = await empty();
    pull.thread({ ...AT, author: RABBIT, body: `_🟡 Minor_\n\n${LEAK}` });
    pull.thread({ ...AT, author: "stranger", body: `Critical: ${LEAK}` });
    expect((await list()).items).toMatchObject([{ author: "coderabbitai", severity: "low" }]);
  });

  test("asks anew when it is restated after its answer", async () => {
    const { cli, pull, list } = await empty();
    const restate = () => {
      cli.github.world.clockOffset += 60_000;
      pull.review({ author: RABBIT, body: repeated("10", LEAK) });
    };
    restate();
    const [{ id }] = (await list()).items;
    await cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify([{ id, action: "fixed" }]) });
    expect((await cli.prr("feedback verify 42")).exit).toBe(0);
    restate();
    expect((await cli.prr("feedback verify 42")).exit).toBe(3);
  });

  test("takes more than one title over texts that share little", async () => {
    const { pull, list } = await empty();
    for (const text of [
      "Negative quantities slip through checkout, producing refunds nobody approved.",
      "Overlong names overflow database columns, truncating customer records silently.",
    ])
      pull.thread({ ...AT, author: RABBIT, body: `**Validate incoming request payload fields.**\n\n${text}` });
    expect((await list()).items).toHaveLength(2);
  });

  test("is addressed only if the bot marked it so after its last restatement", async () => {
    const { cli, pull, list } = await empty();
    const thread = pull.thread({ ...AT, author: RABBIT, body: LEAK, createdAt: "2020-01-01T00:00:00Z" });
    pull.review({ author: RABBIT, body: repeated("24", LEAK) });
    const markedAt = async (updatedAt) => {
      Object.assign(thread.comments[0], { body: `${LEAK}\n\n✅ Addressed in commit 1a2b3c4`, updatedAt });
      const { stdout } = await cli.prr("feedback summary 42");
      return [(await list()).items.map(({ addressed }) => addressed), stdout.includes("fixed")];
    };
    expect(await markedAt("2020-01-02T00:00:00Z")).toEqual([[undefined], false]);
    expect(await markedAt("2999-01-01T00:00:00Z")).toEqual([[true], true]);
  });

  test.each([
    [
      "in other words",
      "`readConfig` leaves its descriptor open if parsing throws.",
      "Close the descriptor in `readConfig`: a parsing error leaks it.",
    ],
    [
      "in Japanese",
      "`readConfig` で解析が失敗すると、ファイルハンドルが解放されません。",
      "解析失敗時に `readConfig` のファイルハンドルを解放してください。",
    ],
    [
      "by its code",
      "Off by one.\n```suggestion\nif (size >= LIMIT) evict();\n```",
      "The cache grows.\n```suggestion\n  if (size >= LIMIT) evict();\n```",
    ],
  ])("is related %s, and sorts together except in JSON", async (_, one, other) => {
    const { cli, pull, list } = await empty();
    const first = pull.thread({ ...AT, author: "one[bot]", body: `P0: ${one}` });
    const between = pull.thread({ ...AT, author: "two[bot]", body: "P1: The port is fixed at 8080." });
    const last = pull.thread({ ...AT, author: "three[bot]", body: `P3: ${other}` });
    expect((await list()).items.map(({ id, related }) => [id, related])).toEqual([
      [first.id, [last.id]],
      [between.id, undefined],
      [last.id, [first.id]],
    ]);
    for (const format of ["text", "compact"])
      expect((await cli.prr("feedback list 42 --format", format)).stdout).toMatch(/one.*three.*8080/s);
  });

  test("is related across files by a piece of code that few others quote", async () => {
    const { pull, list } = await empty();
    const one = pull.thread({ ...AT, body: "An unset model becomes `--model None` on the command line." });
    const other = pull.thread({
      ...AT,
      path: "README.md",
      line: 1,
      body: "Omit the model when unset, or `--model None` is passed on.",
    });
    expect((await list()).items.find(({ id }) => id === one.id).related).toEqual([other.id]);
  });
});

test("stale items sort after open ones, and say so in every format", async () => {
  const { cli, pull, list } = await empty();
  pull.thread({ ...AT, author: RABBIT, body: `_🟠 Major_\n\n${LEAK}\n\n✅ Addressed in commit 1a2b3c4` });
  pull.reply(pull.thread({ ...AT, body: "Blocking: why ten?" }), { author: "viewer", body: "It is the page size." });
  pull.thread({ ...AT, line: 30, body: "nit: spacing" });
  for (const flags of ["", "--sort file"])
    expect((await list(flags)).items.map(({ severity }) => severity)).toEqual(["low", "high", "high"]);
  for (const format of ["text", "text --brief", "markdown"]) {
    const { stdout } = await cli.prr(`feedback list 42 --format ${format}`);
    expect([stdout.includes("addressed"), stdout.includes("answered")]).toEqual([true, true]);
  }
});

test("an item on deleted code is stale", async () => {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  pull.thread({ ...AT, body: "Blocking: it leaks." });
  pull.comment({ body: "nit: the title" });
  cli.git("rm", "-q", AT.path);
  expect((await cli.prr("feedback list")).json.items).toMatchObject([{ severity: "low" }, { local: { gone: true } }]);
  expect((await cli.prr("feedback list --format markdown")).stdout).toContain("(code gone)");
});

test("hidden and dismissed text is counted, not listed", async () => {
  const { pull, list } = await empty();
  pull.review({ state: "DISMISSED", body: "Blocking: it leaks." });
  pull.review({ body: "Blocking: it hangs.", isMinimized: true });
  pull.comment({ body: "Rename it.", isMinimized: true });
  pull.thread({ ...AT, body: "Buy pills.", isMinimized: true });
  pull.reply(pull.thread({ ...AT, body: "Why ten?" }), {
    author: "stranger",
    body: "Blocking: spam.",
    isMinimized: true,
  });
  const { items, omitted } = await list();
  expect(items.map(({ title, replies, severity }) => [title, replies, severity])).toEqual([
    ["Why ten?", undefined, undefined],
  ]);
  expect(omitted).toEqual({ resolved: 4, hidden: 1 });
});

test("a person's objection reopens a thread that the viewer resolved, until it is answered", async () => {
  const { cli, pull, list } = await empty();
  const thread = pull.thread({ ...AT, body: "It leaks.", resolvedBy: "viewer" });
  const after = async (author, body) =>
    pull.reply(thread, { author, body }) && (await cli.prr("feedback verify 42")).exit;
  expect(await after("viewer", "Fixed in 1a2b3c4.")).toBe(0);
  expect(await after("reviewer", "Thanks!")).toBe(0);
  expect(await after("reviewer", "The second caller still leaks.")).toBe(3);
  expect((await list()).items).toMatchObject([{ id: thread.id, disputed: true }]);
  const plan = JSON.stringify([{ id: thread.id, action: "fixed", body: "That one too.", resolve: true }]);
  const { json } = await cli.prr("feedback respond 42 --input -", { stdin: plan });
  expect([json.results[0].status, (await cli.prr("feedback verify 42")).exit]).toEqual(["done", 0]);
});

test.each(["feedback list", "threads list", "threads view"])(
  "a bot's thanks do not make it my turn in %s",
  async (command) => {
    const { cli, pull } = await empty();
    const thread = pull.thread({ ...AT, author: RABBIT, body: LEAK });
    const after = async (author, body) => {
      pull.reply(thread, { author, body });
      const { json } = await cli.prr(`${command} 42 --awaiting me`);
      return (json.items ?? json).length;
    };
    expect(await after("viewer", "Fixed in 1a2b3c4.")).toBe(0);
    expect(await after(RABBIT, `\`@viewer\`, thanks for the fix!\n\n${folded("Learnings added", "Must close.")}`)).toBe(
      0,
    );
    expect(await after(RABBIT, "@viewer, thanks. However, the second caller leaks.")).toBe(1);
  },
);

describe("what the first release printed and posted", () => {
  async function reviewed() {
    const sample = await empty();
    for (const { kind, ...post } of released.posts) sample.pull[kind](post);
    return sample;
  }

  test("its ids name the same findings", async () => {
    const { cli } = await reviewed();
    const { json } = await cli.prr(
      "feedback view 42",
      released.items.map(({ id }) => id),
    );
    expect(json.map(({ id, path, line, body }) => ({ id, path, line, body }))).toEqual(released.items);
  });

  test("its answer to a whole post covers the findings in it, and its plan is already done", async () => {
    const { cli, pull, list } = await reviewed();
    pull.comment({ author: "viewer", body: released.answer });
    const { items } = await list();
    expect(items.length).toBeGreaterThan(released.items.length);
    expect(items.filter(({ answered }) => !answered)).toEqual([]);
    const { json } = await cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify(released.plan) });
    expect(new Set(json.results.map(({ status }) => status))).toEqual(new Set(["already_done"]));
  });

  test("an answer to one part covers no other", async () => {
    const { cli, list } = await reviewed();
    const [{ id }] = (await list("--author helper")).items;
    await cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify([{ id, action: "fixed" }]) });
    expect((await list("--author helper")).items.map(({ answered }) => answered)).toEqual([undefined, undefined, true]);
  });
});
