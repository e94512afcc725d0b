import { describe, expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const SUGGESTION = "```suggestion\nten\n```";

describe("a checkout of another repository", () => {
  async function start() {
    const cli = await startCli();
    const text = numbered(20);
    cli.checkOut({}, { "a.txt": text });
    const pull = cli.github.world.repository("acme", "lib").pull({ head: { "a.txt": text } });
    pull.thread({ path: "a.txt", line: 10, body: SUGGESTION });
    return { cli, pull, text, lib: (words, ...rest) => cli.prr(`${words} 42 -R acme/lib`, ...rest) };
  }

  test("is neither edited nor suggested from", async () => {
    const { cli, text, lib } = await start();
    expect((await lib("suggestions apply --all")).error.code).toBe("wrong_checkout");
    expect(readFileSync(`${cli.cwd}/a.txt`, "utf8")).toBe(text);
    cli.write("a.txt", numbered(20, { 3: "three" }));
    expect([(await lib("review suggest")).error.code, cli.github.mutations]).toEqual(["wrong_checkout", []]);
  });

  test("is not taken for the code, by a view or for a linter's lines", async () => {
    const { cli, pull, text, lib } = await start();
    cli.write("a.txt", `top\n${text}`);
    expect((await lib("feedback list")).json.items[0]).not.toHaveProperty("local");
    expect((await lib("review post --input -", { stdin: "a.txt:5:1: unused\n" })).stderr).toBe("");
    expect(pull.threads.map(({ line }) => line)).toEqual([10, 5]);
  });

  test("is told by its submodules, even without a remote", async () => {
    const { cli, lib } = await start();
    cli.git("remote", "remove", "origin");
    cli.write(".gitmodules", '[submodule "lib"]\npath = vendor/lib\nurl = http://github.localhost/acme/lib.git\n');
    expect((await lib("suggestions apply --all")).error.hint).toContain("vendor/lib");
  });

  test("is not a fork's, which has the commits", async () => {
    const { cli } = await start();
    cli.repository.pulls[0].thread({ path: "a.txt", line: 10, body: SUGGESTION });
    cli.git("remote", "set-url", "origin", "http://github.localhost/author/my-shop");
    expect((await cli.prr("suggestions apply 42 --all")).json.results[0].status).toBe("applied");
  });
});

describe.each(["blob:none", "tree:0"])("a clone made with --filter=%s", (filter) => {
  async function start() {
    const cli = await startCli();
    const base = { "a.txt": numbered(20, { 10: "old" }), "AGENTS.md": "Old rule.\n", "logo.bin": "\0a" };
    const first = { "a.txt": numbered(20), "AGENTS.md": "New rule.\n", "logo.bin": "\0b" };
    const pull = cli.checkOut(base, first);
    pull.thread({ path: "a.txt", line: 10, body: SUGGESTION });
    pull.review({ author: cli.github.world.viewer, body: "Seen." });
    pull.push(cli.commit({ ...first, "a.txt": `top\n${numbered(20)}` }));
    cli.git("config", "uploadpack.allowFilter", "true");
    const cwd = `${cli.home}/partial`;
    cli.git("clone", "--quiet", `--filter=${filter}`, `file://${cli.cwd}`, cwd);
    const objects = () => cli.git("-C", cwd, "count-objects", "-v");
    return { cli, pull, cwd, objects };
  }

  test("gets from GitHub what it lacks, and fetches nothing", async () => {
    const { cli, pull, cwd, objects } = await start();
    const before = objects();
    expect((await cli.prr("feedback list 42", { cwd })).json.items[0].local).toEqual({ line: 11 });
    expect((await cli.prr("diff view 42 --since-review", { cwd })).json.files).toMatchObject([{ path: "a.txt" }]);
    const edited = pull.files().map((file) => ({ ...file, patch: undefined, additions: 0, deletions: 0, changes: 0 }));
    const listed = pull.files;
    pull.files = () => edited;
    expect((await cli.prr("diff view 42 --format text", { cwd })).stdout).toContain("New rule.");
    pull.files = listed;
    const plan = JSON.stringify((await cli.prr("audit plan 42", { cwd })).json);
    expect(plan).toContain("Old rule.");
    expect((await cli.prr("suggestions apply 42 --all", { cwd })).json.results[0].status).toBe("applied");
    expect(objects()).toBe(before);
  });

  test("fetches for an audit of local commits, which fails if it cannot", async () => {
    const { cli, pull, cwd } = await start();
    expect((await cli.prr("audit plan --base HEAD~1", { cwd })).exit).toBe(0);
    rmSync(`${cli.cwd}/.git`, { recursive: true });
    expect((await cli.prr(`audit plan --base ${pull.base}`, { cwd })).error.code).toBe("git_failed");
  });
});
