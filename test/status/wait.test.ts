import { expect, test } from "bun:test";
import { AT, allClear, CODEX, COPILOT, COPILOT_ERROR, RABBIT, RATE_LIMIT, start } from "./support";

const wait = async (cli, flags = "") => {
  const { exit, output } = await cli.prr(`feedback wait 42 ${flags}`.trim());
  return [exit, output.reason];
};

test("it backs off, asks for no text, and exits 8", async () => {
  const { cli } = await start();
  expect(await wait(cli, "--timeout 5m")).toEqual([8, "timeout"]);
  const { requests } = cli.github;
  expect(requests.length).toBeLessThan(20);
  expect(requests.every(({ cost, query }) => cost === 1 && !query.includes("body"))).toBe(true);
});

test("it passes over its own comments, status posts, thanks and other people, and notices a reply in an old thread", async () => {
  const { cli, pull, meanwhile } = await start();
  const thread = pull.thread({ ...AT, author: RABBIT });
  for (let count = 0; count < 120; count++) pull.thread({ ...AT, resolvedBy: "viewer" });
  const left = meanwhile(
    () => pull.reply(thread, { author: "viewer" }),
    () => pull.comment({ author: RABBIT, body: "## Walkthrough\n\nAdds a cache." }),
    () => pull.review({ state: "APPROVED" }),
    () => pull.reply(thread, { author: RABBIT, body: "Thanks for the fix!" }),
    () => pull.reply(thread, { author: RABBIT, body: "It is still off by one." }),
  );
  expect((await cli.prr("feedback wait 42 --for coderabbitai")).json).toMatchObject({
    reason: "feedback",
    items: [{ id: thread.id }],
  });
  expect(left).toEqual([]);
});

test("it notices a review that is edited into an early comment", async () => {
  const { cli, pull, meanwhile } = await start();
  const comment = pull.comment({ author: "claude[bot]", body: "Claude Code is working…" });
  for (let count = 0; count < 60; count++) pull.comment({ body: "Thanks!" });
  meanwhile(() =>
    Object.assign(comment, { body: "**Critical**: the query must be escaped.", updatedAt: "2030-01-01T00:00:00Z" }),
  );
  expect((await cli.prr("feedback wait 42 --for claude")).json.items).toMatchObject([{ id: comment.id }]);
});

test("it returns when the last check finishes, or at once with --checks or for a head that has been reviewed", async () => {
  const { cli, pull, meanwhile } = await start();
  pull.thread({ ...AT, author: RABBIT });
  pull.check({ name: "test", result: "FAILURE" });
  const slow = pull.check({ name: "slow", result: null });
  meanwhile(
    () => {},
    () => Object.assign(slow, { result: "SUCCESS" }),
  );
  expect([(await cli.prr("feedback wait 42")).json, cli.github.requests.length]).toEqual([
    { reason: "checks", checks: "fail" },
    3,
  ]);
  expect(await wait(cli, "--checks")).toEqual([0, "checks"]);
  expect((await cli.prr("feedback wait 42 --for coderabbitai --or-reviewed")).json).toMatchObject({
    reason: "feedback",
    items: [{}],
  });
});

test("the checks are pending until the last has finished, even after a failure", async () => {
  const { cli, pull } = await start();
  pull.check({ name: "test", result: "FAILURE" });
  pull.check({ name: "slow", result: null });
  expect((await cli.prr("feedback wait 42 --checks --timeout 0")).output).toEqual({
    reason: "timeout",
    checks: "pending",
    pending: ["slow"],
    failed: ["test"],
  });
});

test("with a signature, the owner's reply ends it and the agent's does not", async () => {
  const { cli, pull, meanwhile } = await start();
  const thread = pull.thread({ ...AT, author: RABBIT });
  const left = meanwhile(
    () => pull.reply(thread, { author: "viewer", body: "Fixed.\n\nAn agent\n<!-- prr:signed -->" }),
    () => pull.reply(thread, { author: "viewer", body: "It is still wrong." }),
  );
  const { json } = await cli.prr("feedback wait 42", { env: { GH_PRR_SIGNATURE: "An agent" } });
  expect([json.items[0].id, left]).toEqual([thread.id, []]);
});

test("a bot's thanks after a push are no review of the head", async () => {
  const { cli, pull, push } = await start();
  const thread = pull.thread({ ...AT, author: RABBIT });
  push();
  pull.reply(thread, { author: "viewer", body: "Fixed." });
  pull.reply(thread, { author: RABBIT, body: "Thanks for the fix!" });
  expect(await wait(cli, "--for coderabbitai --or-reviewed --timeout 5")).toEqual([8, "timeout"]);
  expect((await cli.prr("feedback list 42 --awaiting me")).json.items).toEqual([]);
});

