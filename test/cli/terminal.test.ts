import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { Refs } from "../../src/base/ref";
import { defineAll } from "../../src/cli/definition";
import { editorArguments } from "../../src/cli/editor";
import { NOUNS } from "../../src/commands";
import { wrapWords } from "../../src/output/wrap-words";
import { startCli } from "../support/cli";

async function start() {
  const cli = await startCli();
  const pull = cli.checkOut(CHANGE.base, CHANGE.head);
  const thread = pull.thread({ path: "src/a.ts", line: 10, body: "Name it.\n\nvim: set ft=sh :" });
  /** `script` is the shell code that plays the person in the editor, with the file in `$1`. */
  const typing = (command, script) => {
    const editor = cli.write("../editor.sh", `cp "$1" ${cli.home}/seen; ${script}`);
    return cli.prr(command, { terminal: 80, env: { GH_EDITOR: `sh ${editor}`, NO_COLOR: "1" } });
  };
  const unsent = `${cli.home}/.local/state/gh-prr/unsent`;
  const files = () =>
    existsSync(unsent) ? readdirSync(unsent).map((name) => readFileSync(`${unsent}/${name}`, "utf8")) : [];
  return {
    cli,
    pull,
    thread,
    ref: new Refs().of(thread.id),
    typing,
    files,
    seen: () => readFileSync(`${cli.home}/seen`, "utf8"),
  };
}

describe("the editor, for a missing body", () => {
  test("shows the thread, and sends what is typed above or below it", async () => {
    const { thread, ref, typing, files, seen } = await start();
    const { exit } = await typing(`comments reply ${ref}`, 'sed -i "1i# Done" "$1"; echo "> below" >> "$1"');
    expect([exit, thread.comments[1].body, files()]).toEqual([0, "# Done\n\n\n> below", []]);
    expect(seen()).toMatch(/┆.*const ten[\s\S]*┆.*Name it\.[\s\S]*vim : set/);
  });

  test.each(["comments edit", "review edit-comment"])("%s starts from the old text", async (command) => {
    const { cli, thread, ref, typing } = await start();
    await cli.prr(`comments reply ${ref} --body`, ["Old words.\n┆ mine"]);
    expect((await typing(`${command} ${ref}`, "true")).exit).toBe(2);
    await typing(`${command} ${ref}`, 'sed -i s/Old/New/ "$1"');
    expect(thread.comments[1].body).toBe("New words.\n┆ mine");
  });

  test("serves a conversation comment, an inline comment, a verdict and a review's text", async () => {
    const { pull, typing, seen } = await start();
    await typing("comments post", 'sed -i 1iHello. "$1"');
    await typing("review --comment", 'sed -i 1iOverall. "$1"');
    await typing(`review edit ${pull.reviews.at(-1).id}`, 'sed -i s/Overall/Altogether/ "$1"');
    expect([pull.comments.at(-1).body, pull.reviews.at(-1).body]).toEqual(["Hello.", "Altogether."]);
    await typing("review add-comment src/a.ts:28-30", 'sed -i 1iHere. "$1"');
    expect(pull.threads.at(-1)).toMatchObject({ startLine: 28, line: 30, comments: [{ body: "Here." }] });
    expect(seen()).toContain("const thirty");
  });

  test.each([
    ["GitHub refuses", "", 1],
    ["the editor fails", "; exit 1", 1],
    ["it is a dry run", "", 0],
    ["it was typed into our line", '; sed -i "s/To cancel/Mine/" "$1"', 1],
  ])("keeps the text when %s", async (why, more, status) => {
    const { cli, thread, ref, typing, files } = await start();
    if (why === "GitHub refuses") cli.github.fail("primary", ({ kind }) => kind === "mutation");
    const { exit, stderr } = await typing(
      `comments reply ${ref}${status ? "" : " --dry-run"}`,
      `sed -i 1iPrecious. "$1"${more}`,
    );
    const [, saved] = /`--body-file (\S+)`/.exec(stderr);
    expect([exit, thread.comments.length, files().length]).toEqual([status, 1, 1]);
    expect(readFileSync(saved, "utf8")).toMatch(/^Precious\.\s*(┆ Mine.*\n)?$/);
  });

  test("sends nothing when nothing is typed, and never opens for a bad place or off a terminal", async () => {
    const { cli, ref, typing, files } = await start();
    expect((await typing("review add-comment src/a.ts:20", "true")).stderr).toContain("line_not_in_diff");
    expect(existsSync(`${cli.home}/seen`)).toBe(false);
    expect((await cli.prr(`comments reply ${ref}`)).error.code).toBe("usage");
    expect([(await typing(`comments reply ${ref}`, "true")).exit, files(), cli.github.mutations]).toEqual([2, [], []]);
  });
});

