import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { HEAD } from "../../scripts/sample/code";
import { bodies, open, sample, under } from "./support";

const isWrite = ({ kind }) => kind === "mutation";

test("n and p visit the open items in reading order, and go round", async () => {
  const { cli, pull } = await sample();
  pull.comment({ author: "maintainer", body: "Please add a changelog entry." });
  using screen = await open(cli);
  for (const text of [
    "changelog entry",
    "past its limit",
    "price expire",
    "Encode the SKU",
    "price of zero",
    "nothing is cached",
  ])
    await screen.press("n", under(text));
  await screen.shows("Prices are fetched on every request.");
  await screen.press("n", under("changelog entry"), "Went round");
  await screen.press("p", under("nothing is cached"));
  await screen.press("/what this LIMITS<enter>", under("nit: say what this limits."), "resolved");
});

test("a reply says whether others can see it, and resolves only once they can", async () => {
  const { cli, pull, limit, expiry } = await sample();
  using screen = await open(cli);
  await screen.press("nr", "everybody sees it at once");
  await screen.press("Fixed.<ctrl+s>", "Everybody can see it", under("Fixed."), "answered");
  // A draft that was opened elsewhere takes the next reply.
  pull.review({ author: "viewer", state: "PENDING" });
  await screen.press("nrDaily.<ctrl+r>", "nobody can see it yet", "left", "1 in draft");
  expect([bodies(limit).at(-1), bodies(expiry).at(-1), expiry.resolvedBy]).toEqual(["Fixed.", "Daily.", undefined]);
  expect(await screen.press("r", "goes into your draft")).not.toContain("send and resolve");
  screen.type("<esc>q");
  expect((await screen.left).draft).toEqual({ label: "acme/shop#42", comments: 1 });
});

test("x dismisses what has no thread, posts nothing, and brings it back", async () => {
  const { cli } = await sample();
  const listed = async () => (await cli.prr("feedback list 42")).json.items.length;
  using screen = await open(cli);
  await screen.press("nnnx", under("dismissed"), "4 open");
  await screen.press("nnx", "3 open");
  expect([await listed(), cli.github.requests.filter(isWrite)]).toEqual([3, []]);
  await screen.press("x", "4 open", "open again");
  expect(await listed()).toBe(4);
});

test("answers to items without a thread go in one comment, until somebody writes under it", async () => {
  const { cli, pull } = await sample();
  pull.comment({ author: "maintainer", body: "Please add a changelog entry." });
  const own = () => pull.comments.filter(({ author }) => author === "viewer").map(({ body }) => body);
  using screen = await open(cli);
  await screen.press("nrAdded.<ctrl+s>", "Answered: Added.", "5 open");
  cli.github.fail("cut-after", isWrite);
  await screen.press("nnnrEncoded now.<ctrl+r>", "Added to your answers", "4 open");
  expect(own()).toEqual([expect.stringMatching(/^(?!.*Encoded.*Encoded).*Added\..*Encoded now\./s)]);
  pull.comment({ author: "maintainer", body: "Thanks!" });
  await screen.press("nnrReworded.<ctrl+s>", "Answered: Reworded.");
  expect([own().length, (await cli.prr("review status 42")).json.feedback.open]).toEqual([2, 3]);
});

test("a failed write keeps the text, and trying again posts it once", async () => {
  const { cli, limit } = await sample();
  using screen = await open(cli);
  await screen.press("nrHard-won words.", "Hard-won words.");
  // It lands, and then the line goes dead.
  cli.github.fail("cut-after", isWrite);
  cli.github.fail("cut-before", () => limit.comments.length > 1, Number.POSITIVE_INFINITY);
  expect(await screen.press("<ctrl+s>xx", "✗", "try again")).toMatch(/Hard-won words\. *\n/);
  cli.github.reset();
  await screen.press("<ctrl+s>", "Replied.");
  expect([bodies(limit).slice(1), limit.resolvedBy]).toEqual([["Hard-won words."], undefined]);

  cli.github.world.denied.add("resolve");
  await screen.press("x", "may not resolve");
  await screen.press("jj", ". try again");
  cli.github.world.denied.clear();
  await screen.press(".", "Resolved.");
  screen.type("q");
  expect([await screen.left, limit.resolvedBy]).toEqual([{ unsent: [], interrupted: false }, "viewer"]);
});

