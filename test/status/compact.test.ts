import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";
import { AT, CODEX, COPILOT, RABBIT, RATE_LIMIT, start } from "./support";

test("the compact status brings the items to answer along, in the same request", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ ...CHANGE, body: "[fake] ready" });
  pull.check({ name: "test", result: "SUCCESS" });
  const thread = pull.thread({ path: "new.txt", line: 1, body: "Guard the empty case." });
  const { stdout } = await cli.prr("review status 42 --format compact");
  expect(stdout).toMatch(/^acme\/shop#42 head \w{7}: not ready; checks pass; 1 item to answer\n feedback, turn you: /);
  expect([stdout.match(/^\[.*/gm), cli.github.requests.length]).toEqual([
    [expect.stringContaining("Guard the empty case.")],
    1,
  ]);
  pull.reply(thread, { author: "author", body: "Fixed." });
  expect((await cli.prr("review status 42 --format compact")).stdout).toMatch(/^\S+ head \w+: ready;(?!.*Guard)/s);
});

test("a bot's fix comes along while the items are short", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const place = { path: "new.txt", line: 1, author: "helper[bot]" };
  pull.thread({ ...place, body: "Guard the empty case.\n\n```suggestion\nif (none) return;\n```" });
  const status = async () => (await cli.prr("review status 42 --format compact")).stdout;
  expect(await status()).toMatch(/suggests:\n {2}if \(none\) return;\nThese are in full\.\n$/);
  pull.thread({ ...place, line: 2, body: `Rename the limit.\n\n\`\`\`\n${"limit = 1;\n".repeat(2500)}\`\`\`` });
  expect(await status()).toMatch(/^(?!.*suggests:).*Rename the limit.*In full, with \[code\] and fixes/s);
});

const compact = async (cli, flags = "") => (await cli.prr(`review status 42 --format compact ${flags}`.trim())).stdout;
const refsIn = (text) => text.match(/^\[\w+\]/gm) ?? [];

test("items over the budget are counted, and --skip gives each of them once", async () => {
  const { cli, pull } = await start();
  for (let index = 0; index < 40; index++) pull.thread({ ...AT, body: `Point ${index}. ${`w${index} `.repeat(250)}` });
  const first = await compact(cli);
  const [, more, skip] = /(\d+) more over the budget\. Add --skip (\d+)/.exec(first);
  const rest = refsIn(await compact(cli, `--skip ${skip}`));
  expect([first.length <= 26_000, rest.length, new Set([...refsIn(first), ...rest]).size]).toEqual([true, +more, 40]);
});

test("an item names its duplicates as a plan takes them", async () => {
  const { cli, pull } = await start();
  for (const author of ["one[bot]", "two[bot]"])
    pull.thread({ ...AT, author, body: "Guard the empty list of `items`." });
  const [, id, copies] = /^\[(\w+)\].*\n (duplicates: .*)/m.exec(await compact(cli));
  await cli.prr("feedback respond 42 --input -", { stdin: `- {id: ${id}, action: deferred, body: Later., ${copies}}` });
  expect(pull.threads.map(({ comments }) => comments.length)).toEqual([2, 2]);
});

test("once nothing is open, it says where each new answer stands", async () => {
  const { cli, pull, push, pass } = await start();
  pull.reply(pull.thread(AT), { author: "viewer", body: "Fixed." });
  const ids = [pull.thread({ ...AT, body: "Rename it." }).id, pull.comment({ body: "Please add a test." }).id];
  push();
  pass(5);
  const plan = ids.map((id) => ({ id, action: "deferred", body: "Next week.", resolve: true }));
  await cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify(plan) });
  expect(await compact(cli)).toMatch(
    /2 answers\n \w+ \w+: deferred, in its thread, resolved\n.*in the comment below.* reads:\n(?!.*<!--).*Next week/s,
  );
});

test("when room is short, what is probably settled keeps its last word, and an exchange stays whole", async () => {
  const { cli, pull } = await start();
  const open = (body, ...replies) => {
    const thread = pull.thread({ ...AT, author: RABBIT, body: `${body}\n\n${"Some background. ".repeat(90)}` });
    for (const [author, text] of replies) pull.reply(thread, { author, body: text });
  };
  open("Log the total.", ["viewer", "We do not log."]);
  open("Cache the rate.", ["viewer", "It is cheap."], [RABBIT, "That is hard to square with the profile."]);
  open("Round the tax.", ["viewer", "Done."], ["viewer", "My agent is wrong: it still truncates."]);
  const text = await compact(cli, "--max-bytes 4000 --code");
  expect(text.match(/^ {2}Some background/gm)).toHaveLength(1);
  expect(text).toMatch(/Round the tax.*still truncates.*We do not log.*a bot has the last word.*hard to square/s);
});

test("it says what people wrote among the noise", async () => {
  const { cli, pull } = await start();
  pull.thread(AT);
  pull.comment({ author: RABBIT, body: RATE_LIMIT });
  expect(await compact(cli)).toContain("holds no other person's words");
  pull.comment({ author: "maintainer", body: "Thanks!" });
  expect(await compact(cli)).toContain('The noise is templates, and maintainer: "Thanks!".');
});

