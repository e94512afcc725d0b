import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { BOTS } from "../../src/feedback/bots";
import { CODEX, COPILOT, RABBIT, RATE_LIMIT, start } from "./support";

const statuses = ({ results }) => Object.fromEntries(results.map(({ login, status }) => [login, status]));

test("by default it asks those whose review is stale, and other requests stay", async () => {
  const { cli, pull, push } = await start({ requested: ["acme/core"] });
  for (const author of ["maintainer", "current", COPILOT, RABBIT, null])
    pull.review({ author, body: "Please rename this." });
  push();
  pull.review({ author: "current", state: "APPROVED" });
  expect([(await cli.prr("review request 42 --dry-run")).json.targets.length, cli.github.mutations]).toEqual([2, []]);
  expect(statuses((await cli.prr("review request 42")).json)).toEqual({
    "copilot-pull-request-reviewer": "requested",
    maintainer: "requested",
    coderabbitai: "skipped",
  });
  expect(pull.requested).toEqual(["acme/core", "maintainer", COPILOT]);
  expect(statuses((await cli.prr("review request 42 --reviewer @Maintainer")).json)).toEqual({
    maintainer: "already_requested",
  });
  expect(cli.github.mutations).toHaveLength(1);
});

test.each(["github.com", "ghes-3.12"])("people and teams can be named on %s", async (edition) => {
  const { cli, pull, world } = await start({ requested: ["earlier"] });
  cli.github.edition = edition;
  world.teams.set("acme/core", []);
  const { exit } = await cli.prr("review request 42 --reviewer maintainer --reviewer @acme/core");
  expect([exit, pull.requested]).toEqual([0, ["earlier", "maintainer", "acme/core"]]);
});

test("a request that GitHub accepts and ignores is a failure", async () => {
  const { cli, pull, world } = await start();
  pull.review({ author: COPILOT, body: "Please rename this." });
  world.ignoresCopilotRerequest = true;
  const { output, error } = await cli.prr("review request 42 --reviewer Copilot,maintainer");
  expect([Object.values(statuses(output)), error.code]).toEqual([
    ["not_requested", "requested"],
    "review_not_requested",
  ]);
});

test.each([
  ["@me", "author"],
  ["stranger", "collaborators"],
  ["two words", "not a reviewer"],
  [",", "empty"],
])("--reviewer %s is refused with the cause", async (name, cause) => {
  const { cli, pull } = await start();
  expect([(await cli.prr("review request 42 --reviewer", [name])).error.message, pull.requested]).toEqual([
    expect.stringContaining(cause),
    [],
  ]);
});

const GEMINI = "gemini-code-assist[bot]";
const said = (pull) => pull.comments.filter(({ author }) => author === "viewer").map(({ body }) => body);

test("--bots asks each bot that needs it in its own way, once, and no person", async () => {
  const { cli, pull, push, pass } = await start();
  for (const author of ["maintainer", COPILOT, RABBIT, GEMINI, CODEX, "other[bot]"])
    pull.review({ author, body: "Please rename this." });
  pull.review({ author: CODEX, state: "CHANGES_REQUESTED", body: "Please rename it." });
  push();
  pull.review({ author: CODEX, body: "Please rename that." });
  expect([(await cli.prr("review request 42 --bots --dry-run")).json.targets.length, said(pull)]).toEqual([2, []]);
  expect(statuses((await cli.prr("review request 42 --bots")).json)).toEqual({
    "copilot-pull-request-reviewer": "requested",
    "gemini-code-assist": "requested",
  });
  pass(600);
  expect((await cli.prr("review request 42 --bots")).json.results).toEqual([]);
  expect([pull.requested, said(pull)]).toEqual([[COPILOT], ["/gemini review"]]);
});

test("--bots leaves a bot alone until its limit has lifted", async () => {
  const { cli, pull, push, pass } = await start();
  pull.comment({ author: GEMINI, body: RATE_LIMIT });
  push();
  pull.comment({ author: RABBIT, body: RATE_LIMIT });
  await cli.prr("review request 42 --bots");
  expect(said(pull)).toEqual([]);
  pass(800);
  await cli.prr("review request 42 --bots");
  expect(said(pull)).toEqual(["@coderabbitai review", "/gemini review"]);
});

test.each(BOTS.filter(({ askedBy }) => askedBy))(
  "$askedBy counts as a request, and not as feedback",
  async ({ logins, askedBy }) => {
    const { cli, pull, push, status } = await start();
    pull.review({ author: `${logins[0]}[bot]`, state: "APPROVED" });
    push();
    await cli.prr("comments post 42 --body", [askedBy]);
    expect(await status()).toMatchObject({ reviewers: [{ state: "requested" }], feedback: { open: 0 } });
  },
);

test("just after a push it waits for GitHub, and asks nobody about the commit before", async () => {
  const { cli, pull } = await start();
  pull.review({ author: GEMINI, body: "Please rename this." });
  pull.pushUnchecked({ ...CHANGE.head, "new.txt": "Later.\n" }, "head");
  expect([(await cli.prr("review request 42 --bots")).error.code, said(pull)]).toEqual(["timeout", []]);
  let looks = 0;
  cli.github.beforeRequest = () => {
    if (++looks === 2) pull.lag = undefined;
  };
  await cli.prr("review request 42 --bots");
  expect(said(pull)).toEqual(["/gemini review"]);
});
