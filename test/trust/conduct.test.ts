import { describe, expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { ACTS } from "../../src/github/conduct";
import * as selections from "../../src/github/generated/selections";
import { rootField } from "../../src/github/selection";
import { startCli } from "../support/cli";

const SIGNATURE = "\n\nBy an agent.\n<!-- prr:signed -->";
const PLACE = { path: "new.txt", line: 1 };

async function start(env = {}) {
  const cli = await startCli();
  Object.assign(cli.env, env);
  const pull = cli.repository.pull({ ...CHANGE, author: "viewer" });
  const respond = (...plan) => cli.prr("feedback respond 42 --input -", { stdin: JSON.stringify(plan) });
  const open = async () => (await cli.prr("feedback list 42")).json.items.filter(({ answered }) => !answered);
  const bodies = () =>
    [...pull.reviews, ...pull.comments, ...pull.threads.flatMap(({ comments }) => comments)]
      .filter(({ author, body }) => author === "viewer" && body)
      .map(({ body }) => body);
  return { cli, pull, respond, open, bodies };
}

describe("a signature", () => {
  const SIGNING = { GH_PRR_SIGNATURE: "By an agent." };
  const review = JSON.stringify({
    body: "Text.",
    comments: [
      { ...PLACE, body: "Text." },
      { path: "new.txt", body: "Text." },
    ],
  });

  test.each([
    ["comments post 42 --body Text.", 1],
    ["comments reply THREAD --body Text.", 1],
    ["review add-comment 42 --path new.txt --line 2 --body Text.", 1],
    ["review submit 42 --body Text.", 1],
    ["review post 42 --input - --supersede a", 3],
    ["feedback respond 42 --input PLAN", 2],
    ["feedback summary 42 --post", 1],
  ])("ends all that `%s` writes, and a rerun writes nothing", async (line, count) => {
    const { cli, pull, bodies } = await start(SIGNING);
    const { id } = pull.thread(PLACE);
    const comment = pull.comment({ body: "Please add a test." });
    const plan = cli.write("plan.json", JSON.stringify([id, comment.id].map((id) => ({ id, action: "deferred" }))));
    const run = async () => (await cli.prr(line.replace("THREAD", id).replace("PLAN", plan), { stdin: review })).exit;
    expect(await run()).toBe(0);
    expect(bodies().map((body) => body.slice(body.indexOf(SIGNATURE)))).toEqual(Array(count).fill(SIGNATURE));
    cli.github.reset();
    cli.env.GH_PRR_SIGNATURE = "Another one.";
    expect([await run(), cli.github.mutations]).toEqual([0, []]);
  });

  test("stands outside a fence that was left open, is not doubled by an edit, and is shown as posted", async () => {
    const { cli, pull } = await start(SIGNING);
    for (const _ of [1, 2]) await cli.prr("comments post 42 --body", ["```\ncode"]);
    expect(pull.comments.map(({ body }) => body)).toEqual([
      "```\ncode\n```\n\nBy an agent.\n<!-- prr:signed fence -->",
    ]);
    await cli.prr(`comments edit ${pull.comments[0].id} --body`, [`New.${SIGNATURE}`]);
    expect((await cli.prr("comments list 42")).json[0].body).toBe(`New.${SIGNATURE}`);
  });

  test("makes the owner's reply an objection, in anybody's thread", async () => {
    const { cli, pull, respond, open } = await start(SIGNING);
    const thread = pull.thread({ ...PLACE, author: "lint[bot]", body: "Guard this." });
    pull.reply(thread, { author: "viewer", body: "Do this one, please." });
    expect(await open()).toHaveLength(1);
    await respond({ id: thread.id, action: "reply", body: "I did.", resolve: true });
    expect(await open()).toEqual([]);
    pull.reply(thread, { author: "viewer", body: "It is still wrong." });
    expect(await open()).toMatchObject([{ id: thread.id, disputed: true }]);
    expect((await cli.prr("threads list 42 --awaiting me")).json).toHaveLength(1);
    await respond({ id: thread.id, action: "reply", body: "Now I did." });
    expect(await open()).toEqual([]);
  });

  test("on a text with no room for it refuses every write", async () => {
    const { cli, pull, respond } = await start(SIGNING);
    const [one, two] = [pull.thread(PLACE), pull.thread(PLACE)];
    await respond({ id: one.id, action: "fixed" }, { id: two.id, action: "reply", body: "x".repeat(65_530) });
    expect(cli.github.mutations).toEqual([]);
  });
});

describe("without a signature", () => {
  test.each([
    ["fixed", false],
    ["fixed", true],
    ["reply", false],
  ])("the owner reopens their own thread after `%s` (resolved: %p)", async (action, resolve) => {
    const { pull, respond, open } = await start();
    const thread = pull.thread({ ...PLACE, author: "viewer", body: "Guard this." });
    const plan = { id: thread.id, action, body: "Guarded.", resolve };
    await respond(plan);
    expect(await open()).toEqual([]);
    for (const body of ["It is still wrong.", "See the second branch."]) {
      pull.reply(thread, { author: "viewer", body });
      expect(await open()).toHaveLength(1);
    }
    await respond(plan);
    expect([thread.comments.length, (await open()).length]).toEqual([4, 1]);
    await respond({ ...plan, body: "Both branches now." });
    expect(await open()).toEqual([]);
  });

  test("the author's follow-up in somebody else's thread stays an answer", async () => {
    const { pull, respond, open } = await start();
    const thread = pull.thread(PLACE);
    await respond({ id: thread.id, action: "fixed" });
    pull.reply(thread, { author: "viewer", body: "I also renamed it." });
    expect(await open()).toEqual([]);
  });

  const [FIXED, WRONG] = ["Fixed: guarded.", "That is wrong. It still needs fixing."];
  test.each([
    [[WRONG], false, true],
    [[FIXED, WRONG], false, true],
    [[FIXED, WRONG], true, true],
    [["It is lower-cased earlier."], true, false],
    [[FIXED, "Thanks!"], false, false],
    [[WRONG, FIXED], false, false],
  ])("after the replies %j (resolved: %p), the answer is only assumed: %p", async (bodies, resolved, assumed) => {
    const { cli, pull } = await start();
    const thread = pull.thread({ ...PLACE, author: "lint[bot]", resolvedBy: resolved ? "viewer" : undefined });
    for (const body of bodies) pull.reply(thread, { author: "viewer", body });
    const ids = assumed ? [thread.id] : undefined;
    expect((await cli.prr("review status 42")).json.feedback.assumed_answered).toEqual(ids);
    expect((await cli.prr("feedback verify 42")).json.assumed_answered).toEqual(ids);
    expect((await cli.prr("review status 42 --format compact")).stdout.includes(WRONG)).toBe(assumed);
  });
});

describe("people", () => {
  async function mixed(people, env = {}) {
    const started = await start({ GH_PRR_PEOPLE: people, ...env });
    const { pull } = started;
    const bots = pull.thread({ ...PLACE, author: "lint[bot]", body: "Guard this." });
    const joined = pull.thread({ path: "new.txt", line: 2, author: "lint[bot]", body: "Rename that." });
    const reply = pull.reply(joined, { author: "reviewer", body: "Please do." });
    const comment = pull.comment({ body: "Please add a test." });
    return { ...started, bots, joined, reply, comment };
  }

  test.each([
    ["no-resolve", "threads resolve BOTS JOINED"],
    ["no-resolve", "comments reply JOINED --body x --resolve"],
    ["leave", "threads resolve JOINED"],
    ["leave", "comments reply JOINED --body x"],
    ["leave", "review edit-comment --comment-id REPLY --body x"],
    ["leave", "review delete-comment --comment-id REPLY"],
  ])("%s forbids `%s`, in a dry run too", async (people, line) => {
    const { cli, bots, joined, reply } = await mixed(people);
    const command = line.replace("BOTS", bots.id).replace("JOINED", joined.id).replace("REPLY", reply.id);
    const codes = [(await cli.prr(command)).error.code, (await cli.prr(command, "--dry-run")).error.code];
    expect([codes, cli.github.mutations]).toEqual([["policy", "policy"], []]);
  });

  test.each([
    ["no-resolve", "joined"],
    ["leave", "joined"],
    ["leave", "comment"],
  ])("%s refuses a whole plan for its entry on the %s", async (people, which) => {
    const all = await mixed(people);
    const { error } = await all.respond(
      ...[all.bots, all[which]].map(({ id }) => ({ id, action: "fixed", resolve: true })),
    );
    expect([error.code, all.cli.github.mutations]).toEqual(["policy", []]);
  });

  test.each([
    ["answer", [true, true, true]],
    ["no-resolve", [true, false, true]],
    ["leave", [true]],
  ])("with %s, the plan holds only what may be done", async (people, resolves) => {
    const { cli, respond } = await mixed(people);
    const { json } = await cli.prr("feedback plan 42 --action acknowledged --resolve");
    expect([json.map(({ resolve }) => resolve), (await respond(...json)).exit]).toEqual([resolves, 0]);
  });

  test("with a signature, the owner's words are protected and the agent's are not", async () => {
    const { cli, pull } = await mixed("leave", { GH_PRR_SIGNATURE: "By an agent." });
    const owners = pull.comment({ author: "viewer", body: "Mine." });
    const { comment_node_id } = (await cli.prr("comments post 42 --body Agent.")).json;
    expect((await cli.prr(`comments delete ${owners.id}`)).error.code).toBe("policy");
    expect((await cli.prr(`comments delete ${comment_node_id}`)).exit).toBe(0);
    pull.thread({ ...PLACE, review: pull.review({ author: "viewer", state: "PENDING" }) });
    expect((await cli.prr("review discard 42 --yes")).error.code).toBe("policy");
  });

  test("is read from the config, where a misspelling stops every write", async () => {
    const { cli, joined } = await mixed(undefined);
    const codeWith = async (value) => {
      cli.write("../.config/gh-prr/config.yml", `people: ${value}\n`);
      return (await cli.prr(`threads resolve ${joined.id}`)).error.code;
    };
    expect([await codeWith("no-resolve"), await codeWith("no-resolv")]).toEqual(["policy", "config_invalid"]);
  });

  test("knows what every mutation does", () => {
    const sent = Object.values(selections).filter(({ on }) => on === "Mutation");
    expect(sent.map(rootField).sort()).toEqual(Object.keys(ACTS).sort());
  });
});
