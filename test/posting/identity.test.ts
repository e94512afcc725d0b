import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { closeAll, startCli } from "../support/cli";

// A comment counts as posted before only if its words match and its thread's origin carries to the same place.

const NULL = "  return null;";
const twins = (replaced = {}, top = "") => ({ "a.js": top + numbered(40, { 10: NULL, 30: NULL, ...replaced }) });
const WRITERS = {
  "a review": (line, body) => JSON.stringify([{ path: "a.js", line, body }]),
  "a quotation": (line, body) => JSON.stringify([{ path: "a.js", line, match: "return null;", body }]),
  "a linter": (line, body) => `a.js:${line}:3: ${body}\n`,
};

async function start(change) {
  const cli = await startCli();
  const pull = cli.repository.pull(change);
  const post = (review, flags = "") =>
    cli.prr(`review post 42 --input - ${flags}`.trim(), {
      stdin: typeof review === "string" ? review : JSON.stringify(review),
    });
  const statuses = async (review, flags = "") => (await post(review, flags)).json.comments.map(({ status }) => status);
  return { cli, pull, post, statuses };
}

describe.each(Object.entries(WRITERS))("from %s", (_, written) => {
  test.each([
    ["edited", twins({ 10: "  throw new Error();" }), 30],
    ["deleted", { "a.js": twins()["a.js"].replace(`${NULL}\n`, "") }, 29],
    ["left as it was", twins({}, "top\n"), 31],
  ])("the same words on like code are new, once the first is %s", async (_, head, line) => {
    const { pull, statuses } = await start({ head: twins() });
    await statuses(written(10, "Throw."));
    pull.push(head);
    expect([await statuses(written(line, "Throw.")), pull.threads.at(-1).line]).toEqual([["posted"], line]);
  });

  test("so are they when the like code has moved to the number of the one that was fixed", async () => {
    const { pull, statuses } = await start({ head: twins() });
    await statuses(written(10, "Throw."));
    pull.push({ "a.js": twins()["a.js"].split("\n").slice(20).join("\n") });
    expect(await statuses(written(10, "Throw."))).toEqual(["posted"]);
  });

  test("a thread that GitHub has lost track of is carried to its code", async () => {
    const { pull, statuses } = await start({ head: twins() });
    await statuses(written(10, "Throw."));
    pull.push(twins({}, "one\ntwo\n"), {});
    Object.assign(pull.threads[0], { line: undefined, isOutdated: true });
    expect([await statuses(written(12, "Throw.")), await statuses(written(32, "Throw."))]).toEqual([
      ["already_posted"],
      ["posted"],
    ]);
  });

  test("the unchanged input repeats nothing after a push", async () => {
    const { pull, post, statuses } = await start({ head: twins() });
    await post(written(10, "Throw."));
    pull.push(twins({}, "one\ntwo\n"));
    expect(await statuses(written(10, "Throw."))).toEqual(["already_posted"]);
  });
});

test("the same words on the other side of the diff are another comment", async () => {
  const { pull, statuses } = await start({ base: { "a.js": "a\n  x\n" }, head: { "a.js": "a\nx\n" } });
  const on = (side) => [{ path: "a.js", line: 2, side, body: "Why?" }];
  expect([await statuses(on("LEFT")), await statuses(on("RIGHT"))]).toEqual([["posted"], ["posted"]]);
  pull.push({ "a.js": "a\nx\nb\n" });
  expect([await statuses(on("RIGHT")), await statuses(on("LEFT"))]).toEqual([["already_posted"], ["already_posted"]]);
});

test("somebody else's comment with the same words is not ours", async () => {
  const { pull, statuses } = await start(CHANGE);
  pull.thread({ path: "new.txt", line: 1, body: "Why?" });
  pull.review({ body: "**`same.txt:1`**\n\nWhy?" });
  const review = ["new.txt", "same.txt"].map((path) => ({ path, line: 1, body: "Why?" }));
  expect(await statuses(review, "--on-unplaced move")).toEqual(["posted", "moved_to_body"]);
});

test("one comment answers for one entry, and a range is a part of what is said", async () => {
  const { statuses } = await start({ head: twins() });
  const on = (start_line) => ({ path: "a.js", start_line, line: 10, body: "Why?" });
  await statuses([on(10)]);
  expect(await statuses([on(5), on(10)])).toEqual(["posted", "already_posted"]);
  const found = (line) => ({
    message: "Long.",
    location: { path: "a.js", range: { start: { line }, end: { line: 20 } } },
  });
  await statuses({ diagnostics: [found(18)] });
  expect(await statuses({ diagnostics: [found(18), found(15)] })).toEqual(["already_posted", "posted"]);
});

test("a quotation that fits other code once the first is fixed is a new comment", async () => {
  const { pull, statuses } = await start({ head: twins({ 30: "thirty" }) });
  const review = [{ path: "a.js", match: "return null;", body: "Throw." }];
  await statuses(review);
  pull.push(twins({ 10: "  throw failure;", 30: "  if (x) return null;" }));
  expect(await statuses(review)).toEqual(["posted"]);
});