const ENDINGS = [
  ["an error", COPILOT, ({ pull }) => pull.review({ author: COPILOT, body: COPILOT_ERROR }), 1, "reviewer_failed"],
  ["a rate limit", RABBIT, ({ pull }) => pull.comment({ author: RABBIT, body: RATE_LIMIT }), 1, "rate_limited"],
  ["an all-clear", CODEX, ({ pull }) => pull.comment({ author: CODEX, body: allClear(pull.head) }), 0, "reviewed"],
  ["a thumbs-up", CODEX, ({ pull, world }) => world.react(pull, CODEX, "THUMBS_UP"), 0, "reviewed"],
  ["an approval", "reviewer", ({ pull }) => pull.review({ state: "APPROVED" }), 0, "feedback"],
  ["a merge", RABBIT, ({ pull }) => Object.assign(pull, { state: "MERGED" }), 1, "closed"],
];

test.each(ENDINGS)("%s ends the wait, whether it comes before or during it", async (_, login, happen, ...ending) => {
  const before = await start();
  happen(before);
  expect(await wait(before.cli, `--for ${login} --or-reviewed`)).toEqual(ending);
  for (const flags of ["", `--for ${login}`]) {
    const during = await start();
    during.meanwhile(() => happen(during));
    expect(await wait(during.cli, flags)).toEqual(ending);
  }
});

test.each(ENDINGS.slice(0, 5))("%s from long before the push does not", async (_, login, happen) => {
  const made = await start();
  happen(made);
  made.pass(3600);
  made.push();
  expect(await wait(made.cli, `--for ${login} --or-reviewed --timeout 5`)).toEqual([8, "timeout"]);
});

test("a limit that has not lifted holds for a new commit too, and the time is given", async () => {
  const { cli, pull, push } = await start();
  pull.comment({ author: RABBIT, body: RATE_LIMIT });
  push();
  expect((await cli.prr("feedback wait 42 --for coderabbitai")).output).toMatchObject({
    reason: "rate_limited",
    reviewers: [{ until: expect.stringMatching(/Z$/) }],
  });
});

test("a limit that has lifted still leaves the head unreviewed, until the bot is asked again", async () => {
  const { cli, pull, pass } = await start();
  pull.comment({ author: RABBIT, body: RATE_LIMIT });
  pass(3600);
  expect(await wait(cli, "--for coderabbitai")).toEqual([1, "rate_limited"]);
  pull.comment({ author: "viewer", body: "@coderabbitai review" });
  expect(await wait(cli, "--for coderabbitai --timeout 5")).toEqual([8, "timeout"]);
});

test("one reviewer's failure does not end the wait for another, nor for the checks", async () => {
  const { cli, pull, meanwhile } = await start();
  pull.check({ name: "slow", result: null });
  meanwhile(() => pull.review({ author: COPILOT, body: COPILOT_ERROR }));
  expect(await wait(cli, "--checks --timeout 10")).toEqual([8, "timeout"]);
  expect(await wait(cli, "--for Copilot,coderabbitai --timeout 5")).toEqual([8, "timeout"]);
});

test("an untrusted bot's review, which may be an error, is not taken for one", async () => {
  const { cli, pull } = await start();
  pull.review({ author: COPILOT, body: COPILOT_ERROR });
  const { exit, warnings } = await cli.prr(
    "feedback wait 42 --for Copilot --or-reviewed --timeout 5 --trusted maintainer",
  );
  expect([exit, warnings[0].code]).toEqual([8, "untrusted_omitted"]);
});

test("a conflict that keeps checks from starting ends the wait and fails the gate", async () => {
  const { cli, pull, push } = await start({ mergeable: "CONFLICTING" });
  push();
  expect(await wait(cli)).toEqual([1, "conflict"]);
  pull.check({ type: "StatusContext", name: "cla", result: "SUCCESS" });
  expect(await wait(cli, "--checks")).toEqual([1, "conflict"]);
  const { exit, output } = await cli.prr("feedback verify 42 --checks");
  expect([exit, output.conflict]).toEqual([3, true]);
  expect(await wait(cli, "--for coderabbitai --timeout 5")).toEqual([8, "timeout"]);
});

test("required checks that start late are waited for", async () => {
  const { cli, pull, meanwhile } = await start();
  cli.repository.ruleset = { checks: ["build", "e2e"] };
  const left = meanwhile(...["build", "e2e"].map((name) => () => pull.check({ name, result: "SUCCESS" })));
  expect([(await cli.prr("feedback wait 42 --checks")).json, left]).toEqual([{ reason: "checks", checks: "pass" }, []]);
});

test("an all-clear does not hide the findings in the same bot's review", async () => {
  const { cli, pull, pass, status } = await start();
  const review = pull.review({ author: RABBIT, body: "Please guard the empty case in `save()`." });
  pass(5);
  pull.comment({ author: RABBIT, body: "No actionable comments were generated in the recent review." });
  expect((await status()).reviewers).toMatchObject([{ state: "commented" }]);
  expect((await cli.prr("feedback wait 42 --or-reviewed")).json).toMatchObject({
    reason: "feedback",
    items: [{ id: review.id }],
  });
});

test("after a push, checks that start and finish between two looks end a plain wait, but having none does not", async () => {
  const { cli, pull, push, meanwhile } = await start();
  push();
  expect(await wait(cli, "--timeout 2m")).toEqual([8, "timeout"]);
  push();
  meanwhile(() => pull.check({ name: "quick", result: "SUCCESS" }));
  expect(await wait(cli)).toEqual([0, "checks"]);
});
