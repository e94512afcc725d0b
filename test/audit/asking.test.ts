import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { numbered } from "../../scripts/sample/files";
import type { Cli } from "../support/cli";
import { AFTER, agent, BEFORE, calls, places, rule, says, startAudit } from "./support";

const COST = { score: 8, path: "cart.js", line: 3, comment: "Items have no cost." };
const RULES = { whole: rule("focus_type: change") };
const REST = {
  "lib/item.js": "export class Item {\n  price = 0;\n}\n",
  "long.txt": numbered(20_000),
  ".gitignore": ".env\n",
};
const HEAD = { ...REST, "cart.js": AFTER };

const start = () => startAudit(RULES, { ...REST, "cart.js": BEFORE }, HEAD);
const asks = (...need: object[]) => `cat <<'END'\n${JSON.stringify({ need })}\nEND`;

/** Asks for `need`, and then reports. */
function asking(cli: Cli, ...need: object[]) {
  const keep = `printf '%s' "$prompt" >"$HOME/last"`;
  return agent(cli, `case $prompt in *'you asked for'*)\n${keep}\n${says(COST)}\n;; *)\n${asks(...need)}\n;; esac`);
}

const supplied = (cli: Cli) => readFileSync(join(cli.home, "last"), "utf8").split("you asked for")[1];

describe("a judge that asks for code", () => {
  test("gets files, lines, matches and directories of the reviewed commit", async () => {
    const { cli, on } = await start();
    cli.write("lib/item.js", "uncommitted\n");
    const need = [
      { path: "./lib/item.js" },
      { path: "long.txt", start_line: 7, line: 8 },
      { search: "price = 0" },
      { search: "price", path: "*.txt" },
      { search: "price", path: "item" },
      { path: "lib" },
      { path: "src/item.js" },
    ];
    const { findings } = (await cli.prr("audit run --output ../out", on, asking(cli, ...need))).json;
    expect(places(findings)).toEqual(["whole cart.js:3"]);
    expect(supplied(cli).split("```code").slice(1)).toEqual(
      [
        "3 lines.\n1: export class Item {\n2:   price = 0;\n3: }\n`",
        "lines.\n7: line 7\n8: line 8\n`",
        '1 match.\nFile: "lib/item.js"\n1: export class Item {',
        "No match.",
        "Nothing was searched",
        'these files:\n"lib/item.js"',
        'no such text file.\nOf that name:\n"lib/item.js"',
      ].map((text) => expect.stringContaining(text)),
    );
    expect(readdirSync(join(cli.home, "out/tasks")).filter((name) => name.includes(".round2."))).toHaveLength(2);
  });

  test.each(["--base main", "--base main --staged", "--base main --worktree", "42", "--diff ../p.diff"])(
    "reaches no secret under %s",
    async (form) => {
      const { cli, rulesFlag } = await start();
      const outside = cli.write("../key", "SECRET outside\n");
      cli.write(".env", "SECRET ignored\n");
      cli.write(".git/note", "SECRET in git\n");
      symlinkSync(outside, join(cli.cwd, "link"));
      symlinkSync(cli.home, join(cli.cwd, "up"));
      cli.write("../p.diff", `${cli.git("diff", "main")}\n`);
      const paths = [outside, "../key", "lib/../../key", ".env", "lib/../.env", ".git/note", "link", "up/key"];
      const searches = [{ search: "ECRET" }, { search: "ECRET", path: ".env" }, { search: "ECRET", path: ".." }];
      const judge = asking(cli, ...paths.map((path) => ({ path })), ...searches, { path: "lib/item.js" });
      expect((await cli.prr("audit run", form, rulesFlag, judge)).exit).toBe(0);
      expect(supplied(cli)).not.toContain("SECRET");
      expect(supplied(cli)).toContain(form.includes("diff") ? "bare patch" : "price = 0");
    },
  );

  test("gets untracked files under --worktree, and the index under --staged", async () => {
    const { cli, rulesFlag } = await start();
    cli.write("new.js", "marker untracked\n");
    cli.write("lib/item.js", "marker staged\n");
    cli.git("add", "lib");
    cli.write("lib/item.js", "marker edited\n");
    // A tracked file is no less part of the code for matching a line of this.
    cli.write(".gitignore", "lib\n");
    const found = async (form: string) => {
      await cli.prr("audit run", form, rulesFlag, asking(cli, { search: "marker" }));
      return supplied(cli).match(/marker \w+/g);
    };
    expect(await found("--staged")).toEqual(["marker staged"]);
    expect(await found("--worktree")).toEqual(["marker edited", "marker untracked"]);
  });

  test("gets them from GitHub when the commits are not here", async () => {
    const { cli, rulesFlag } = await start();
    rmSync(join(cli.cwd, ".git"), { recursive: true });
    cli.write("lib/item.js", "on the disk\n");
    await cli.prr(
      "audit run 42",
      rulesFlag,
      asking(cli, { path: "lib/item.js" }, { search: "class Item" }, { path: "lib" }),
    );
    expect(supplied(cli)).toMatch(/2: {3}price = 0.*1 match.\nFile: "lib\/item.js".*these files:\n"lib\/item.js"/s);
  });

  test("is held to a size, in which short answers stay whole", async () => {
    const { cli, on } = await start();
    await cli.prr("audit run", on, asking(cli, { path: "long.txt" }, { path: "lib/item.js" }, { search: "line" }));
    expect(supplied(cli)).toMatch(/Cut here.*price = 0.*more matches than are shown/s);
    expect(supplied(cli).length).toBeWithin(45_000, 49_000);
  });

  test("fails its task if it never stops", async () => {
    const { cli, on } = await start();
    const { exit, error } = await cli.prr("audit run", on, agent(cli, asks({ path: "cart.js" })));
    expect([exit, error.message, calls(cli)]).toEqual([1, expect.stringContaining("after its last round"), 4]);
  });

  test("is asked again when what it asked for has changed, and not otherwise", async () => {
    const { cli, rulesFlag } = await start();
    const judge = asking(cli, { path: "lib/item.js" });
    const callsAfter = async (files: object) => {
      const base = cli.commit({ ...REST, ...files, "cart.js": BEFORE });
      cli.commit({ ...HEAD, ...files });
      expect((await cli.prr("audit run --base", base, rulesFlag, judge)).json.findings).toHaveLength(1);
      return calls(cli);
    };
    expect(await callsAfter({})).toBe(2);
    expect(await callsAfter({ "long.txt": "other\n" })).toBe(2);
    expect(await callsAfter({ "lib/item.js": "cost = 0;\n" })).toBe(3);
  });
});

