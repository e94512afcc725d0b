import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { CHANGE } from "../../scripts/sample/files";
import { loadCapture } from "../../scripts/stand-in/capture";
import { startCli } from "../support/cli";
import { CORPUS, NO_CORPUS } from "../support/corpus";

const AT = { path: "src/a.ts", line: 10 };
const threadsIn = (report) => report.reviews.flatMap((review) => review.comments ?? []);

async function start() {
  const cli = await startCli();
  return { cli, pull: cli.repository.pull(CHANGE) };
}

describe("review view", () => {
  test("prints the keys in order, in one request", async () => {
    const { cli, pull } = await start();
    const createdAt = "2025-01-01T00:00:00Z";
    const review = pull.review({ state: "CHANGES_REQUESTED", body: "See below.\r\n", createdAt });
    const thread = pull.thread({ ...AT, review, body: "Why?", createdAt });
    pull.reply(thread, { author: "author", body: "Because.", createdAt });
    const reply = { author_login: "author", body: "Because.", created_at: createdAt };
    const comment = {
      thread_id: thread.id,
      ...AT,
      author_login: "reviewer",
      body: "Why?",
      created_at: createdAt,
      is_resolved: false,
      is_outdated: false,
      thread_comments: [reply],
    };
    const reviews = [
      {
        id: review.id,
        state: "CHANGES_REQUESTED",
        body: "See below.\r\n",
        submitted_at: createdAt,
        author_login: "reviewer",
        comments: [comment],
      },
    ];
    expect((await cli.prr("review view 42")).stdout).toBe(`${JSON.stringify({ reviews })}\n`);
    expect(cli.github.requests).toHaveLength(1);
  });

  test("tells outdated, ranged, left-side and file-level threads apart", async () => {
    const { cli, pull } = await start();
    pull.thread({ ...AT, isOutdated: true });
    pull.thread({ ...AT, startLine: 8 });
    pull.thread({ ...AT, side: "LEFT" });
    pull.thread({ path: "gone.txt" });
    pull.thread({ ...AT, line: 12, startLine: 10, startSide: "LEFT" });
    const places = threadsIn((await cli.prr("review view 42")).json).map(
      ({ line, start_line, original_line, side }) => ({ line, start_line, original_line, side }),
    );
    expect(places).toEqual([
      { original_line: 10 },
      { line: 10, start_line: 8 },
      { line: 10, side: "LEFT" },
      {},
      { line: 12, start_line: 10 },
    ]);
  });

  test("calls deleted accounts ghost, and keeps a thread that has no review", async () => {
    const { cli, pull } = await start();
    pull.review({ author: null, state: "APPROVED" });
    pull.reply(pull.thread({ ...AT, author: null, review: null }), { author: null });
    const { reviews } = (await cli.prr("review view 42 --reviewer ghost")).json;
    expect(reviews.map((review) => review.author_login)).toEqual(["ghost", "ghost"]);
    expect(reviews[1].comments[0]).toMatchObject({
      author_login: "ghost",
      thread_comments: [{ author_login: "ghost" }],
    });
  });

  test("shows the viewer's draft, and nobody else's", async () => {
    const { cli, pull } = await start();
    const thread = pull.thread(AT);
    const draft = pull.review({ author: "viewer", state: "PENDING" });
    pull.reply(thread, { review: draft });
    pull.thread({ ...AT, review: pull.review({ author: "maintainer", state: "PENDING" }) });
    const { reviews } = (await cli.prr("review view 42")).json;
    expect(reviews.map((review) => review.state)).toEqual(["COMMENTED", "PENDING"]);
    expect(reviews[0].comments[0].thread_comments[0].pending).toBe(true);
  });

  test("filters reviews by person and state, and threads by their own state", async () => {
    const { cli, pull } = await start();
    const review = pull.review({ author: "copilot-pull-request-reviewer[bot]", state: "APPROVED" });
    pull.thread({ ...AT, review, resolvedBy: "author" });
    pull.thread({ ...AT, review, isOutdated: true });
    pull.review({ author: "viewer", body: "Mine." });
    const authors = async (flags) =>
      (await cli.prr(`review view 42 ${flags}`)).json.reviews.map((each) => [each.author_login, each.comments?.length]);
    expect(await authors("--reviewer @Copilot --unresolved")).toEqual([["copilot-pull-request-reviewer", 1]]);
    expect(await authors("--states approved,changes-requested --unresolved --not_outdated")).toEqual([
      ["copilot-pull-request-reviewer", undefined],
    ]);
    expect(await authors("--reviewer @me")).toEqual([["viewer", undefined]]);
  });

  test("--tail keeps the last replies and counts the rest", async () => {
    const { cli, pull } = await start();
    const thread = pull.thread(AT);
    const replies = ["a", "b", "c"].map((body) => pull.reply(thread, { body }));
    const [shown] = threadsIn((await cli.prr("review view 42 --tail 1 --include-comment-node-id")).json);
    expect(shown).toMatchObject({
      comment_node_id: thread.comments[0].id,
      thread_comments: [{ comment_node_id: replies[2].id }],
      replies_omitted: 2,
    });
    expect(threadsIn((await cli.prr("review view 42 --tail 0")).json)[0].thread_comments).toHaveLength(3);
  });
});

