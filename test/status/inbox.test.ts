import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";
import { AT, RABBIT } from "./support";

const reasons = ({ pull_requests }) => Object.fromEntries(pull_requests.map(({ title, reasons }) => [title, reasons]));

test("each pull request that waits for the viewer is listed with its reasons", async () => {
  const cli = await startCli();
  const open = (title: string, options = {}) => cli.repository.pull({ ...CHANGE, title, ...options });
  const discussed = (title: string, reply) => {
    const pull = open(title);
    const thread = pull.thread({ ...AT, author: "viewer" });
    pull.reply(thread, reply);
    return { pull, thread };
  };
  cli.github.world.teams.set("acme/core", ["viewer"]);
  open("asked", { requested: ["viewer"] });
  open("team asked", { requested: ["acme/core"] });
  open("closed", { requested: ["viewer"], state: "CLOSED" });
  open("approved").review({ author: "viewer", state: "APPROVED" });
  discussed("thanked", { author: RABBIT, body: "Thanks for the fix!" }).thread.resolvedBy = "viewer";
  const both = discussed("both", { author: "author", body: "Why is that a problem?" });
  both.pull.push({ ...CHANGE.head, "b.txt": "" });
  const replied = discussed("replied since the push", { author: "author" });
  replied.pull.push({ ...CHANGE.head, "b.txt": "" });
  replied.pull.reply(replied.thread, { author: "viewer" });
  open("mine, quiet", { author: "viewer" });
  open("mine", { author: "viewer" }).comment({ body: "Please add a test." });
  expect(reasons((await cli.prr("review inbox")).json)).toEqual({
    asked: ["review_requested"],
    "team asked": ["review_requested"],
    both: ["pushed", "reply"],
    "replied since the push": ["pushed"],
    mine: ["feedback"],
  });
  expect(cli.github.requests.map(({ cost }) => cost)).toEqual([1, 1, 1]);
});

test("50 pull requests are a search and five batches, and one more is said", async () => {
  const cli = await startCli();
  const add = () => cli.repository.pull({ ...CHANGE, author: "viewer" }).thread(AT);
  for (let count = 0; count < 50; count++) add();
  const { json } = await cli.prr("review inbox");
  expect([json.pull_requests.length, json.more, cli.github.requests.length]).toEqual([50, undefined, 6]);
  add();
  expect((await cli.prr("review inbox")).json.more).toBe(true);
});

test("a pull request too large for the search is read to its end", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ ...CHANGE, author: "viewer", title: "large" });
  pull.thread(AT);
  for (let count = 0; count < 30; count++) pull.thread({ ...AT, body: `Point ${count}.`, resolvedBy: "viewer" });
  expect(reasons((await cli.prr("review inbox")).json)).toEqual({ large: ["feedback"] });
});

test("--all reads each repository by its own trust list", async () => {
  const cli = await startCli();
  const files = { strict: "trusted: [maintainer]", open: undefined, broken: "trusted: [" };
  for (const [name, text] of Object.entries(files)) {
    const repository = cli.github.world.repository("acme", name);
    if (text) repository.files[".github/prr.yml"] = text;
    repository.pull({ ...CHANGE, author: "viewer", title: name }).thread({ ...AT, author: "stranger" });
  }
  const { json, warnings } = await cli.prr("review inbox --all");
  expect([reasons(json), warnings.map(({ code }) => code)]).toEqual([{ open: ["feedback"] }, ["config_unreadable"]]);
  expect((await cli.prr("review inbox --all --trusted stranger")).json.pull_requests).toHaveLength(3);
  expect((await cli.prr("review inbox")).json).toEqual({ pull_requests: [] });
});

test("a misspelt repository is an error, and a former name is followed", async () => {
  const cli = await startCli();
  cli.repository.pull({ requested: ["viewer"] });
  cli.repository.formerNames.push("old/shop");
  expect((await cli.prr("review inbox -R acme/shpo")).error.code).toBe("repo_not_found");
  expect((await cli.prr("review inbox -R old/shop")).json.pull_requests).toMatchObject([{ repository: "acme/shop" }]);
});

describe("with 25 pull requests that wait", () => {
  async function start() {
    const cli = await startCli();
    const pulls = Array.from({ length: 25 }, (_, n) => {
      const pull = cli.repository.pull({ ...CHANGE, author: n % 5 ? "viewer" : "author", title: `change ${n}` });
      if (n % 5) pull.check({ name: "unit", result: "FAILURE" });
      const thread = pull.thread({ ...AT, ...(n % 5 === 0 && { author: "viewer" }) });
      if (n % 5 === 0) pull.reply(thread, { author: "author", body: "Why is that a problem?" });
      return pull;
    });
    const whole = (await cli.prr("review inbox")).json;
    expect(whole.pull_requests).toHaveLength(25);
    cli.github.reset();
    return { cli, pulls, whole };
  }
  const ids = ({ variables }) => Object.keys(variables).filter((name) => /^id(_|$)/.test(name));
  const asksFor =
    (pull) =>
    ({ variables }) =>
      Object.values(variables).includes(pull.id) || variables.number === pull.number;

  test.each([
    ["502", 3],
    ["heavy", 0],
  ])("batches that fail with %s above %i shrink, and none is sent twice", async (fault, most) => {
    const { cli, whole } = await start();
    cli.github.fail(fault, (request) => ids(request).length > most, Number.POSITIVE_INFINITY);
    expect(await cli.prr("review inbox")).toMatchObject({ stdout: `${JSON.stringify(whole)}\n`, stderr: "" });
    const sent = cli.github.requests.map(({ query, variables }) => JSON.stringify([query, variables]));
    expect(new Set(sent).size).toBe(sent.length);
  });

  test("a search that is too heavy is read in smaller pages", async () => {
    const { cli, whole } = await start();
    cli.github.fail("502", ({ variables }) => Number(variables.count) > 10, Number.POSITIVE_INFINITY);
    expect((await cli.prr("review inbox")).json).toEqual(whole);
    expect(cli.github.requests.flatMap(({ variables }) => variables.count ?? [])).toEqual([50, 10, 10]);
  });

  test("one that cannot be read is named, and the others are listed", async () => {
    const { cli, pulls, whole } = await start();
    const lost = whole.pull_requests.find(({ number }) => number === pulls[7].number);
    cli.github.fail("502", asksFor(pulls[7]), Number.POSITIVE_INFINITY);
    const { json, warnings } = await cli.prr("review inbox");
    expect(json).toEqual({ pull_requests: whole.pull_requests.filter((row) => row !== lost), unreadable: [lost.url] });
    expect(warnings).toEqual([{ code: "incomplete", message: expect.stringContaining(`shop#${lost.number} `) }]);
  });

  test("one that comes as null in its batch is read on its own", async () => {
    const { cli, pulls, whole } = await start();
    cli.github.world.nodes.delete(pulls[7].id);
    expect((await cli.prr("review inbox")).json).toEqual(whole);
    expect(cli.github.requests.flatMap(({ variables }) => variables.number ?? [])).toEqual(
      [1, 2].map(() => pulls[7].number),
    );
  });

  test.each([
    ["502", "server_error"],
    ["primary", "rate_limited"],
  ])("%s for all the details is an error, not an empty inbox", async (fault, code) => {
    const { cli } = await start();
    cli.github.fail(fault, ({ index }) => index > 0, Number.POSITIVE_INFINITY);
    expect((await cli.prr("review inbox")).error.code).toBe(code);
  });
});
