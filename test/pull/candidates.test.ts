import { expect, test } from "bun:test";
import { GhConfig } from "../../src/config/gh";
import { workflowPull } from "../../src/pull/lookup/actions";
import { doubtAbout, matchingPulls, pullsAt } from "../../src/pull/lookup/branch";
import { Checkout } from "../../src/pull/lookup/checkout";
import { checkoutOf, isSameRepository } from "../../src/pull/lookup/own-checkout";
import { Target } from "../../src/pull/lookup/target";
import { unpushedWork } from "../../src/pull/unpushed";
import { startCli } from "../support/cli";

const SHOP = { host: "github.localhost", owner: "acme", name: "shop" };
const from = (login, state = "OPEN") => ({
  state,
  headRepositoryOwner: { login },
  isCrossRepository: login !== "acme",
});
const TRACKED = { upstreamOf: "local", homes: [] };

test.each([
  ["a fork's, in any case", { homes: [{ owner: "ME" }] }, [from("Me")], {}, [0]],
  ["the base's too", {}, [from("acme")], {}, [0]],
  ["not the base's, when it is pushed to a fork", { exact: true }, [from("acme")], {}, []],
  ["the one stranger's, when it is typed", { anyOwner: true }, [from("x"), from("x")], {}, [0, 1]],
  ["no stranger's otherwise", {}, [from("x")], {}, []],
  ["an open one before a newer closed one", {}, [from("me", "CLOSED"), from("me")], {}, [1, 0]],
  [
    "an open one from the default branch",
    {},
    [from("me", "CLOSED"), from("me")],
    { defaultBranchRef: { name: "work" } },
    [1],
  ],
  [
    "none of a default branch that is only tracked",
    TRACKED,
    [from("acme")],
    { defaultBranchRef: { name: "work" } },
    [],
  ],
  ["none of a release branch that is only tracked", { ...TRACKED, branch: "release/1" }, [from("acme")], {}, []],
  ["that of a branch which only starts like a base", { ...TRACKED, branch: "main-menu" }, [from("acme")], {}, [0]],
  ["that of a tracked branch of the same name", { upstreamOf: "work" }, [from("acme")], { ownBranch: {} }, [0]],
])("a branch's pull request is %s", (_, head, nodes, answer, found) => {
  const matching = matchingPulls(
    { candidates: { nodes }, ...answer },
    { branch: "work", homes: [{ owner: "me" }], ...head },
    "acme",
  );
  expect(matching.map((each) => nodes.indexOf(each))).toEqual(found);
});

test("there is doubt where the workflow has another pull request, and none for a closed rival", () => {
  const pulls = [
    { number: 42, state: "OPEN" },
    { number: 41, state: "CLOSED" },
  ];
  expect([doubtAbout(pulls, "work", 7), doubtAbout(pulls, "work", 42)]).toEqual([
    expect.stringContaining("#7"),
    undefined,
  ]);
});

test("a commit's pull request is open, and of this repository", () => {
  const pull = { state: "OPEN", headRefOid: "head", repository: { nameWithOwner: "acme/shop" } };
  const nodes = [{}, { state: "MERGED" }, { repository: { nameWithOwner: "me/shop" } }].map((given, number) => ({
    ...pull,
    number,
    ...given,
  }));
  expect(pullsAt({ nameWithOwner: "acme/shop", tip: { __typename: "Commit", candidates: { nodes } } }, "head")).toEqual(
    [0],
  );
});

test("an event names a pull request only if it lists exactly one of this repository", async () => {
  const cli = await startCli();
  const listing = (...repos) => ({ pull_requests: repos.map((repo) => ({ number: 42, base: { repo } })) });
  const cases = [
    [{ check_run: listing({}) }, {}, 42],
    [{ check_suite: listing({ name: "SHOP" }) }, {}, 42],
    [{ check_suite: listing({ name: "lib" }) }, {}, undefined],
    [{ check_suite: listing({}, {}) }, {}, undefined],
    [{ check_suite: listing({ url: "/repos/Acme/Shop" }) }, {}, 42],
    [{ check_suite: listing({ url: "/repos/not-acme/shop" }) }, {}, undefined],
    [{ check_suite: listing({ id: 2 }) }, { GITHUB_REPOSITORY_ID: "1" }, undefined],
    [{ check_suite: listing({ id: 2 }) }, {}, 42],
    [{ pull_request: { number: 42 } }, { GITHUB_REF: "refs/pull/7/merge" }, 42],
    [{ pull_request: { number: 0 } }, {}, undefined],
    [{ pull_request: { number: 1.5 } }, {}, undefined],
    [null, { GITHUB_REF: "refs/heads/refs/pull/7/x" }, undefined],
  ];
  for (const [event, env, number] of cases) {
    const GITHUB_EVENT_PATH = cli.write("event.json", JSON.stringify(event));
    expect([event, workflowPull({ GITHUB_EVENT_PATH, ...env }, SHOP)]).toEqual([event, number]);
  }
});

test("a repository is known by its owner and its name, in any case", () => {
  const others = [
    { owner: "ACME", name: "Shop" },
    { owner: "me", name: "shop" },
    { owner: "acme", name: "lib" },
  ];
  expect(others.map((other) => isSameRepository(SHOP, other))).toEqual([true, false, false]);
});

