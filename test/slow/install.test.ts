import { expect, setDefaultTimeout, test } from "bun:test";
import { appendFileSync, cpSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { dependencies } from "../../package.json";
import { ROOT } from "../../scripts/lib/root";
import { thisPlatform } from "../../scripts/lib/runtimes";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";
import { spawn } from "../support/process";
import { NO_SANDBOX, readOnlyBut } from "./bubblewrap";

// These fetch packages, and each copies a large binary.
setDefaultTimeout(600_000);

/** The sample pull request, and a git repository that holds this working tree as a user would clone it. */
async function start() {
  const cli = await startCli();
  samplePull(cli);
  const source = join(cli.home, "source");
  const files = Bun.spawnSync(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT })
    .stdout.toString()
    .split("\0");
  for (const file of files.filter((each) => each && existsSync(join(ROOT, each)))) {
    mkdirSync(dirname(join(source, file)), { recursive: true });
    cpSync(join(ROOT, file), join(source, file));
  }
  const commit = () =>
    ["init --quiet", "add --all", "commit --quiet --message Source"].map((args) =>
      cli.git("-C", source, ...args.split(" ")),
    );
  commit();
  // npm keeps the real user's settings and cache; gh and the product stay pointed at the stand-in.
  const env = {
    ...process.env,
    ...cli.env,
    HOME: process.env.HOME,
    XDG_DATA_HOME: cli.home,
    XDG_STATE_HOME: cli.home,
    XDG_CONFIG_HOME: cli.home,
    npm_config_prefer_offline: "true",
  };
  const must = async (argv: string[], cwd = cli.cwd) => {
    const outcome = await spawn(cli, argv, { env, cwd });
    if (outcome.exit !== 0) throw new Error(`${argv.join(" ")}: ${outcome.stderr}`);
    return outcome;
  };
  return { cli, source, commit, must };
}

test.skipIf(!Bun.which("gh"))(
  "gh extension install, on a fresh clone, builds on first use and after an upgrade",
  async () => {
    const { cli, source, commit, must } = await start();
    const clone = join(cli.home, "gh-prr");
    cli.git("clone", "--quiet", `file://${source}`, clone);
    await must(["gh", "extension", "install", "."], clone);
    cli.write("bunfig.toml", 'preload = ["./absent.js"]\n');
    const list = async () => {
      const { json, stderr } = await must(["gh", "prr", "threads", "list", "--unresolved"]);
      return [json.length, stderr.includes("compiling")];
    };
    expect([...(await Promise.all([list(), list()])), await list()]).toEqual([
      [3, true],
      [3, true],
      [3, false],
    ]);
    await Bun.sleep(1100);
    appendFileSync(join(source, "src/threads/list.ts"), "// A change.\n");
    commit();
    cli.git("-C", clone, "pull", "--quiet");
    expect([await list(), await list(), cli.git("-C", clone, "status", "--porcelain")]).toEqual([
      [3, true],
      [3, false],
      "",
    ]);
  },
);

async function installWithNpm(from: string, ...flags: string[]) {
  const { cli, source, must } = await start();
  const spec =
    from === "a git URL"
      ? `git+file://${source}`
      : join(source, (await must(["npm", "pack", "--loglevel=error"], source)).stdout.trim());
  await must(["npm", "install", "--global", "--prefix", join(cli.home, "global"), ...flags, spec]);
  const env = { PATH: `${cli.home}/global/bin:${process.env.PATH}` };
  const sandbox = NO_SANDBOX ? ["env"] : readOnlyBut(cli.cwd);
  const prr = (line: string, more = {}) =>
    spawn(cli, [...sandbox, "gh-prr", ...line.split(" ")], { env: { ...env, ...more } });
  return { cli, prr };
}

test.each(["a tarball", "a git URL"])(
  "npm install -g from %s builds, so the first run writes nothing",
  async (from) => {
    const { json, stderr } = await (await installWithNpm(from)).prr("review status");
    expect([json.blockers[0].hint, stderr]).toEqual([expect.stringMatching(/^gh-prr /), ""]);
  },
);

test.skipIf(NO_SANDBOX)(
  "without npm's scripts, the first run in a sandbox asks for a folder, and builds there",
  async () => {
    const { cli, prr } = await installWithNpm("a tarball", "--ignore-scripts");
    expect(await prr("feedback list")).toMatchObject({
      exit: 1,
      stderr: expect.stringMatching(/^[^\n]*TMPDIR[^\n]*\n$/),
    });
    const env = { TMPDIR: join(cli.cwd, ".git") };
    const [first, second] = [await prr("feedback list", env), await prr("feedback list", env)];
    expect([first.json.items.length, second.json.items.length, second.stderr]).toEqual([5, 5, ""]);
  },
);

test("the release binary passes its trial and the binary's tests, and needs nothing on the PATH", async () => {
  const { cli, must } = await start();
  const [platform, name] = [thisPlatform(), `gh-prr-${thisPlatform()}`];
  const { stdout } = await must(["env", `RELEASE_DIR=${cli.home}`, join(ROOT, "scripts/release"), platform]);
  const binary = join(cli.home, name);
  if (platform === "linux-amd64")
    expect([stdout, Bun.file(binary).size <= 100e6]).toEqual([expect.stringContaining("ahead of time"), true]);
  expect(await Bun.file(join(cli.home, "checksums.txt")).text()).toBe(
    `${Bun.CryptoHasher.hash("sha256", await Bun.file(binary).bytes(), "hex")}  ${name}\n`,
  );
  const notices = await Bun.file(join(cli.home, "THIRD-PARTY-NOTICES.txt")).text();
  for (const bundled of Object.keys(dependencies)) expect(notices.toLowerCase()).toContain(`\n${bundled} `);
  const env = { PATH: "/nonexistent" };
  expect((await spawn(cli, [binary, "feedback", "list", "42"], { env, cwd: cli.home })).json.items).toHaveLength(5);
  const tests = [process.execPath, "test", "--timeout", "300000", "test/binary"];
  await must(["env", "-i", `PATH=${process.env.PATH}`, `GH_PRR_BINARY=${binary}`, ...tests], ROOT);
});
