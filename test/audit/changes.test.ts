import { expect, test } from "bun:test";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { startCli } from "../support/cli";
import { AFTER, BEFORE, METHOD_RULE, places, rule, startAudit, writeRules } from "./support";

const TODO = { todo: rule("violation_regex: TODO") };
const NO_LOGIN = { env: { GH_TOKEN: undefined, GH_REPO: undefined } };

test("each local form takes its own changes, and needs no GitHub", async () => {
  const { cli, rulesFlag } = await startAudit(
    TODO,
    { "old.txt": "TODO\n" },
    { "old.txt": "TODO\n", "commit.txt": "TODO 1\n" },
  );
  cli.git("checkout", "-q", "main");
  cli.commit({ "later.txt": "moved on\n" });
  cli.git("checkout", "-q", "feature");
  cli.write("staged.txt", "TODO 2\n");
  cli.git("add", "staged.txt");
  cli.write("-untracked file.txt", "TODO 3\n");
  const paths = async (words: string) =>
    (await cli.prr(`audit run ${words}`, rulesFlag, NO_LOGIN)).json.findings.map(({ path }: { path: string }) => path);
  expect(await paths("--base main")).toEqual(["commit.txt"]);
  expect(await paths("--base main~1..feature")).toEqual(["commit.txt"]);
  expect(await paths("--staged")).toEqual(["staged.txt"]);
  expect(await paths("--worktree")).toEqual(["-untracked file.txt", "staged.txt"]);
  expect(await paths("--base main --worktree")).toEqual(["-untracked file.txt", "commit.txt", "staged.txt"]);
  expect(cli.github.requests).toEqual([]);
});

test("a commit in the place of a pull request is the base", async () => {
  const { cli, rulesFlag } = await startAudit(TODO, {}, { "a.txt": "TODO\n" });
  cli.git("tag", "v1", "main");
  for (const word of [cli.git("rev-parse", "--short", "main"), "HEAD~1", "main..feature", "v1"])
    expect(places((await cli.prr("audit run", word, rulesFlag, NO_LOGIN)).json.findings)).toEqual(["todo a.txt:1"]);
  expect((await cli.prr("audit run HEAD~1 --post", rulesFlag)).error.code).toBe("usage");
  expect((await cli.prr("audit run feature", rulesFlag)).json.scope.change).toBe("acme/shop#42");
});

test("a repository with no commit can be audited", async () => {
  const cli = await startCli();
  cli.git("init", "-q");
  cli.write("a.txt", "TODO\n");
  cli.git("add", ".");
  const flag = writeRules(cli, TODO);
  for (const form of ["--staged", "--worktree"])
    expect(places((await cli.prr("audit run", form, flag)).json.findings)).toEqual(["todo a.txt:1"]);
  expect((await cli.prr("audit run --base main", flag)).error.code).toBe("git_failed");
});

test("one commit can be audited, even the first, but not the oldest of a shallow clone", async () => {
  const { cli, rulesFlag } = await startAudit(TODO, { "a.txt": "TODO 1\n" }, { "a.txt": "TODO 1\nTODO 2\n" });
  expect(places((await cli.prr("audit run HEAD^!", rulesFlag)).json.findings)).toEqual(["todo a.txt:2"]);
  expect((await cli.prr("audit plan main^!")).json.tasks[0].prompt).toMatch(/Commit: Change.*1: \+TODO 1/s);
  cli.write(".git/shallow", `${cli.git("rev-parse", "HEAD")}\n`);
  expect((await cli.prr("audit plan HEAD^!")).error.code).toBe("git_failed");
});

