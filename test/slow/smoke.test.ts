import { expect, test } from "bun:test";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";
import { spawn } from "../support/process";

test("the smoke script passes on the stand-in", async () => {
  const cli = await startCli();
  const { pull } = samplePull(cli);
  // Stands in for the script's pauses.
  cli.github.beforeRequest = () => {
    cli.github.world.clockOffset += 5000;
  };
  const { exit, stdout, stderr } = await spawn(cli, [join(ROOT, "scripts/smoke"), pull.url], {
    env: { GH_PRR_PACE: "off" },
  });
  expect([exit, stderr, stdout.includes("All steps passed.")]).toEqual([0, "", true]);
  expect([stdout.match(/^held/gm).length, stdout.includes("NOT SO")]).toEqual([17, false]);
});
