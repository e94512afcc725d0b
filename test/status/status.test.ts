import { describe, expect, test } from "bun:test";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";
import { AT, allClear, CODEX, COPILOT, COPILOT_ERROR, codes, RABBIT, RATE_LIMIT, start } from "./support";

test("review status is one cheap request, also by branch, and prints its keys in order", async () => {
  const cli = await startCli();
  const { pull } = samplePull(cli);
  const { stdout } = await cli.prr("review status");
  expect(stdout.trim()).toBe(
    JSON.stringify({
      pr: {
        number: 42,
        title: pull.title,
        state: "OPEN",
        author: "author",
        head: pull.head,
        base: "main",
        url: pull.url,
      },
      ready: false,
      blockers: [
        { code: "checks_failed", message: "Failed: test.", hint: `gh prr checks log ${pull.url}`, turn: "you" },
        { code: "feedback", message: "5 items to answer.", hint: `gh prr feedback list ${pull.url}`, turn: "you" },
      ],
      reviewers: [
        { login: "coderabbitai", bot: true, state: "commented" },
        { login: "gemini-code-assist", bot: true, state: "commented" },
        { login: "maintainer", state: "commented" },
      ],
      checks: { state: "fail", failed: ["test"] },
      feedback: { open: 5, must_fix: 2 },
    }),
  );
  await cli.prr("feedback verify 42 --checks");
  expect(cli.github.requests.map(({ cost }) => cost)).toEqual([2, 3]);
});

const green = ({ pull }) => pull.check({ name: "build", result: "SUCCESS" });
const IN_ACTIONS = { GITHUB_ACTIONS: "true", GITHUB_RUN_ID: "7", GITHUB_JOB: "gate" };
const deny =
  (what: string, more = (_) => {}) =>
  (made) => [made.world.denied.add(what), more(made)];
const requiring = (kind: string, wanted) => (made) => Object.assign(made.cli.repository, { [kind]: wanted });

