import { expect, test } from "bun:test";
import { startCli } from "../support/cli";

test("compact output shows the code that each comment landed on after a push", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ base: {}, head: { "a.js": "open();\nread();\nclose();\n" } });
  const commit = pull.head;
  pull.push({ "a.js": "// Licence.\nopen();\nread();\nclose();\n" });
  const comments = [
    { path: "a.js", start_line: 1, line: 3, body: "Use a helper." },
    { path: "a.js", match: "read()", body: "This can throw." },
  ];
  const post = async () =>
    (await cli.prr("review post 42 --input - --format compact", { stdin: JSON.stringify({ commit, comments }) }))
      .stdout;
  expect((await post()).split("\n")).toEqual([
    `acme/shop#42 head ${pull.head.slice(0, 7)}: one review posted as COMMENTED; 2 comments`,
    ...["0 a.js:2-4", " posted", "  2: +open();", "  4: +close();"],
    ...["1 a.js:3", " posted", "  3: +read();"],
    expect.stringContaining(`written on ${commit.slice(0, 7)}`),
    `Changed since ${commit.slice(0, 7)}: 1 file`,
    ...["a.js", "  1: +// Licence.", "  2: open();", "  3: read();", "  4: close();"],
    "",
  ]);
  expect(await post()).toMatch(/nothing new to post.* already_posted/s);
});
