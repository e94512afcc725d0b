import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const AT = { path: "src/a.ts", line: 10 };

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  return { cli, pull, thread: pull.thread(AT) };
}

describe("comments reply", () => {
  const TEXT = '- `code` $VAR $(date) "quoted" 日本語 123n\n\n--flag';
  const utf16 = Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}\r\n`, "utf16le");

  test.each([
    ["a flag", undefined],
    ["UTF-8 with a BOM", `\uFEFF${TEXT}\n\n`],
    ["UTF-16 with CRLF", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["UTF-16 without a BOM", utf16.subarray(2)],
  ])("posts the text as written, in one request, from %s", async (_, stdin) => {
    const { cli, thread } = await start();
    const { json } = await cli.prr(
      `comments reply --thread-id ${thread.id}`,
      stdin ? "--body-file -" : ["--body", TEXT],
      { stdin },
    );
    expect(json).toEqual({ comment_node_id: thread.comments[1].id });
    expect(thread.comments[1].body).toBe(TEXT);
    expect(cli.github.requests).toHaveLength(1);
  });

  test("refuses a legacy code page, naming the line", async () => {
    const { cli, thread } = await start();
    cli.write("reply.md", Buffer.from("fine\ncaf\xe9", "latin1"));
    expect((await cli.prr(`comments reply --thread-id ${thread.id} -F reply.md`)).error.message).toContain(
      "reply.md:2",
    );
  });

  test("resolves after the reply, in a request of its own", async () => {
    const { cli, thread } = await start();
    expect((await cli.prr(`comments reply --thread-id ${thread.id} --body Done --resolve`)).json.is_resolved).toBe(
      true,
    );
    expect([thread.resolvedBy, cli.github.mutations.length]).toEqual(["viewer", 2]);
  });

  test("says so when the reply joins an open draft, and then does not resolve", async () => {
    const { cli, pull, thread } = await start();
    pull.review({ author: "viewer", state: "PENDING" });
    const plain = await cli.prr(`comments reply --thread-id ${thread.id} --body One`);
    expect([plain.json.pending, plain.warnings[0].code]).toEqual([true, "reply_pending"]);
    const resolving = await cli.prr(`comments reply --thread-id ${thread.id} --body Two --resolve`);
    expect([resolving.output.pending, resolving.error.code, thread.resolvedBy]).toEqual([
      true,
      "reply_pending",
      undefined,
    ]);
  });

  test.each(["--thread-id PRRT_gone", "--thraed-id x"])("saves piped text when %s fails", async (flags) => {
    const { cli } = await start();
    const { error } = await cli.prr(`comments reply ${flags} --body-file -`, { stdin: "An hour's work." });
    expect(readFileSync(error.saved_to, "utf8")).toBe("An hour's work.");
    expect(error.hint).toContain(error.saved_to);
  });

  test("does not take an old, identical reply for one that was lost on the way", async () => {
    const { cli, pull, thread } = await start();
    pull.reply(thread, { author: "viewer", body: "Done", createdAt: "2020-01-01T00:00:00Z" });
    pull.reply(thread, { body: "Not quite." });
    cli.github.fail("cut-before");
    expect((await cli.prr(`comments reply --thread-id ${thread.id} --body Done`)).json.comment_node_id).toBe(
      thread.comments[3].id,
    );
  });

  test("reads back after a time-out", async () => {
    const { cli, thread } = await start();
    cli.github.fail("hang-after");
    expect(
      (await cli.prr(`comments reply --thread-id ${thread.id} --body Done`, { env: { GH_PRR_TIMEOUT: "2" } })).exit,
    ).toBe(0);
    expect(thread.comments).toHaveLength(2);
  });

  test("waits for a write that lands after its 502", async () => {
    const { cli, pull, thread } = await start();
    cli.github.fail("502");
    cli.github.beforeRequest = ({ index }) => index === 4 && pull.reply(thread, { author: "viewer", body: "Done" });
    expect((await cli.prr(`comments reply --thread-id ${thread.id} --body Done`)).exit).toBe(0);
    expect([thread.comments.length, cli.github.mutations.length]).toEqual([2, 1]);
  });

  test("does not resend what it cannot read back", async () => {
    const { cli, thread } = await start();
    cli.github.fail("502-after", () => true, Number.POSITIVE_INFINITY);
    expect((await cli.prr(`comments reply --thread-id ${thread.id} --body Done`)).error.code).toBe("write_unconfirmed");
    expect(thread.comments).toHaveLength(2);
  });

  test("refuses an over-long body before sending, counting characters", async () => {
    const { cli, thread } = await start();
    const reply = (body) => cli.prr(`comments reply --thread-id ${thread.id} --body`, [body]);
    expect((await reply("x".repeat(65_537))).error.code).toBe("body_too_long");
    expect(cli.github.requests).toEqual([]);
    expect((await reply("😀".repeat(65_536))).exit).toBe(0);
  });

  test("a bad --jq is found before the write", async () => {
    const { cli, thread } = await start();
    expect((await cli.prr(`comments reply --thread-id ${thread.id} --body Done --jq .[`)).error.code).toBe("jq_failed");
    expect(cli.github.requests).toEqual([]);
  });
});

describe("threads resolve", () => {
  test("prints an object for one and an array for several, each in one request", async () => {
    const { cli, pull, thread } = await start();
    const other = pull.thread(AT);
    expect((await cli.prr(`threads resolve --thread-id ${thread.id} --reason wont-fix`)).json).toEqual({
      thread_node_id: thread.id,
      is_resolved: true,
    });
    expect(thread.reason).toBe("WONT_FIX");
    const { json } = await cli.prr(`threads unresolve --thread-id ${thread.id} --thread-id ${other.id}`);
    expect(json).toEqual([thread, other].map(({ id }) => ({ thread_node_id: id, is_resolved: false })));
    expect(cli.github.requests).toHaveLength(2);
  });

  test("reports which of several failed", async () => {
    const { cli, thread } = await start();
    const { output, error } = await cli.prr(`threads resolve --thread-id PRRT_gone --thread-id ${thread.id}`);
    expect(output).toEqual([{ thread_node_id: thread.id, is_resolved: true }]);
    expect(error).toMatchObject({ code: "thread_not_found", failed: [{ thread_node_id: "PRRT_gone" }] });
  });

  test("does without the reason on a host that has none", async () => {
    const { cli, thread } = await start();
    cli.github.edition = "ghes-3.12";
    const { json, warnings } = await cli.prr(`threads resolve --thread-id ${thread.id} --reason invalid`);
    expect([json.is_resolved, warnings[0].code]).toEqual([true, "unsupported"]);
  });
});

describe("a draft review", () => {
  test("goes from start to submit in gh-pr-review's spelling", async () => {
    const { cli, pull } = await start();
    const { id } = (await cli.prr("review --start -R acme/shop 42")).json;
    expect((await cli.prr("review start 42")).json).toEqual({ id, state: "PENDING" });
    cli.github.reset();
    const added = (
      await cli.prr(
        `review --add-comment --review-id ${id} --path ./src/a.ts --start-line 9 --line 10 --body --start -R acme/shop 42`,
      )
    ).json;
    const code_context = ["9: line 9", "10: -line 10", "10: +  const ten = 10;"];
    const { id: threadId, comments } = pull.threads[1];
    expect(added).toEqual({
      id: threadId,
      ...AT,
      is_outdated: false,
      start_line: 9,
      comment_node_id: comments[0].id,
      review_id: id,
      code_context,
    });
    expect((await cli.prr(`review --submit --review-id ${id} --event request_changes`)).json).toEqual({
      status: "Review submitted successfully",
      id,
      state: "CHANGES_REQUESTED",
    });
    expect(cli.github.requests).toHaveLength(2);
    expect(comments[0].body).toBe("--start");
  });

  test("is previewed, edited and pruned", async () => {
    const { cli, pull, thread } = await start();
    const added = (await cli.prr("review add-comment 42 --path gone.txt --line 2 --body First")).json;
    await cli.prr(`comments reply --thread-id ${thread.id} --body Reply`);
    expect((await cli.prr(`review edit-comment --comment-id ${added.comment_node_id} --body Second`)).json.status).toBe(
      "Comment updated successfully",
    );
    const preview = (await cli.prr("review preview 42")).json;
    expect(preview).toMatchObject({
      review_id: added.review_id,
      database_id: pull.draftOf().number,
      state: "PENDING",
      comments_count: 2,
    });
    expect(preview.comments[1]).toMatchObject({
      body: "Second",
      side: "LEFT",
      code_context: ["2: -old two"],
      database_id: pull.threads[1].comments[0].number,
    });
    expect((await cli.prr(`review preview 42 --thread-id ${thread.id}`)).json.comments).toMatchObject([
      { body: "Reply" },
    ]);
    expect(
      (await cli.prr(`review delete-comment 42 --comment-id ${preview.comments[1].database_id}`)).json.status,
    ).toBe("Comment deleted successfully");
    expect(pull.threads).toEqual([thread]);
  });

  test("keeps its own body when submitted without one", async () => {
    const { cli, pull } = await start();
    const draft = pull.review({ author: "viewer", state: "PENDING", body: "Old." });
    expect((await cli.prr("review edit 42 --body New.")).json.status).toBe("Review updated successfully");
    await cli.prr("review submit 42");
    expect([draft.state, draft.body]).toEqual(["COMMENTED", "New."]);
  });

  test("reports a refusal on both streams", async () => {
    const { cli, pull } = await start();
    pull.author = "viewer";
    await cli.prr("review start 42");
    const { output, error } = await cli.prr("review submit 42 --event APPROVE");
    expect(output).toEqual({
      status: "Review submission failed",
      errors: [{ message: expect.stringContaining("your own"), path: ["submitPullRequestReview"] }],
    });
    expect(error).toMatchObject({ code: "review_refused", hint: expect.stringContaining("COMMENT") });
    expect((await cli.prr("review submit 42")).error.hint).toContain("--body");
  });

  test("with comments is discarded only on the user's word", async () => {
    const { cli, pull } = await start();
    const { review_id } = (await cli.prr("review add-comment 42 --path new.txt --file --body Whole")).json;
    expect((await cli.prr("review discard 42")).error.code).toBe("confirmation_required");
    expect((await cli.prr("review discard 42", { terminal: 80, answers: [""] })).exit).toBe(2);
    expect((await cli.prr("review discard 42 --yes")).json).toEqual({ id: review_id, comments_count: 1 });
    expect([pull.draftOf(), (await cli.prr("review preview 42")).error.code]).toEqual([undefined, "no_draft"]);
  });
});

describe("review add-comment", () => {
  test.each([true, false])("explains a bad place and posts nothing (with a review id: %p)", async (withId) => {
    const { cli, pull } = await start();
    const review = withId ? `--review-id ${pull.review({ author: "viewer", state: "PENDING" }).id}` : "42";
    const refusal = async (flags) => (await cli.prr(`review add-comment ${review} --body x ${flags}`)).error;
    expect(await refusal("--path src/a.ts --line 20")).toMatchObject({
      code: "line_not_in_diff",
      valid_ranges: [
        [7, 13],
        [27, 33],
      ],
    });
    expect((await refusal("--path a.ts --line 10")).nearest_paths[0]).toBe("src/a.ts");
    expect((await refusal("--path src/a.ts --match const")).candidates.map(({ line }) => line)).toEqual([10, 30]);
    expect((await refusal("--path src/a.ts --match absent")).code).toBe("match_not_found");
    expect((await refusal("--path src/a.ts --line 10 --side left --suggest x")).code).toBe(
      "suggestion_on_removed_lines",
    );
    expect((await refusal("--path src/a.ts --line 10 --start-line 12")).code).toBe("usage");
    expect([pull.threads.length, Boolean(pull.draftOf())]).toEqual([1, withId]);
  });

  test("finds quoted code in the head, whatever commit the draft is on", async () => {
    const { cli, pull } = await start();
    await cli.prr("review start 42");
    pull.push({ ...CHANGE.head, "new.txt": `a\nb\n${CHANGE.head["new.txt"]}` });
    const { json, warnings } = await cli.prr("review --add-comment 42 --path new.txt --body view --match", ["line 2"]);
    expect([json.code_context, warnings.length]).toEqual([["4: +line 2"], 0]);
  });

  test.each([
    ["no hunk", ""],
    ["a hunk of other lines", "@@ -7,2 +7,2 @@\n line 7\n line 8"],
  ])("takes back a comment that GitHub accepted outside the diff, with %s", async (_, diffHunk) => {
    const { cli, pull } = await start();
    const { id } = pull.review({ author: "viewer", state: "PENDING" });
    pull.locate = () => ({ diffHunk });
    expect((await cli.prr(`review add-comment --review-id ${id} --path src/a.ts --line 20 --body x`)).error.code).toBe(
      "line_not_in_diff",
    );
    expect(pull.threads).toHaveLength(1);
  });

  test("grows a suggestion's fence, and deletes with empty text", async () => {
    const { cli, pull } = await start();
    await cli.prr("review add-comment 42 --path new.txt --line 1 --body Fenced. --suggest", ["```js\nx\n```"]);
    await cli.prr("review add-comment 42 --path new.txt --line 2 --start-line 2 --suggest", [""]);
    expect(pull.threads.slice(1).map(({ comments, startLine }) => [comments[0].body, startLine])).toEqual([
      ["Fenced.\n\n````suggestion\n```js\nx\n```\n````", undefined],
      ["```suggestion\n```", undefined],
    ]);
  });
});

test("no command writes under --dry-run", async () => {
  const { cli, pull, thread } = await start();
  const draft = pull.review({ author: "viewer", state: "PENDING", body: "Draft." });
  const comment = thread.comments[0].id;
  const commands = [
    `comments reply --thread-id ${thread.id} --body x --resolve`,
    "comments post --body x",
    `threads resolve --thread-id ${thread.id}`,
    `threads unresolve --thread-id ${comment}`,
    "review start",
    `review add-comment --review-id ${draft.id} --path new.txt --line 1 --body x`,
    "review submit",
    `review edit --review-id ${draft.number} --body x`,
    `review edit-comment --comment-id ${comment} --body x`,
    `review delete-comment --comment-id ${comment}`,
    "review discard",
    "feedback summary --post",
  ];
  for (const command of commands) expect((await cli.prr(`${command} 42 --dry-run`)).json.dry_run).toBe(true);
  expect(cli.github.mutations).toEqual([]);
});

test.each([
  [23, "head_moved"],
  [25, "APPROVED"],
])("%d hours after the diff was shown, an approval of a newer head gives %s", async (hours, outcome) => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  await cli.prr("diff view 42");
  pull.push({ ...CHANGE.head, "new.txt": "unread\n" });
  cli.github.world.clockOffset += hours * 3_600_000;
  const result = await cli.prr("review submit 42 --event APPROVE");
  expect(result.exit === 0 ? result.json.state : result.error.code).toBe(outcome);
});