test("what git leaves out of a diff does not pass for reviewed", async () => {
  const { cli } = await startAudit();
  const [commit, blob] = cli.git("rev-parse", "HEAD", "HEAD:cart.js").split("\n");
  cli.write(".gitmodules", '[submodule "lib"]\npath = lib\nignore = all\n');
  cli.git("update-index", "--add", "--cacheinfo", `160000,${commit},lib`);
  expect((await cli.prr("audit plan --staged")).json.tasks[0].paths).toEqual(["lib"]);
  const stdin = Buffer.from([2, 3].map((stage) => `100644 ${blob} ${stage}\tboth.js\n`).join(""));
  Bun.spawnSync(["git", "update-index", "--index-info"], { cwd: cli.cwd, env: cli.env, stdin });
  expect((await cli.prr("audit plan --staged")).error.message).toContain("both.js has conflicts");
});

test("a change that no rule saw is not called clean", async () => {
  const cli = await startCli();
  const stdin = "diff --git a/run.sh b/run.sh\nold mode 100644\nnew mode 100755\n";
  const { stdout, stderr } = await cli.prr("audit run --diff - --format text", { stdin });
  expect([stdout, stderr]).toEqual(
    ["Nothing was reviewed", "Every changed file is skipped"].map((text) => expect.stringContaining(text)),
  );
  expect(stdout).not.toContain("No findings");
});

test("a patch cannot bring an ignored file into a prompt", async () => {
  const { cli } = await startAudit();
  cli.write(".gitignore", "local.py\n");
  cli.write("local.py", 'def key():\n    value = "SECRET"\n    return value\n');
  const stdin = "--- a/local.py\n+++ b/local.py\n@@ -3 +2,0 @@\n-    check()\n";
  const [{ prompt }] = (await cli.prr("audit plan --diff -", { stdin })).json.tasks;
  expect([prompt.includes("check()"), prompt.includes("SECRET")]).toEqual([true, false]);
});

test("an empty diff says so", async () => {
  const { cli } = await startAudit();
  const { json, warnings } = await cli.prr("audit run --staged");
  expect(json).toMatchObject({ summary: { tasks: 0, evaluated: 0 }, findings: [] });
  expect(warnings[0].message).toContain("Nothing to review");
  expect((await cli.prr("audit plan --diff - --format text")).stdout).toContain("no changes to review");
});

test("a patch needs no checkout, however git wrote it", async () => {
  const { cli, rulesFlag } = await startAudit(TODO, { "a.txt": "one\n" }, { "a.txt": "one\nTODO\n" });
  const patches = [
    cli.git("diff", "main"),
    cli.git("diff", "--color", "main"),
    cli.git("format-patch", "--stdout", "main"),
  ];
  for (const patch of patches) {
    const { json } = await cli.prr("audit run --diff -", rulesFlag, {
      ...NO_LOGIN,
      cwd: cli.home,
      stdin: `${patch}\n`,
    });
    expect(places(json.findings)).toEqual(["todo a.txt:2"]);
  }
  const [patch = ""] = patches;
  for (const stdin of [`${patch}\n`.replaceAll("\n", "\r"), `${patch}\n   \n`])
    expect((await cli.prr("audit run --diff -", rulesFlag, { stdin })).json.findings).toHaveLength(1);
  for (const stdin of ["not a patch\n", patch.replace("+TODO", "").trimEnd(), `${patch}\n${patch}\n`])
    expect((await cli.prr("audit run --diff -", rulesFlag, { stdin })).error.code).toBe("invalid_input");
});

test("wrong usage is refused, and a revision is never a flag", async () => {
  const { cli } = await startAudit();
  for (const words of ["42 --staged", "--staged --worktree", "--diff - --base main", "--staged --post", "--shard 0/2"])
    expect((await cli.prr(`audit run ${words}`)).error.code).toBe("usage");
  expect((await cli.prr("audit plan --base=--output=x")).error.message).toContain('no commit "--output=x"');
});

