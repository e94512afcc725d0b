import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { actionOf, withoutCommit } from "../../src/feedback/answering/actions";
import { blankPlan, permitted } from "../../src/feedback/answering/blank-plan";
import { answerComments } from "../../src/feedback/answering/comment";
import { answerMarker, answerMarkersIn, isSummary, SUMMARY_MARKER } from "../../src/feedback/answering/markers";
import { readPlan } from "../../src/feedback/answering/plan";
import { startCli } from "../support/cli";
import { atHour, BY_BOT, BY_VIEWER, ownPost, postWith, threadWith } from "../support/model";

test.each([
  ["Fixed in 1a2b3c4.", "fixed"],
  ["Deferred: later.", "deferred"],
  ["Fixed in part.", undefined],
  ["Fixed width is wrong.", undefined],
  ["Not Fixed.", undefined],
])("%j opens as the action %p", (text, action) => {
  expect(actionOf(text)).toBe(action);
});

test.each([
  ["Deferred.\r\n\r\nSee 1a2b3c4.", "Deferred."],
  ["Done.\n\n<!-- prr:reply -->", "Done."],
  ["See 1a2b3c4. It was Fixed in 1a2b3c4.", "See 1a2b3c4. It was Fixed in 1a2b3c4."],
])("%j is the same answer as %j", (text, bare) => {
  expect(withoutCommit(text)).toBe(bare);
});

const MARKER = answerMarker({ id: "x", action: "fixed", text: "0", resolved: false });

test.each([
  ["of a viewer who is no collaborator", ownPost({ body: MARKER }), [{ action: "fixed", resolved: false }]],
  ["of a later version", ownPost({ body: MARKER.replace("fixed", "new more=1") }), [{ action: "reply" }]],
  ["in a fence", ownPost({ body: `\`\`\`\n${MARKER}\n\`\`\`` }), []],
  ["with text after it", ownPost({ body: `${MARKER} is the form.` }), []],
  ["without an id", ownPost({ body: MARKER.replace("id=x ", "") }), []],
])("an answer's marker %s", (_, comment, markers) => {
  expect(answerMarkersIn(comment)).toMatchObject(markers);
});

test("a summary starts with its marker, and is not an outsider's", () => {
  const posts = [
    ownPost({ body: SUMMARY_MARKER }),
    ownPost({ body: `> ${SUMMARY_MARKER}` }),
    postWith({ body: SUMMARY_MARKER }),
  ];
  expect(posts.map(isSummary)).toEqual([true, false, false]);
});

test("answers that do not fit in one comment take another", () => {
  const task = (length) => ({
    step: { action: "reply" },
    entry: { id: "x", finding: { title: "T" }, post: postWith() },
    text: "x".repeat(length),
  });
  expect(answerComments([40_000, 10, 40_000].map(task)).map(({ tasks }) => tasks.length)).toEqual([2, 1]);
});

test.each([
  ["{id: x, action: dismiss, resolve: true}", [false], 0],
  ["{id: x, action: fixed, resolve: false}", [false], 0],
  ["[{id: ' ', action: fixed}]", [], 1],
  ["[{id: x}]", [], 1],
  ["{action: fixed}", [], 1],
])("the plan %s resolves %j, with %d faults", async (text, resolves, faults) => {
  const { steps, problems } = await readPlan({ name: "plan", text });
  expect([steps.map(({ resolve }) => resolve), problems.length]).toEqual([resolves, faults]);
});

test.each([
  ["gets no second answer from a script", {}, { action: "" }, {}, []],
  ["gets a blank entry by hand", {}, { action: "" }, { byHand: true }, [""]],
  ["gets no answer that is filled in for all", {}, { action: "fixed" }, { byHand: true }, []],
  ["is only resolved", {}, { action: "fixed", resolve: true }, {}, ["resolve"]],
  ["stays open when it is flagged", { answer: { action: "flag" } }, { action: "fixed", resolve: true }, {}, []],
  ["is not resolved twice", { thread: { resolved: true } }, { action: "fixed", resolve: true }, {}, []],
  ["is not resolved without a thread", { thread: undefined }, { action: "fixed", resolve: true }, {}, []],
  ["is in a plan to resolve", {}, { action: "resolve" }, {}, ["resolve"]],
  ["is in a plan of all", {}, { action: "fixed" }, { all: true }, ["fixed"]],
])("an answered item %s", (_, given, filled, options, actions) => {
  const entry = { finding: {}, answer: { action: "reply" }, thread: { resolved: false }, ...given };
  expect(blankPlan([{ entry, duplicates: [] }], filled, options).map(({ action }) => action)).toEqual(actions);
});

