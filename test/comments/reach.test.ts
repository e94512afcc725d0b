import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { postToChange } from "../../src/comments/lookup";
import { startCli } from "../support/cli";
import { ownPost } from "../support/model";

test.each([
  ["review", "inline", "not_found"],
  ["review", "comment", "not_found"],
  ["inline comment", "review", "not_found"],
  ["inline comment", "reply", "post"],
])("a command for a %s, given the viewer's %s, gives %s", async (wanted, kind, expected) => {
  const finding = postToChange({}, { id: "post", posts: [ownPost({ kind })] }, { kind: wanted, others: false });
  expect(
    await finding.then(
      ({ id }) => id,
      ({ code }) => code,
    ),
  ).toBe(expected);
});

async function start() {
  const cli = await startCli();
  return { cli, pull: cli.repository.pull(CHANGE) };
}

test("neither somebody else's reaction nor another of the viewer's stands for the one that is given", async () => {
  const { cli, pull } = await start();
  const comment = pull.comment({ body: "Hm." });
  pull.world.react(comment, "reviewer", "EYES");
  pull.world.react(comment, "viewer", "HEART");
  expect((await cli.prr(`comments react ${comment.id} --with eyes`)).json.status).toBe("added");
});

test("an edit that keeps its marker does not warn", async () => {
  const { cli, pull } = await start();
  const { id } = pull.comment({ author: "viewer", body: "<!-- prr:summary -->\nOld." });
  const { exit, warnings } = await cli.prr(`comments edit ${id} --body`, ["<!-- prr:summary -->\nNew."]);
  expect([exit, warnings]).toEqual([0, []]);
});

test("a rerun is known by the head of the comment that stands, and not by that of a deleted copy", async () => {
  const { cli, pull } = await start();
  await cli.prr("comments post 42 --body Same.");
  pull.push({ "x.txt": "x\n" });
  pull.comments = [];
  pull.comment({ author: "viewer", body: "Same." });
  await cli.prr("comments post 42 --body Same.");
  expect(pull.comments).toHaveLength(1);
});
