import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { VerdictCache } from "../../src/audit/judge/cache";
import { stateDirectory } from "../../src/config/state";
import { startCli } from "../support/cli";
import { keptWarnings } from "../support/model";

const TURN = { task: { rule: {} }, essence: "code", lines: [10, 11, 30] };
const FINDINGS = [{ score: 8, comment: "Wrong.", start_line: 11, line: 31 }];

async function start(reply = {}) {
  const cli = await startCli();
  const system = cli.system({}, {});
  const cacheOf = (agent) => new VerdictCache(system, keptWarnings(), agent);
  cacheOf("agent").set(TURN, { findings: FINDINGS, ...reply });
  const { path } = stateDirectory(system, "verdicts", "cache");
  const file = `${path}/${readdirSync(path, { recursive: true }).find((name) => name.endsWith(".json"))}`;
  return { cli, cacheOf, cache: cacheOf("agent"), file };
}

test("a verdict is one agent's, and each of its lines moves with the nearest that was judged", async () => {
  const { cache, cacheOf } = await start();
  expect(cacheOf("other").get(TURN)).toBeUndefined();
  expect(cache.get({ ...TURN, lines: [12, 13, 40] }).findings).toMatchObject([{ start_line: 13, line: 41 }]);
});

test("a request for code holds only while the lines stand where they did", async () => {
  const { cache } = await start({ need: [{ path: "a.js", line: 3 }] });
  expect([cache.get(TURN).need.length, cache.get({ ...TURN, lines: [11, 12, 31] })]).toEqual([1, undefined]);
});

test.each([[{ version: 2 }], [{ findings: [{ score: 11 }] }], [{ need: [{}] }]])(
  "an entry with %j is a miss",
  async (change) => {
    const { cache, file } = await start();
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), ...change }));
    expect(cache.get(TURN)).toBeUndefined();
  },
);

test("pruning spares what was used lately, and files that are not its own", async () => {
  const { cli, cache, file } = await start();
  const other = `${file}.txt`;
  writeFileSync(other, "Mine.");
  utimesSync(other, 0, 0);
  cli.github.world.clockOffset += 40 * 86_400_000;
  cache.get(TURN);
  cache.prune();
  expect([cache.get(TURN).findings.length, readFileSync(other, "utf8")]).toEqual([1, "Mine."]);
});

test("over its size, the cache gives up the least recently used first", async () => {
  const { cache, file } = await start();
  const large = `${file}.tmp`;
  writeFileSync(large, "");
  truncateSync(large, 50 * 1024 * 1024);
  utimesSync(large, new Date(), new Date(Date.now() - 60_000));
  cache.prune();
  expect([file, large].map(existsSync)).toEqual([true, false]);
});