test.each([
  ["leave", { id: "bots", duplicates: ["persons"] }, []],
  ["no-resolve", { id: "bots", duplicates: ["persons"] }, [false]],
  ["no-resolve", { id: "persons", action: "resolve" }, []],
  ["no-resolve", { id: "persons", title: "(answered, still open) T" }, []],
  ["answer", { id: "comment", action: "dismiss", duplicates: ["bots"] }, []],
  ["leave", { id: "comment", action: "dismiss" }, [true]],
])("with people: %s, the entry %j resolves %j", (people, entry, resolves) => {
  const entries = [threadWith([BY_BOT], { id: "bots" }), threadWith([BY_VIEWER, {}], { id: "persons" })].map(
    (thread) => ({ id: thread.id, thread }),
  );
  const feedback = { entries: [...entries, { id: "comment", post: postWith() }], conduct: { people } };
  expect(permitted([{ action: "fixed", resolve: true, ...entry }], feedback).map(({ resolve }) => resolve)).toEqual(
    resolves,
  );
});

describe("a plan", () => {
  async function start() {
    const cli = await startCli();
    const pull = cli.repository.pull(CHANGE);
    const thread = (given = {}) => pull.thread({ path: "new.txt", line: 1, body: "Guard this.", ...given });
    const run = (plan, flags = []) => cli.prr("feedback respond 42 --input -", flags, { stdin: JSON.stringify(plan) });
    const would = async (...plan) =>
      (await run(plan, ["--dry-run"])).json.results.map((row) => row.would ?? row.status);
    return { cli, pull, thread, run, would, comment: pull.comment({ body: "Please add a test." }) };
  }

  test("to resolve skips what somebody else has surely resolved", async () => {
    const { thread, would } = await start();
    const threads = [
      { resolvedBy: "lint[bot]" },
      { resolvedBy: "reviewer" },
      { resolvedBy: "viewer" },
      { author: "viewer", resolvedBy: "viewer" },
    ].map(thread);
    expect(await would(...threads.map(({ id }) => ({ id, action: "resolve" })))).toEqual([
      "skipped_resolved",
      "skipped_resolved",
      "already_done",
      "already_done",
    ]);
  });

  test("knows its own answer in a thread, whatever the commit, until somebody objects", async () => {
    const { pull, thread, would } = await start();
    const [old, objection] = [{ author: "viewer", body: "Fixed in 1a2b3c4." }, { body: "It is still wrong." }];
    const histories = [
      [{ author: "author", body: "Fixed." }],
      [old],
      [objection, old],
      [old, objection],
      [old, { ...objection, author: "lint[bot]" }],
      [old, { author: "viewer", body: "Please look at the second caller too." }],
    ];
    const plan = histories.map((replies) => {
      const each = thread();
      for (const reply of replies) pull.reply(each, reply);
      return { id: each.id, action: "fixed" };
    });
    expect(await would(...plan)).toEqual(["reply", "already_done", "already_done", "reply", "reply", "already_done"]);
  });

  test("answers an objection in a resolved thread without resolving it again, and resolves with a new answer", async () => {
    const { pull, thread, would } = await start();
    const threads = [thread({ resolvedBy: "viewer" }), thread()];
    for (const each of threads) pull.reply(each, { body: "It is still wrong." });
    expect(await would(...threads.map(({ id }) => ({ id, action: "fixed", resolve: true })))).toEqual([
      "reply",
      "reply_and_resolve",
    ]);
  });

  test("answers a post again for other words, or to resolve it, and an edit asks anew", async () => {
    const { pull, comment, run, would } = await start();
    const step = { id: comment.id, action: "deferred" };
    await run([step]);
    expect([await would({ ...step, body: "Later." }), await would({ ...step, resolve: true })]).toEqual([
      ["comment"],
      ["comment"],
    ]);
    await run([{ ...step, resolve: true }]);
    pull.comments.splice(1, 1);
    expect(await would(step)).toEqual(["already_done"]);
    comment.updatedAt = "2999-01-01T00:00:00Z";
    expect(await would(step)).toEqual(["comment"]);
  });

  test("lets an item's own entry outrank its place among duplicates, and a thread's reply cover a post", async () => {
    const { thread, comment, would } = await start();
    const [one, two] = [thread().id, thread().id];
    expect(
      await would({ id: one, action: "fixed", duplicates: [two, comment.id] }, { id: two, action: "resolve" }),
    ).toEqual(["reply", "resolve"]);
    expect(await would({ id: one, action: "resolve", duplicates: [comment.id] })).toEqual(["resolve", "comment"]);
    expect(await would({ id: comment.id, action: "fixed", duplicates: [one] })).toEqual(["comment", "reply"]);
  });

  test("shows a duplicate's work and its failure in the step's own row", async () => {
    const { cli, thread, run, would } = await start();
    const plan = { id: thread({ resolvedBy: "viewer" }).id, action: "resolve", duplicates: [thread().id] };
    expect(await would(plan)).toEqual(["resolve", "resolve"]);
    cli.github.world.denied.add("resolve");
    const { output, error } = await run([plan]);
    expect([output.results[0].status, output.results[0].resolved, error.code]).toEqual([
      "failed",
      undefined,
      "partial_failure",
    ]);
  });

  test("may resolve, and answer a post, while there is a draft", async () => {
    const { pull, thread, comment, would } = await start();
    pull.review({ author: "viewer", state: "PENDING" });
    expect(await would({ id: thread().id, action: "resolve" }, { id: comment.id, action: "fixed" })).toEqual([
      "resolve",
      "comment",
    ]);
  });

  test("leaves room for the heading of an answer to a post, and only there", async () => {
    const { thread, comment, run } = await start();
    const plan = [thread(), comment].map(({ id }) => ({ id, action: "reply", body: "x".repeat(65_000) }));
    expect((await run(plan)).error.problems).toMatchObject([{ index: 1, code: "body_too_long" }]);
  });

  test("is not refused for a person's thread in which nothing is left to do", async () => {
    const { cli, thread, would } = await start();
    cli.env.GH_PRR_PEOPLE = "leave";
    expect(await would({ id: thread({ resolvedBy: "reviewer" }).id, action: "fixed", resolve: true })).toEqual([
      "skipped_resolved",
    ]);
  });

  test("leaves a post open unless it resolves it, and goes by the latest answer", async () => {
    const { cli, pull, comment } = await start();
    for (const [action, resolved] of [
      ["fixed", true],
      ["flag", false],
    ])
      pull.comment({ author: "viewer", body: answerMarker({ id: comment.id, action, text: "0", resolved }) });
    expect((await cli.prr("feedback verify 42")).output.flagged).toEqual([comment.id]);
  });

  test("does not resolve for an answer of an earlier run while the fix is not pushed", async () => {
    const cli = await startCli();
    const pull = cli.checkOut(CHANGE.base, CHANGE.head);
    const thread = pull.thread({ path: "new.txt", line: 1 });
    pull.reply(thread, { author: "viewer", body: "Fixed." });
    cli.write("new.txt", "fixed\n");
    const refusal = async (step) =>
      (
        await cli.prr("feedback respond 42 --input -", {
          stdin: JSON.stringify([{ id: thread.id, action: "fixed", ...step }]),
        })
      ).error.code;
    expect([await refusal({ resolve: true }), await refusal({ body: "Again." })]).toEqual(["not_pushed", "not_pushed"]);
  });
});

