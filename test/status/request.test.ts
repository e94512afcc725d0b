import { expect, test } from "bun:test";
import { COPILOT, RABBIT, start } from "./support";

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