test.each(["502", "502-after", "cut-before", "cut-after", "secondary"])(
  "every write is made once through a %s",
  async (fault) => {
    const { cli, pull, limit } = await sample();
    using screen = await open(cli);
    const steps = [
      ["nrOne.<ctrl+s>", "Replied."],
      ["+1", "Reacted"],
      ["x", "Resolved."],
      ["kcTwo.<ctrl+s>", "Added to your draft"],
      ["m", "Marked"],
      ["Sc<ctrl+s>", "published"],
    ];
    for (const [keys, outcome] of steps) {
      cli.github.fail(fault, isWrite);
      await screen.press(keys, outcome);
    }
    const own = pull.threads.flatMap(({ comments }) => comments).filter(({ author }) => author === "viewer");
    expect(own.map(({ body, review }) => [body, review.state])).toEqual([
      ["One.", "COMMENTED"],
      ["Two.", "COMMENTED"],
    ]);
    expect([own[0].reactions.length, limit.resolvedBy, [...pull.viewedAt.keys()]]).toEqual([
      1,
      "viewer",
      ["src/cache.ts"],
    ]);
  },
);

test("text that is put aside comes back, is on disk meanwhile, and is told of on leaving", async () => {
  const { cli } = await sample();
  using screen = await open(cli);
  await screen.press("nrFirst thought<esc>", "Your text is kept");
  await screen.press("nrOther<esc>pr, and more", "First thought, and more");
  await screen.press("<esc>nr<ctrl+s>", "Replied.");
  screen.type("q");
  const { unsent } = await screen.left;
  expect(unsent.map(({ path }) => readFileSync(path, "utf8"))).toEqual(["First thought, and more"]);
  expect(readdirSync(dirname(unsent[0].path))).toHaveLength(1);
});

test("leaving waits for a write, and stays if it fails", async () => {
  const { cli, limit } = await sample();
  cli.github.world.denied.add("resolve");
  using screen = await open(cli);
  await screen.press("nxq", "may not resolve");
  cli.github.world.denied.clear();
  screen.type(".q");
  expect([(await screen.left).failure, limit.resolvedBy]).toEqual([undefined, "viewer"]);
});

test("keys typed after q do nothing", async () => {
  const { cli } = await sample();
  using screen = await open(cli);
  screen.type("nqrLate");
  expect((await screen.left).unsent).toEqual([]);
});

test("reacts and takes it back, edits, and deletes only the viewer's own", async () => {
  const { cli, pull, limit } = await sample();
  const own = pull.reply(limit, { author: "viewer", body: "Fixd" });
  using screen = await open(cli);
  await screen.press("n+", "8 eyes");
  await screen.press("8", "[eyes]");
  expect(await screen.press("+8", "Took back")).not.toContain("[eyes]");
  await screen.press("d", "only your own can be deleted");
  own.body = "Fixd elsewhere";
  await screen.press("je.<ctrl+s>", under("Fixd elsewhere."), "Edited.");
  expect([own.body, limit.comments[0].reactions]).toEqual(["Fixd elsewhere.", []]);
  await screen.press("dndy", "Deleted.");
  expect(limit.comments).toHaveLength(1);
});

test("applies the suggestion on screen, and no other", async () => {
  const { cli, pull, limit } = await sample();
  const file = () => readFileSync(`${cli.cwd}/src/cache.ts`, "utf8");
  using screen = await open(cli);
  await screen.press("na", "Applied to src/cache.ts");
  expect(file()).toContain(">= LIMIT");
  cli.write("src/cache.ts", HEAD["src/cache.ts"]);
  pull.reply(limit, { author: "maintainer", body: "```suggestion\nunseen();\n```" });
  await screen.press("a", "has changed since it was read");
  expect(file()).toBe(HEAD["src/cache.ts"]);
});

