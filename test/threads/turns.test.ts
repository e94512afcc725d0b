import { expect, test } from "bun:test";
import { awaits, chooseThreads } from "../../src/threads/filter";
import { confirmPending, replyWrite } from "../../src/threads/reply";
import { BY_BOT, BY_VIEWER, postWith, resultOrCode, threadWith } from "../support/model";

const THANKS = { body: "Thanks for the fix!" };

test.each([
  ["a person's thanks", [{}, BY_VIEWER, THANKS], "me"],
  ["a bot's thanks that open a thread", [{ ...BY_BOT, ...THANKS }], "me"],
  ["a bot's thanks under its own finding", [BY_BOT, { ...BY_BOT, ...THANKS }], undefined],
  ["a bot's thanks under a person's", [{}, { ...BY_BOT, ...THANKS }], "me"],
  ["the thanks of a viewer that is a bot", [{}, { ...BY_VIEWER, bot: true, ...THANKS }], "others"],
  ["nothing but a draft", [{ ...BY_VIEWER, pending: true }], undefined],
])("whose turn it is after %s", (_, posts, turn) => {
  expect(awaits(posts.map(postWith))).toBe(turn);
});

test.each([
  [{ mine: true }, ["resolvable", "joined"]],
  [{ unresolved: true }, ["outdated", "resolvable", "joined"]],
  [{ notOutdated: true }, ["resolved", "resolvable", "joined"]],
  [{ authors: ["viewer"] }, []],
])("the filter %j keeps %j", async (filters, kept) => {
  const threads = [
    threadWith([{}], { id: "resolved", resolved: true }),
    threadWith([{}], { id: "outdated", outdated: true }),
    threadWith([{}], { id: "resolvable", canResolve: true }),
    threadWith([{}, BY_VIEWER, {}], { id: "joined" }),
  ];
  expect((await chooseThreads({}, threads, filters)).map(({ id }) => id)).toEqual(kept);
});

const resultOf = (comment) => replyWrite({}).result({ addPullRequestReviewThreadReply: { comment } });

test.each([
  ["PENDING", 1, "02", true],
  ["PENDING", 1, "03", false],
  ["PENDING", 2, "00", false],
  ["SUBMITTED", 1, "00", false],
])(
  "a reply that is %s, as one of %d in a review made %s s before, is read again: %p",
  (state, totalCount, seconds, unsure) => {
    const pullRequestReview = { createdAt: "2025-01-01T00:00:00Z", comments: { totalCount } };
    expect(resultOf({ state, createdAt: `2025-01-01T00:00:${seconds}Z`, pullRequestReview }).unsure).toBe(unsure);
  },
);

test("an answer without a reply is a failure", () => {
  expect(resultOrCode(() => resultOf(null))).toBe("github_error");
});

test.each([
  ["says so", async () => [{ node: { __typename: "PullRequestReviewComment", state: "PENDING" } }]],
  ["finds nothing", async () => [{ node: null }]],
  ["fails", () => Promise.reject(new Error("Gone."))],
])("a reply stays pending when the second look %s", async (_, readEach) => {
  const reply = { id: "reply", pending: true, unsure: true };
  await confirmPending({ readEach }, [reply]);
  expect(reply.pending).toBe(true);
});
