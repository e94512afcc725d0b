import { describe, expect, test } from "bun:test";
import { chmodSync, copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { samplePull } from "../../scripts/sample/pull";
import { defineAll } from "../../src/cli/definition";
import { NOUNS } from "../../src/commands";
import { startCli } from "../support/cli";
import { LAUNCHER, spawn } from "../support/process";
import { NO_SANDBOX, readOnlyBut } from "./bubblewrap";

async function start() {
  const cli = await startCli();
  const sample = samplePull(cli);
  const prr = (line: string, options = {}) =>
    spawn(cli, [...readOnlyBut(cli.cwd), LAUNCHER, ...line.split(" ")], options);
  return { cli, prr, ...sample };
}

describe.skipIf(NO_SANDBOX)("with everything read-only but the checkout", () => {
  test("every command works, or says what it needs", async () => {
    const { cli, prr, pull, limit, free, expiry } = await start();
    const own = pull.comment({ author: "viewer", body: "Mine." });
    const buried = (await prr("feedback list")).json.items.find(({ id }) => id.includes(".")).id;
    cli.write(".git/review.yml", "comments: [{path: src/cache.ts, line: 2, body: Posted.}]");
    cli.write(".git/plan.yml", `- {id: ${free.id}, action: wontfix, body: On purpose.}`);
    cli.write(".git/rules/r.md", "---\nfocus_type: method\n---\nFind bugs.\n");
    cli.write(".git/judge", `#!/bin/sh\necho '{"findings":[]}'\n`, 0o755);
    const rules = "--rules .git/rules";
    const draft = () => pull.threads.at(-1).comments[0].id;
    /** In order. A pattern is what the error must ask for; a number is the exit status. */
    const lines: [line: string | (() => string), outcome?: RegExp | number, env?: object][] = [
      ["doctor"],
      ["schema feedback list"],
      ["completion bash"],
      ["diff view"],
      ["checks list"],
      ["checks log"],
      ["review status"],
      ["review inbox"],
      ["review view"],
      ["review browse", /feedback list/],
      ["review request --reviewer maintainer"],
      ["threads list"],
      [`threads view ${limit.id}`],
      [`threads resolve ${limit.id}`],
      [`threads unresolve ${limit.id}`],
      ["comments list"],
      ["comments post --body Hello."],
      [`comments reply ${expiry.id} --body Daily.`],
      [`comments react ${own.id} --with +1`],
      [`comments edit ${own.id} --body Changed.`],
      [`comments delete ${own.id}`],
      ["feedback list"],
      [`feedback view ${limit.id}`],
      ["feedback plan"],
      ["feedback respond --input .git/plan.yml"],
      [`feedback dismiss ${buried}`, /XDG_STATE_HOME/],
      ["feedback verify", 3],
      ["feedback wait --timeout 1s", 8],
      ["feedback summary --post"],
      ["review post --input .git/review.yml"],
      ["review draft --output .git/draft.txt"],
      ["review draft --yes", /XDG_STATE_HOME or TMPDIR/],
      [`review draft --output ${cli.home}/draft.txt`, /allow writing to/],
      ["review start"],
      ["review add-comment --path src/cache.ts --line 3 --body Drafted."],
      [() => `review edit-comment --comment-id ${draft()} --body Edited.`],
      ["review preview"],
      [() => `review delete-comment --comment-id ${draft()}`],
      ["review start"],
      ["review discard --yes"],
      ["review submit --comment --body Summary."],
      [() => `review edit --review-id ${pull.reviews.at(-1).id} --body Better.`],
      ["suggestions list"],
      [`suggestions apply ${limit.id}`],
      ["review suggest"],
      [`rules list ${rules}`],
      [`rules check ${rules}`],
      [`audit plan 42 ${rules}`],
      [`audit run 42 ${rules} --agent .git/judge`, /TMPDIR/],
      [`audit run 42 ${rules} --agent .git/judge --output .git/audit`, 0, { TMPDIR: join(cli.cwd, ".git") }],
      [`audit report 42 ${rules} --results .git/audit/results.json`],
      ["skills install --project"],
      ["skills install", /allow writing to/],
    ];
    const [ran, wrong] = [[], []];
    for (const [given, outcome = 0, env] of lines) {
      const line = typeof given === "string" ? given : given();
      const { exit, stderr } = await prr(line, { env });
      ran.push(`${line} `);
      if (outcome instanceof RegExp ? exit !== 1 || !outcome.test(stderr) : exit !== outcome)
        wrong.push(`${line}: exit ${exit}: ${stderr}`);
    }
    const untried = (await defineAll(NOUNS)).filter(({ name }) => !ran.some((line) => line.startsWith(`${name} `)));
    expect([wrong, untried.map(({ name }) => name)]).toEqual([[], []]);
    expect(readFileSync(join(cli.cwd, "src/cache.ts"), "utf8")).toContain(">= LIMIT");
  });

  test("doctor shows what is lacking, a rerun posts nothing, and piped text comes back", async () => {
    const { prr, expiry } = await start();
    const { checks } = (await prr("doctor")).json;
    expect(checks.filter(({ status }) => status !== "ok").map(({ name, hint }) => [name, hint])).toEqual([
      ["state", expect.stringContaining("XDG_STATE_HOME")],
      ["cache", expect.stringContaining("XDG_CACHE_HOME")],
      ["temporary folder", expect.stringContaining("TMPDIR")],
    ]);
    for (const _ of [1, 2]) await prr(`comments reply ${expiry.id} --body Daily.`);
    expect(expiry.comments).toHaveLength(2);
    expect((await prr("comments post 99 -F -", { stdin: "Kept." })).error.unsent_text).toBe("Kept.");
  });
});

// Only root can become a user whom the system does not know.
test.skipIf(process.getuid() !== 0 || !Bun.which("setpriv")).each([
  ["no home", () => undefined],
  ["a home that is closed", (cli) => join(cli.home, "closed")],
])("an unknown user with %s can read and write", async (_, homeIn) => {
  const { cli, pull } = await start();
  const binary = join(cli.home, "gh-prr");
  copyFileSync(process.env.GH_PRR_BINARY ?? join(ROOT, "dist/gh-prr"), binary);
  chmodSync(cli.home, 0o755);
  mkdirSync(join(cli.home, "closed"), 0o700);
  const HTTP_PROXY = `127.0.0.1:${await cli.github.listen()}`;
  const env = { HOME: homeIn(cli), GH_CONFIG_DIR: undefined, TMPDIR: cli.home, HTTP_PROXY };
  const prr = (line: string) =>
    spawn(cli, ["setpriv", "--reuid=54321", "--regid=54321", "--clear-groups", binary, ...line.split(" ")], { env });
  expect((await prr("feedback list 42")).json.items).toHaveLength(5);
  expect((await prr("diff view 42")).exit).toBe(0);
  expect([(await prr("comments post 42 --body Hello.")).exit, pull.comments.at(-1).body]).toEqual([0, "Hello."]);
  expect((await prr("doctor 42")).json.checks).toContainEqual(expect.objectContaining({ name: "git", status: "warn" }));
  expect((await prr("skills install")).error.code).toMatch(/^file_un/);
});