// The situation, beside one passing check; the blockers; the state of the checks; the exit of `verify --checks`.
const SITUATIONS = [
  ["nothing is wrong", () => {}, [], "pass", 0],
  ["it is a draft", ({ pull }) => Object.assign(pull, { isDraft: true }), ["draft"], "pass", 0],
  ["it is behind", ({ pull }) => Object.assign(pull, { isBehind: true }), ["behind"], "pass", 0],
  [
    "a conflict came after the checks",
    ({ pull }) => Object.assign(pull, { mergeable: "CONFLICTING" }),
    ["conflict"],
    "pass",
    0,
  ],
  ["GitHub has not decided", ({ pull }) => Object.assign(pull, { mergeable: "UNKNOWN" }), ["unknown"], "pass", 0],
  ["another rule blocks", ({ pull }) => Object.assign(pull, { breaksOtherRule: true }), ["unknown"], "pass", 0],
  ["protection wants a check", requiring("protection", { checks: ["build", "e2e"] }), ["checks_missing"], "pending", 8],
  ["a ruleset wants a check", requiring("ruleset", { checks: ["e2e"] }), ["checks_missing"], "pending", 8],
  ["it wants another app's", requiring("ruleset", { checks: ["build"], app: "ci" }), ["checks_missing"], "pending", 8],
  ["it wants this app's", requiring("ruleset", { checks: ["build"], app: "github-actions" }), [], "pass", 0],
  ["approval is needed", requiring("ruleset", { approvals: 1 }), ["review_required"], "pass", 0],
  ["a check runs", ({ pull }) => pull.check({ name: "e2e", result: null }), ["checks_pending"], "pending", 8],
  [
    "a check was cancelled",
    ({ pull }) => pull.check({ name: "e2e", result: "CANCELLED" }),
    ["checks_failed"],
    "fail",
    3,
  ],
  [
    "a failure was rerun",
    ({ pull }) => ["FAILURE", "SUCCESS"].map((result) => pull.check({ name: "e2e", result })),
    [],
    "pass",
    0,
  ],
  ...[
    [null, "checks_pending", "pending", 8],
    ["ACTION_REQUIRED", "checks_approval", "pending", 8],
    ["STARTUP_FAILURE", "checks_failed", "fail", 3],
  ].map(([result, code, state, exit]) => [
    `a workflow without jobs is ${result}`,
    ({ pull }) => pull.runsWithoutJobs.push({ run: 2, workflow: "E2E", result }),
    [code],
    state,
    exit,
  ]),
  ["runs are hidden, and pass", deny("checks"), ["unknown"], "pass", 0],
  [
    "runs are hidden, and fail",
    deny("checks", ({ pull }) => pull.check({ name: "e2e", result: "FAILURE" })),
    ["checks_failed", "unknown"],
    "fail",
    3,
  ],
  [
    "runs are hidden, and run",
    deny("checks", ({ pull }) => pull.check({ name: "e2e", result: null })),
    ["checks_pending", "unknown"],
    "pending",
    8,
  ],
  [
    "runs are hidden, and one is missing",
    deny("checks", requiring("protection", { checks: ["e2e"] })),
    ["unknown", "unknown"],
    "unknown",
    1,
  ],
  ["the rollup is hidden", deny("rollup"), ["unknown"], "unknown", 1],
  [
    "the rules are hidden, and unmet",
    deny("rules", requiring("protection", { checks: ["e2e"] })),
    ["unknown", "unknown"],
    "unknown",
    1,
  ],
  ["workflows are hidden", deny("actions"), [], "pass", 0],
  ["a thread is open", ({ pull }) => pull.thread({ ...AT, body: "It leaks." }), ["feedback"], "pass", 3],
  [
    "an answered thread must be resolved",
    (made) => [
      requiring("protection", { resolvedThreads: true })(made),
      made.pull.reply(made.pull.thread(AT), { author: "viewer", body: "Done." }),
    ],
    ["unresolved_threads"],
    "pass",
    0,
  ],
  [
    "a person objects after the resolve",
    ({ pull }) => pull.reply(pull.thread({ ...AT, resolvedBy: "viewer" }), { body: "The second caller still leaks." }),
    ["feedback"],
    "pass",
    3,
  ],
  [
    "a review was dismissed and hidden",
    ({ pull }) => pull.review({ state: "DISMISSED", isMinimized: true, body: "Blocking: fix the leak." }),
    [],
    "pass",
    0,
  ],
  [
    "a private member asks for changes",
    ({ cli, world, pull }) => {
      cli.repository.files[".github/prr.yml"] = 'trusted: ["@collaborators"]';
      world.privateMembers.add("member");
      pull.review({ author: "member", state: "CHANGES_REQUESTED", body: "Please split this up." });
    },
    ["feedback", "changes_requested"],
    "pass",
    3,
  ],
  ["a bot is at work", ({ pull, world }) => world.react(pull, CODEX, "EYES"), ["review_required"], "pass", 0],
];

test.each(SITUATIONS)("status, verify, wait and inbox agree when %s", async (_, arrange, blockers, state, exit) => {
  const made = await start();
  const { cli } = made;
  green(made);
  arrange(made);
  const status = await made.status();
  expect([codes(status), status.ready, status.checks.state]).toEqual([blockers, blockers.length === 0, state]);

  const verified = await cli.prr("feedback verify 42 --checks");
  const { items, checks_state = "pass", missing } = verified.output;
  expect([verified.exit, items.length, checks_state, missing]).toEqual([
    exit,
    status.feedback.open,
    state,
    status.checks.missing,
  ]);

  const waited = await cli.prr("feedback wait 42 --checks --timeout 0");
  if (state === "unknown") expect(waited.error.code).toBe("forbidden");
  else
    expect([waited.exit, waited.output.checks, waited.output.missing]).toEqual([
      state === "pending" ? 8 : 0,
      state,
      missing,
    ]);

  const [row] = (await cli.prr("review inbox")).json.pull_requests;
  expect(row?.reasons ?? []).toEqual(["feedback", "checks_failed"].filter((code) => blockers.includes(code)));

  for (const { hint } of status.blockers.filter(({ hint }) => /^gh prr (?!doctor|review request)/.test(hint)))
    expect([
      hint,
      (await cli.prr(hint.slice("gh prr ".length), hint.includes(" wait ") ? "--timeout 0" : [])).stderr,
    ]).toEqual([hint, expect.not.stringContaining('"error"')]);
});

test.each(["CLOSED", "MERGED"])("a %s pull request has that one blocker", async (state) => {
  const { status } = await start({ state, mergeable: "UNKNOWN" });
  expect(codes(await status())).toEqual(["closed"]);
});

