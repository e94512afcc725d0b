import { describe, expect, test } from "bun:test";
import { numbered } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";

async function sample() {
  const cli = await startCli();
  const made = samplePull(cli);
  const respond = (plan, flags = "", options = {}) =>
    cli.prr(`feedback respond --input - ${flags}`.trim(), {
      stdin: typeof plan === "string" ? plan : JSON.stringify(plan),
      ...options,
    });
  const buried = (await cli.prr("feedback list --type outside,nitpick")).json.items.map(({ id }) => id);
  cli.github.reset();
  return { cli, ...made, respond, buried };
}

const statuses = ({ results }) => results.map(({ status }) => status);

describe("feedback respond", () => {
  test("30 answers, half resolved, take at most 12 requests, replies first", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ head: { "a.txt": numbered(30) } });
    const plan = Array.from({ length: 30 }, (_, index) => ({
      id: pull.thread({ path: "a.txt", line: index + 1 }).id,
      action: "reply",
      body: `Answer ${index}`,
      resolve: index % 2 === 0,
    }));
    const respond = async () => (await cli.prr("feedback respond --input -", { stdin: JSON.stringify(plan) })).json;
    expect((await respond()).results).toEqual(
      plan.map(({ id, resolve }) => ({ id, status: "done", resolved: resolve || undefined })),
    );
    const { requests, mutations } = cli.github;
    expect(requests.length).toBeLessThanOrEqual(12);
    expect(
      mutations.map(({ query }) => [query.includes("ThreadReply"), query.includes("resolveReview")].join()),
    ).toEqual(["true,false", "true,false", "true,false", "false,true", "false,true"]);
    expect(new Set(statuses(await respond()))).toEqual(new Set(["already_done"]));
    expect(pull.threads.map(({ comments }) => comments.slice(1).map(({ body }) => body))).toEqual(
      plan.map(({ body }) => [body]),
    );
  });

  test.each([
    ["action: fixed, commit: HEAD, body: Guarded it.", "Fixed in SHA. Guarded it."],
    ["action: FIXED", "Fixed."],
    ["action: wontfix, body: Too rare.", "Won't fix: Too rare."],
    ['action: by_design, body: "- one\\n- two"', "By design:\n\n- one\n- two"],
    ["action: reply, body: 1.10", "1.10"],
  ])("{%s} is worded", async (entry, text) => {
    const { pull, limit, respond } = await sample();
    await respond(`- {id: ${limit.id}, ${entry}}`);
    expect(limit.comments[1].body).toBe(text.replace("SHA", pull.head.slice(0, 7)));
  });

  test("checks the whole plan before the first write", async () => {
    const { cli, limit, free, expiry, respond } = await sample();
    cli.commit({ "unpushed.txt": "x\n" });
    const plan = [
      { id: limit.id, action: "fixed", commit: "HEAD" },
      { id: free.id, action: "flag", resolve: true },
      { id: "PRRT_gone", action: "fixed" },
      { id: expiry.id, action: "", boddy: "x" },
      { id: limit.id, action: "reply" },
    ];
    const { problems } = (await respond(plan)).error;
    expect(problems.map(({ index }) => index)).toEqual([0, 1, 2, 3, 3, 4, 4]);
    expect([problems[0].code, cli.github.mutations]).toEqual(["commit_not_on_pr", []]);
  });

  test("skips a thread that a bot has resolved, and refuses to reply into a draft", async () => {
    const { cli, pull, limit, free, respond } = await sample();
    limit.resolvedBy = "coderabbitai[bot]";
    expect(statuses((await respond([{ id: limit.id, action: "fixed", resolve: true }])).json)).toEqual([
      "skipped_resolved",
    ]);
    pull.review({ author: "viewer", state: "PENDING" });
    expect([
      (await respond([{ id: free.id, action: "fixed", resolve: true }])).error.code,
      cli.github.mutations,
    ]).toEqual(["reply_pending", []]);
  });

  test("does not resolve after a reply that failed or went into a draft", async () => {
    const { cli, pull, limit, free, respond } = await sample();
    cli.github.beforeRequest = ({ kind }) =>
      kind === "mutation" &&
      cli.github.world.nodes.delete(limit.id) &&
      pull.review({ author: "viewer", state: "PENDING" });
    const { output, error } = await respond([limit, free].map(({ id }) => ({ id, action: "fixed", resolve: true })));
    expect([output.results.map((result) => result.error.code), error.code]).toEqual([
      ["not_found", "reply_pending"],
      "partial_failure",
    ]);
    expect([limit.resolvedBy, free.resolvedBy]).toEqual([undefined, undefined]);
  });

  test("is finished by the same plan after Ctrl-C, even when HEAD has moved on", async () => {
    const { cli, pull, limit, respond } = await sample();
    const interruption = new AbortController();
    cli.github.fail(
      "hang-after",
      ({ kind }) => kind === "mutation" && Boolean(setTimeout(() => interruption.abort(), 200)),
    );
    const plan = [{ id: limit.id, action: "fixed", commit: "HEAD", resolve: true }];
    expect((await respond(plan, "", { signal: interruption.signal })).exit).toBe(2);
    pull.push(cli.commit({ "later.txt": "x\n" }));
    expect(statuses((await respond(plan)).json)).toEqual(["done"]);
    expect([limit.comments.length, limit.resolvedBy]).toEqual([2, "viewer"]);
  });

  test("answers items without a thread in one marked comment, which only the right people can write", async () => {
    const { cli, pull, buried, respond } = await sample();
    const plan = buried.map((id) => ({ id, action: "wontfix", body: "```\nan open fence" }));
    await respond(plan);
    expect([statuses((await respond(plan)).json), pull.comments.length]).toEqual([["already_done", "already_done"], 2]);
    const open = async () => (await cli.prr("feedback verify --type outside,nitpick")).output.items.length;
    const [, answer] = pull.comments;
    expect(await open()).toBe(0);
    Object.assign(answer, { author: "maintainer" });
    expect(await open()).toBe(0);
    Object.assign(answer, { author: "stranger", association: "CONTRIBUTOR" });
    expect(await open()).toBe(2);
    pull.comment({ author: "maintainer", body: answer.body.replace(/^/gm, "> ") });
    expect(await open()).toBe(2);
  });

  test("neither repeats an answer nor resolves over a later objection, and says so", async () => {
    const { cli, pull, limit, respond } = await sample();
    await respond([{ id: limit.id, action: "fixed" }]);
    pull.reply(limit, { body: "Still broken for undefined." });
    const { json, warnings } = await respond([{ id: limit.id, action: "fixed", resolve: true }]);
    expect([json.results, warnings.length, limit.resolvedBy]).toEqual([
      [{ id: limit.id, status: "already_done" }],
      1,
      undefined,
    ]);
    await respond([{ id: limit.id, action: "flag" }]);
    expect((await cli.prr("feedback verify")).output.flagged).toEqual([limit.id]);
  });

  test("reads markers as they were first posted", async () => {
    const { cli, pull } = await sample();
    pull.comment({
      author: "viewer",
      body: `<!-- prr:answer id=${pull.reviews[0].id}.e2a201 action=fixed text=00000000 resolved -->`,
    });
    expect((await cli.prr("feedback list --type outside,nitpick")).json.items.map(({ type }) => type)).toEqual([
      "outside",
    ]);
  });
});

