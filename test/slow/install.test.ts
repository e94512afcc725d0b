import { expect, setDefaultTimeout, test } from "bun:test";
import { appendFileSync, cpSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";
import { spawn } from "../support/process";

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

test.each(["a tarball", "a git URL"])("npm install -g from %s", async (from) => {
  const { cli, source, must } = await start();
  const spec =
    from === "a git URL"
      ? `git+file://${source}`
      : join(source, (await must(["npm", "pack", "--loglevel=error"], source)).stdout.trim());
  await must(["npm", "install", "--global", "--prefix", join(cli.home, "global"), spec]);
  expect((await must([join(cli.home, "global/bin/gh-prr"), "feedback", "list"])).json.items).toHaveLength(5);
});

test("the release binary needs nothing on the PATH", async () => {
  const { cli, must } = await start();
  const platform = `${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}`;
  await must(["env", `RELEASE_DIR=${cli.home}`, join(ROOT, "scripts/release"), platform]);
  const binary = join(cli.home, `gh-prr-${platform}`);
  expect(await Bun.file(join(cli.home, "checksums.txt")).text()).toBe(
    `${Bun.CryptoHasher.hash("sha256", await Bun.file(binary).bytes(), "hex")}  gh-prr-${platform}\n`,
  );
  const alone = (...args: string[]) => spawn(cli, [binary, ...args], { env: { PATH: "/nonexistent" }, cwd: cli.home });
  expect((await alone("feedback", "list", "42", "--jq", ".items | length")).stdout).toBe("5\n");
  // Judging by function needs the grammars that are packed into the binary.
  cli.write("code-review-rules/short.md", "---\nfocus_type: method\n---\nKeep functions short.\n");
  const rules = ["42", "--builtin", "--rules", join(cli.cwd, "code-review-rules")];
  expect((await alone("audit", "plan", ...rules)).json.tasks.map(({ symbol }) => symbol)).toContain("priceOf");
  expect((await alone("audit", "run", ...rules, "--agent", `echo '{"findings":[]}'`)).json.findings).toMatchObject([
    { rule: "no-console" },
  ]);
  expect((await alone("review", "view", "42", "--format", "text")).stdout).toContain("Suggested change");
});
