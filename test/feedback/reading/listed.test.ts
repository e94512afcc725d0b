import { expect, test } from "bun:test";
import { CHANGE } from "../../../scripts/sample/files";
import { startCli } from "../../support/cli";

async function listed(...bodies: string[]) {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  for (const body of bodies) pull.comment({ author: "helper[bot]", body });
  return (await cli.prr("feedback list 42")).json.items;
}

test("unsure posts merge only when they are copies, and are not related", async () => {
  const report = "The nightly build of the `checkout` service ran on four runners and took eleven minutes in total.";
  const items = await listed(report, report, `${report} Orders vanish.`);
  expect(items.map(({ duplicates = [], related }) => [duplicates.length, related]).sort()).toEqual([
    [0, undefined],
    [1, undefined],
  ]);
});

test("a place that a heading further up gives leaves the id as it was", async () => {
  const issues = "### Issues\n- It leaks.\n- It hangs.";
  const suffixes = (items) => items.map(({ id }) => id.split(".")[1]).sort();
  const placed = await listed(`## 1. src/a.ts\n${issues}`);
  expect(placed.map(({ path }) => path)).toEqual(["src/a.ts", "src/a.ts"]);
  expect(suffixes(placed)).toEqual(suffixes(await listed(issues)));
});