test("a thread's answer in the conversation outranks only what was said before it", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const objection = { body: "It is still wrong." };
  const histories = [
    [{ ...objection, createdAt: atHour(1) }, undefined],
    [{ body: "Thanks!", createdAt: atHour(3) }, undefined],
    [{ author: "viewer", body: "Fixed.", createdAt: atHour(3) }, undefined],
    [{ ...objection, createdAt: atHour(1) }, "viewer"],
    [{ ...objection, createdAt: atHour(3) }, "viewer"],
  ];
  const ids = histories.map(([reply, resolvedBy], at) => {
    const thread = pull.thread({
      path: "new.txt",
      line: at + 1,
      body: `Guard case ${at}.`,
      createdAt: atHour(0),
      resolvedBy,
    });
    pull.reply(thread, reply);
    pull.comment({
      author: "viewer",
      createdAt: atHour(2),
      body: answerMarker({ id: thread.id, action: "flag", text: "0" }),
    });
    return thread.id;
  });
  const { items } = (await cli.prr("feedback summary 42")).json;
  expect(ids.map((id) => items.find((item) => item.id === id).outcome)).toEqual([
    "flagged",
    "flagged",
    "fixed",
    "resolved",
    "open",
  ]);
});

test("--keep-draft moves an answer only while there is a draft, and then leaves room for its heading", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const stdin = JSON.stringify([
    { id: pull.thread({ path: "new.txt", line: 1 }).id, action: "reply", body: "x".repeat(65_000) },
  ]);
  const respond = () => cli.prr("feedback respond 42 --input - --keep-draft --dry-run", { stdin });
  expect((await respond()).json.results[0].would).toBe("reply");
  pull.review({ author: "viewer", state: "PENDING" });
  expect((await respond()).error.code).toBe("body_too_long");
});
