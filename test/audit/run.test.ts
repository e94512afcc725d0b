import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TOKEN } from "../../scripts/stand-in/server";
import { withAbsolutePaths } from "../../src/audit/judge/agent";
import type { Cli } from "../support/cli";
import { AFTER, agent, BEFORE, calls, places, rule, says, saysOn, startAudit } from "./support";

const COST = { score: 8, line: 3, comment: "Items have no cost." };
const FORK = 'sleep 600 &\necho $! >>"$HOME/pids"';

async function until(condition: () => boolean) {
  while (!condition()) await Bun.sleep(10);
}

/** Returns once the processes that `FORK` started have ended; the test's own time limit is the failure. */
async function expectEnded(cli: Cli) {
  const pids = readFileSync(join(cli.home, "pids"), "utf8").trim().split("\n");
  const alive = () =>
    pids.filter((pid) => /^\s*[^Z\s]/.test(Bun.spawnSync(["ps", "-o", "stat=", "-p", pid]).stdout.toString()));
  await until(() => alive().length === 0);
  expect(pids.length).toBeGreaterThan(0);
}

describe("agents", () => {
  test("a good one gives the report, in the documented order of keys", async () => {
    const { cli, on } = await startAudit({
      bugs: rule("focus_type: method\ndocumentation_link: https://example.com/r"),
    });
    const { stdout } = await cli.prr(
      "audit run",
      on,
      agent(cli, saysOn("item.cost", { ...COST, suggestion: "fixed" })),
    );
    expect(stdout.replace(/(bytes":)\d+/, "$1N")).toStartWith(
      '{"summary":{"tasks":2,"evaluated":2,"prompt_bytes":N},"findings":[{"rule":"bugs","score":8,"severity":"important","path":"cart.js","line":3,"comment":"Items have no cost.","suggestion":"fixed","documentation":"https://example.com/r"}]',
    );
  });

  test("a chatty one, that never reads its long prompt, is understood", async () => {
    const { cli, on } = await startAudit({ bugs: rule("focus_type: method", "Find bugs. ".repeat(20_000)) });
    const chatter = "yes 'Thinking { about it' | head -c 3000000";
    const path = cli.write("../chatty.sh", `#!/bin/sh\n${chatter}\n${chatter} >&2\n${says(COST)}\n`, 0o755);
    expect(places((await cli.prr("audit run", on, ["--agent", path])).json.findings)).toEqual(["bugs cart.js:3"]);
  });

  test("a slow one is ended with its children, and fails the run", async () => {
    const { cli, on } = await startAudit();
    const { exit, output, error } = await cli.prr(
      "audit run --timeout 1 --fail-on critical",
      on,
      agent(cli, `${FORK}\nwait`),
    );
    expect([exit, error.code, output.summary]).toMatchObject([
      1,
      "tasks_failed",
      { tasks: 2, evaluated: 0, failed: 2 },
    ]);
    expect(error.message).toContain("--timeout");
    await expectEnded(cli);
  });

  test("one that answers and leaves a child behind is not waited for", async () => {
    const { cli, on } = await startAudit();
    expect((await cli.prr("audit run", on, agent(cli, `${FORK}\n${says()}`))).json.summary.evaluated).toBe(2);
    await expectEnded(cli);
  });

  test("Ctrl-C ends every child and exits 2", async () => {
    const { cli, on } = await startAudit();
    const control = new AbortController();
    const run = cli.prr("audit run --jobs 1", on, agent(cli, `${FORK}\ntouch "$HOME/up"\nwait`), {
      signal: control.signal,
    });
    await until(() => existsSync(join(cli.home, "up")));
    control.abort();
    expect([(await run).exit, calls(cli)]).toEqual([2, 1]);
    await expectEnded(cli);
  });

  test.each([
    ["crashes", "echo 'out of credit' >&2; exit 3", "status 3: out of credit", 2],
    ["rambles", "echo Looks fine", "could not be read, twice", 4],
    ["echoes", 'echo "$prompt"', "could not be read, twice", 4],
    ["never stops printing", "yes", "over 32 MiB", 2],
  ])(
    "one that %s is a failure, and is not cached",
    async (_, script, reason, expected) => {
      const { cli, on } = await startAudit();
      const { exit, stdout } = await cli.prr("audit run --format text", on, agent(cli, script));
      expect([exit, calls(cli)]).toEqual([1, expected]);
      expect(stdout).toContain("Incomplete");
      expect(stdout).not.toContain("No findings");
      expect((await cli.prr("audit run", on, agent(cli, script))).error.message).toContain(reason);
      expect(calls(cli)).toBe(expected * 2);
    },
    120_000,
  );

  test("an unreadable answer is retried once, and --output keeps both", async () => {
    const { cli, on } = await startAudit({ bugs: "Find bugs." });
    const script = `case $prompt in *'earlier answer'*)\n${says(COST)}\n;; *) echo Hm;; esac`;
    expect((await cli.prr("audit run --output ../out", on, agent(cli, script))).json.findings).toHaveLength(1);
    const kept = readdirSync(join(cli.home, "out/tasks")).map((name) => name.replace(/^\w+\./, ""));
    expect(kept.sort()).toEqual(["answer.txt", "prompt.md", "retry.answer.txt", "retry.prompt.md"]);
  });

  test("--jobs runs tasks side by side, with a bar on a terminal", async () => {
    const { cli, on } = await startAudit();
    const meet = `until [ "$(wc -l <"$HOME/calls")" -ge 2 ]; do sleep 0.05; done\n${says()}`;
    const { exit, stderr } = await cli.prr("audit run --jobs 2", on, agent(cli, meet), { terminal: 80 });
    expect([exit, stderr]).toEqual([0, expect.stringContaining("2/2 tasks judged")]);
  });

  test("it gets the rule's model, an empty directory and no token", async () => {
    const { cli, on } = await startAudit({ bugs: rule("model: small-1") });
    const env = {
      GITHUB_TOKEN: "a",
      GH_ENTERPRISE_TOKEN: "b",
      COPY: `x:${TOKEN}`,
      OTHER: `ghp_${"a".repeat(36)}`,
      MODEL_KEY: "k",
    };
    await cli.prr("audit run", on, agent(cli, `(env; echo "files=$(ls -A).") >"$HOME/seen"\n${says()}`), { env });
    const seen = readFileSync(join(cli.home, "seen"), "utf8").split("\n");
    expect(seen).toEqual(expect.arrayContaining(["GH_PRR_MODEL=small-1", "MODEL_KEY=k", "files=."]));
    expect(seen.filter((line) => /TOKEN=|COPY=|OTHER=/.test(line))).toEqual([]);
  });

  test("the command is the flag's, the variable's or the user's, and never the repository's", async () => {
    const { cli, on } = await startAudit();
    const [, path = ""] = agent(cli, says());
    cli.write(".github/prr.yml", `agent: ${path}\n`);
    expect((await cli.prr("audit run", on)).error.code).toBe("agent_missing");
    expect((await cli.prr("audit run --agent no-such-agent", on)).error.code).toBe("agent_missing");
    expect((await cli.prr("audit run", on, { env: { GH_PRR_AGENT: "sh ../agent.sh" } })).exit).toBe(0);
    cli.write("../.config/gh-prr/config.yml", `agent: ${path}\n`);
    expect([(await cli.prr("audit run", on)).exit, calls(cli)]).toEqual([0, 4]);
  });

  test("a file in the checkout cannot capture a program's or a package's name", async () => {
    const { cli } = await startAudit();
    for (const name of ["claude", "@scope/cli", "judge.js", "bin/judge"]) cli.write(name, "");
    const moved = (command: string) => withAbsolutePaths(command, cli.cwd).replaceAll(cli.cwd, "CWD");
    for (const command of ['claude -p --tools ""', "npx @scope/cli", "judge.js", "npx bin/judge"])
      expect(moved(command)).toBe(command);
    expect(moved("node judge.js | bin/judge './a b'")).toBe('node "CWD/judge.js" | "CWD/bin/judge" "CWD/a b"');
  });
});

describe("the bill", () => {
  test("a rerun pays only for what changed, and cached findings move with their code", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, saysOn("item.cost", COST));
    const lines = async (...extra: string[]) => places((await cli.prr("audit run", on, judge, extra)).json.findings);
    expect([await lines(), await lines(), calls(cli)]).toEqual([["bugs cart.js:3"], ["bugs cart.js:3"], 2]);
    cli.commit({ "cart.js": `\n\n\n${AFTER}` });
    expect([await lines(), calls(cli)]).toEqual([["bugs cart.js:6"], 2]);
    cli.commit({ "cart.js": AFTER.replace("size", "count") });
    expect([await lines(), calls(cli)]).toEqual([["bugs cart.js:3"], 3]);
    expect([await lines("--no-cache"), calls(cli)]).toEqual([["bugs cart.js:3"], 5]);
    await cli.prr("audit run", on, ["--agent", `${judge[1]} --other`]);
    cli.write("../rules/bugs.md", rule("focus_type: method", "Find more bugs."));
    expect([await lines(), calls(cli)]).toEqual([["bugs cart.js:3"], 9]);
  });

  test("one model's verdict is not taken for another's", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, `case $GH_PRR_MODEL in large)\n${says(COST)}\n;; *)\n${says()}\n;; esac`);
    const found = [];
    for (const model of ["small", "large", "small"]) {
      cli.write("../rules/bugs.md", rule(`model: ${model}`));
      found.push([(await cli.prr("audit run", on, judge)).json.findings.length, calls(cli)]);
    }
    expect(found).toEqual([
      [0, 1],
      [1, 2],
      [0, 2],
    ]);
  });

  test("a damaged or unwritable cache costs only the calls", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, says());
    await cli.prr("audit run", on, judge);
    for (const path of new Bun.Glob("**/*.json").scanSync({ cwd: join(cli.home, ".cache"), absolute: true }))
      writeFileSync(path, "{");
    expect([(await cli.prr("audit run", on, judge)).exit, calls(cli)]).toEqual([0, 4]);
    const { exit, warnings } = await cli.prr("audit run", on, judge, {
      env: { XDG_CACHE_HOME: judge[1], TMPDIR: judge[1] },
    });
    expect([exit, warnings.length]).toEqual([0, 1]);
  });

  test("is stated before the first call, and only for what the cache lacks", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, `printf '%s\\n' "$prompt" >>"$HOME/given"\n${says()}`);
    const { json, stderr } = await cli.prr("audit run", on, judge);
    const prompt_bytes = readFileSync(join(cli.home, "given")).length;
    expect(JSON.parse(stderr)).toEqual({ cost: { step: "review", tasks: 2, cached: 0, prompt_bytes } });
    expect(json.summary.prompt_bytes).toBe(prompt_bytes);
    expect((await cli.prr("audit run", on, judge)).stderr).toBe("");
    cli.commit({ "cart.js": AFTER.replace("size", "count") });
    expect((await cli.prr("audit run", on, judge, { terminal: 200 })).stderr).toMatch(
      /^Judging 1 task \(1 more in the cache\): about \d+ tokens.*0\/1 tasks judged/s,
    );
  });

  test("the cache forgets what has not been used for a month", async () => {
    const { cli, on } = await startAudit();
    const judge = agent(cli, says());
    const entries = () => [...new Bun.Glob("**/*.json").scanSync({ cwd: join(cli.home, ".cache"), absolute: true })];
    await cli.prr("audit run", on, judge);
    for (const path of entries()) utimesSync(path, 0, 0);
    cli.commit({ "cart.js": AFTER.replace("items.size", "items.length") });
    await cli.prr("audit run", on, judge);
    expect([entries().length, calls(cli)]).toEqual([1, 2]);
  });

  test("--max-tasks counts what it skipped, and the next run goes on", async () => {
    const { cli, on } = await startAudit();
    const run = () => cli.prr("audit run --max-tasks 1", on, agent(cli, says()));
    const { json, warnings } = await run();
    expect([json.summary, warnings[0].code]).toMatchObject([{ tasks: 2, evaluated: 1, skipped: 1 }, "incomplete"]);
    expect([(await run()).json.summary, calls(cli)]).toMatchObject([{ tasks: 2, evaluated: 2 }, 2]);
  });
});