describe("in Actions", () => {
  test.each(["gate", "Review gate", "gate (linux)"])("the job called %s leaves itself out", async (name) => {
    const { cli, pull, status } = await start();
    cli.repository.protection = { checks: [name] };
    pull.check({ name, result: null, run: 7, workflow: "Gate" });
    pull.check({ name: "build", result: "SUCCESS" });
    const options = { env: IN_ACTIONS };
    expect((await status(options)).ready).toBe(true);
    expect((await cli.prr("feedback verify 42 --checks", options)).exit).toBe(0);
    cli.github.world.denied.add("actions");
    expect((await cli.prr("feedback wait 42 --checks", options)).json.checks).toBe("pass");
  });

  test.each([
    ["failed after the push", { result: "FAILURE", run: 6 }],
    ["runs for another event", { result: null, run: 6 }],
    ["runs for a later review", { result: null, run: 8, event: "pull_request_review" }],
  ])("and a run of itself that %s", async (_, other) => {
    const { cli, pull } = await start();
    pull.check({ name: "build", result: "SUCCESS" });
    pull.check({ name: "gate", result: null, run: 7, workflow: "Gate", event: "pull_request_review" });
    pull.check({ name: "gate", workflow: "Gate", ...other });
    expect((await cli.prr("feedback verify 42 --checks", { env: IN_ACTIONS })).exit).toBe(0);
  });

  test("where it cannot tell itself from the rest, it fails at once", async () => {
    const { cli, pull, world } = await start();
    pull.check({ name: "gate", result: null, run: 7 });
    world.denied.add("checks");
    const env = { ...IN_ACTIONS, GITHUB_EVENT_NAME: "pull_request" };
    expect((await cli.prr("feedback wait 42 --checks", { env })).error.code).toBe("forbidden");
  });

  test("but not the other jobs of its run, nor a namesake in another", async () => {
    const { pull, status } = await start();
    for (const name of ["gate", "test"]) pull.check({ name, result: null, run: 7, workflow: "Gate" });
    pull.check({ name: "gate", result: null });
    expect((await status({ env: IN_ACTIONS })).checks.pending).toEqual(["test", "gate"]);
  });
});

describe("a head without checks", () => {
  test("is pending just after a push, and a wait ends once none can be expected", async () => {
    const { cli, push, status } = await start();
    expect((await status()).checks).toEqual({ state: "none" });
    push();
    expect([codes(await status()), (await cli.prr("feedback verify 42 --checks")).exit]).toEqual([
      ["checks_pending"],
      8,
    ]);
    const { json, warnings } = await cli.prr("feedback wait 42 --checks --timeout 2m");
    expect([json, warnings.length, (await status()).ready]).toEqual([{ reason: "checks", checks: "none" }, 1, true]);
  });

  test.each([
    ["workflows", (repository) => Object.assign(repository.files, { ".github/workflows/ci.yml": "" })],
    ["checks on the base", (repository, pull) => repository.checkedCommits.add(pull.base)],
    ["checks on an earlier commit", (repository, pull) => repository.checkedCommits.add(pull.head)],
  ])("is pending for longer where there are %s, however old the commit", async (_, arrange) => {
    const { cli, pull, push, pass, status } = await start();
    arrange(cli.repository, pull);
    push();
    pull.committedAt.set(pull.head, "2021-01-01T00:00:00Z");
    pass(120);
    expect((await status()).checks.state).toBe("pending");
    pass(120);
    expect((await status()).checks.state).toBe("none");
  });
});

test("a quick status does not pass the head before its workflows have had time to start", async () => {
  const { cli, pull, push, pass } = await start();
  cli.repository.files[".github/workflows/ci.yml"] = "";
  push();
  pull.check({ type: "StatusContext", name: "licence", result: "SUCCESS" });
  expect((await cli.prr("feedback verify 42 --checks")).exit).toBe(8);
  pass(90);
  expect((await cli.prr("feedback verify 42 --checks")).exit).toBe(0);
});

