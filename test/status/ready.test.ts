import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";
import { AT, codes, RABBIT, start, turns } from "./support";

const GREEN = { name: "build", result: "SUCCESS" };
const LABELER = { name: "label", result: "SUCCESS", run: 5, workflow: "Labeler", event: "pull_request_target" };
const gate = async (cli, flags = "") => (await cli.prr(`feedback verify 42 --checks ${flags}`.trim())).exit;
const names = async (cli, command: string) => (await cli.prr(command)).json.map(({ name }) => name);
const respond = async (cli, entry, options = {}) =>
  (await cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify([entry]), ...options })).json;

test("a fix is unpushed while it is only edited, or only committed", async () => {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  pull.check(GREEN);
  pull.thread({ ...AT, resolvedBy: "reviewer" });
  const status = async () => turns((await cli.prr("review status")).json);
  expect(await status()).toEqual([]);
  cli.write(AT.path, "fixed\n");
  expect(await status()).toEqual(["unpushed you"]);
  cli.git("commit", "-qam", "Fix");
  expect(await status()).toEqual(["unpushed you"]);
  pull.pushUnchecked(cli.git("rev-parse", "HEAD"), "head");
  expect(await status()).toEqual(["checks_pending machine"]);
  pull.lag = undefined;
  pull.check(GREEN);
  expect(await status()).toEqual([]);
});

test.each([
  ["head", "SUCCESS"],
  ["commits", "SUCCESS"],
  ["head", "FAILURE"],
])("while the %s lags a push, the earlier commit's %s counts for nothing", async (lag, result) => {
  const { cli, pull, pass, status } = await start({ mergeable: result === "FAILURE" ? "CONFLICTING" : "MERGEABLE" });
  pull.check({ ...GREEN, result });
  pull.review({ author: RABBIT, state: "APPROVED" });
  pull.pushUnchecked({}, lag);
  pass(600);
  expect([turns(await status()), await gate(cli)]).toEqual([["checks_pending machine"], 8]);
  for (const flags of ["--checks", "--for coderabbitai --or-reviewed"])
    expect((await cli.prr(`feedback wait 42 --timeout 1 ${flags}`)).exit).toBe(8);
  const { json, warnings } = await cli.prr("checks list 42");
  expect([json, warnings[0].code]).toEqual([[], "incomplete"]);
});

describe("a flag", () => {
  const signing = { env: { GH_PRR_SIGNATURE: "Sent by an agent" } };
  const reply = (said) => (made) => made.pull.reply(made.thread, said);
  test.each([
    ["stands", () => {}, ["flagged person"]],
    ["outlasts a bot's thanks", reply({ author: RABBIT, body: "Thanks!" }), ["flagged person"]],
    ["outlasts a bot's resolving", ({ thread }) => Object.assign(thread, { resolvedBy: RABBIT }), ["flagged person"]],
    [
      "outlasts the agent's own note",
      ({ cli, thread }) => respond(cli, { id: thread.id, action: "reply", body: "See the design." }, signing),
      ["flagged person"],
    ],
    ["ends with a person's consent", reply({ author: "maintainer", body: "LGTM" }), []],
    ["ends with a person's resolving", ({ thread }) => Object.assign(thread, { resolvedBy: "maintainer" }), []],
    ["turns into a person's order", reply({ author: "maintainer", body: "Please fix it." }), ["feedback you"]],
    ["turns into the owner's order", reply({ author: "viewer", body: "Please fix it." }), ["feedback you"]],
  ])("%s", async (_, happen, expected) => {
    const made = await start();
    const thread = made.pull.thread({ ...AT, author: RABBIT, body: "**Critical**: it leaks." });
    await respond(made.cli, { id: thread.id, action: "flag", body: "Which cache?" }, signing);
    await happen({ ...made, thread });
    expect(turns(await made.status(signing))).toEqual(expected);
  });

  test("blocks without a thread too, passes the gate, and leaves resolving to a person", async () => {
    const { cli, pull, status } = await start();
    cli.repository.protection = { resolvedThreads: true };
    for (const { id } of [pull.thread(AT), pull.review({ state: "CHANGES_REQUESTED", body: "Drop the table." })])
      await respond(cli, { id, action: "flag", body: "Is that wise?" });
    const found = await status();
    expect([turns(found), found.feedback.flagged, await gate(cli)]).toEqual([
      ["unresolved_threads person", "flagged person", "changes_requested person"],
      2,
      0,
    ]);
  });
});

