// The fixtures were written by version 0.1.0, for the change and the rules in change.json.

import { expect, test } from "bun:test";
import { join } from "node:path";
import { startCli } from "../support/cli";
import change from "./cbd35e8/audit/change.json";

const FIXTURES = join(import.meta.dir, "cbd35e8/audit");

async function start(kind: string) {
  const cli = await startCli();
  cli.checkOut(change.base, change.head);
  for (const [name, text] of Object.entries(change.rules)) cli.write(`../rules/${name}`, text);
  const rules = kind === "own" ? ["--rules", "../rules"] : [];
  const report = (results: string) =>
    cli.prr("audit report --base main --results", [join(FIXTURES, kind, results)], rules);
  return { cli, report };
}

test.each(["builtin", "own"])("stored results of %s rules give the report that they gave then", async (kind) => {
  const { report } = await start(kind);
  const { version: _, plan: __, summary, ...rest } = await Bun.file(join(FIXTURES, kind, "report.json")).json();
  for (const results of ["report.json", "shards", "output"])
    expect((await report(results)).json).toEqual({ summary: expect.objectContaining(summary), ...rest });
  expect((await report("shards/1.json")).error.code).toBe("tasks_failed");
});

test("they never pass for a review of other code", async () => {
  const { cli, report } = await start("builtin");
  cli.commit({ ...change.head, "src/tax.c": change.head["src/tax.c"].replace("net * rate()", "net + rate()") });
  expect((await report("report.json")).error.message).toContain("another change");
  expect((await report("output")).error.code).toBe("tasks_failed");
});
