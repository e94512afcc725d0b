import { expect, test } from "bun:test";
import { CHANGE } from "../../../scripts/sample/files";
import { startCli } from "../../support/cli";

test.each([
  ["github.com", ["high", "medium", "low"]],
  ["ghes-3.12", ["high", "low", undefined]],
])("Copilot's threads are rated by GitHub's field where the host has it: %s", async (edition, severities) => {
  const cli = await startCli();
  cli.github.edition = edition;
  const pull = cli.repository.pull(CHANGE);
  const said = [
    ["HIGH", "[nitpick] The name hides a second lock."],
    ["MEDIUM", "Parsing happens twice."],
    ["LOW", "This comment about retries is blocking."],
  ];
  for (const [at, [copilotSeverity, body]] of said.entries())
    pull.thread({
      path: "src/a.ts",
      line: 10 + at,
      author: "copilot-pull-request-reviewer[bot]",
      copilotSeverity,
      body,
    });
  const { items } = (await cli.prr("feedback list 42")).json;
  if (edition === "github.com") expect(items.map(({ title }) => title).at(0)).toContain("second lock");
  expect(items.map(({ severity }) => severity).toSorted()).toEqual(severities.toSorted());
});