test("what the `people` setting forbids is a person's turn", async () => {
  const { cli, pull, status } = await start();
  cli.repository.protection = { resolvedThreads: true };
  const thread = pull.thread({ ...AT, body: "It leaks." });
  const under = async (people: string) => turns(await status({ env: { GH_PRR_PEOPLE: people } }));
  expect(await under("leave")).toEqual(["feedback person", "unresolved_threads person"]);
  pull.reply(thread, { author: "viewer", body: "Done." });
  expect(await under("no-resolve")).toEqual(["unresolved_threads person"]);
  pull.thread({ ...AT, author: RABBIT, body: "Rename it." });
  expect(await under("leave")).toEqual(["feedback you", "unresolved_threads you"]);
});

describe("a stack", () => {
  /** Below #42 are #43, #44 and so on, in these states. The last is into main. */
  async function stacked(states: string[], base = "part-0") {
    const made = await start({ baseBranch: base });
    const below = states.map((state, at) =>
      made.cli.repository.pull({
        state,
        branch: at === 0 ? base : `part-${at}`,
        baseBranch: at === states.length - 1 ? "main" : `part-${at + 1}`,
        mergedAt: state === "MERGED" ? "2021-01-01T00:00:00Z" : undefined,
      }),
    );
    made.pull.check(LABELER);
    return { ...made, below };
  }

  test.each([1, 3, 5, 7])("%d deep names the lowest, and goes by the rules of main", async (depth) => {
    const { cli, below, status } = await stacked(Array(depth).fill("OPEN"));
    cli.repository.ruleset = { checks: ["unit"], approvals: 1 };
    const found = await status();
    expect(turns(found)).toEqual(["checks_missing person", "review_required person", "downstack person"]);
    expect(found.blockers[2].hint).toBe(`gh prr review status ${below.at(-1).url}`);
    expect(found.stack).toEqual(below.toReversed().map(({ number }) => ({ number, state: "OPEN" })));
    expect([cli.github.requests.length, await gate(cli)]).toEqual([depth > 5 ? 2 : 1, 8]);
  });

  test("of GitHub's own is one whatever its branches are called, and its checks will come", async () => {
    const { cli, pull, status } = await stacked(["OPEN"], "next");
    Object.assign(cli.repository, { protection: { checks: ["unit"] } });
    pull.stackBase = "main";
    expect(turns(await status())).toEqual(["checks_missing machine", "downstack person"]);
  });

  test.each([
    [["MERGED"], ["base_merged you"], "main"],
    [["MERGED", "MERGED"], ["base_merged you"], "main"],
    [["MERGED", "OPEN"], ["base_merged you", "downstack person"], "part-1"],
  ])("on %j must be retargeted", async (states, expected, target) => {
    const { pull, status } = await stacked(states);
    const found = await status();
    expect([turns(found), found.blockers[0].hint]).toEqual([expected, `gh pr edit ${pull.url} --base ${target}`]);
  });

  const moveOn = ({ cli }) => cli.repository.tips.set("part-0", cli.repository.commit({}));
  const openLater = ({ pull }) => Object.assign(pull, { createdAt: "2022-01-01T00:00:00Z" });

  test.each([
    ["a sibling was merged into its branch afterwards", moveOn],
    ["it was opened on the dead branch", openLater],
  ])("on a merged one is still that if %s", async (_, happen) => {
    const made = await stacked(["MERGED"]);
    happen(made);
    expect(codes(await made.status())).toEqual(["base_merged"]);
  });

  test.each([
    ["is develop, with an open release", "OPEN", "develop", () => {}],
    ["is develop, with a merged release", "MERGED", "develop", () => {}],
    ["is protected", "OPEN", "part-0", ({ cli }) => cli.repository.protections.set("part-0", { checks: ["label"] })],
    ["lived on after its merge", "MERGED", "part-0", (made) => [moveOn(made), openLater(made)]],
    ["was merged before", "MERGED", "part-0", ({ cli }) => cli.repository.pull({ branch: "part-0" })],
    ["is the default", "OPEN", "part-0", ({ cli }) => Object.assign(cli.repository, { defaultBranch: "part-0" })],
    ["has only a closed pull request", "CLOSED", "part-0", () => {}],
    ["is named like a fork's", "OPEN", "part-0", ({ below }) => Object.assign(below[0], { headOwner: "stranger" })],
  ])("is none on a base that %s", async (_, state, base, arrange) => {
    const made = await stacked([state], base);
    arrange(made);
    const { ready, stack } = await made.status();
    expect([ready, stack]).toEqual([true, undefined]);
  });

  test("ends where it runs in a circle", async () => {
    const { below, status } = await stacked(["OPEN"]);
    below[0].baseBranch = "feature";
    expect((await status()).stack).toEqual([{ number: 43, state: "OPEN" }]);
  });
});