test("an outdated thread shows its code then and now, and a buried finding follows its line", async () => {
  const { cli, pull } = await sample();
  const fixed = { "src/cache.ts": HEAD["src/cache.ts"].replace("> LIMIT", ">= LIMIT") };
  pull.push({ ...HEAD, ...fixed, "src/prices.ts": `// Prices.\n\n${HEAD["src/prices.ts"]}` });
  using screen = await open(cli, { rows: 40 });
  await screen.press(
    "n",
    "outdated, was line 15",
    /then:[\s\S]*size > LIMIT[\s\S]*now, at the head[\s\S]*size >= LIMIT/,
  );
  await screen.press("]", / 9 \+ .*fetch\(.*\n.*line 9 .*\n.*Encode the SKU/);
});

test("reads a failed check, and opens things in the browser", async () => {
  const { cli, pull, limit } = await sample();
  const opened = `${cli.home}/opened`;
  using screen = await open(cli, { env: { GH_BROWSER: `echo >>${opened}` } });
  await screen.press("f", "Received: 501");
  await screen.press("<esc>noko?", "Keys");
  const file = Bun.CryptoHasher.hash("sha256", "src/cache.ts", "hex");
  expect(readFileSync(opened, "utf8")).toBe(
    `${pull.url}#discussion_r${limit.comments[0].number}\n${pull.url}/files#diff-${file}R15\n`,
  );
});

test("a link opens at its comment", async () => {
  const { cli, pull, expiry } = await sample();
  using screen = await open(cli, { pr: `${pull.url}#discussion_r${expiry.comments[0].number}` });
  expect(screen.text).toMatch(under("price expire"));
});

test("the suggestion of a finding in a review's body is applied where its lines are now", async () => {
  const { cli, pull } = await sample();
  const finding = "`10-10`: **Drop the logging.**\n\nIt is noisy.\n\n```suggestion\n  count(sku);\n```";
  const section = (name, content) =>
    `<details>\n<summary>${name} (1)</summary><blockquote>\n\n${content}\n\n</blockquote></details>`;
  pull.review({ author: "coderabbitai[bot]", body: section("🧹 Nitpick comments", section("src/cache.ts", finding)) });
  const local = `// Local.\n${HEAD["src/cache.ts"]}`;
  const path = cli.write("src/cache.ts", local);
  using screen = await open(cli);
  await screen.press("3/noisy<enter>a", "Applied to src/cache.ts");
  await screen.press("a", "applied already");
  expect(readFileSync(path, "utf8")).toBe(local.replace('console.log("cache lookup", sku)', "count(sku)"));
});

test("after a Ctrl-C in the editor, which ends gh too, the terminal is not taken again and the text is kept", async () => {
  const { cli } = await sample();
  using screen = await open(cli, { env: { GH_EDITOR: `f() { printf ' more' >>"$1"; kill -INT $$; }; f` } });
  screen.type("nrHalf<ctrl+o>");
  const { thrown, unsent } = await screen.left;
  expect([thrown.code, readFileSync(unsent[0].path, "utf8")]).toEqual(["cancelled", "Half more"]);
  expect(screen.output.split("\x1b[?1049h")).toHaveLength(2);
});

test("trying again is the key that failed, so that a reply still resolves", async () => {
  const { cli, limit } = await sample();
  using screen = await open(cli);
  cli.github.fail("502", isWrite, 99);
  await screen.press("nrFixed.<ctrl+r>", "ctrl+s publish  ctrl+r try again");
  cli.github.reset();
  await screen.press("<ctrl+r>", "Replied and resolved");
  expect([limit.resolvedBy, bodies(limit).slice(1)]).toEqual(["viewer", ["Fixed."]]);
});