test.each([
  ["renamed", {}, "already_posted"],
  ["copied and taken back", { "a.js": numbered(40) }, "posted"],
])("a finding in a file that the pull request added or changed, and has since %s, is %s", async (_, base, status) => {
  const { pull, statuses } = await start({ base, head: twins() });
  await statuses("a.js:10:3: Throw.\n");
  pull.push({ ...base, "b.js": twins({}, "top\n")["a.js"] });
  expect(await statuses("b.js:11:3: Throw.\n")).toEqual([status]);
});

test("a body is said again beside new comments when another has been the last word since", async () => {
  const { pull, post } = await start({ head: twins() });
  const comments = [{ path: "a.js", line: 3, body: "Here." }];
  for (const review of [{ body: "Tests fail." }, { body: "All good." }, { body: "Tests fail.", comments }]) {
    await post(review);
    pull.push(twins({ 40: review.body }));
  }
  expect(pull.reviews.at(-1).body).toBe("Tests fail.");
});

test("a place named under a finding on an unchanged file takes that finding", async () => {
  const { pull, statuses } = await start({ head: twins() });
  expect(await statuses("old.py:7:12: F821 x\n    a.js:15:1: Bad.\n")).toEqual(["posted"]);
  expect(pull.threads[0].comments[0].body).toContain("Bad.");
});

test("a comment follows its file through a rename", async () => {
  const { pull, statuses } = await start({ base: { "a.js": numbered(40) }, head: twins() });
  await statuses("a.js:10:3: Throw.\n");
  pull.renames = { "b.js": "a.js" };
  pull.push({ "b.js": twins({}, "top\n")["a.js"] });
  expect(await statuses("b.js:11:3: Throw.\nb.js:31:3: Throw.\n")).toEqual(["already_posted", "posted"]);
});

test("a message that merely starts like an earlier one is new", async () => {
  const { statuses } = await start({ head: twins() });
  await statuses("a.js:10:3: Unused variable.\n");
  expect(await statuses("a.js:10:3: Unused\n")).toEqual(["posted"]);
});

test("a written comment with another suggestion is new", async () => {
  const { statuses } = await start({ head: twins() });
  const on = (suggestion) => statuses([{ path: "a.js", line: 10, body: "So.", suggestion }]);
  expect([await on("one"), await on("two"), await on("one")].flat()).toEqual(["posted", "posted", "already_posted"]);
});

test("a stale-looking number in a review that names its commit is that commit's", async () => {
  const { pull, statuses } = await start({ head: twins() });
  const review = [{ path: "a.js", line: 10, body: "Why?" }];
  await statuses(review);
  pull.push(twins({}, "top\n"));
  expect(await statuses(review, `--commit ${pull.head}`)).toEqual(["posted"]);
});

test("a comment on removed lines follows them through a rebase", async () => {
  const body = "function total(items) {\n  let sum = 0;\n  for (const item of items) sum += item.price;\n";
  const tree = (top, removed) => ({ "a.js": `${top}${body}${removed}  return sum;\n}\n` });
  const { pull, statuses } = await start({ base: tree("", "  audit(sum);\n"), head: tree("", "") });
  const on = (line) => ({ commit: pull.head, comments: [{ path: "a.js", line, side: "LEFT", body: "Keep it." }] });
  await statuses(on(4));
  pull.push(tree("// one\n// two\n", ""), tree("// one\n// two\n", "  audit(sum);\n"));
  expect(await statuses(on(6))).toEqual(["already_posted"]);
});

test.each([
  [undefined, "already_posted"],
  ["author", "posted"],
])("a finding that outlives an edit of its line, with its thread resolved by %p, is %s", async (resolvedBy, status) => {
  const { pull, statuses } = await start({ head: twins({ 10: "  const total = price * count;" }) });
  await statuses("a.js:10:3: Unused.\n");
  pull.push(twins({ 10: "  const total = price * count + 1;" }));
  Object.assign(pull.threads[0], { resolvedBy });
  expect(await statuses("a.js:10:3: Unused.\n")).toEqual([status]);
});

test("a finding on a function is known whichever part of it the diff shows", async () => {
  const base = { "a.js": numbered(40) };
  const { pull, statuses } = await start({ base, head: { "a.js": numbered(40, { 30: "thirty" }) } });
  const range = { start: { line: 5 }, end: { line: 38 } };
  const report = { diagnostics: [{ message: "Too long.", location: { path: "a.js", range } }] };
  await statuses(report);
  pull.push({ "a.js": numbered(40, { 10: "ten", 30: "thirty" }) });
  expect(await statuses(report)).toEqual(["already_posted"]);
});

