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

test("an event's pull request of another repository is not ours", async () => {
  const { cli, find } = await start();
  const listing = (...pulls) => ({
    GITHUB_REPOSITORY: "acme/shop",
    GITHUB_EVENT_PATH: cli.write(
      "../event.json",
      JSON.stringify({
        repository: { id: 1 },
        workflow_run: { pull_requests: pulls.map(([number, repo]) => ({ number, base: { repo } })) },
      }),
    ),
  });
  cli.git("checkout", "--quiet", "--detach", "main");
  for (const repo of [{ id: 2, name: "shop" }, { url: "http://api.github.localhost/repos/stranger/shop" }])
    expect((await find(listing([42, repo]))).error.code).toBe("pr_not_found");
  expect((await find(listing([7, { id: 2 }], [42, { id: 1 }]))).json.pr.number).toBe(42);
  const elsewhere = { ...listing([42, { id: 1 }]), GITHUB_SERVER_URL: "http://ghes.localhost" };
  expect((await find(elsewhere)).error.code).toBe("pr_not_found");
});

test("a branch that was pushed under its own name is not its upstream's pull request", async () => {
  const { cli, find, track } = await start();
  track("part-2", "feature");
  cli.repository.branches.push("part-2");
  expect((await find()).error.code).toBe("pr_not_found");
  cli.repository.branches.pop();
  cli.git("update-ref", "refs/remotes/origin/part-2", "HEAD");
  expect((await find()).error.code).toBe("pr_not_found");
  cli.git("config", "push.default", "upstream");
  expect((await find()).error.code).toBe("pr_not_found");
  cli.repository.pull({ branch: "part-2" });
  expect((await find()).json.pr.number).toBe(43);
});

test("a recorded number counts only in the repository that it was fetched from", async () => {
  const { cli, find, track } = await start();
  cli.github.world.repository("acme", "lib").pull();
  track("theirs", "x");
  cli.git("config", "branch.theirs.merge", "refs/pull/42/head");
  expect((await find({ GH_REPO: "acme/lib" })).error.code).toBe("pr_not_found");
  cli.repository.formerNames.push("former/store");
  expect((await find({ GH_REPO: "former/store" })).json.pr.number).toBe(42);
});

test("a detached checkout at the tip, in one request", async () => {
  const { cli, pull, find } = await start();
  cli.git("checkout", "--quiet", "--detach");
  expect([(await find()).json.pr.number, cli.github.requests.length]).toEqual([42, 1]);
  cli.git("branch", "-D", "feature");
  expect([(await find()).json.pr.number, cli.github.requests.length]).toEqual([42, 2]);
  const other = cli.repository.pull({ branch: "other", head: pull.head });
  expect((await find()).error.message).toContain("#43 and #42");
  other.push({ "more.txt": "more\n" });
  expect((await find()).json.pr.number).toBe(42);
  pull.push({ "later.txt": "later\n" });
  expect((await find()).error.code).toBe("pr_not_found");
});

test("a rebase that stops at the tip of another branch", async () => {
  const { cli, find } = await start();
  cli.git("checkout", "--quiet", "-b", "part-2");
  cli.commit({ ...CHANGE.head, "more.txt": "more\n" });
  cli.repository.pull({ branch: "part-2" });
  cli.git("-c", "sequence.editor=echo break >", "rebase", "--interactive", "feature");
  expect((await find()).json.pr.number).toBe(43);
});
