import { expect, spyOn, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { digest } from "../../src/base/text";
import { commentEntries, reviewEntries } from "../../src/feedback/post-entries";
import * as threadEntry from "../../src/feedback/thread-entry";
import { startCli } from "../support/cli";
import { BY_BOT, postWith } from "../support/model";

const RABBIT = { ...BY_BOT, author: "coderabbitai" };
const LEAK =
  "**Close the file handle on the error path.**\n\nWhen parsing throws, the descriptor stays open and leaks.";
const folded = (summary, text) =>
  `<details>\n<summary>${summary}</summary><blockquote>\n\n${text}\n\n</blockquote></details>`;
const buried = (section, ...findings) =>
  folded(
    `${section} comments (${findings.length})`,
    folded(`src/a.ts (${findings.length})`, findings.map((text) => `\`10-10\`: ${text}`).join("\n\n---\n\n")),
  );

function entriesOf(given, opened = []) {
  const post = postWith({ kind: "review", ...given });
  const around = { head: "head", reviews: [post], threadsOfReview: new Map([[post.id, opened]]) };
  return (post.kind === "review" ? reviewEntries : commentEntries)(post, around).filter(
    ({ state }) => state !== "noise",
  );
}
const idOf = (key, nth = 0) => `post.${digest(JSON.stringify(key), String(nth)).slice(0, 6)}`;
const PARTS = "Issues:\n1. `a.ts:3`: It leaks.\n2. `a.ts:3`: It hangs.";

test.each([
  ["a body is the post's", { body: "Please add a test." }, ["post"]],
  [
    "a review's findings rests on their place and order",
    { ...RABBIT, body: buried("🧹 Nitpick", "**One.**\n\nDo it.", "**Two.**\n\nDo that.") },
    [0, 1].map((nth) => idOf(["src/a.ts", 10, ""], nth)),
  ],
  [
    "a body's parts rests on their titles too",
    { body: PARTS },
    ["It leaks.", "It hangs."].map((title) => idOf(["part", "a.ts", 3, title])),
  ],
  [
    "a comment's findings rests on their titles too",
    { ...RABBIT, kind: "comment", body: buried("🧹 Nitpick", "**One.**\n\nDo it.") },
    [idOf(["src/a.ts", 10, "One."])],
  ],
])("the stored id of %s", (_, post, ids) => {
  expect(entriesOf(post).map(({ id }) => id)).toEqual(ids);
});

test.each([
  ["a person's", {}, [], 1],
  ["a person's, beside its threads", {}, [{}], 0],
  ["a bot's", BY_BOT, [], 0],
  ["one with words, beside its threads", { body: "Please add a test." }, [{}], 1],
])("whether a bare request for changes is an item: %s", (_, given, opened, count) => {
  expect(entriesOf({ reviewState: "CHANGES_REQUESTED", body: "See comments.", ...given }, opened)).toHaveLength(count);
});

async function start() {
  const cli = await startCli();
  return { cli, pull: cli.repository.pull(CHANGE), list: async () => (await cli.prr("feedback list 42")).json };
}

test("a draft review, a marker alone and the agent's own remark ask for nothing, but its sure finding does", async () => {
  const { pull, list } = await start();
  const signed = (text) => ({ author: "viewer", body: `${text}\n\nBy an agent.\n<!-- prr:signed -->` });
  const remark = "Pushed the rename. It builds on arm64.";
  pull.review({ author: "viewer", state: "CHANGES_REQUESTED", body: "<!-- prr:review lint -->" });
  pull.review({ author: "viewer", state: "PENDING", body: "Please split this up." });
  pull.comment(signed(remark));
  const request = pull.comment(signed("Blocking: it leaks."));
  expect(await list()).toMatchObject({ items: [{ id: request.id }], omitted: { noise: 1 } });
});

test.each([
  [undefined, [true], undefined],
  ["viewer", [], 2],
])(
  "a thread's answer covers its earlier restatement, and resolves it if it is resolved (by %p)",
  async (resolvedBy, answered, resolved) => {
    const { pull, list } = await start();
    const author = "coderabbitai[bot]";
    const thread = pull.thread({ path: "src/a.ts", line: 10, author, body: LEAK, resolvedBy });
    pull.review({ author, body: buried("♻️ Duplicate", LEAK) });
    pull.reply(thread, { author: "viewer", body: "Fixed." });
    const { items, omitted } = await list();
    expect([items.map((item) => item.answered), omitted?.resolved]).toEqual([answered, resolved]);
  },
);

test("a dismissed post that is then hidden counts as resolved", async () => {
  const { cli, pull, list } = await start();
  const comment = pull.comment({ body: "Please add a test." });
  await cli.prr(`feedback dismiss 42 ${comment.id}`);
  comment.isMinimized = true;
  expect((await list()).omitted).toEqual({ resolved: 1 });
});

const [ONE, TWO] = [{ title: "One." }, { title: "Two." }];
const [OF_ONE, OF_TWO] = [ONE, TWO].map(({ title }) => idOf([null, null, title]));

test.each([
  ["a title that was tidied", { findings: [{ title: "Tidy.", rawTitle: "One.", section: "nitpick" }] }, [OF_ONE]],
  ["a place that was completed", { findings: [{ ...ONE, path: "a.ts", line: 3, rawPlace: {} }] }, [OF_ONE]],
  ["two findings without a place", { findings: [ONE, TWO] }, [OF_ONE, OF_TWO]],
  ["a finding beside a summary", { findings: [ONE], noise: [TWO] }, ["post", OF_TWO]],
  ["a finding beside a template", { findings: [ONE, { ...TWO, inTemplate: true }] }, ["post", OF_TWO]],
  ["a finding that was set aside", { noise: [{ ...ONE, setAside: true }, TWO] }, ["post", OF_TWO]],
  ["a summary alone", { noise: [ONE] }, ["post"]],
  ["noise beside a body that is cut up", { noise: [ONE], whole: TWO }, [OF_ONE]],
])("however a review is read, stored ids hold for %s", (_, reading, ids) => {
  using read = spyOn(threadEntry, "read");
  read.mockReturnValue({ findings: [], noise: [], ...reading });
  expect(reviewEntries(postWith(), { reviews: [], threadsOfReview: new Map() }).map(({ id }) => id)).toEqual(ids);
});
