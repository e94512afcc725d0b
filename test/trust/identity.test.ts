import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

test("an entry for an app does not trust a person of that name", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  for (const author of ["x[bot]", "x"]) pull.comment({ author, body: `By ${author}` });
  expect((await cli.prr("comments list 42 --trusted x[bot]")).json.map(({ body }) => body)).toEqual(["By x[bot]"]);
});

test("a private member counts as a collaborator", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  cli.github.world.privateMembers.add("member");
  const review = pull.review({ author: "member", state: "CHANGES_REQUESTED", body: "Please split this up." });
  pull.thread({ review, path: "src/a.ts", line: 10, body: "Rename this." });
  pull.comment({ author: "member", body: "Please add a test too." });
  const { exit, output } = await cli.prr("feedback verify 42 --trusted @collaborators");
  expect([exit, output.items.length, output.omitted?.untrusted]).toEqual([3, 3, undefined]);
  expect((await cli.prr("threads list 42 --trusted @collaborators")).json[0].summary).toBe("Rename this.");
});
