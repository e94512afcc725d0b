import { describe, expect, test } from "bun:test";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { PrrError } from "../../src/base/errors";
import { digest } from "../../src/base/text";
import { stateDirectory } from "../../src/config/state";
import { deedsOf, refuseForbidden, withSignature } from "../../src/github/conduct";
import { RetryableError } from "../../src/github/failure";
import { landedAmong } from "../../src/github/landed";
import { Pace } from "../../src/github/pace";
import { RetryBudget } from "../../src/github/retry";
import { withWriteLock } from "../../src/github/write-lock";
import { startCli } from "../support/cli";
import { keptWarnings } from "../support/model";

const mine = (createdAt, body = "Done") => ({ viewerDidAuthor: true, createdAt, body });
const THEIRS = { viewerDidAuthor: false, createdAt: "new", body: "Done" };

test.each([
  ["not somebody else's with its words", [THEIRS], -1, 0],
  ["not the viewer's with other words", [mine("new", "Done twice")], -1, 0],
  ["the viewer's, whatever its line ends", [mine("new", "Done\r\n")], 0, 0],
  ["a new one, though somebody has spoken since", [mine("new"), THEIRS], 0, 0],
  ["the later of two", [mine("old"), mine("new")], 1, 0],
  ["an old one that is the last, with a warning", [mine("old")], 0, 1],
])("a lost comment is %s", (_, latest, index, warnings) => {
  const reporter = keptWarnings();
  const found = landedAmong(latest, "Done", (time) => time === "new", reporter);
  expect([latest.indexOf(found), reporter.messages.length]).toEqual([index, warnings]);
});

/** A system whose clock moves only while it sleeps. */
function clock(env = {}) {
  const [slept, start] = [[], Date.UTC(2025, 0)];
  return {
    env,
    slept,
    now: () => slept.reduce((sum, each) => sum + each, start),
    sleep: async (ms) => void slept.push(ms),
  };
}

test.each([
  ["five writes need no pause, and a sixth does", [1, 1, 1, 1, 1, 1], {}, [1000]],
  ["80 comments fit in a minute", [79, 1], {}, []],
  ["the 81st waits for the next", [79, 2], {}, [61_000]],
  ["a write that creates nothing does not", [81, 0], {}, []],
  ["nothing waits where it is turned off", [500, 1, 1, 1, 1, 1], { GH_PRR_PACE: "off" }, []],
  ["no other value turns it off", [80, 1], { GH_PRR_PACE: "on" }, [61_000]],
])("pace: %s", async (_, counts, env, pauses) => {
  const [system, reporter] = [clock(env), keptWarnings()];
  const pace = new Pace(system, reporter);
  for (const count of counts) {
    await pace.before(count);
    pace.after(count);
  }
  expect([system.slept, reporter.messages.length]).toEqual([pauses, pauses.filter((ms) => ms > 1000).length]);
});

test.each([
  ["lost", "network_error", undefined, [100, 200, 400, 800, 1600], 0],
  ["lost", "timeout", undefined, [100, 200], 0],
  ["throttled", "secondary_rate_limit", undefined, [60_000, 120_000], 2],
  ["throttled", "secondary_rate_limit", 2000, [2000, 2000, 2000], 0],
  ["throttled", "secondary_rate_limit", 181_000, [], 0],
])(
  "a read that is always %s, with %s and a wait of %p, pauses for %j",
  async (kind, code, waitMs, pauses, warnings) => {
    const [system, reporter, error] = [clock(), keptWarnings(), new PrrError(code, "")];
    const reading = new RetryBudget(system, reporter).retry(() =>
      Promise.reject(new RetryableError(kind, error, waitMs)),
    );
    expect([await reading.catch((thrown) => thrown), system.slept, reporter.messages.length]).toEqual([
      error,
      pauses,
      warnings,
    ]);
  },
);

test("only a read that asked for too much is made smaller", async () => {
  const [kinds, smaller] = [["lost", "heavy", "unsent"], []];
  const read = async () => {
    if (kinds[0]) throw new RetryableError(kinds.shift(), new PrrError("server_error", ""));
  };
  await new RetryBudget(clock(), keptWarnings()).retry(read, () => smaller.push(kinds.length));
  expect(smaller).toEqual([1]);
});

describe("conduct", () => {
  const PERSON = { body: "No.", author: { login: "reviewer", __typename: "User" } };
  const BOT = { body: "No.", author: { login: "lint", __typename: "Bot" } };
  const WITH_COMMENT = { ...BOT, inReview: { nodes: [PERSON] } };

  test.each([
    ["leave", "updateIssueComment", "id", PERSON, true],
    ["leave", "updatePullRequestReview", "pullRequestReviewId", PERSON, true],
    ["leave", "submitPullRequestReview", "pullRequestReviewId", PERSON, true],
    ["leave", "dismissPullRequestReview", "pullRequestReviewId", PERSON, true],
    ["leave", "deletePullRequestReview", "pullRequestReviewId", WITH_COMMENT, true],
    ["leave", "updatePullRequestReview", "pullRequestReviewId", WITH_COMMENT, false],
    ["leave", "unresolveReviewThread", "threadId", PERSON, false],
    ["no-resolve", "deleteIssueComment", "id", PERSON, false],
    ["no-resolve", "addPullRequestReviewThreadReply", "pullRequestReviewThreadId", PERSON, false],
  ])("whether %s forbids %s (%#)", async (people, mutation, key, node, forbidden) => {
    const github = { conduct: { people }, readEach: async () => [{ node }] };
    const refusal = await refuseForbidden(github, deedsOf(mutation, { input: { [key]: "x" } })).catch(
      ({ code }) => code,
    );
    expect(refusal).toBe(forbidden ? "policy" : undefined);
  });

  test("a person is found beyond the first request", async () => {
    const readEach = async (_, asked) => asked.map(({ id }) => ({ node: id === 50 ? PERSON : BOT }));
    const deeds = Array.from({ length: 51 }, (_, id) => ({ act: "resolve", id }));
    await expect(refuseForbidden({ conduct: { people: "leave" }, readEach }, deeds)).rejects.toThrow("written in 50");
  });

  test("a mutation that nothing is known of is not sent", () => {
    expect(() => deedsOf("mergePullRequest", {})).toThrow("mergePullRequest");
  });

  test("a blank body is not signed", () => {
    expect(withSignature({ input: { body: " " } }, { signature: "Agent." })).toEqual({ input: { body: " " } });
  });
});

