import { expect, test } from "bun:test";
import { samplePull } from "../../scripts/sample/pull";
import { LOG_HOST } from "../../scripts/stand-in/rest";
import { readSteps } from "../../src/checks/log/read";
import { Transport } from "../../src/github/transport";
import { startCli } from "../support/cli";

async function sample() {
  const cli = await startCli();
  return { cli, ...samplePull(cli) };
}

test("checks list pages runs, statuses and annotations", async () => {
  const { cli, pull } = await sample();
  for (let shard = 0; shard < 150; shard++)
    pull.check({ name: `shard ${shard}`, result: shard % 2 ? "SKIPPED" : null });
  pull.check({
    name: "types",
    result: "TIMED_OUT",
    annotations: Array.from({ length: 120 }, (_, index) => ({ path: "a.ts", line: index + 1, message: "Bad." })),
  });
  pull.check({ type: "StatusContext", name: "deploy", result: "ERROR" });
  const all = (await cli.prr("checks list")).json;
  expect([all.length, ...all.slice(0, 4).map(({ state }) => state)]).toEqual([
    154,
    "pass",
    "fail",
    "pending",
    "skipped",
  ]);
  const failed = (await cli.prr("checks list 42 --failed")).json;
  expect(failed.map(({ name, required, annotations }) => [name, required, annotations?.length])).toEqual([
    ["test", true, undefined],
    ["types", undefined, 120],
    ["deploy", undefined, undefined],
  ]);
});

test("checks log finds the failure, and keeps the token and the signature to itself", async () => {
  const { cli, pull } = await sample();
  const { stdout, stderr } = await cli.prr("checks log", { env: { GH_DEBUG: "api" } });
  expect(JSON.parse(stdout)).toMatchObject([
    {
      name: "test",
      excerpts: [{ path: "src/cache.test.ts", line: 9, text: expect.stringContaining("Received: 501") }, {}],
    },
  ]);
  expect(
    cli.github.requests.filter(({ url }) => url.hostname === LOG_HOST).map(({ authorization }) => authorization),
  ).toEqual([undefined]);
  expect(stderr).not.toContain("signature");
  expect((await cli.prr("checks log --check test --full")).json[0].log.split("\n")).toHaveLength(
    pull.checks[1].log.split("\n").length - 1,
  );
  expect((await cli.prr("checks log --check tset")).error.hint).toContain("`test`");
});

test("a check without a log gives what it reported", async () => {
  const { cli, pull } = await sample();
  pull.check({ name: "coverage", result: "FAILURE", app: "other", summary: "Down by 3%." });
  expect((await cli.prr("checks log")).json[1]).toMatchObject({ no_log: expect.any(String), summary: "Down by 3%." });
});

test("a run that a newer one superseded is left out, but not another app's of the same name", async () => {
  const { cli, pull } = await sample();
  const [newer, foreign] = [
    pull.check({ name: "test", result: "SUCCESS" }),
    pull.check({ name: "test", result: "FAILURE", app: "other" }),
  ];
  expect((await cli.prr("checks list")).json.slice(1).map(({ id }) => id)).toEqual([newer.id, foreign.id]);
});

test("jobs of one name in different workflows all count, also when the token may not see which is which", async () => {
  const { cli, pull } = await sample();
  pull.check({ name: "test", result: "SUCCESS", run: 2, workflow: "Nightly" });
  expect([(await cli.prr("checks list 42")).json.length, cli.github.requests.length]).toEqual([3, 1]);
  cli.github.world.denied.add("actions");
  expect((await cli.prr("checks list 42 --failed")).json).toHaveLength(1);
});

test("a required check that never started has no row, but is named", async () => {
  const { cli } = await sample();
  cli.repository.ruleset = { checks: ["test", "e2e"] };
  expect((await cli.prr("checks list")).warnings).toEqual([
    { code: "incomplete", message: "Required, but not started: e2e." },
  ]);
});

test("annotations keep to the budget, and the rest are counted", async () => {
  const { cli, pull } = await sample();
  pull.check({
    name: "scan",
    result: "FAILURE",
    app: "other",
    annotations: Array.from({ length: 300 }, (_, line) => ({ path: "a.ts", line, message: "x".repeat(200) })),
  });
  const { stdout, json } = await cli.prr("checks log");
  expect([stdout.length < 10_000, json[1].annotations.length + json[1].failures_omitted]).toEqual([true, 300]);
});