test("the owner's word in the conversation is not cut, and a draft is told", async () => {
  const { cli, pull } = await start();
  pull.comment({
    author: "viewer",
    body: `${"I read the last round on the train. ".repeat(9)}\n\nThe orders are still gone.`,
  });
  pull.thread({
    ...AT,
    review: pull.review({ author: "viewer", state: "PENDING", body: "Mine." }),
    body: "Ask legal.",
  });
  expect(await compact(cli)).toMatch(
    /has a draft review.*2 texts.\n {2}Mine.\n {2}src\/a.ts:10: Ask legal.*The orders are still gone/s,
  );
});

test("the first line names the bots that have not reviewed the head, and each says why", async () => {
  const { cli, pull, push } = await start();
  for (const author of [CODEX, COPILOT]) pull.review({ author });
  for (const review of pull.reviews) pull.thread({ ...AT, review, resolvedBy: "viewer" });
  push();
  pull.review({ author: COPILOT, state: "APPROVED" });
  pull.comment({ author: RABBIT, body: RATE_LIMIT });
  expect((await compact(cli)).split("\n")).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^acme.*the head has no review by chatgpt-codex-connector, coderabbitai$/),
      expect.stringMatching(/^ chatgpt-codex-connector: commented \(earlier commit\).*--bots$/),
      expect.stringMatching(/^ coderabbitai: rate_limited for 13 more minutes/),
      expect.stringMatching(/^ {2}Rate limit exceeded Please wait 12 minutes/),
    ]),
  );
});

test("a bot that passes the head in its check, and posts nothing, is not called absent", async () => {
  const { cli, pull, push } = await start();
  pull.thread({ ...AT, author: "cursor[bot]", resolvedBy: "viewer" });
  push();
  pull.check({ name: "test", result: "SUCCESS" });
  expect(await compact(cli)).toContain("no review by cursor");
  pull.check({ name: "Cursor Bugbot", result: "SUCCESS" });
  expect(await compact(cli)).toMatch(/^(?!.*no review by).*Its check there, Cursor Bugbot, is: pass/s);
});

test("a failed check brings its cause, and a log that is refused does not fail the status", async () => {
  const { cli, pull } = await start();
  pull.check({
    name: "test",
    result: "FAILURE",
    run: 2,
    log: "Error: the total is 3\n##[error]Process completed with exit code 1.\n",
  });
  expect(await compact(cli)).toContain("  Error: the total is 3");
  cli.github.fail("502", ({ kind }) => kind === "rest", 100);
  expect(await compact(cli)).toMatch(/checks_failed.*The logs could not be read/s);
});

test("GH_PRR_FORMAT=compact leaves the status and a posted review as JSON, which scripts read", async () => {
  const { cli } = await start();
  const options = { env: { GH_PRR_FORMAT: "compact" }, stdin: "body: Fine." };
  expect((await cli.prr("review status 42", options)).json.pr.number).toBe(42);
  expect((await cli.prr("review post 42 --input -", options)).json.state).toBe("COMMENTED");
});

describe("--code", () => {
  const block = (name, lines) => `export function ${name}() {\n${`  ${name}Step();\n`.repeat(lines)}}\n\n`;
  const HEAD = {
    "src/cart.js": `import "./tax.js";\n\n${block("first", 80)}${block("second", 3)}${block("third", 80)}`,
    "src/tax.js": `${block("unused", 80)}${block("taxOf", 1)}`,
    "test/cart.test.js": 'import { first } from "../src/cart.js";\n',
  };
  const checkOut = async () => {
    const cli = await startCli();
    return { cli, pull: cli.checkOut({ "README.md": "A shop.\n" }, HEAD) };
  };

  test("shows an item's function where it is now, the file's start and its test's", async () => {
    const { cli, pull } = await checkOut();
    pull.thread({ path: "src/cart.js", line: 88, body: "Once is enough." });
    cli.write("src/cart.js", `// New.\n${HEAD["src/cart.js"]}`);
    const text = await compact(cli, "--code");
    expect(text).toMatch(
      /on the head:\nsrc\/cart.js \(\d+ lines\)\n {2}1: \/\/ New.* 87: export function second.*test\/cart.test.js/s,
    );
    const narrow = await compact(cli, "--code --max-bytes 2200");
    expect([narrow.length <= 2200, narrow.includes("91: }"), narrow.includes("  50: ")]).toEqual([true, true, false]);
  });

  test("finds what a log names, and says when the checkout is not the head", async () => {
    const { cli, pull } = await checkOut();
    pull.pushUnchecked({ ...HEAD, "new.txt": "New.\n" });
    pull.check({
      name: "test",
      result: "FAILURE",
      run: 2,
      log: "Error: taxOf(5) is 1\n##[error]Process completed with exit code 1.\n",
    });
    expect(await compact(cli, "--code")).toMatch(/NOT the head.*\nsrc\/tax.js .* 84: export function taxOf/s);
  });

  test("never shows a file that git does not track", async () => {
    const { cli, pull } = await checkOut();
    cli.write("config/local.env", "TOKEN=private\n");
    pull.review({
      author: COPILOT,
      body: "<details>\n<summary>Comments suppressed due to low confidence (1)</summary>\n\n**config/local.env:1**\n* Rotate this.\n\n</details>",
    });
    expect(await compact(cli, "--code")).toMatch(/^(?!.*private).*Not in this checkout: config\/local.env\n/s);
  });

  test("is refused in JSON", async () => {
    const { cli } = await start();
    expect((await cli.prr("review status 42 --code")).error.hint).toContain("--format compact");
  });
});