describe("a comment that was moved", () => {
  const base = { "a.js": numbered(60, { 10: NULL, 30: NULL }), "b.js": numbered(60, { 10: NULL, 30: NULL }) };
  const changed = (tree) => ({ ...tree, "a.js": `${tree["a.js"]}added\n` });
  const shifted = Object.fromEntries(Object.entries(base).map(([path, text]) => [path, `top\n${text}`]));

  test.each([
    ["a.js", "moved_to_file"],
    ["b.js", "moved_to_body"],
  ])("from %s follows its line, and stands for no other", async (path, moved) => {
    const { pull, statuses } = await start({ base, head: changed(base) });
    const on = (line) => statuses(`${path}:${line}:3: Throw.\n`, "--on-unplaced move");
    expect([await on(10), await on(10)]).toEqual([[moved], ["already_posted"]]);
    pull.push(changed(shifted), shifted);
    expect([await on(31), await on(11), await on(31)]).toEqual([[moved], ["already_posted"], ["already_posted"]]);
  });
});

test("to somebody who has read the head, a number is the head's, unless the whole review repeats", async () => {
  const { cli, pull, statuses } = await start({ head: twins() });
  const on = (...lines) => lines.map((line) => ({ path: "a.js", line, body: `On ${line}.` }));
  await statuses(on(10, 20));
  pull.push(twins({}, "top\n"));
  await cli.prr("diff view 42");
  expect([await statuses(on(10, 20)), await statuses(on(10))]).toEqual([
    ["already_posted", "already_posted"],
    ["posted"],
  ]);
});

test("a fresh report with one finding more is not taken for a stale one", async () => {
  const { pull, statuses } = await start({ head: { "a.js": numbered(9) } });
  const on = (...lines) => lines.map((line) => `a.js:${line}:1: Missing semicolon.\n`).join("");
  await statuses(on(1, 2, 3));
  pull.push({ "a.js": `fresh\n${numbered(9)}` });
  expect(await statuses(on(1, 2, 3, 4))).toEqual(["posted", ...Array(3).fill("already_posted")]);
});

test("a review of a named commit repeats nothing, even when its file has left the pull request", async () => {
  const { pull, statuses } = await start(CHANGE);
  const review = { commit: pull.head, comments: [{ path: "src/a.ts", line: 10, body: "Why?" }] };
  await statuses(review);
  pull.push({ ...CHANGE.head, "src/a.ts": CHANGE.base["src/a.ts"] });
  expect(await statuses(review)).toEqual(["already_posted"]);
});

test("a verdict that was dismissed is given again", async () => {
  const { pull, post } = await start(CHANGE);
  const review = { event: "REQUEST_CHANGES", body: "No." };
  pull.review({ author: "viewer", state: "CHANGES_REQUESTED", body: "Earlier." });
  pull.review({ author: "viewer", state: "DISMISSED", body: "No." });
  expect((await post(review)).json.state).toBe("CHANGES_REQUESTED");
});

test("a rerun that GitHub can answer reads no file", async () => {
  const { cli, pull, post } = await start({ head: twins() });
  await post("a.js:10:3: Throw.\n");
  pull.push(twins({}, "top\n"));
  cli.github.reset();
  await post("a.js:11:3: Throw.\na.js:31:3: Throw.\n", "--dry-run");
  expect(cli.github.requests).toHaveLength(2);
});

test("through any history of pushes, each faulty line has exactly one comment", async () => {
  const step = fc.record({ add: fc.array(fc.nat(20), { maxLength: 2 }), fix: fc.array(fc.nat(20), { maxLength: 2 }) });
  const source = (functions) =>
    functions
      .map(({ id, fixed }) => `function f${id}() {\n  step${id}();\n${fixed ? "  throw failure;" : NULL}\n}\n`)
      .join("");
  const edit = (functions, { add, fix }) => {
    for (const at of fix) functions[at % functions.length].fixed = true;
    for (const at of add) functions.splice(at % (functions.length + 1), 0, { id: functions.length, fixed: false });
  };
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 4 }), fc.boolean(), async (steps, forgetful) => {
      closeAll();
      const functions = [{ id: 0, fixed: false }];
      const { pull, post } = await start({ head: { "a.js": source(functions) } });
      const reported = new Set();
      for (const each of [{ add: [], fix: [] }, ...steps]) {
        edit(functions, each);
        pull.push({ "a.js": source(functions) });
        // As after a force-push that GitHub cannot follow.
        for (const thread of forgetful ? pull.threads : [])
          Object.assign(thread, { line: undefined, isOutdated: true });
        const faulty = functions.flatMap(({ id, fixed }, at) => (fixed ? [] : { id, line: at * 4 + 3 }));
        const { json } = await post(faulty.map(({ line }) => `a.js:${line}:3: Throw.\n`).join(""));
        expect(json.comments.map(({ status }) => status)).toEqual(
          faulty.map(({ id }) => (reported.has(id) ? "already_posted" : "posted")),
        );
        for (const { id } of faulty) reported.add(id);
      }
    }),
    { seed: 17, numRuns: 12 },
  );
});
