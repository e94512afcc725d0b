import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const AT = { path: "src/a.ts", line: 10 };

async function withThreads(count: number) {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  for (let index = 0; index < count; index++)
    pull.thread({ ...AT, body: `Thread ${index}`, resolvedBy: index < count - 1 ? "author" : undefined });
  const viewed = async () => (await cli.prr("review view 42")).json.reviews.flatMap((review) => review.comments ?? []);
  return { cli, pull, viewed };
}

test("finds the only open thread when it is the 101st", async () => {
  const { cli, pull } = await withThreads(101);
  expect((await cli.prr("threads list 42 --unresolved")).json.map((row) => row.threadId)).toEqual([
    pull.threads[100].id,
  ]);
});

test.each([100, 101, 200, 201, 299, 407])(
  "reads %d reviews and threads in order, with no request to spare",
  async (count) => {
    const { cli, pull, viewed } = await withThreads(count);
    expect((await viewed()).map((thread) => thread.thread_id)).toEqual(pull.threads.map((thread) => thread.id));
    expect(cli.github.requests).toHaveLength(Math.ceil(count / 100));
  },
);

test("reads a long list from both ends, in half the round trips", async () => {
  const { cli, viewed } = await withThreads(650);
  expect(await viewed()).toHaveLength(650);
  const backward = cli.github.requests.filter(({ query }) => query.includes("before:"));
  // The first page goes alone, and then each forward page has a backward one beside it.
  expect([cli.github.requests.length - backward.length, backward.length]).toEqual([4, 3]);
  cli.github.reset();
  cli.github.latencyMs = 40;
  await cli.prr("threads list 42");
  expect(cli.github.roundTrips).toBe(4);
});

test("reads 101 and 350 replies, in threads on different pages", async () => {
  const { cli, pull, viewed } = await withThreads(250);
  for (const [index, count] of [
    [0, 101],
    [249, 350],
  ]) {
    for (let reply = 0; reply < count; reply++)
      pull.reply(pull.threads[index], { body: `Reply ${reply}`, review: pull.reviews[0] });
  }
  const threads = await viewed();
  expect(threads[0].thread_comments).toHaveLength(101);
  expect(threads[249].thread_comments.map(({ body }) => body)).toEqual(
    Array.from({ length: 350 }, (_, reply) => `Reply ${reply}`),
  );
  expect(
    (await cli.prr("threads list 42")).json
      .map((row) => row.replyCount)
      .filter(Boolean)
      .sort(),
  ).toEqual([101, 350]);
});

test("misses nothing when threads are added while it reads", async () => {
  const { cli, pull, viewed } = await withThreads(300);
  cli.github.beforeRequest = ({ index }) => index === 1 && pull.thread(AT);
  expect((await viewed()).map((thread) => thread.thread_id)).toEqual(pull.threads.map((thread) => thread.id));
});

test("misses nothing when a thread is added after the far end was read", async () => {
  const { cli, pull, viewed } = await withThreads(350);
  cli.github.beforeRequest = ({ index }) => index === 3 && pull.thread(AT);
  expect((await viewed()).map((thread) => thread.thread_id)).toEqual(pull.threads.map((thread) => thread.id));
  expect(pull.threads).toHaveLength(351);
});

test("misses nothing when one thread goes and another comes, though the count stays the same", async () => {
  const { cli, pull, viewed } = await withThreads(300);
  const [gone] = pull.threads;
  cli.github.beforeRequest = ({ index }) =>
    index === 1 && pull.thread(AT) && pull.remove(({ thread }) => thread === gone);
  expect((await viewed()).map((thread) => thread.thread_id)).toEqual(
    [gone, ...pull.threads].map((thread) => thread.id),
  );
});

test("prints nothing when a later page cannot be had", async () => {
  const { cli } = await withThreads(101);
  cli.github.fail("503", ({ index }) => index > 0, Number.POSITIVE_INFINITY);
  const outcome = await cli.prr("threads list 42");
  expect([outcome.exit, outcome.stdout, outcome.error.code]).toEqual([1, "", "server_error"]);
  expect(cli.github.requests).toHaveLength(7);
});

test.each(["502", "heavy"] as const)("asks for smaller pages after %s", async (fault) => {
  const { cli, viewed } = await withThreads(60);
  cli.github.fail(fault, ({ variables }) => Number(variables.size) > 25, Number.POSITIVE_INFINITY);
  expect(await viewed()).toHaveLength(60);
  expect(cli.github.requests.map(({ variables }) => variables.size)).toEqual([100, 50, 25, 25, 25]);
});

test.each([
  "review view",
  "review view --format text",
  "threads list --mine",
  "threads view",
  "comments list",
  "feedback list --format markdown",
  "feedback wait --timeout 0",
  "suggestions list",
  "checks list",
  "diff view",
])("%s costs at most 3 points a request on GitHub Enterprise Server 3.12", async (command) => {
  const { cli } = await withThreads(301);
  cli.github.edition = "ghes-3.12";
  cli.commit({});
  expect((await cli.prr(`${command} feature`)).stderr).toBe("");
  expect(Math.max(...cli.github.requests.map(({ cost = 0 }) => cost))).toBeLessThanOrEqual(3);
});