describe("--verify", () => {
  const FALSE = { ...COST, line: 8, comment: "A false alarm." };
  const judge = (cli: Cli, onFalse: string) =>
    agent(
      cli,
      `case "$GH_PRR_STEP $prompt" in review*)\n${says(COST, FALSE, { ...COST, score: 2 })}\n;; *'false alarm'*)\n${onFalse}\n;; *)\n${says(COST)}\n;; esac`,
    );

  test("gives each finding a fresh judge, and counts the refuted, also in stored results", async () => {
    const { cli, on } = await start();
    const { json, stdout } = await cli.prr("audit run --verify --output ../out", on, judge(cli, says()));
    expect([places(json.findings), json.omitted, calls(cli)]).toEqual([
      ["whole cart.js:3"],
      { low_score: 1, refuted: 1 },
      3,
    ]);
    for (const results of ["../out", "-"]) {
      const { findings, summary, omitted } = (await cli.prr("audit report --results", results, on, { stdin: stdout }))
        .json;
      expect([findings, summary, omitted.refuted]).toEqual([json.findings, json.summary, 1]);
    }
    expect((await cli.prr("audit run", on, judge(cli, says()))).json.findings).toHaveLength(2);
    expect([(await cli.prr("audit run --verify", on, judge(cli, says()))).json, calls(cli)]).toEqual([json, 3]);
  });

  test("keeps a finding whose second judge failed, and says so", async () => {
    const { cli, on } = await start();
    const { exit, output, stdout } = await cli.prr("audit run --verify", on, judge(cli, "exit 9"));
    expect([exit, output.findings.length, output.unreviewed[0].reason]).toEqual([
      1,
      2,
      expect.stringContaining("unverified"),
    ]);
    const again = await cli.prr("audit report --results -", on, { stdin: stdout });
    expect([again.exit, again.output.findings, again.output.unreviewed]).toEqual([
      1,
      output.findings,
      output.unreviewed,
    ]);
  });
});
