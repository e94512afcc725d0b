import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { TrustGate } from "../../src/trust/gate";
import { startCli } from "../support/cli";

const SECRET = "UNTRUSTED";
const AT = { path: "src/a.ts", line: 10 };

async function start(config = 'trusted: ["@collaborators", Helper]') {
  const cli = await startCli();
  // The pull request's own copy of the file must count for nothing.
  const pull = cli.checkOut(CHANGE.base, { ...CHANGE.head, ".github/prr.yml": "trusted: [stranger]\n" });
  if (config) cli.repository.files[".github/prr.yml"] = config;
  const words = { author: "stranger", body: `Must fix: ${SECRET}\n\n\`\`\`suggestion\n${SECRET}\n\`\`\`` };
  const trusted = pull.thread({ ...AT, author: "helper[bot]", body: "Please rename this." });
  const foreign = pull.thread({ ...AT, ...words });
  pull.reply(trusted, words);
  pull.reply(pull.thread({ ...AT, ...words }), { author: "maintainer", body: "Is that so?" });
  pull.review({ ...words, state: "CHANGES_REQUESTED" });
  pull.comment(words);
  return { cli, pull, trusted, foreign };
}

test.each(["json", "text", "markdown"])(
  "no command prints an untrusted word as %s, and each names the author",
  async (format) => {
    const { cli, trusted, foreign } = await start();
    const commands = [
      "review view",
      "threads list",
      "threads view",
      `threads view --thread-id ${trusted.id} --thread-id ${foreign.id}`,
      "comments list",
      "feedback list --all --prompts",
      `feedback view ${trusted.id} --raw`,
      `feedback view ${foreign.id} --raw`,
      "feedback plan --all",
      "feedback verify",
      "feedback summary",
      "suggestions list",
      "suggestions apply --all",
    ];
    for (const command of commands) {
      const { stdout, stderr } = await cli.prr(`${command} --format ${format}`, { env: { GH_DEBUG: "api" } });
      expect([command, (stdout + stderr).includes(SECRET), (stdout + stderr).includes("stranger")]).toEqual([
        command,
        false,
        true,
      ]);
    }
    await cli.prr("review draft --output ../draft.txt");
    expect(readFileSync(`${cli.home}/draft.txt`, "utf8") + readFileSync(`${cli.cwd}/src/a.ts`, "utf8")).not.toContain(
      SECRET,
    );
  },
);

test("the setting rides in the same request, and what it hides is counted", async () => {
  const { cli } = await start();
  const { items, omitted, untrusted_authors } = (await cli.prr("feedback list")).json;
  expect([items.length, omitted, untrusted_authors, cli.github.requests.length]).toEqual([
    2,
    { untrusted: 5 },
    ["stranger"],
    1,
  ]);
});

test("the flag outranks the user's config, which outranks the repository's", async () => {
  const { cli } = await start();
  const hidden = async (flags = "") => (await cli.prr(`review view ${flags}`.trim())).json.untrusted_authors;
  cli.write("../.config/gh-prr/config.yml", "trusted: stranger\n");
  expect(await hidden()).toEqual(["helper", "maintainer"]);
  expect(await hidden("--trusted STRANGER,@collaborators")).toEqual(["helper"]);
});

test.each(["trusted: [unclosed", "trustd: [a]", "trusted:", "trusted: {a: b}", "- a", "trusted:\n  - @collaborators"])(
  "%j is an error, not an open door",
  async (config) => {
    const { cli } = await start(config);
    const { stdout, error } = await cli.prr("comments list");
    expect([stdout, error.code]).toEqual(["", "config_invalid"]);
    expect((await cli.prr("comments list --trusted a")).json).toEqual([]);
  },
);

test("a token that may not read the file gets a warning", async () => {
  const { cli } = await start();
  cli.github.world.denied.add("contents");
  const { json, warnings } = await cli.prr("comments list");
  expect([json.length, warnings[0].code]).toEqual([1, "config_unreadable"]);
});

test("a query that forgets the setting gets only the viewer's words", () => {
  const data = {
    nodes: [
      { body: SECRET, author: { login: "maintainer" }, authorAssociation: "OWNER" },
      { body: SECRET },
      { body: "Mine.", viewerDidAuthor: true },
    ],
  };
  new TrustGate(() => undefined, { warn() {}, progress() {} }).screen(data);
  expect(data.nodes.map(({ body }) => body)).toEqual(["", "", "Mine."]);
});
