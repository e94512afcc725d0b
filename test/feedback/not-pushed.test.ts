import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const FIXED = { ...CHANGE.head, "new.txt": "fixed\n" };

async function start() {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  const { id } = pull.thread({ path: "new.txt", line: 1 });
  const respond = (entry) => cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify([{ id, ...entry }]) });
  return { cli, pull, respond };
}

test.each([
  ["committed", (cli) => cli.commit(FIXED)],
  ["only edited", (cli) => cli.write("new.txt", "fixed\n")],
])("a fix that is %s is refused until it is pushed", async (_, fix) => {
  const { cli, pull, respond } = await start();
  fix(cli);
  expect([(await respond({ action: "fixed", resolve: true })).error.code, cli.github.mutations]).toEqual([
    "not_pushed",
    [],
  ]);
  pull.push(cli.commit(FIXED));
  expect((await respond({ action: "fixed", resolve: true })).json.results[0].status).toBe("done");
});

test("a fix in a named commit, another answer and a rerun do not wait for a push", async () => {
  const { cli, pull, respond } = await start();
  await respond({ action: "fixed" });
  cli.commit(FIXED);
  const plans = [{ action: "fixed" }, { action: "fixed", body: "Again.", commit: pull.head }, { action: "deferred" }];
  for (const plan of plans) expect((await respond(plan)).exit).toBe(0);
});

test("a commit that has just been pushed is waited for, and one that has not is refused at once", async () => {
  const { cli, pull, respond } = await start();
  const commit = cli.commit(FIXED);
  cli.github.reset();
  expect([(await respond({ action: "fixed", commit: "HEAD" })).error.code, cli.github.requests.length]).toEqual([
    "commit_not_on_pr",
    1,
  ]);
  cli.git("update-ref", "refs/remotes/origin/feature", commit);
  cli.github.reset();
  cli.github.beforeRequest = () => cli.github.requests.length > 1 && pull.head !== commit && pull.push(commit);
  expect((await respond({ action: "fixed", commit: "HEAD" })).json.results[0].status).toBe("done");
});

test("a commit that was pushed elsewhere is waited for only briefly", async () => {
  const { cli, respond } = await start();
  cli.git("update-ref", "refs/remotes/origin/other", cli.commit(FIXED));
  cli.github.reset();
  cli.github.beforeRequest = () => expect(cli.github.requests.length).toBeLessThan(10);
  expect((await respond({ action: "fixed", commit: "HEAD" })).error.code).toBe("commit_not_on_pr");
});
