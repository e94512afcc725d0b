import { describe, expect, test } from "bun:test";
import { renameSync } from "node:fs";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";

const AT = { path: "src/a.ts", line: 10 };
const RABBIT = "coderabbitai[bot]";
const LEAK =
  "**Close the file handle on the error path.**\n\nWhen parsing throws, the descriptor stays open and leaks.";

const section = (name, finding) =>
  `<details>\n<summary>${name} comments (1)</summary><blockquote>\n\n<details>\n<summary>src/a.ts (1)</summary><blockquote>\n\n\`10-10\`: ${finding}\n\n</blockquote></details>\n\n</blockquote></details>`;

async function sample() {
  const cli = await startCli();
  return { cli, ...samplePull(cli), list: async (flags = "") => (await cli.prr(`feedback list ${flags}`.trim())).json };
}

async function empty() {
  const cli = await startCli();
  return {
    cli,
    pull: cli.repository.pull(CHANGE),
    list: async (flags = "") => (await cli.prr(`feedback list 42 ${flags}`.trim())).json,
  };
}

describe("the sample pull request", () => {
  test("is triaged in one request, with what was buried and a count of the rest", async () => {
    const { cli, pull, limit, list } = await sample();
    const { pr, items, omitted } = await list();
    expect(cli.github.requests).toHaveLength(1);
    expect(pr).toEqual({ number: 42, head: pull.head });
    expect(items.map(({ type, severity, triage, path, line }) => [type, severity, triage, `${path}:${line}`])).toEqual([
      ["inline", "critical", "must-fix", "src/prices.ts:13"],
      ["inline", "high", "must-fix", "src/cache.ts:15"],
      ["inline", undefined, "discuss", "src/prices.ts:5"],
      ["outside", "low", "skip", "README.md:3"],
      ["nitpick", "low", "skip", "src/prices.ts:7"],
    ]);
    expect(JSON.stringify(items[1])).toBe(
      JSON.stringify({
        ...{
          id: limit.id,
          type: "inline",
          severity: "high",
          triage: "must-fix",
          author: "coderabbitai",
          bot: true,
          path: "src/cache.ts",
          line: 15,
        },
        title: "The cache grows one entry past its limit.",
        body: "Eviction starts only once `size` is above `LIMIT`, so the map holds 501 prices.",
        suggestion: "  if (entries.size >= LIMIT) evict();",
        local: { line: 15 },
      }),
    );
    const all = await list("--all");
    expect([omitted.resolved, all.items.length, all.omitted]).toEqual([
      1,
      items.length + omitted.resolved + omitted.noise,
      undefined,
    ]);
  });

  test.each([
    ["--humans", 1],
    ["--bots --severity high", 2],
    ["--severity medium", 3],
    ["--type nitpick,outside", 2],
    ["--triage skip --author @CodeRabbitAI[bot]", 2],
    ["--path src/*.ts", 4],
    ["--new --awaiting me", 5],
  ])("%s keeps %d and counts the others", async (flags, count) => {
    const { items, omitted } = await (await sample()).list(flags);
    expect([items.length, omitted.filtered ?? 0]).toEqual([count, 5 - count]);
  });

  test("is narrowed by a link, sorted by file, or made brief", async () => {
    const { pull, limit, list } = await sample();
    expect(
      (await list(`${pull.url}#pullrequestreview-${pull.reviews[0].number}`)).items.map(({ type }) => type),
    ).toEqual(["inline", "outside", "nitpick"]);
    expect((await list(`${pull.url}#discussion_r${limit.comments[0].number} --prompts`)).items).toMatchObject([
      { prompt: expect.stringContaining(">=") },
    ]);
    const { items } = await list("--sort file --brief");
    expect(items.map(({ line }) => line)).toEqual([3, 15, 5, 7, 13]);
    expect(items.some((item) => "body" in item || "suggestion" in item)).toBe(false);
  });

  test("comes whole in pieces under --max-bytes", async () => {
    const { cli, list } = await sample();
    const ids = [];
    for (let flags = "--skip 0"; flags; ) {
      const { stdout, json } = await cli.prr(`feedback list --max-bytes 1000 ${flags}`);
      expect([
        Buffer.byteLength(stdout) <= 1000,
        ids.push(...json.items.map(({ id }) => id)) + (json.omitted.budget ?? 0),
      ]).toEqual([true, 5]);
      flags = /--skip \d+/.exec(json.hint ?? "")?.[0];
    }
    expect(ids).toEqual((await list()).items.map(({ id }) => id));
  });

  test("has a triage table, which mentions a milestone only when one could be set", async () => {
    const { cli } = await sample();
    const markdown = async () => (await cli.prr("feedback list --format markdown")).stdout;
    expect(await markdown()).toContain("| # | Severity | Place | Type | Round | Triage | Summary |");
    expect(await markdown()).toContain(
      "| 2 | high | `src/cache.ts:15` | inline | new | must-fix | The cache grows one entry past its limit. |",
    );
    expect(await markdown()).not.toContain("milestone");
    cli.repository.openMilestones = 1;
    expect(await markdown()).toContain("no milestone");
  });

  test("shows items in full by their ids alone", async () => {
    const { cli, limit, list } = await sample();
    const buried = (await list()).items.at(-1);
    const elsewhere = { cwd: cli.home, env: { GH_REPO: undefined } };
    const [first, second] = (await cli.prr(`feedback view ${buried.id} ${limit.id}`, elsewhere)).json;
    expect([first.title, second.prompt, second.code_context.at(-1)]).toEqual([
      "Encode the SKU.",
      expect.any(String),
      "15: +  if (entries.size > LIMIT) evict();",
    ]);
    expect((await cli.prr(`feedback view 42 ${limit.comments[0].number} --raw`)).json[0].body).toBe(
      limit.comments[0].body,
    );
    expect((await cli.prr("feedback view PRRT_nothing")).error.code).toBe("not_found");
  });
});

