import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { samplePull } from "../../scripts/sample/pull";
import { startCli } from "../support/cli";

const HOSTILE = "日本語🙂 \x1b]0;title\x07 \x9b31m &#27;[8m &#x9b; \u202eevil\rover | `a|b` <details><!--";
const COMMANDS = [
  "review status",
  "review inbox",
  "review view",
  "threads list",
  "threads view",
  "comments list",
  "diff view",
  "feedback list",
  "feedback list --brief",
  "feedback verify",
  "feedback summary",
  "suggestions list",
  "checks list",
  "checks log",
  "doctor",
];

async function start() {
  const cli = await startCli();
  const { pull } = samplePull(cli);
  const path = `dir/${"長い名前".repeat(12)}|\x1b[2J\n.ts`;
  pull.push({ ...cli.repository.commits.get(pull.head), [path]: `${HOSTILE} ${"x".repeat(200)}\n` });
  const body = `Fix ${HOSTILE}\n\n\`\`\`suggestion\n${HOSTILE}\n\`\`\`\n\n| a | b |\n|---|---|\n| ${"wide ".repeat(40)} | 日本語 |\n\n${"y".repeat(200)}`;
  pull.reply(pull.thread({ path, line: 1, body }), { body });
  pull.comment({ body });
  pull.title = HOSTILE;
  cli.repository.pull({ head: { "a.txt": "a\n" }, branch: "other", title: HOSTILE, requested: ["viewer"] });
  pull.check({
    name: HOSTILE,
    result: "FAILURE",
    log: `##[error]${HOSTILE}\n`,
    annotations: [{ path, line: 1, message: HOSTILE }],
  });
  return cli;
}

test.each([40, 80, 140])("every screen fits %d columns, and its only escapes are our colours", async (terminal) => {
  const cli = await start();
  for (const command of COMMANDS) {
    const { stdout } = await cli.prr(command, { terminal });
    // biome-ignore lint/suspicious/noControlCharactersInRegex: colours are escape sequences
    const plain = stdout.replace(/\x1b\[(?!8m)[\d;]*m/g, "");
    expect([command, plain !== stdout, plain.match(/[^\P{Cc}\n]|\u202e/gu)]).toEqual([command, true, null]);
    // An address or a command stays in one piece, to be clicked or copied.
    const breakable = plain.split("\n").filter((line) => !/^ *(https?:\S+|gh .+)$/.test(line));
    expect([command, breakable.filter((line) => Bun.stringWidth(line) > terminal)]).toEqual([command, []]);
  }
});

test("control characters are shown as text, and are kept exactly in JSON", async () => {
  const cli = await start();
  expect((await cli.prr("comments list --format text")).stdout).toContain("^[]0;title^G <U+009B>31m");
  const { stdout, json } = await cli.prr("comments list");
  expect([json.at(-1).body.includes(HOSTILE), /[\x7f-\x9f\u202e]/.test(stdout)]).toEqual([true, false]);
});

test.each(["feedback list", "feedback summary", "threads list"])(
  "nobody's text breaks out of a Markdown cell in %s",
  async (command) => {
    const { stdout } = await (await start()).prr(`${command} --format markdown`);
    const html = Bun.markdown.html(stdout);
    const cells = html
      .split("<tr>")
      .slice(1)
      .map((row) => row.match(/<t[dh]>/g).length);
    expect([new Set(cells).size, cells.length, /<details|<!--/.test(html)]).toEqual([
      1,
      stdout.match(/^\|/gm).length - 1,
      false,
    ]);
  },
);

test.each([
  [{}, undefined, false],
  [{ CLICOLOR_FORCE: "1", NO_COLOR: "1" }, undefined, true],
  [{ GH_FORCE_TTY: "100" }, undefined, true],
  [{ NO_COLOR: "1" }, 80, false],
  [{ CLICOLOR: "0" }, 80, false],
])("with %j on a terminal of %p, colour is %p", async (env, terminal, coloured) => {
  const cli = await startCli();
  samplePull(cli);
  expect((await cli.prr("threads list --format text", { env, terminal })).stdout.includes("\x1b[")).toBe(coloured);
});

test("pages on a terminal only", async () => {
  const cli = await startCli();
  samplePull(cli);
  const env = { GH_PAGER: "cat > ../paged", PAGER: "false" };
  expect((await cli.prr("diff view --format text", { env })).stdout).toContain("LIMIT");
  expect([
    (await cli.prr("diff view", { env, terminal: 80 })).stdout,
    readFileSync(`${cli.home}/paged`, "utf8"),
  ]).toEqual(["", expect.stringContaining("LIMIT")]);
});
