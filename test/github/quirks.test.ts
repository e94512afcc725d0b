import { describe, expect, test } from "bun:test";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const A = "src/a.ts";

async function start(change: object = CHANGE) {
  const cli = await startCli();
  const pull = cli.repository.pull(change);
  const post = (review, flags = "") =>
    cli.prr(`review post 42 --input - ${flags}`.trim(), { stdin: JSON.stringify(review) });
  return { cli, pull, post, world: cli.github.world };
}

describe("files without a patch", () => {
  test("those zeroed by the size of the response are asked for again, renamed ones too", async () => {
    const large = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`a${n}.txt`, `${"x".repeat(100_000)}\n`]));
    const { cli } = await start({
      base: { "old.txt": numbered(9) },
      head: { ...large, "y.txt": "new\n", "z.txt": numbered(9, { 1: "one" }) },
      renames: { "z.txt": "old.txt" },
    });
    const { json, warnings } = await cli.prr("diff view 42 --stat");
    expect([json.files.filter(({ additions }) => additions === 1).length, warnings]).toEqual([14, []]);
  });

  test("one that stays zeroed is read from its contents", async () => {
    const { cli, pull } = await start({ base: { "a.js": "one\n" }, head: { "a.js": "two\n", blob: "\0" } });
    pull.fixedFiles = [
      { filename: "a.js", status: "modified", changes: 0 },
      { filename: "blob", status: "added", changes: 0 },
    ];
    const { json, warnings } = await cli.prr("diff view 42");
    expect([json.files[0].hunks[0].lines, json.files[1].no_patch, warnings]).toEqual([
      ["1: -one", "1: +two"],
      true,
      [],
    ]);
    cli.github.world.denied.add("contents");
    expect((await cli.prr("diff view 42")).warnings[0].code).toBe("incomplete");
  });

  test("a comment on a diff that is too large is the only one to move", async () => {
    const cli = await startCli();
    const pull = cli.checkOut({}, { "a.txt": "a\n", "huge.txt": numbered(20_001) });
    const stdin = JSON.stringify(["a.txt", "huge.txt"].map((path) => ({ path, line: 1, body: "Look." })));
    const post = async () => (await cli.prr("review post --input - --on-unplaced move", { stdin })).json.comments;
    expect(await post()).toMatchObject([
      { status: "posted" },
      { status: "moved_to_file", reason: expect.stringContaining("too large") },
    ]);
    // It is kept out of the request that opens the review, which it would fail.
    expect(cli.github.mutations.filter(({ query }) => query.includes("addPullRequestReview("))).toHaveLength(1);
    expect((await post()).map(({ status }) => status)).toEqual(["already_posted", "already_posted"]);
    expect([pull.threads.length, pull.reviews[0].state]).toEqual([2, "COMMENTED"]);
  });
});

test("diff view counts lines, and puts threads under theirs", async () => {
  const { cli, pull } = await start();
  const thread = pull.thread({ path: A, line: 10, side: "LEFT", body: "Why remove it?" });
  expect((await cli.prr(`diff view 42 --stat --path ${A}`)).json).toEqual({
    files: [{ path: A, status: "modified", additions: 2, deletions: 2 }],
    head: pull.head,
  });
  expect((await cli.prr(`diff view 42 --threads --path ${A}`)).json.files[0].threads[0].thread_id).toBe(thread.id);
  expect((await cli.prr("diff view 42 --threads --format text")).stdout).toMatch(
    /-line 10\n[^│]*Why remove it\?[^│]*│ \+ {2}const ten/,
  );
  expect((await cli.prr("threads list 42")).json[0].side).toBe("LEFT");
});

describe("refusals", () => {
  test("name the real cause, or none", async () => {
    const { cli, post, world } = await start();
    world.denied.add("approve");
    expect((await post({ event: "APPROVE" })).error.hint).toContain("Allow GitHub Actions");
    const { id } = (await cli.prr("review start 42")).json;
    expect((await cli.prr(`review submit --review-id ${id}`)).error.hint).toContain("add --body");
    await cli.prr("review submit 42 --body Done.");
    const { error } = await cli.prr(`review add-comment --review-id ${id} --path ${A} --line 10 --body x`);
    expect([error.code, error.hint]).toEqual(["github_error", undefined]);
  });

  test("a mutation that the host lacks is sent once", async () => {
    const { cli, pull } = await start();
    cli.github.edition = "2023";
    const { error } = await cli.prr(`comments reply --thread-id ${pull.thread({ path: A, line: 10 }).id} --body Hi`);
    expect([error.code, cli.github.requests.length]).toEqual(["unsupported_host", 1]);
  });
});

