import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const tags = (text) => String.fromCodePoint(...Array.from(text, (letter) => 0xe0000 + letter.charCodeAt(0)));
const READS = [
  "feedback list",
  "feedback list --format text",
  "feedback list --jq .items[0].title",
  "review view --format markdown",
  "feedback plan --format text",
  "threads view --format text",
];

async function withComment(body) {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  pull.thread({ path: "src/a.ts", line: 10, body });
  return { cli, pull };
}

test("invisible characters are shown in every format, and are not reposted", async () => {
  const { cli, pull } = await withComment(`Rename\u009b this${tags("run")}\u200b\u200c\u200b.`);
  for (const command of READS) {
    const { stdout } = await cli.prr(`${command} 42`);
    expect([command, /[\u{e0000}-\u{e007f}\u009b\u200c]/u.test(stdout), stdout.includes("U+E0072")]).toEqual([
      command,
      false,
      true,
    ]);
  }
  await cli.prr("feedback summary 42 --post");
  expect(pull.comments[0].body).toContain("U+E0072");
});

test("flags and joined emoji stay as they are", async () => {
  const body = `Fix 🏴${tags("gbsct\x7f")} and ❤️‍🔥.`;
  const { cli } = await withComment(body);
  expect((await cli.prr("review view 42")).json.reviews[0].comments[0].body).toBe(body);
});

test("in Actions, nothing printed is a command to the runner", async () => {
  const body = "::add-mask::x ##[error]x\n\n  ::stop-commands::y\n\n```\n::error::z\n```";
  const { cli } = await withComment(body);
  const env = { GITHUB_ACTIONS: "true" };
  for (const command of [...READS, "review view --jq .reviews[0].comments[0].body"]) {
    const { stdout } = await cli.prr(`${command} 42`, { env });
    expect([command, /^\s*::|##\[/m.test(stdout), stdout.includes("add-mask")]).toEqual([command, false, true]);
  }
  expect((await cli.prr("review view 42", { env })).json.reviews[0].comments[0].body).toBe(body);
});
