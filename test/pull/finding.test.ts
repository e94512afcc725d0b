import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

async function start() {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  const find = (env = {}) => cli.prr("feedback list", { env: { GH_REPO: undefined, ...env } });
  const track = (local, upstream) => {
    cli.git("checkout", "--quiet", "-B", local);
    cli.git("config", `branch.${local}.remote`, "origin");
    cli.git("config", `branch.${local}.merge`, `refs/heads/${upstream}`);
  };
  return { cli, pull, find, track };
}

test("a remote with the repository's former owner", async () => {
  const { cli, pull, find, track } = await start();
  cli.repository.formerNames.push("former/shop");
  cli.git("remote", "set-url", "origin", "http://github.localhost/former/shop.git");
  track("feature", "feature");
  expect((await find()).json.pr.number).toBe(42);
  expect((await find({ GH_REPO: "acme/shop" })).json.pr.number).toBe(42);
  expect((await cli.prr("diff view", { env: { GH_REPO: undefined } })).json.head).toBe(pull.head);
});

test("a branch that tracks another, unless that is a base", async () => {
  const { cli, find, track } = await start();
  track("agent-7", "feature");
  expect((await find()).json.pr.number).toBe(42);
  for (const base of ["develop", "integration"]) {
    cli.repository.pull({ branch: base });
    cli.repository.pull({ branch: "other", baseBranch: "integration" });
    track("agent-8", base);
    expect((await find()).error.code).toBe("pr_not_found");
  }
});

test("in Actions, the event's pull request", async () => {
  const { cli, find } = await start();
  const event = (payload) => ({
    GITHUB_REPOSITORY: "acme/shop",
    GITHUB_EVENT_PATH: cli.write("../event.json", JSON.stringify(payload)),
  });
  cli.git("checkout", "--quiet", "main");
  expect((await find(event({ issue: { number: 42, pull_request: {} } }))).json.pr.number).toBe(42);
  cli.git("checkout", "--quiet", "--detach");
  expect((await find({ GITHUB_REF: "refs/pull/42/merge" })).json.pr.number).toBe(42);
  expect((await find(event({ issue: { number: 42 } }))).error.code).toBe("pr_not_found");
  expect((await find({ ...event({ pull_request: { number: 42 } }), GITHUB_REPOSITORY: "acme/other" })).error.code).toBe(
    "pr_not_found",
  );
  const withoutCheckout = { cwd: cli.home, env: { GH_REPO: undefined, ...event({ pull_request: { number: 42 } }) } };
  expect((await cli.prr("feedback list", withoutCheckout)).json.pr.number).toBe(42);
});

test("a merged pull request, or one of two open ones, is used with a warning", async () => {
  const { cli, pull, find } = await start();
  expect((await find()).warnings).toEqual([]);
  pull.state = "MERGED";
  expect((await find()).warnings[0].message).toContain("#42, which is merged");
  pull.state = "OPEN";
  cli.repository.pull({ baseBranch: "release" });
  expect((await find()).warnings[0].message).toContain("Using #43, not #42");
});