/** As much of git as has the branch `work` checked out. A remote is named for its owner. */
function gitWith(settings, remotes = ["acme", "me"]) {
  const config = {
    get: (key) => settings[key],
    remotes: () => [...remotes],
    addresses: (owner) => [{ ...SHOP, owner }],
  };
  return {
    root: async () => "root",
    config: async () => config,
    attempt: async ([command]) => (command === "symbolic-ref" ? "refs/heads/work\n" : ""),
  };
}
const tracks = (remote, branch) => ({ "branch.work.remote": remote, "branch.work.merge": `refs/heads/${branch}` });

test.each([
  [{}, ["acme,me:work"]],
  [tracks("me", "work"), ["me:work"]],
  [tracks("acme", "main"), ["acme,me:work", "acme:main"]],
  [{ ...tracks("acme", "x"), "push.default": "upstream" }, ["acme:x"]],
  [{ ...tracks("acme", "x"), "push.default": "tracking" }, ["acme:x"]],
  [{ ...tracks("acme", "work"), "remote.pushdefault": "me" }, ["me:work", "acme:work"]],
  [{ "branch.work.pushremote": "me", "remote.pushdefault": "acme" }, ["me:work"]],
  [tracks("stranger", "x"), ["stranger:x", "acme,me:work"]],
])("a branch with %j is looked for as %j", async (settings, expected) => {
  const { heads } = await new Checkout(gitWith(settings), []).currentPull();
  expect(heads.map(({ homes, branch }) => `${homes.map(({ owner }) => owner)}:${branch}`)).toEqual(expected);
});

test("the remote that was set as the default outranks the first", async () => {
  expect((await new Checkout(gitWith({ "remote.me.gh-resolved": "base" }), [SHOP.host]).repository()).owner).toBe("me");
});

test("a checkout is the pull request's by any of its remotes, without its commits", async () => {
  const git = gitWith({}, ["me", "acme"]);
  expect(await checkoutOf(SHOP, git, [])).toBe(git);
});

const HEAD = { headRefName: "work", headRefOid: "head", ...from("me") };

test.each([
  ["another pull request's ref", { "branch.work.merge": "refs/pull/43/head" }, "local", {}, undefined],
  ["the branch's tip, which the head lags", {}, "tip", { branchTip: "tip" }, undefined],
  ["an earlier commit of the pull request", {}, "old", { recent: { nodes: [{ commit: { oid: "old" } }] } }, undefined],
  ["a commit that git cannot count from", {}, "local", {}, 1],
  ["a commit that only another owner's remote has", { counted: "^refs/remotes/acme/work" }, "local", {}, 1],
  ["a commit that the fork's remote has", { counted: "^refs/remotes/me/work" }, "local", {}, undefined],
])("the unpushed commits of a checkout at %s", async (_, settings, local, head, commits) => {
  const base = gitWith(settings);
  const attempt = async (args) =>
    args[0] !== "rev-list" ? base.attempt(args) : args.includes(settings.counted) ? "0" : undefined;
  const git = { ...base, attempt, commit: async () => local };
  expect((await unpushedWork({ ...SHOP, number: 42 }, git, { ...HEAD, ...head }, []))?.commits).toBe(commits);
});

const IN_ACTIONS = { GITHUB_REF: "refs/pull/7/merge" };
const RECORDED = { "branch.work.remote": "me", "branch.work.merge": "refs/pull/9/head" };

test.each([
  ["the branch's, before the workflow's", {}, {}, IN_ACTIONS, "acme", undefined],
  ["the workflow's, on the event's own branch", {}, {}, { ...IN_ACTIONS, GITHUB_REF_NAME: "work" }, "acme", 7],
  ["the branch's, where the event names none", {}, {}, { GITHUB_REF_NAME: "work" }, "acme", undefined],
  [
    "a typed branch's, even there",
    { branch: "work" },
    {},
    { ...IN_ACTIONS, GITHUB_REF_NAME: "work" },
    "acme",
    undefined,
  ],
  ["a recorded one, where it was fetched from", {}, RECORDED, {}, "me", 9],
])("the pull request that is meant is %s", async (_, reference, settings, env, owner, number) => {
  const system = (await startCli()).system({ env: { GH_REPO: undefined, ...env } }, {});
  const pull = await new Target({ system, git: gitWith(settings), ghConfig: new GhConfig(system) }, reference).pull();
  expect([pull.owner, pull.number]).toEqual([owner, number]);
});

test.each([
  ["refs/heads/work\nrefs/remotes/me/work", ["work"]],
  ["refs/remotes/me/HEAD\nrefs/remotes/me/work", ["work"]],
  ["refs/heads/work\nrefs/heads/other", []],
])("a detached checkout at the tip of %j stands for %j", async (refs, branches) => {
  const { cwd } = await startCli();
  const git = { ...gitWith({}), attempt: async ([command]) => (command === "rev-parse" ? `${cwd}\nhead\n` : refs) };
  expect((await new Checkout(git, []).detachedPull()).heads.map(({ branch }) => branch)).toEqual(branches);
});