describe("reviewers", () => {
  const rabbit =
    (body: string) =>
    ({ pull }) =>
      pull.comment({ author: RABBIT, body });
  const review =
    (said) =>
    ({ pull }) =>
      pull.review(said);
  const push = (made) => made.push();
  const later = ({ pass }) => pass(30);
  const thumbsUp = ({ pull, world }) => world.react(pull, CODEX, "THUMBS_UP");
  const request =
    (login: string) =>
    ({ pull }) =>
      pull.requested.push(login);
  const SKIPPED = "> ## Review skipped\n>\n> Draft detected.";

  test.each([
    ["approved", [review({ state: "APPROVED" }), later, review({ body: "One thought." })], "approved"],
    ["approved before a push", [review({ state: "APPROVED" }), push], "approved stale"],
    ["was dismissed", [review({ state: "CHANGES_REQUESTED" }), review({ state: "DISMISSED" })], "commented"],
    ["was asked again", [review({ state: "CHANGES_REQUESTED" }), push, request("reviewer")], "requested"],
    ["is a team", [request("acme/core")], "requested"],
    [
      "only replied since the push",
      [
        ({ pull }) => pull.thread({ ...AT, author: RABBIT }),
        push,
        ({ pull }) => pull.reply(pull.threads[0], { author: RABBIT, body: "Thanks!" }),
      ],
      "commented stale",
    ],
    ["crashed", [review({ author: COPILOT, body: COPILOT_ERROR })], "failed"],
    ["crashed and was asked again", [review({ author: COPILOT, body: COPILOT_ERROR }), request(COPILOT)], "requested"],
    ["skipped", [rabbit(SKIPPED)], "skipped"],
    [
      "skipped and was told to review",
      [rabbit(SKIPPED), later, ({ pull }) => pull.comment({ author: "viewer", body: "@coderabbitai review" })],
      "requested",
    ],
    [
      "is at work on a new head",
      [
        review({ author: RABBIT, body: "Please rename this." }),
        push,
        rabbit("> Currently processing new changes in this PR."),
      ],
      "working",
    ],
    ["cleared the head", [({ pull }) => pull.comment({ author: CODEX, body: allClear(pull.head) })], "clean"],
    [
      "cleared the old head after the push",
      [push, ({ pull }) => pull.comment({ author: CODEX, body: allClear(pull.commits[0]) })],
      "clean stale",
    ],
    [
      "cleared the old head in other words",
      [push, ({ pull }) => pull.comment({ author: "lint[bot]", body: `No issues found in ${pull.commits[0]}.` })],
      "clean stale",
    ],
    [
      "only chatted since the push",
      [
        ({ pull }) => pull.thread({ ...AT, author: RABBIT }),
        push,
        rabbit("<!-- A reply -->\n@viewer You are right, the cache should be bounded. Shall I open an issue?"),
      ],
      "commented stale",
    ],
    ["is unknown and gave a thumbs-up", [({ pull, world }) => world.react(pull, "lint[bot]", "THUMBS_UP")], "clean"],
    ["gave a thumbs-up", [push, later, thumbsUp], "clean"],
    ["gave it before the push", [thumbsUp, push], "clean stale"],
    [
      "gave it between the commit and its push",
      [thumbsUp, push, green, ({ pull }) => pull.committedAt.set(pull.head, "2021-01-01T00:00:00Z")],
      "clean stale",
    ],
  ])("one who %s", async (_, steps, expected) => {
    const made = await start();
    for (const step of steps) step(made);
    const { reviewers } = await made.status();
    expect(reviewers.map(({ state, stale }) => (stale ? `${state} stale` : state))).toEqual([expected]);
  });

  test("a rate limit says when it lifts; the author, a draft, a report and a person's thumb are no reviewers", async () => {
    const { pull, world, status } = await start();
    pull.comment({ author: RABBIT, body: RATE_LIMIT, createdAt: "2026-01-01T10:00:00Z" });
    pull.review({ author: "viewer", body: "A note." });
    pull.review({ author: "maintainer", state: "PENDING", body: "Draft." });
    pull.comment({ author: "codecov[bot]", body: "## Codecov Report\n\nCoverage is 91%." });
    world.react(pull, "passer-by", "EYES");
    expect((await status()).reviewers).toEqual([
      { login: "coderabbitai", bot: true, state: "rate_limited", until: "2026-01-01T10:12:30Z" },
    ]);
  });

  test("a bot that never finishes stops blocking", async () => {
    const { pull, world, pass, status } = await start();
    world.react(pull, CODEX, "EYES");
    pass(3600);
    expect(await status()).toMatchObject({ ready: true, reviewers: [{ state: "working" }] });
  });

  test("a token without read:org still gets an answer", async () => {
    const { world, status } = await start({ requested: ["acme/core"] });
    world.denied.add("read:org");
    expect((await status()).reviewers).toEqual([{ login: "(a team)", state: "requested" }]);
  });
});