describe("the merge queue", () => {
  const FAILED = { name: "e2e", result: "FAILURE", log: "2026-01-01T00:00:00.0000000Z ##[error]It broke.\n" };

  test.each([
    ["merge", false],
    ["squash", true],
  ])("throws a head out until it is pushed or queued again (%s, in the rollup: %p)", async (queueCommit, inRollup) => {
    const { cli, pull, world, pass, status } = await start({ autoMerge: true });
    Object.assign(world.beliefs, { queueCommit, mergeGroupsInRollup: inRollup });
    pull.check(GREEN);
    pull.enqueue();
    expect(await status()).toMatchObject({ ready: true, pr: { queued: true, auto_merge: true } });
    pull.dequeue("failed_checks", FAILED, GREEN, {
      type: "StatusContext",
      name: "deploy",
      result: "ERROR",
      event: "push",
    });
    expect(turns(await status())).toEqual(["queue_failed you"]);
    const logs = (await cli.prr("checks log 42")).json;
    expect(logs.map(({ name }) => name).sort()).toEqual(["deploy", "e2e"]);
    expect(JSON.stringify(logs)).toContain("It broke.");
    pull.enqueue();
    expect(codes(await status())).toEqual([]);
    pull.dequeue("failed_checks", FAILED);
    pass(60);
    pull.pushUnchecked({});
    pull.committedAt.set(pull.head, "2021-01-01T00:00:00Z");
    expect(codes(await status())).not.toContain("queue_failed");
    pull.check(GREEN);
    expect([codes(await status()), await names(cli, "checks log 42")]).toEqual([[], []]);
  });

  test.each([
    ["failed_checks", ["queue_failed"]],
    ["merge_conflict", ["queue_failed"]],
    ["manual", []],
  ])("may name the head itself, for the reason %s", async (reason, expected) => {
    const { cli, pull, world, status } = await start();
    world.beliefs.queueCommit = "head";
    pull.check(GREEN);
    pull.dequeue(reason);
    expect([codes(await status()), (await cli.prr("checks log 42")).warnings.length]).toEqual([
      expected,
      expected.length,
    ]);
  });

  test("that the token may not read is unknown, and sinks nothing", async () => {
    const { cli, pull, world, status } = await start();
    pull.check(FAILED);
    world.denied.add("timeline");
    expect(turns(await status())).toEqual(["checks_failed you", "unknown person"]);
    expect([await gate(cli), await names(cli, "checks log 42")]).toEqual([3, ["e2e"]]);
  });
});

describe("while GitHub works out whether it merges", () => {
  test.each([
    ["CONFLICTING", 2, 3, ["conflict you"]],
    ["MERGEABLE", 2, 0, []],
    ["CONFLICTING", 99, 8, ["unknown machine"]],
  ])("a pull request that is %s after %d reads", async (mergeable, reads, exit, expected) => {
    const { cli, pull, status } = await start({ mergeable, unknownReads: reads });
    pull.check(LABELER);
    expect(await gate(cli)).toBe(exit);
    pull.unknownReads = reads;
    expect(turns(await status())).toEqual(expected);
  });

  test("a wait for the checks goes on, and a wait for anything does not end by it", async () => {
    const { cli, pull } = await start({ mergeable: "CONFLICTING", unknownReads: 2 });
    pull.check(LABELER);
    expect((await cli.prr("feedback wait 42 --checks")).output.reason).toBe("conflict");
    Object.assign(pull, { mergeable: "MERGEABLE", unknownReads: 2 });
    expect((await cli.prr("feedback wait 42 --timeout 10")).output.reason).toBe("timeout");
  });
});