test("files that nobody wrote by hand are skipped and listed", async () => {
  const attributes = { ".gitattributes": "*.out linguist-generated\nvendor/ours/** -linguist-vendored\n" };
  const head = {
    ...attributes,
    "a.out": "TODO 1\n",
    "api.go": "// Code generated by protoc. DO NOT EDIT.\n// TODO\n",
    "logo.png": "\0TODO",
    "package-lock.json": "TODO 2\n",
    "vendor/lib.js": "TODO 3\n",
    "vendor/ours/a.js": "TODO 4\n",
  };
  const { cli, on, rulesFlag } = await startAudit(TODO, { ...attributes, "gone.txt": "x\n" }, head);
  for (const args of [on, ["42", ...rulesFlag]]) {
    const { findings, scope } = (await cli.prr("audit run", args)).json;
    expect(places(findings)).toEqual(["todo vendor/ours/a.js:1"]);
    expect(scope.skipped_files.map(Object.values).join(" ")).toBe(
      "a.out,generated api.go,generated gone.txt,deleted logo.png,binary package-lock.json,lock vendor/lib.js,vendored",
    );
  }
});

test("content decides what is binary, whatever the attributes or the encoding", async () => {
  const base = { ".gitattributes": "*.ts -diff\n*.png diff\n", "a.ts": "one\n", "old.ts": BEFORE };
  const { cli, rulesFlag } = await startAudit(TODO, base, { ...base, "other.txt": "x\n" });
  cli.write("a.ts", "one\nTODO\n");
  cli.git("mv", "old.ts", "new.ts");
  cli.write("new.ts", `${BEFORE}TODO\n`);
  cli.write("latin.py", Buffer.from("# caf\xe9\nTODO\n", "latin1"));
  for (const name of ["logo.png", "video.ts"]) cli.write(name, "\0TODO\n");
  const check = async (form: string) => {
    const { findings, scope } = (await cli.prr(`audit run ${form}`, rulesFlag)).json;
    expect(places(findings)).toEqual(["todo a.ts:2", "todo latin.py:2", "todo new.ts:10"]);
    expect(scope.skipped_files.map(Object.values).join(" ")).toBe("logo.png,binary video.ts,binary");
  };
  await check("--worktree");
  cli.git("add", ".");
  await check("--staged");
  cli.git("commit", "-qm", "More");
  await check("--base main");
});

test("no link brings a file from outside into a prompt", async () => {
  const { cli } = await startAudit();
  const secret = cli.write("../secret", "the private key\n");
  for (const name of ["CLAUDE.md", "link.js"]) symlinkSync(secret, join(cli.cwd, name));
  cli.write("new.js", "run();\n");
  const untracked = await cli.prr("audit plan --worktree");
  expect(untracked.json.scope.skipped_files).toContainEqual({ path: "link.js", reason: "unreadable" });
  cli.git("add", ".");
  for (const { stdout } of [untracked, await cli.prr("audit plan --worktree"), await cli.prr("audit plan --staged")]) {
    expect(stdout).toContain("run();");
    expect(stdout).not.toContain("private key");
  }
});

test("a pull request has the same tasks with or without its commits", async () => {
  const guide = { "AGENTS.md": "Prices are cents." };
  const rules = { r: METHOD_RULE };
  const { cli, on, rulesFlag } = await startAudit(rules, { ...guide, "a.js": BEFORE }, { ...guide, "a.js": AFTER });
  const { tasks } = (await cli.prr("audit plan --builtin", on)).json;
  expect(Object.keys(tasks[0])).toEqual(["id", "rule", "path", "start_line", "line", "symbol", "prompt"]);
  const ofPull = (await cli.prr("audit plan --builtin", rulesFlag)).json.tasks;
  expect(ofPull.map(({ id }) => id)).toEqual(tasks.map(({ id }) => id));
  rmSync(join(cli.cwd, ".git"), { recursive: true });
  expect((await cli.prr("audit plan 42 --builtin", rulesFlag)).json.tasks).toEqual(ofPull);
});

test("a patch that GitHub withholds makes the review incomplete", async () => {
  const cli = await startCli();
  cli.repository.pull({ fixedFiles: [{ filename: "big.js", status: "modified", changes: 90_000 }] as never });
  const { exit, output } = await cli.prr("audit run 42");
  expect([exit, output.unreviewed[0].path]).toEqual([1, "big.js"]);
});