describe("threads list", () => {
  test("is newest first, with a gist of the first comment", async () => {
    const { cli, pull } = await start();
    const old = pull.thread({
      ...AT,
      body: `**Bold** start ${"word ".repeat(60)}`,
      createdAt: "2025-01-01T00:00:00Z",
      resolvedBy: "author",
    });
    const recent = pull.thread({ ...AT, createdAt: "2025-01-02T00:00:00Z" });
    pull.reply(old, { createdAt: "2025-01-03T00:00:00Z" });
    const rows = (await cli.prr("threads list 42")).json;
    expect(rows.map((row) => row.threadId)).toEqual([old.id, recent.id]);
    expect(Object.keys(rows[0]).join()).toBe(
      "threadId,isResolved,resolvedBy,updatedAt,path,line,isOutdated,authorLogin,summary,replyCount",
    );
    expect(rows[0].summary).toStartWith("Bold start word");
    expect(rows[0].summary.length).toBeLessThanOrEqual(120);
  });

  test("filters by turn, author, path and participation", async () => {
    const { cli, pull } = await start();
    cli.github.world.collaborators.delete("viewer");
    const [waiting, answered, drafted] = [
      pull.thread({ ...AT, author: "helper[bot]" }),
      pull.thread(AT),
      pull.thread({ path: "new.txt", line: 1 }),
    ];
    pull.reply(answered, { author: "viewer" });
    pull.reply(drafted, { review: pull.review({ author: "viewer", state: "PENDING" }) });
    const ids = async (flags) => (await cli.prr(`threads list 42 ${flags}`)).json.map((row) => row.threadId).sort();
    expect(await ids("--awaiting me")).toEqual([waiting.id, drafted.id]);
    expect(await ids("--awaiting OTHERS")).toEqual([answered.id]);
    expect(await ids("--author Helper[bot]")).toEqual([waiting.id]);
    expect(await ids("--path *.txt")).toEqual([drafted.id]);
    expect(await ids("--mine")).toEqual([answered.id, drafted.id]);
    expect((await cli.prr("threads list 42 --author nobody")).stdout).toBe("[]\n");
  });
});

describe("threads view", () => {
  test("finds a thread by any id of any of its comments", async () => {
    const { cli, pull } = await start();
    pull.thread(AT);
    const thread = pull.thread({ ...AT, startLine: 9 });
    const reply = pull.reply(thread, { body: "Agreed." });
    const [shown] = (await cli.prr(`threads view --thread-id ${thread.id}`, { env: { GH_REPO: undefined } })).json;
    expect(cli.github.requests).toHaveLength(1);
    expect(shown.code_context).toEqual([
      "7: line 7",
      "8: line 8",
      "9: line 9",
      "10: -line 10",
      "10: +  const ten = 10;",
    ]);
    expect(shown.url).toEndWith(`#discussion_r${thread.comments[0].number}`);
    const link = `${pull.url}/files#r${reply.number}`;
    for (const args of [`--thread-id ${reply.id}`, `42 --thread-id ${reply.number}`, `--thread-id ${link}`, link]) {
      expect((await cli.prr(`threads view ${args}`)).json).toEqual([shown]);
    }
  });

  test.each(["PRRT_nothing", "PRRC_nothing", "123"])("says so when %s is no thread", async (id) => {
    const { cli } = await start();
    expect((await cli.prr(`threads view 42 --thread-id ${id}`)).error.code).toEndWith("not_found");
  });
});

describe.skipIf(NO_CORPUS)("real pull requests", () => {
  test.each(["aidotnet-304", "bitcoin-gui-692", "claude-commands-223", "dots-38", "glabmig-2"])(
    "%s is printed whole",
    async (name) => {
      const cli = await startCli();
      const pull = loadCapture(cli.repository, join(CORPUS, "prs", name));
      const bodies = threadsIn((await cli.prr("review view 42")).json).flatMap((thread) =>
        [thread, ...thread.thread_comments].map(({ body }) => body),
      );
      expect(bodies.sort()).toEqual(pull.threads.flatMap((thread) => thread.comments.map(({ body }) => body)).sort());
      expect((await cli.prr("threads list 42")).json).toHaveLength(pull.threads.length);
    },
  );
});