test.each([
  [false, false, 8, ["checks_missing"]],
  [true, false, 8, ["checks_missing"]],
  [true, true, 8, ["checks_missing"]],
  [false, true, 1, ["unknown"]],
])(
  "an admin (bound: %p, refused: %p) does not pass a check that never started",
  async (bound, refused, ...expected) => {
    const { cli, pull, world, status } = await start();
    world.admins.add("viewer");
    world.beliefs.protectionBindsAdmins = bound;
    if (refused) world.denied.add("administration");
    cli.repository.protection = { checks: ["unit"] };
    pull.check(GREEN);
    expect([await gate(cli), codes(await status())]).toEqual(expected);
  },
);

test.each([
  ["Copilot's review, out of quota", { workflow: "Copilot code review", event: "dynamic", result: "FAILURE" }],
  ["a manual run", { workflow: "Deploy", event: "workflow_dispatch", result: "FAILURE" }],
  ["a run for a comment", { workflow: "Agent", event: "pull_request_review_comment", result: null }],
])("%s is no check", async (_, run) => {
  const { cli, pull, status } = await start();
  pull.check(GREEN);
  pull.check({ name: "job", run: 2, ...run });
  expect([codes(await status()), await gate(cli), await names(cli, "checks list 42")]).toEqual([[], 0, ["build"]]);
});

test.each([
  ["a workflow", ({ pull }) => pull.runsWithoutJobs.push({ run: 2, workflow: "E2E", result: "ACTION_REQUIRED" })],
  ["a deployment", ({ pull }) => pull.check({ name: "E2E", run: 2, result: null, status: "WAITING" })],
])("%s that needs approval is a person's turn, with all that it holds up, and has a row", async (_, arrange) => {
  const made = await start();
  const { cli, pull, status } = made;
  pull.check(LABELER);
  arrange(made);
  expect(turns(await status())).toEqual(["checks_approval person"]);
  expect((await cli.prr("checks list 42")).json[1]).toMatchObject({
    name: "E2E",
    state: "pending",
    needs_approval: true,
  });
  cli.repository.protection = { checks: ["unit"] };
  expect(turns(await status())).toEqual(["checks_missing person", "checks_approval person"]);
});

test("a workflow that cannot start has a row, and no log", async () => {
  const { cli, pull } = await start();
  pull.runsWithoutJobs.push({ run: 2, workflow: "E2E", result: "STARTUP_FAILURE" });
  expect(await names(cli, "checks list 42 --failed")).toEqual(["E2E"]);
  expect((await cli.prr("checks log 42")).json[0].no_log).toContain("not started a job");
});

describe("--required", () => {
  const CLICK = { type: "StatusContext", name: "preview", result: null };

  test("passes over optional checks, but only where the base requires any", async () => {
    const { cli, pull } = await start();
    for (const check of [GREEN, CLICK, { name: "flaky", result: "FAILURE" }]) pull.check(check);
    const all = async () => [
      (await cli.prr("review status --required --pr feature")).json.ready,
      (await cli.prr("feedback verify 42 --required")).exit,
      (await cli.prr("feedback wait 42 --checks --required --timeout 0")).exit,
      await names(cli, "checks list 42 --required"),
    ];
    expect(await all()).toEqual([false, 3, 8, ["build", "preview", "flaky"]]);
    cli.repository.protection = { checks: ["build"] };
    expect(await all()).toEqual([true, 0, 0, ["build"]]);
    cli.repository.protection = { checks: ["build", "unit"] };
    expect(await all()).toEqual([false, 8, 8, ["build"]]);
  });

  test("counts the jobs of a required workflow, which no rule names", async () => {
    const { cli, pull } = await start();
    cli.repository.ruleset = { checks: ["build"], workflows: true };
    for (const check of [GREEN, CLICK, { name: "scan", result: "FAILURE", required: true }]) pull.check(check);
    expect(codes((await cli.prr("review status feature --required")).json)).toEqual(["checks_failed"]);
    expect((await cli.prr("feedback wait feature --checks --required")).json.checks).toBe("fail");
  });
});

