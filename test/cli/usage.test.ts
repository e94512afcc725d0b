import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { samplePull } from "../../scripts/sample/pull";
import { defineAll } from "../../src/cli/definition";
import { NOUNS } from "../../src/commands";
import { startCli } from "../support/cli";
import { LAUNCHER, spawn } from "../support/process";
import { schemaErrors } from "../support/schemas";

test("the root, every noun and every command has help with examples, and needs no token", async () => {
  const cli = await startCli();
  for (const words of ["", ...Object.keys(NOUNS), ...(await defineAll(NOUNS)).map(({ name }) => name)]) {
    const { exit, stdout } = await cli.prr(`${words} --help`.trim(), { env: { GH_TOKEN: undefined } });
    expect([words, exit, stdout]).toEqual([words, 0, expect.stringMatching(/USAGE[\s\S]+EXAMPLES\n {2}# .+\n {2}\$ /)]);
  }
  expect((await cli.prr("help threads list")).stdout).toContain("--awaiting");
});

test.each([
  ["thread list", "`gh prr threads list`"],
  ["threads lsit", "`gh prr threads list`"],
  ["threads reply", "`gh prr comments reply`"],
  ["resolve", "`gh prr threads resolve`"],
  ["diff 42", "`gh prr diff view`"],
  ["view 42", "`gh prr review status`"],
  ["pr comment 42", "`gh prr comments post`"],
  ["review approve", "`gh prr review submit --approve`"],
  ["threads ls", "`gh prr threads list`"],
  ["merge", "`gh pr merge`"],
  ["checks list --watch", "feedback wait --checks"],
  ["comments post -m hello", "--body"],
  ["review post --input x --approve", "--event APPROVE"],
  ["review --approve --comment", "cannot be used together"],
  ["threads list 42 --json pth", "`path`"],
  ["constructor", "feedback, suggestions"],
  ["threads list --unresolve", "`--unresolved`"],
  ["threads list -unresolved", "`--unresolved`"],
  ["review submit --event aprove", "`APPROVE`"],
  ["review view --states aproved", "`APPROVED`"],
  ["review view --tail x", "--tail"],
  ["review view --tail -1", "--tail"],
  ["comments reply --thread-id --body x", "--thread-id needs a value"],
  ["comments reply --body x", "--thread-id is required"],
  ["comments post 42 --body a --body b", "given twice"],
  ["comments post 42 --body two words", 'argument "words"'],
  ["threads list --json --format text", "cannot be used together"],
  ["feedback wait --timeout soon", "not a duration"],
])("`%s` is a usage error that mentions %s", async (command, mention) => {
  const { exit, stdout, error } = await (await startCli()).prr(command);
  expect([exit, stdout, error.code, `${error.message} ${error.hint}`]).toEqual([
    1,
    "",
    "usage",
    expect.stringContaining(mention),
  ]);
});

test("the format follows the flag, then GH_PRR_FORMAT, then the terminal", async () => {
  const cli = await startCli();
  samplePull(cli);
  const start = async (flags, options) =>
    (await cli.prr(`-R acme/shop threads list --unresolved=true ${flags}`.trim(), options)).stdout.slice(0, 3);
  const env = { GH_PRR_FORMAT: "Markdown", NO_COLOR: "1" };
  expect([
    await start("", {}),
    await start("", { env }),
    await start("--json", { env, terminal: 200 }),
    await start("--format text", { env }),
  ]).toEqual(['[{"', "| T", '[{"', "THR"]);
  expect(await start("--jq length", { terminal: 200 })).toBe("3\n");
  expect((await cli.prr("threads list 999", { terminal: 80, env })).stderr).toStartWith("✗ Could not resolve");
});

test("schema describes output and input", async () => {
  const cli = await startCli();
  const { output, input } = (await cli.prr("schema review post")).json;
  expect([
    schemaErrors(input, { comments: [{ path: "a", line: 1, body: "b" }] }),
    schemaErrors(output, { comments: [] }),
  ]).toEqual([undefined, undefined]);
  expect(schemaErrors(input, { comments: [{ path: "a", lin: 1 }] })).toContain("additional");
  expect((await cli.prr("schema threads lst")).error.hint).toContain("threads list");
});

test("doctor reports each part, and fails with the first fault", async () => {
  const cli = await startCli();
  samplePull(cli);
  const states = ({ checks }) => checks.map(({ name, status }) => `${name}: ${status}`);
  const healthy = await cli.prr("doctor");
  expect(states(healthy.json)).toEqual(
    ["host", "token", "repository", "rights", "pull request", "config", "rate limit"].map((name) => `${name}: ok`),
  );
  expect([healthy.stdout.includes("GH_TOKEN"), healthy.stdout.includes(cli.env.GH_TOKEN)]).toEqual([true, false]);
  const stale = await cli.prr("doctor", { env: { GH_TOKEN: "stale" } });
  expect([stale.exit, states(stale.output)]).toEqual([4, ["host: ok", "token: fail", "config: ok"]]);
  cli.repository.files[".github/prr.yml"] = "trusted: [";
  expect(states((await cli.prr("doctor")).output)).toContain("config: fail");
});

test("skills install never overwrites the user's edits unasked", async () => {
  const cli = await startCli();
  const install = async (flags = "") =>
    (await cli.prr(`skills install --dir skills ${flags}`.trim())).output.skills.map(({ status }) => status);
  expect([await install("--dry-run"), await install()]).toEqual([
    Array(4).fill("installed"),
    Array(4).fill("installed"),
  ]);
  const path = cli.write("skills/fix-pr/SKILL.md", "Mine.");
  expect([await install(), readFileSync(path, "utf8")]).toEqual([
    ["unchanged", "unchanged", "kept", "unchanged"],
    "Mine.",
  ]);
  expect([(await install("--force"))[2], readFileSync(path, "utf8")]).toEqual([
    "updated",
    expect.stringContaining("name: fix-pr"),
  ]);
});

describe("completion", () => {
  const DRIVERS = {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: shell code
    bash: 'eval "$("$0" completion bash)"; COMP_WORDS=($1); [[ $1 == *" " ]] && COMP_WORDS+=(""); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _gh_prr; printf "%s\\n" "${COMPREPLY[@]}"',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: shell code
    zsh: 'compdef() {}; compadd() { shift; print -l -- ${(M)@:#$words[-1]*} }; eval "$("$0" completion zsh)"; words=("${(@s: :)1}"); CURRENT=$#words; _gh_prr',
    fish: "$argv[1] completion fish | source; complete -C $argv[2] | cut -f1",
  };

  for (const shell of Object.keys(DRIVERS)) {
    test.skipIf(!Bun.which(shell))(`works in ${shell}`, async () => {
      const cli = await startCli();
      const complete = async (line: string) =>
        (await spawn(cli, [shell, "-c", DRIVERS[shell], LAUNCHER, line])).stdout.trim().split("\n").sort();
      expect(await complete("gh prr thr")).toEqual(["threads"]);
      expect(await complete("gh prr comments ")).toEqual(["delete", "edit", "list", "post", "react", "reply"]);
      expect(await complete("gh-prr threads list 42 --unres")).toEqual(["--unresolved"]);
      expect(await complete("gh prr review submit --event ")).toEqual(["APPROVE", "COMMENT", "REQUEST_CHANGES"]);
    });
  }
});