test("a record of writes is of one subject on one host, stands while the write runs, and is recent if damaged", async () => {
  const system = (await startCli()).system({}, {});
  const hold = (host, subject, work = async (record) => ({ ...record })) =>
    withWriteLock({ system, reporter: keptWarnings(), transport: { host } }, subject, work);
  const { path } = stateDirectory(system, "writes");
  const record = await hold("one", "a", async (kept) => {
    kept.note = "A note.";
    return readdirSync(path).find((name) => name.endsWith(".time"));
  });
  expect([await hold("one", "b"), await hold("two", "a"), (await hold("one", "a")).note]).toEqual([{}, {}, "A note."]);
  writeFileSync(`${path}/${record}`, "");
  const before = Date.now();
  expect((await hold("one", "a")).lastHeld).toBeGreaterThanOrEqual(before);
});

describe("a run of writes", () => {
  async function resolve(count, ...fault) {
    const cli = await startCli();
    const pull = cli.repository.pull(CHANGE);
    const ids = Array.from({ length: count }, () => pull.thread({ path: "new.txt", line: 1 }).id);
    cli.github.fail(...fault);
    const { exit } = await cli.prr(`threads resolve --thread-id ${ids}`);
    return [exit, pull.threads.filter(({ resolvedBy }) => resolvedBy).length];
  }

  test("goes in smaller requests when one is too heavy", async () => {
    const isHeavy = ({ query }) => query.split("resolveReviewThread").length > 4;
    expect(await resolve(6, "502", isHeavy, Number.POSITIVE_INFINITY)).toEqual([0, 6]);
  });

  test("has fresh tries after each request that got through", async () => {
    expect(await resolve(11, "cut-before", ({ index }) => index % 4 < 3, Number.POSITIVE_INFINITY)).toEqual([0, 11]);
  });

  test("stops at a spent rate limit", async () => {
    expect(await resolve(11, "primary")).toEqual([1, 0]);
  });

  test("takes a refused resend for done when the first try has landed late", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull(CHANGE);
    const { id } = pull.comment({ author: "viewer", body: "Old." });
    let tries = 0;
    cli.github.fail("cut-before", ({ kind }) => kind === "mutation");
    cli.github.beforeRequest = ({ kind }) => kind === "mutation" && ++tries === 2 && cli.github.world.nodes.delete(id);
    expect([(await cli.prr(`comments delete ${id}`)).exit, tries]).toEqual([0, 2]);
  });
});

test.each([
  [1000, 0],
  [6000, 1],
])("a like reply of %d ms before a lost one, by GitHub's clock, leaves %d to send again", async (age, resent) => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const thread = pull.thread({ path: "new.txt", line: 1 });
  const createdAt = new Date(pull.world.now() - age).toISOString();
  // The test's own running time must not count.
  pull.world.now = (
    (now) => () =>
      now
  )(pull.world.now());
  pull.reply(thread, { author: "viewer", body: "Done", createdAt });
  pull.reply(thread, { body: "Not quite." });
  cli.github.fail("cut-before");
  await cli.prr(`comments reply --thread-id ${thread.id} --body Done`);
  expect(thread.comments).toHaveLength(3 + resent);
});

test("a clock that runs an hour ahead of GitHub's doubles neither a rerun nor a lost reply", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const system = cli.system.bind(cli);
  cli.system = (...given) => ({ ...system(...given), now: () => pull.world.now() + 3_600_000 });
  for (const _ of [1, 2]) await cli.prr("comments post 42 --body Same.");
  const thread = pull.thread({ path: "new.txt", line: 1 });
  cli.github.fail("cut-after");
  cli.github.beforeRequest = () => thread.comments.length === 2 && pull.reply(thread, { body: "Not quite." });
  await cli.prr(`comments reply --thread-id ${thread.id} --body Done`);
  expect([pull.comments.length, thread.comments.length]).toEqual([1, 3]);
});

test("a temporary folder may have lost a record, and only old records are removed", async () => {
  const cli = await startCli();
  const system = cli.system({ env: { XDG_STATE_HOME: cli.write("a-file", ""), TMPDIR: cli.home } }, {});
  const { path } = stateDirectory(system, "writes");
  for (const name of ["old", "new"]) writeFileSync(`${path}/${name}.time`, "1");
  utimesSync(`${path}/old.time`, 0, 0);
  let subject = cli.home;
  while (!digest("one", subject).startsWith("0")) subject += "x";
  const lastHeld = await withWriteLock(
    { system, transport: { host: "one" } },
    subject,
    async (record) => record.lastHeld,
  );
  expect([lastHeld, readdirSync(path).filter((name) => /^(old|new)/.test(name))]).toEqual([
    expect.any(Number),
    ["new.time"],
  ]);
});

test("a reason for resolving is left out only when it is what GitHub refused", async () => {
  const cli = await startCli();
  const { error, warnings } = await cli.prr("threads resolve --thread-id PRRT_gone --reason invalid");
  expect([error.code, warnings]).toEqual(["thread_not_found", []]);
});