test.each([
  ["pull_request", true, true],
  ["pull_request", false, false],
  ["push", false, true],
])(
  "a cancelled %s run beside a green one (older runs block: %p) is named: %p",
  async (event, olderRunsBlock, named) => {
    const { cli, pull, world, status } = await start();
    world.beliefs.olderRunsBlock = olderRunsBlock;
    cli.repository.protection = { checks: ["build"] };
    pull.check({ ...GREEN, result: "CANCELLED", run: 11, event });
    pull.check({ ...GREEN, run: 12 });
    const blocker = {
      code: "checks_failed",
      message: expect.stringContaining("build (cancelled run 11"),
      hint: "gh run rerun 11 -R github.localhost/acme/shop",
      turn: "you",
    };
    expect([(await status()).blockers, await names(cli, "checks list 42 --failed")]).toEqual(
      named ? [[blocker], ["build"]] : [[], []],
    );
  },
);

test("an older run is not blamed for a lacking approval", async () => {
  const { cli, pull, status } = await start();
  cli.repository.protection = { checks: ["build"], approvals: 1 };
  for (const [run, result] of ["CANCELLED", "SUCCESS"].entries()) pull.check({ ...GREEN, run, result });
  expect(codes(await status())).toEqual(["review_required"]);
});

test.each([0, 120])("a failure says that the base has it too, and its attempt (%d more on the base)", async (more) => {
  const { cli, pull, status } = await start();
  const onBase = (check) => pull.check({ result: "FAILURE", run: 50, event: "push", ...check }, pull.base);
  onBase({ name: "test" });
  onBase({ name: "lint", result: "CANCELLED" });
  onBase({ name: "docs", run: 51, workflow: "Site" });
  for (const result of ["FAILURE", "SUCCESS"]) onBase({ name: "types", result });
  for (let shard = 0; shard < more; shard++) onBase({ name: `shard ${shard}`, result: "SUCCESS" });
  pull.check({ name: "test", result: "FAILURE", attempt: 2, run: 2, log: "It broke.\n" });
  for (const name of ["lint", "docs", "types"]) pull.check({ name, result: "FAILURE" });
  const { checks, blockers } = await status();
  expect([checks.on_base, blockers[0].message]).toEqual([
    ["test"],
    "Failed: test (attempt 2; also fails on main), lint, docs, types.",
  ]);
  for (const command of ["checks list 42", "checks log 42", "checks log 42 --full"])
    expect((await cli.prr(command)).json.slice(0, 2).map(({ on_base, attempt }) => [on_base, attempt])).toEqual([
      [true, 2],
      [undefined, undefined],
    ]);
});

test.each(["contents", "checks", "rollup", "actions", "rules", "administration", "timeline", "read:org"])(
  "a token without %s still gets a status",
  async (denied) => {
    const { cli, pull, world, status } = await start({ baseBranch: "part-1" });
    cli.repository.pull({ branch: "part-1" });
    cli.repository.protection = { checks: ["build"] };
    pull.check({ ...GREEN, result: "FAILURE" });
    pull.dequeue("failed_checks", GREEN);
    world.denied.add(denied);
    expect((await status()).ready).toBe(false);
  },
);

test.each([
  ["timelineItems", { message: "No such type RemovedFromMergeQueueEvent, so it can't be a fragment condition" }, []],
  ["mergeStateStatus", { type: "FORBIDDEN", path: ["repository", "pullRequest", "mergeStateStatus"] }, ["unknown"]],
])("%s, whose refusal takes the whole answer, is left out for the rest of a wait", async (field, error, expected) => {
  const { cli, pull } = await start();
  pull.check({ name: "slow", result: null });
  const answer = cli.github.graphql.bind(cli.github);
  const refusal = { status: 200, body: { data: { repository: { pullRequest: null } }, errors: [error] } };
  cli.github.graphql = (request) => (request.query.includes(field) ? refusal : answer(request));
  const { exit, output } = await cli.prr("review status 42 --wait --timeout 5");
  expect([exit, codes(output)]).toEqual([8, ["checks_pending", ...expected]]);
  expect(cli.github.requests.filter(({ query }) => query.includes(field))).toHaveLength(1);
});