test("a token that may not read checks breaks only what asks for them", async () => {
  const { cli } = await sample();
  cli.github.world.denied.add("checks");
  expect((await cli.prr("checks list")).error).toMatchObject({
    code: "forbidden",
    hint: expect.stringContaining("checks"),
  });
  expect((await cli.prr("feedback list")).exit).toBe(0);
  const waited = await cli.prr("feedback wait --timeout 10");
  expect([waited.exit, waited.warnings.map(({ code }) => code)]).toEqual([8, ["checks_unreadable"]]);
});

test.each([
  ["is gone", undefined, "expired"],
  ["is empty", "", "empty"],
  ["is a proxy's page", "<!DOCTYPE html>\n<p>Sign in</p>", "web page"],
])("a log that %s is said to be missing", async (_, log, reason) => {
  const { cli, pull } = await sample();
  pull.check({ name: "build", result: "FAILURE", log });
  for (const flags of ["", " --full"]) {
    const [job] = (await cli.prr(`checks log --check build${flags}`)).json;
    expect([job.no_log, job.excerpts]).toEqual([expect.stringContaining(reason), undefined]);
    const ofEmpty = flags ? ["", undefined] : [undefined, 0];
    expect([job.log, job.total_lines]).toEqual(log === "" ? ofEmpty : [undefined, undefined]);
  }
});

test("a log that marks no failure says so", async () => {
  const { cli, pull } = await sample();
  pull.check({ name: "build", result: "FAILURE", log: "compiling\n" });
  const { json } = await cli.prr("checks log");
  expect(json.map((job) => job.no_failure_marked)).toEqual([undefined, true]);
});

test("a download that breaks off starts again, and fails if it never ends", async () => {
  const { cli } = await sample();
  const whole = await cli.prr("checks log");
  cli.github.fail("half-body", ({ url }) => url.hostname === LOG_HOST);
  expect((await cli.prr("checks log")).stdout).toBe(whole.stdout);
  cli.github.fail("half-body", ({ url }) => url.hostname === LOG_HOST, 100);
  expect((await cli.prr("checks log")).error.code).toBe("network_error");
});

test("--full prints a log of any size once, also when its download breaks off", async () => {
  const { cli, pull } = await sample();
  const log = Array.from({ length: 11_000 }, (_, n) => `${n} "é" ${"x".repeat(1000)}`).join("\n");
  pull.check({ name: "build", result: "FAILURE", log });
  cli.github.fail("half-body", ({ url }) => url.hostname === LOG_HOST);
  expect((await cli.prr("checks log --check build --full")).json[0].log === log).toBe(true);
});

test("--full prints the same JSON as it arrives that --jq is given whole", async () => {
  const { cli, pull } = await sample();
  pull.check({ name: "odd", result: "FAILURE", log: '\n\n"a"\\\u202e\n\n' });
  pull.check({ name: "gone", result: "FAILURE", summary: "Lost." });
  pull.check({ type: "StatusContext", name: "deploy", result: "ERROR" });
  expect((await cli.prr("checks log --full")).stdout).toBe((await cli.prr("checks log --full --jq .")).stdout);
});

test("no failure yet is not shown as no failure", async () => {
  const { cli, pull } = await sample();
  pull.check({ name: "test", result: null });
  const { json, warnings } = await cli.prr("checks log");
  expect([json, warnings.map(({ code }) => code)]).toEqual([[], ["incomplete"]]);
});

test("a download may take longer than the time-out, but not be silent for that long", async () => {
  const serve = (pausesMs: number[]) =>
    Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: () =>
        new Response(async function* () {
          for (const pause of pausesMs) {
            yield "line\n";
            await Bun.sleep(pause);
          }
        }),
    });
  const system = { env: { GH_PRR_TIMEOUT: "0.4" }, signal: new AbortController().signal, now: Date.now };
  const transport = new Transport(system, "github.localhost", { value: "unused", source: "test" }, undefined);
  await using steady = serve(Array(25).fill(20));
  await using stalled = serve([1, 5000]);
  const [whole, broken] = await Promise.allSettled(
    [steady, stalled].map(({ url }) => transport.download(url.href, readSteps)),
  );
  void stalled.stop(true);
  expect([whole.value?.totalLines, broken.reason?.error.code]).toEqual([25, "timeout"]);
});