describe("scripts", () => {
  async function withScript(script: string) {
    const rules = { s: rule("violation_script: s.sh\nviolation_message: Default.") };
    const started = await startAudit(rules, { "-a.js": BEFORE }, { "-a.js": AFTER });
    started.cli.write("../rules/s.sh", `#!/bin/sh\necho call >>"$HOME/calls"\n${script}\n`, 0o755);
    return started;
  }

  test("run only when allowed, and report only on added lines", async () => {
    const { cli, on } = await withScript(String.raw`printf '2\t0\t9\tOld.\n3\t1\t7\t%s\n8\t0\t5\n' "$* [$GH_TOKEN]"`);
    const { json, warnings } = await cli.prr("audit run", on);
    expect([json.summary.skipped, calls(cli)]).toEqual([1, 0]);
    expect(warnings[0].message).toContain("--allow-scripts");
    expect((await cli.prr("audit run --allow-scripts", on)).json.findings).toMatchObject([
      { line: 3, comment: "./-a.js 1 9 []" },
      { line: 8, comment: "Default." },
    ]);
    cli.write("-a.js", BEFORE);
    expect((await cli.prr("audit run --allow-scripts", on)).error.message).toContain("another version");
  });

  test.each(["exit 1", "echo 3 0 5", String.raw`printf '3\t0\t11\n'`])("%s fails the run", async (script) => {
    const { cli, on } = await withScript(script);
    expect((await cli.prr("audit run --allow-scripts", on)).error.code).toBe("tasks_failed");
  });
});
