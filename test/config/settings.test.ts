import { expect, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { conductOf, readUserConfig } from "../../src/config/settings";
import { cacheDirectories, stateDirectories, stateDirectory } from "../../src/config/state";
import { startCli } from "../support/cli";
import { resultOrCode } from "../support/model";

const CONFIG = { people: "leave", signature: " Config. " };

test.each([
  [
    "outranks the config",
    { GH_PRR_PEOPLE: "answer", GH_PRR_SIGNATURE: "Agent." },
    { people: "answer", signature: "Agent." },
  ],
  ["is unset when empty", { GH_PRR_PEOPLE: "", GH_PRR_SIGNATURE: " " }, { people: "leave", signature: "Config." }],
  ["is refused when misspelt", { GH_PRR_PEOPLE: "leav" }, "config_invalid"],
  ["holds no line feed", { GH_PRR_SIGNATURE: "a\nb" }, "config_invalid"],
  ["holds no carriage return", { GH_PRR_SIGNATURE: "a\rb" }, "config_invalid"],
  ["hides nothing", { GH_PRR_SIGNATURE: "a <!-- b" }, "config_invalid"],
  ["may be 200 long", { GH_PRR_SIGNATURE: "x".repeat(200) }, { people: "leave", signature: "x".repeat(200) }],
  ["may not be 201", { GH_PRR_SIGNATURE: "x".repeat(201) }, "config_invalid"],
])("a variable %s", (_, env, expected) => {
  expect(resultOrCode(() => conductOf({ env }, CONFIG))).toEqual(expected);
});

test("a config that is named has to exist", async () => {
  const cli = await startCli();
  const read = (GH_PRR_CONFIG) => resultOrCode(() => readUserConfig(cli.system({ env: { GH_PRR_CONFIG } }, {})));
  expect([read(`${cli.home}/absent.yml`), read(cli.write("mine.yml", "people: leave\n")).people, read("")]).toEqual([
    "config_invalid",
    "leave",
    {},
  ]);
});

/** A system whose own folders cannot be made. */
async function homeless(uid = process.getuid()) {
  const cli = await startCli();
  const file = cli.write("a-file", "");
  const system = { ...cli.system({ env: { XDG_STATE_HOME: file, XDG_CACHE_HOME: file, TMPDIR: cli.home } }, {}), uid };
  return { cli, system, folder: `${cli.home}/gh-prr-${uid}` };
}

test.each([
  [0o700, true],
  [0o770, false],
  [0o707, false],
])("a temporary folder of mode %o is used: %p", async (mode, used) => {
  const { system, folder } = await homeless();
  mkdirSync(folder);
  chmodSync(folder, mode);
  expect(stateDirectory(system, "x")).toEqual(used ? { path: `${folder}/x`, lasting: false } : undefined);
  expect([stateDirectories, cacheDirectories].map((list) => list(system, "x").includes(`${folder}/x`))).toEqual([
    used,
    used,
  ]);
});

test("a temporary folder of another user is not", async () => {
  expect(stateDirectory((await homeless(process.getuid() + 1)).system, "x")).toBeUndefined();
});

test("nor is a link, even where there are no owners", async () => {
  const { cli, system } = await homeless();
  symlinkSync(cli.cwd, `${cli.home}/gh-prr-state`);
  expect(stateDirectory({ ...system, uid: undefined }, "x")).toBeUndefined();
});

test("looking for state makes no folder", async () => {
  const { system, folder } = await homeless();
  expect([stateDirectories(system, "x").length, existsSync(folder)]).toEqual([1, false]);
});