describe("where GitHub's behaviour is unconfirmed", () => {
  test("a draft's body is kept", async () => {
    const { cli, pull, post, world } = await start();
    world.beliefs.submitKeepsBody = false;
    await post({ body: "Kept." }, "--pending");
    await cli.prr("review submit 42");
    expect(pull.reviews[0].body).toBe("Kept.");
  });

  test("a published reply is not taken for a pending one", async () => {
    const { cli, pull, world } = await start();
    world.beliefs.publishedReplyState = "PENDING";
    const { id } = pull.thread({ path: A, line: 10 });
    expect((await cli.prr(`comments reply --thread-id ${id} --body Done. --resolve`)).json.is_resolved).toBe(true);
  });

  test("a review that timed out half made is finished", async () => {
    const { pull, post, world } = await start();
    world.beliefs.threadsBeforeTimeout = 1;
    const { json } = await post({
      event: "APPROVE",
      body: "Good.",
      comments: [9, 10, 11].map((line) => ({ path: A, line, body: "See." })),
    });
    expect([json.state, pull.threads.map(({ line }) => line), pull.reviews.map(({ body }) => body)]).toEqual([
      "APPROVED",
      [9, 10, 11],
      ["Good."],
    ]);
  });
});

describe("once only", () => {
  test.each([
    "review post",
    "feedback respond",
    "comments reply",
    "comments post",
    "review submit",
    "review add-comment",
  ])("three copies of %s that start together", async (command) => {
    const { cli, pull } = await start();
    const { id } = pull.thread({ path: A, line: 10, body: "Fix it." });
    const inputs = {
      "review post": [{ path: A, line: 30, body: "Mine." }],
      "feedback respond": [{ id, action: "reply", body: "Mine." }],
    };
    const place =
      { "comments reply": ` --thread-id ${id}`, "review add-comment": ` --path ${A} --line 30` }[command] ?? "";
    const flags = inputs[command] ? "--input -" : `--body Mine.${place}`;
    cli.github.latencyMs = 5;
    const outcomes = await Promise.all(
      [1, 2, 3].map(() => cli.prr(`${command} 42 ${flags}`, { stdin: JSON.stringify(inputs[command]) })),
    );
    const posts = [...pull.threads.flatMap(({ comments }) => comments), ...pull.comments, ...pull.reviews];
    expect([outcomes.map(({ exit }) => exit), posts.filter(({ body }) => body === "Mine.").length]).toEqual([
      [0, 0, 0],
      1,
    ]);
  });

  test("a reply that is run again gives the first one's id, until somebody speaks", async () => {
    const { cli, pull } = await start();
    const thread = pull.thread({ path: A, line: 10 });
    const reply = async () =>
      (await cli.prr(`comments reply --thread-id ${thread.id} --body Done.`)).json.comment_node_id;
    const first = await reply();
    expect([cli.github.requests.length, await reply()]).toEqual([1, first]);
    pull.reply(thread, { body: "Not yet." });
    expect(await reply()).not.toBe(first);
  });
});

test.each([
  [1, "diff view 42", undefined],
  [2, "review post 42 --input -", [{ path: A, line: 10, body: "x" }]],
  [3, `review add-comment 42 --path ${A} --match thirty --body x`, undefined],
  [
    4,
    "review post 42 --input -",
    [
      { path: A, line: 10, body: "x" },
      { path: A, body: "y" },
    ],
  ],
  [3, "feedback respond 42 --input -", "plan"],
])("%d round trips and no pause for %s", async (trips, command, input) => {
  const { cli, pull, world } = await start();
  const posts = [pull.thread({ path: A, line: 9, body: "Fix it." }), pull.comment({ body: "Please add a test." })];
  const plan = posts.map(({ id }) => ({ id, action: "reply", body: "Done.", resolve: true }));
  cli.github.latencyMs = 40;
  expect((await cli.prr(command, { stdin: JSON.stringify(input === "plan" ? plan : input) })).exit).toBe(0);
  expect([cli.github.roundTrips, world.clockOffset]).toEqual([trips, 0]);
});

test("a write whose answer broke off below its own field is read back", async () => {
  const { cli, pull } = await start();
  const thread = pull.thread({ path: A, line: 10 });
  const github = cli.github as unknown as { graphql: (...given: unknown[]) => Promise<unknown> };
  const answer = github.graphql.bind(github);
  const field = "addPullRequestReviewThreadReply";
  github.graphql = async (...given) => {
    const whole = (await answer(...given)) as { body: { data?: object } };
    if (!JSON.stringify(whole).includes(field)) return whole;
    const errors = [{ message: "Something went wrong.", path: [field, "comment"] }];
    return { ...whole, body: { data: { [field]: { comment: null } }, errors } };
  };
  const { json } = await cli.prr(`comments reply 42 --thread-id ${thread.id} --body Done`);
  expect([json.comment_node_id, thread.comments.length]).toEqual([thread.comments[1].id, 2]);
});