test("two commands resolve every nitpick of one bot", async () => {
  const { cli, pull, respond } = await sample();
  const nit = pull.thread({
    author: "coderabbitai[bot]",
    path: "src/cache.ts",
    line: 10,
    body: "_🧹 Nitpick_\n\n**Drop the log.**",
  });
  const { stdout } = await cli.prr("feedback plan --author coderabbitai --triage skip --action resolve");
  expect(statuses((await respond(stdout)).json)).toEqual(["done", "done", "done"]);
  expect([nit.resolvedBy, nit.comments.length, (await cli.prr("feedback list")).json.items.length]).toEqual([
    "viewer",
    1,
    3,
  ]);
});

test("a YAML plan, filled in, closes the review: duplicates too", async () => {
  const { cli, pull, limit, respond } = await sample();
  const twin = pull.thread({
    author: "coderabbitai[bot]",
    path: "src/cache.ts",
    line: 15,
    body: limit.comments[0].body,
  });
  const { stdout } = await cli.prr("feedback plan --format text");
  expect([(await cli.prr("feedback verify")).exit, (await respond(stdout)).error.problems.length]).toEqual([3, 5]);
  await respond(stdout.replaceAll('action: ""', "action: acknowledged"));
  expect([(await cli.prr("feedback verify")).json, twin.comments[1].body]).toEqual([
    { ok: true, items: [] },
    "Acknowledged.",
  ]);
  expect((await cli.prr("feedback verify --checks")).exit).toBe(3);
  pull.checks[1].result = null;
  expect((await cli.prr("feedback verify --checks")).exit).toBe(8);
});

test("feedback summary keeps one comment up to date", async () => {
  const { cli, pull, limit, free, respond } = await sample();
  const post = async () => (await cli.prr("feedback summary --post")).json;
  expect([(await post()).status, (await post()).status]).toEqual(["created", "unchanged"]);
  await respond([
    { id: limit.id, action: "fixed", resolve: true },
    { id: free.id, action: "wontfix" },
  ]);
  expect((await post()).items.map(({ outcome }) => outcome)).toEqual([
    "fixed",
    "declined",
    "resolved",
    "open",
    "open",
    "open",
  ]);
  expect(pull.comments).toHaveLength(2);
  expect(pull.comments[1].body).toContain(`[fixed](${pull.url}#discussion_r${limit.comments[1].number})`);
});

test("Ctrl-C during the answers says to run it again, and a refused token keeps its own hint", async () => {
  const { cli, limit, respond } = await sample();
  const plan = [{ id: limit.id, action: "fixed" }];
  cli.github.beforeRequest = (request) => {
    if (request.kind === "mutation") request.authorization = "bearer revoked";
  };
  const refused = await respond(plan);
  expect([refused.exit, refused.error.hint]).toEqual([4, expect.stringContaining("valid token")]);
  const interrupt = new AbortController();
  cli.github.fail("hang", ({ kind }) => kind === "mutation");
  cli.github.beforeRequest = ({ kind }) => kind === "mutation" && interrupt.abort();
  expect((await respond(plan, "", { signal: interrupt.signal })).error).toMatchObject({
    code: "cancelled",
    hint: expect.stringContaining("Run the same command again"),
  });
});