describe("links", () => {
  test.each([
    ["review status", /\/pull\/42$/],
    ["feedback list", /\/pull\/42$/],
    ["diff view", /\/pull\/42\/files$/],
    ["checks list", /\/pull\/42\/checks$/],
    ["checks log", /\/pull\/42\/checks$/],
    ["threads view src/a.ts:10", /#discussion_r\d+$/],
    ["feedback view src/a.ts:10", /#discussion_r\d+$/],
    ["review inbox", /github\.localhost\/acme\/shop\/pulls\?q=/],
  ])("%s --web", async (command, page) => {
    const { cli } = await start();
    const { exit, stdout } = await cli.prr(`${command} --web`, {
      env: { GH_BROWSER: "printf %s > ../opened", BROWSER: "false" },
    });
    expect([exit, stdout, readFileSync(`${cli.home}/opened`, "utf8")]).toEqual([0, "", expect.stringMatching(page)]);
  });

  test("a check's link is opened only if it is a web address", async () => {
    const { openInBrowser } = await import("../../src/cli/browser");
    await expect(openInBrowser({}, "file:///notes.txt")).rejects.toThrow("not a web address");
  });

  test.each(["threads list", "review view", "feedback list", "feedback verify", "diff view --threads"])(
    "%s shows the ref, and with --links the address",
    async (command) => {
      const { cli, ref } = await start();
      for (const format of ["text", "markdown"]) {
        const { stdout } = await cli.prr(`${command} --format ${format} --links`);
        expect([stdout.includes(ref), /\/pull\/42#discussion_r\d+/.test(stdout)]).toEqual([true, true]);
      }
    },
  );

  test("a check's ref leads to its log", async () => {
    const { cli, pull } = await start();
    pull.check({ name: "unit", result: "SUCCESS", log: "fine\n" });
    const [ref] = /\bz[a-z]{4}\b/.exec((await cli.prr("checks list --format text")).stdout);
    for (const words of [ref, `42 ${ref}`]) expect((await cli.prr(`checks log ${words}`)).json[0].name).toBe("unit");
  });
});

describe("habits from gh", () => {
  test.each([
    ["threads list --json path,line", [{ path: "src/a.ts", line: 10 }]],
    ["threads list --json path 42", [{ path: "src/a.ts" }]],
    ["threads list --json path", [{ path: "src/a.ts" }]],
    ["threads list --json=path", [{ path: "src/a.ts" }]],
    ["feedback list --json line,number", { pr: { number: 42 }, items: [{ line: 10 }] }],
    ["threads resolve src/a.ts:10 --dry-run --json action", { dry_run: true, action: "resolve" }],
  ])("%s", async (command, expected) => {
    expect((await (await start()).cli.prr(`${command} --jq .`)).json).toEqual(expected);
  });

  test("a number or a branch after --json is still the pull request, even a branch named like a key", async () => {
    const { cli } = await start();
    for (const branch of ["my-branch", "topic", "summary"]) {
      const other = cli.repository.pull({ ...CHANGE, branch });
      const { id } = other.thread({ path: "new.txt", line: 1 });
      for (const word of [branch, String(other.number)])
        expect((await cli.prr(`threads list --json ${word}`)).json).toMatchObject([{ threadId: id }]);
    }
  });

  test("an unknown key is refused before anything is written", async () => {
    const { cli, ref } = await start();
    const { hint } = (await cli.prr(`comments reply ${ref} --body x --json pendin,is_resolved`)).error;
    expect([hint, cli.github.mutations]).toEqual([expect.stringMatching(/`pending`.*comment_node_id/), []]);
  });

  test.each([
    ["review --approve", "APPROVED"],
    ["review 42 -r -b view", "CHANGES_REQUESTED"],
    ["review -b view --comment 42", "COMMENTED"],
  ])("%s", async (command, state) => {
    const cli = await startCli();
    cli.checkOut(CHANGE.base, CHANGE.head).author = "somebody";
    expect((await cli.prr(command)).json.state).toBe(state);
  });
});

test("errors wrap at words, and never inside a command", async () => {
  expect(wrapWords("Run `gh prr review submit` or\n  give up now.", 12)).toEqual([
    "Run",
    "`gh prr review submit`",
    "or",
    "  give up",
    "now.",
  ]);
  const { stderr } = await (await start()).cli.prr("threads view src/a.ts:1", { terminal: 30, env: { NO_COLOR: "1" } });
  expect([stderr.includes("`gh prr threads list`"), stderr.split("\n").filter((line) => line.length > 30)]).toEqual([
    true,
    [],
  ]);
});

test("long text goes through less, unless nobody is there to leave it", async () => {
  const { cli } = await start();
  const less = cli.write("../bin/less", `#!/bin/sh\ncat > ${cli.home}/paged`);
  Bun.spawnSync(["chmod", "+x", less]);
  const env = { TERM: "xterm", PATH: `${cli.home}/bin:${process.env.PATH}` };
  const shown = async (more) => (await cli.prr("diff view", { terminal: 80, env: { ...env, ...more } })).stdout !== "";
  expect([
    await shown({}),
    await shown({ GH_PAGER: "" }),
    await shown({ TERM: "dumb" }),
    await shown({ GH_PROMPT_DISABLED: "1" }),
  ]).toEqual([false, true, true, true]);
  expect(Bun.stripANSI(readFileSync(`${cli.home}/paged`, "utf8"))).toContain("const ten");
});

test("the next steps name the pull request when the command did", async () => {
  const { cli } = await start();
  const options = { terminal: 80, env: { NO_COLOR: "1" } };
  expect((await cli.prr("threads list", options)).stdout).toEndWith("gh prr comments reply REF\n");
  expect((await cli.prr("threads list acme/shop#42", options)).stdout).toEndWith("reply REF --pr 42 -R acme/shop\n");
  expect((await cli.prr("threads list --format text")).stdout).not.toContain("gh prr");
});

test("a finding's ref can be reacted to", async () => {
  const cli = await startCli();
  samplePull(cli);
  const { id } = (await cli.prr("feedback list --type nitpick")).json.items[0];
  expect((await cli.prr(`comments react ${new Refs().of(id)} --with +1`)).json).toMatchObject({
    comment_node_id: id.split(".")[0],
    status: "added",
  });
});

test("a dry run says what it would post", async () => {
  const { cli, ref } = await start();
  cli.write("review.yml", "comments: [{path: new.txt, line: 1, body: Hm.}]");
  cli.write("plan.yml", `- {id: ${ref}, action: fixed}`);
  for (const command of ["review post --input review.yml", "feedback respond --input plan.yml", "comments post -b x"]) {
    const { stdout } = await cli.prr(`${command} --dry-run --format text`);
    expect([stdout.includes("would post"), /posted|done/.test(stdout)]).toEqual([true, false]);
  }
});

test("the root help fits 40 lines of 80 columns, and leads to a list with every command once", async () => {
  const cli = await startCli();
  const listed = (text) => Array.from(text.matchAll(/^ {2}([a-z]+(?: [a-z-]+)?) {2}/gm), ([, name]) => name);
  const { stdout } = await cli.prr("--help", { env: { GH_FORCE_TTY: "80", NO_COLOR: "1" } });
  const lines = stdout.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(40);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(listed(stdout)).toEqual(expect.arrayContaining(["review status", "feedback list", "review post"]));
  const all = (await cli.prr(/`gh prr (help [^`]+)`/.exec(stdout)[1])).stdout;
  expect(listed(all).sort()).toEqual((await defineAll(NOUNS)).map(({ name }) => name).sort());
  expect(listed(all.split("OLDER SPELLINGS")[1])).toContain("review edit-comment");
});

test("help shows the file that a command reads", async () => {
  const commands = await defineAll(NOUNS);
  const readers = commands.filter(({ flags }) =>
    flags.some(({ names }) => ["--input", "--results", "--rules"].includes(names[0])),
  );
  expect([readers.length > 5, readers.filter(({ sample }) => !sample)]).toEqual([true, []]);
});

test("an answer to an item without a thread says that it is a public comment, and where", async () => {
  const { cli, pull } = await start();
  const { id } = pull.comment({ body: "Please add a test." });
  const respond = async (flags = []) =>
    (await cli.prr("feedback respond --input -", flags, { stdin: `- {id: ${id}, action: resolve}` })).json;
  expect((await respond(["--dry-run"])).results).toMatchObject([{ would: "comment", body: "Resolved." }]);
  expect(await respond()).toEqual({
    results: [{ id, status: "done", resolved: true, in_comment: true }],
    comment_urls: [expect.stringContaining("#issuecomment-")],
  });
});

test("a plan shows refs, and the gate has a compact form", async () => {
  const { cli, thread, ref } = await start();
  expect((await cli.prr("feedback plan --format text")).stdout).toContain(`- id: ${thread.id} # ${ref}\n`);
  const { exit, stdout } = await cli.prr("feedback verify --format compact");
  expect([exit, ...stdout.split("\n", 2)]).toEqual([
    3,
    "acme/shop#42 not done: 1 item to answer",
    expect.stringContaining(`[${ref}]`),
  ]);
});

test.each([
  ["/usr/bin/nvim -p", ["+7", "a b.ts"]],
  ["code --wait", ["--goto", "a b.ts:7"]],
  ['"C:\\Program Files\\VS Code\\bin\\Code.cmd" --wait', ["--goto", "a b.ts:7"]],
  ["/opt/Sublime\\ Text/subl -w", ["a b.ts:7"]],
  ["encode vim", ["a b.ts"]],
])("the editor %s is given the line in its own way", (editor, args) => {
  expect([editorArguments(editor, "a b.ts", 7), editorArguments(editor, "a", undefined)]).toEqual([args, ["a"]]);
});
