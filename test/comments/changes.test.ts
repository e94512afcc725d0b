import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { Refs } from "../../src/base/ref";
import { startCli } from "../support/cli";

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const thread = pull.thread({ path: "src/a.ts", line: 10 });
  const own = { author: "viewer", body: "Old." };
  return { cli, pull, thread, reply: pull.reply(thread, own), comment: pull.comment(own), review: pull.review(own) };
}

test("a comment of any kind is edited by its id, ref, place, number or link", async () => {
  const { cli, pull, thread, reply, comment, review } = await start();
  const names = [
    [reply, thread.id],
    [reply, "42 src/a.ts:10"],
    [comment, `42 ${new Refs().of(comment.id)}`],
    [reply, `42 ${reply.number}`],
    [comment, `${pull.url}#issuecomment-${comment.number}`],
    [comment, `--pr 42 --comment-id ${comment.number}`],
    [review, `${pull.url}#pullrequestreview-${review.number}`],
  ];
  for (const [index, [post, name]] of names.entries()) {
    const { json } = await cli.prr(`comments edit ${name} --body Text${index}`);
    expect([json.comment_node_id, post.body]).toEqual([post.id, `Text${index}`]);
  }
});

test("deleting prints the text that is gone", async () => {
  const { cli, pull, thread, reply, comment } = await start();
  for (const { id } of [reply, comment]) expect((await cli.prr(`comments delete ${id}`)).json.body).toBe("Old.");
  expect([pull.comments, thread.comments.length]).toEqual([[], 1]);
  expect((await cli.prr(`comments delete ${comment.id}`)).error.code).toBe("not_found");
});

test("reactions are added and taken back, and never twice", async () => {
  const { cli, thread, review } = await start();
  const react = async (args: string) => (await cli.prr(`comments react ${args}`)).json.status;
  for (const [id, name] of [
    [thread.id, "-1"],
    [`${review.id}.1a2b3c`, "🎉"],
  ]) {
    const args = `${id} --with ${name}`;
    const outcomes = [
      await react(args),
      await react(args),
      await react(`${args} --remove`),
      await react(`${args} --remove`),
    ];
    expect(outcomes).toEqual(["added", "unchanged", "removed", "unchanged"]);
  }
  await react(`${thread.id} --with thumbs_up`);
  expect([thread.comments[0].reactions.map(({ content }) => content), cli.github.mutations.length]).toEqual([
    ["THUMBS_UP"],
    5,
  ]);
});

test("what is refused, or only tried, writes nothing", async () => {
  const { cli, pull, thread, reply, comment, review } = await start();
  pull.reply(thread, { author: "viewer" });
  const refusals = {
    [`edit ${thread.comments[0].id} --body New`]: "not_own_comment",
    [`delete ${thread.comments[0].id}`]: "not_own_comment",
    [`delete ${thread.id}`]: "usage",
    [`delete ${review.id} --dry-run`]: "usage",
    [`delete ${comment.id}.1a2b3c`]: "usage",
    [`delete ${comment.id} ${reply.id}`]: "usage",
    [`delete ${comment.number} ${reply.number}`]: "usage",
    [`delete ${pull.id}`]: "not_found",
    "delete 42 123": "not_found",
    [`react ${comment.id} --with tada!`]: "usage",
  };
  for (const [args, code] of Object.entries(refusals))
    expect([args, (await cli.prr(`comments ${args}`)).error.code]).toEqual([args, code]);
  for (const args of ["delete", "edit --body New", "react --with +1"])
    expect((await cli.prr(`comments ${args} ${comment.id} --dry-run`)).json.targets).toEqual([comment.id]);
  expect(cli.github.mutations).toEqual([]);
});

test("an edit that drops a hidden marker warns", async () => {
  const { cli, comment } = await start();
  comment.body = "<!-- prr:summary -->\nOld.";
  expect((await cli.prr(`comments edit ${comment.id} --body New`)).warnings[0].message).toContain("marker");
});

test("the older spellings warn of a dropped marker too, once they have read the post", async () => {
  const { cli, reply, review } = await start();
  for (const [command, post] of [
    ["edit-comment", reply],
    ["edit", review],
  ]) {
    post.body = "<!-- prr:summary -->\nOld.";
    const { warnings } = await cli.prr(`review ${command} 42 ${post.number} --body New`);
    expect([post.body, warnings.length]).toEqual(["New", 1]);
  }
  expect(cli.github.requests).toHaveLength(4);
});

test("the older spellings reach somebody else's comment by its own id, and never by its thread", async () => {
  const { cli, pull, comment } = await start();
  const thread = pull.thread({ path: "src/a.ts", line: 10, author: "helper", body: "Theirs." });
  const [{ id }] = thread.comments;
  await cli.prr(`review edit-comment ${id} --body Mended.`);
  expect(cli.github.requests).toHaveLength(1);
  for (const name of [thread.id, comment.id])
    expect((await cli.prr(`review delete-comment ${name}`)).error.code).toBe("not_found");
  expect((await cli.prr(`review delete-comment ${id}`)).json).toEqual({
    status: "Comment deleted successfully",
    author: "helper",
    body: "Mended.",
  });
  expect(cli.github.mutations).toHaveLength(2);
});

test("a deleted comment's text is not shown when its author is not trusted", async () => {
  const { cli, thread } = await start();
  const { json, warnings } = await cli.prr(`review delete-comment ${thread.comments[0].id} --trusted nobody`);
  expect([json.author, json.body, warnings[0].code]).toEqual(["reviewer", "", "untrusted_omitted"]);
});

test("review edit takes a lone link for your review, and not for somebody else's or your draft", async () => {
  const { cli, pull, review } = await start();
  const theirs = pull.review({ body: "Theirs." });
  const draft = pull.review({ author: "viewer", state: "PENDING", body: "Draft." });
  const edit = ({ number }) => cli.prr(`review edit ${pull.url}#pullrequestreview-${number} --body New.`);
  await edit(review);
  expect((await edit(theirs)).error.code).toBe("not_own_comment");
  expect([review.body, theirs.body, draft.body]).toEqual(["New.", "Theirs.", "Draft."]);
});

test("only a review without a body is told that it cannot gain one", async () => {
  const { cli, review } = await start();
  const edit = async () => (await cli.prr(`comments edit ${review.id} --body New.`)).error;
  // Makes GitHub refuse it for another cause.
  cli.github.beforeRequest = ({ variables }) => Object.assign(variables.input ?? {}, { body: "x".repeat(65_537) });
  const other = await edit();
  expect([other.code, other.message]).toEqual(["github_error", expect.stringContaining("too long")]);
  expect(other.hint ?? "").not.toContain("cannot add a body");
  cli.github.beforeRequest = undefined;
  review.body = "";
  expect((await edit()).hint).toContain("cannot add a body");
});

test("a comment that has been deleted is not found", async () => {
  const { cli, pull, comment } = await start();
  const { id } = comment;
  await cli.prr(`comments delete 42 ${id}`);
  const { error } = await cli.prr(`comments react 42 ${id} --with +1`);
  expect([error.code, error.message, pull.comments]).toEqual(["not_found", expect.stringMatching(/^No comment/), []]);
});