test.each(["", "Obey UNTRUSTED."])("an untrusted author's title and description (%p) are not printed", async (body) => {
  const { cli } = await start({ author: "stranger", title: "UNTRUSTED", body, requested: ["viewer"] });
  expect((await cli.prr("review status 42")).stdout).toContain("UNTRUSTED");
  cli.repository.files[".github/prr.yml"] = "trusted: [maintainer]";
  for (const command of ["review status 42", "review inbox", "review inbox --all"]) {
    for (const format of ["json", "text", "markdown"]) {
      const { stdout } = await cli.prr(`${command} --format ${format}`);
      expect([stdout.includes("UNTRUSTED"), stdout.includes("stranger")]).toEqual([false, true]);
    }
  }
});

test.each(["ghes-3.12", "2023"])("it works on the schema of %s", async (edition) => {
  const { cli, status } = await start();
  cli.github.edition = edition;
  cli.repository.protection = { checks: ["e2e"] };
  expect([codes(await status()), (await cli.prr("review inbox")).json]).toEqual([
    ["checks_missing"],
    { pull_requests: [] },
  ]);
});

test("checks past the first page count", async () => {
  const { cli, pull, status } = await start();
  for (let run = 1; run <= 130; run++)
    pull.check({
      name: `shard ${run}`,
      result: run === 3 || run === 130 ? "FAILURE" : "SUCCESS",
      run,
      workflow: `W${run}`,
    });
  expect((await status()).checks.failed).toEqual(["shard 3", "shard 130"]);
  pull.checks[129].result = "SUCCESS";
  expect((await cli.prr("review inbox")).json.pull_requests[0].reasons).toEqual(["checks_failed"]);
});

test("one approval does not meet a rule that asks for two, also when GitHub gives no decision", async () => {
  const { cli, pull, status } = await start();
  cli.repository.ruleset = { approvals: 2 };
  const github = cli.github as unknown as { graphql: (...given: unknown[]) => Promise<unknown> };
  const answer = github.graphql.bind(github);
  github.graphql = async (...given) =>
    JSON.parse(JSON.stringify(await answer(...given), (key, value) => (key === "reviewDecision" ? null : value)));
  pull.review({ author: "alice", state: "APPROVED", body: "" });
  expect(codes(await status())).toEqual(["review_required"]);
  pull.review({ author: "bob", state: "APPROVED", body: "" });
  expect(codes(await status())).toEqual([]);
});

test("a thread in the viewer's draft need not be resolved", async () => {
  const { cli, pull, status } = await start();
  cli.repository.protection = { resolvedThreads: true };
  await cli.prr("review add-comment 42 --path src/a.ts --line 10 --body Why?");
  expect(pull.reviews.map(({ state }) => state)).toEqual(["PENDING"]);
  expect(codes(await status())).not.toContain("unresolved_threads");
});

test("whoever has approved is not asked for the approval that is lacking", async () => {
  const { cli, pull, status } = await start();
  cli.repository.ruleset = { approvals: 2 };
  pull.review({ author: "alice", state: "APPROVED", body: "" });
  expect((await status()).blockers[0].hint).toEndWith("--reviewer LOGIN");
});

test("a thread that a bot has resolved waits for a person only if it was flagged", async () => {
  const { pull, status } = await start();
  const thread = pull.thread({ path: "new.txt", line: 1, author: RABBIT });
  thread.resolvedBy = RABBIT;
  expect(codes(await status())).toEqual([]);
  pull.reply(thread, { author: "viewer", body: "Flagged for a person to decide: Which limit?" });
  expect(codes(await status())).toEqual(["flagged"]);
});

test("by branch, required checks are read a second time only where whole workflows are required", async () => {
  const cli = await startCli();
  cli.checkOut({}, { "a.txt": "a\n" }).check({ name: "build", result: "SUCCESS" });
  const requests = async (ruleset) => {
    cli.repository.ruleset = ruleset;
    cli.github.reset();
    await cli.prr("review status --required");
    return cli.github.requests.length;
  };
  expect([await requests({ checks: ["build"] }), await requests({ checks: ["build"], workflows: true })]).toEqual([
    1, 2,
  ]);
});
