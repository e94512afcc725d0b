import { expect, test } from "bun:test";
import { chmodSync, existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { Git } from "../../src/git/git";
import { startCli } from "./cli";

const BASE = { "a.txt": "one\n", "gone.txt": "", 'odd/"größe" \\ \n.txt': "値段" };
const HEAD = { "a.txt": "two\r\n", "b/c.txt": "\0" };

async function start() {
  const cli = await startCli();
  cli.checkOut(BASE, HEAD);
  return { cli, git: () => new Git(cli.system({}, { stdout: "", stderr: "" })) };
}

test("a checkout has the commits that `git commit` makes, and nothing to commit", async () => {
  const [quick, plain] = [await startCli(), await startCli()];
  const date = "2024-05-06T07:08:09Z";
  for (const { env } of [quick, plain]) Object.assign(env, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
  const { base, head } = quick.checkOut(BASE, HEAD);
  expect([base, head]).toEqual([plain.commit(BASE), plain.commit(HEAD)]);
  expect(quick.git("status", "--short", "--branch")).toBe("## feature");
});

test.each([
  ["a file's bytes", (cli) => cli.write("a.txt", "owt\r\n")],
  ["a file's mode", (cli) => chmodSync(join(cli.cwd, "a.txt"), 0o755)],
  ["a file's name", (cli) => renameSync(join(cli.cwd, "a.txt"), join(cli.cwd, "z.txt"))],
  ["the index", (cli) => cli.git("rm", "--cached", "a.txt")],
  ["a ref", (cli) => cli.write(".git/HEAD", "ref: refs/heads/main\n")],
])("git's answer is not repeated after a change of %s", async (_, change) => {
  const { cli, git } = await start();
  const status = () => git().attempt(["status", "--porcelain"]);
  expect(await status()).toBe("");
  change(cli);
  expect(await status()).not.toBe("");
});

test("a repeated answer names the sandbox that asks", async () => {
  for (const { cli, git } of [await start(), await start()]) expect(await git().root()).toBe(cli.cwd);
});

test("git runs every time in a checkout whose settings name a program", async () => {
  for (const { cli, git } of [await start(), await start()]) {
    cli.git("config", "diff.external", 'touch "$HOME/ran"; true');
    await git().attempt(["diff", "main", "HEAD"]);
    expect(existsSync(join(cli.home, "ran"))).toBe(true);
  }
});