describe("duplicates", () => {
  test("merge only when place and substance both agree", async () => {
    const { pull, list } = await empty();
    const [first, second] = [RABBIT, "cursor[bot]"].map((author) => pull.thread({ ...AT, author, body: LEAK }));
    pull.thread({ ...AT, line: 30, author: RABBIT, body: LEAK });
    pull.thread({
      ...AT,
      author: RABBIT,
      body: "**Validate the size before allocating.**\n\nA negative size wraps around.",
    });
    expect((await list()).items.map(({ duplicates }) => duplicates).filter(Boolean)).toEqual([[second.id]]);
    expect((await list("--author cursor")).items).toMatchObject([{ id: second.id }]);
    for (const thread of [first, second]) pull.reply(thread, { body: "Is that so?" });
    expect((await list()).items).toHaveLength(4);
  });

  test("a finding that a bot repeats rises one step, and is new again", async () => {
    const { pull, list } = await empty();
    pull.thread({ ...AT, author: RABBIT, body: `_🟡 Minor_\n\n${LEAK}` });
    pull.push({ ...CHANGE.head, "x.txt": "x\n" });
    expect((await list()).items).toMatchObject([{ triage: "skip", previous_round: true }]);
    pull.review({ author: RABBIT, body: section("♻️ Duplicate", `_🟡 Minor_\n\n${LEAK}`) });
    const { items } = await list();
    expect(items).toMatchObject([
      { type: "inline", severity: "low", triage: "discuss", duplicates: [expect.any(String)] },
    ]);
    expect(items[0].previous_round).toBeUndefined();
  });
});

test("a thread is answered until somebody asks for more", async () => {
  const { pull, list } = await empty();
  const thread = pull.thread({ ...AT, body: "Why ten?" });
  const after = async (author, body) => pull.reply(thread, { author, body }) && (await list()).items[0].answered;
  expect(await after("stranger", "Fixed in abc1234.")).toBeUndefined();
  expect(await after("viewer", "It is the page size.")).toBe(true);
  expect(await after("reviewer", "Thanks!")).toBe(true);
  expect(await after("reviewer", "Then please name it so.")).toBeUndefined();
});

test("a person's objection under a bot's old nitpick is not skipped or filtered away", async () => {
  const { pull, list } = await empty();
  const thread = pull.thread({ ...AT, author: RABBIT, body: `_🧹 Nitpick_\n\n${LEAK}` });
  pull.push({ ...CHANGE.head, "x.txt": "x\n" });
  pull.reply(thread, { author: "maintainer", body: "Could this happen in production?" });
  expect((await list("--humans --new")).items).toMatchObject([{ severity: "low", triage: "discuss" }]);
  pull.reply(thread, { author: "maintainer", body: "Blocking: it takes the server down." });
  expect((await list("--severity high")).items).toMatchObject([{ severity: "high", triage: "must-fix" }]);
});

test("a person's approval settles their earlier request, but a bot's leaves what it buried", async () => {
  const { pull, list } = await empty();
  pull.review({ state: "CHANGES_REQUESTED", body: "Please add tests." });
  pull.review({ author: RABBIT, body: section("🧹 Nitpick", LEAK) });
  expect((await list()).items.map(({ type }) => type)).toEqual(["review", "nitpick"]);
  for (const author of ["reviewer", RABBIT]) pull.review({ author, state: "APPROVED" });
  expect(await list()).toMatchObject({ items: [{ type: "nitpick" }], omitted: { resolved: 1 } });
});

describe.each([true, false])("local, when the checkout has the commit: %p", (hasCommit) => {
  test("follows code through commits and edits, outdated threads too", async () => {
    const cli = await startCli();
    const pull = hasCommit ? cli.checkOut(CHANGE.base, CHANGE.head) : cli.repository.pull(CHANGE);
    for (const line of [10, 30]) pull.thread({ ...AT, line, body: `About ${line}?` });
    const later = `one\n${numbered(40, { 10: "  const ten = 10;", 30: "rewritten" })}`;
    pull.push(cli.commit({ "src/a.ts": later }));
    cli.write("src/a.ts", `two\n${later}`.replaceAll("\n", "\r\n"));
    const { items } = (await cli.prr("feedback list 42")).json;
    expect(items.map(({ line, outdated, local }) => [line, outdated, local])).toEqual([
      [11, undefined, { line: 12 }],
      [undefined, true, { line: 32, changed: true, approximate: true }],
    ]);
  });
});

test("local follows a renamed file", async () => {
  const cli = await startCli();
  cli.checkOut(CHANGE.base, CHANGE.head).thread(AT);
  renameSync(`${cli.cwd}/src/a.ts`, `${cli.cwd}/src/b.ts`);
  cli.git("add", "--all");
  expect((await cli.prr("feedback list")).json.items[0].local).toEqual({ line: 10, path: "src/b.ts" });
});
