import { expect, test } from "bun:test";
import { markersOf, pathsWithFeedback } from "../../src/feedback/collect";
import { dismissedWith, readDismissals, recordDismissals } from "../../src/feedback/dismissals";
import { commentEntries, reviewEntries } from "../../src/feedback/post-entries";
import { entryFilter, itemOf, pointerFilter, select } from "../../src/feedback/select";
import { threadEntry } from "../../src/feedback/thread-entry";
import { Withheld } from "../../src/trust/gate";
import { startCli } from "../support/cli";
import { atHour, BY_BOT, BY_VIEWER, postWith, threadWith } from "../support/model";

const AUTHOR = { author: "author" };
const OTHER = { author: "other" };
const OWNER = { ...BY_VIEWER, byPerson: true };
const FIXED = { body: "Fixed." };
const PLAIN = { body: "It is the page size." };
const OBJECTS = { body: "This is still wrong, please fix the second caller." };
const CONFIRMS = { body: "✅ Addressed in commit 1a2b3c4", author: "coderabbitai", bot: true };
const RABBIT = { author: "coderabbitai", bot: true, byPerson: false };
const entryOf = (posts, given) => threadEntry(threadWith(posts, given), "head", "author", new Withheld());

test.each([
  ["the author's plain reply", [{}, { ...AUTHOR, ...PLAIN }], true],
  ["the author's worded reply", [{}, { ...AUTHOR, ...FIXED }], true],
  ["a collaborator's worded reply", [{}, { ...OTHER, byCollaborator: true, ...FIXED }], true],
  ["a collaborator's plain reply", [{}, { ...OTHER, byCollaborator: true, ...PLAIN }], false],
  ["the viewer's worded reply", [{}, { ...BY_VIEWER, ...FIXED }], true],
  ["the viewer's hidden reply", [{}, { ...BY_VIEWER, ...FIXED, hidden: true }], true],
  ["the author's hidden reply", [{}, { ...AUTHOR, ...FIXED, hidden: true }], false],
  ["the viewer's unpublished reply", [{}, { ...BY_VIEWER, ...FIXED, pending: true }], false],
  ["an untrusted author's reply", [{}, { ...AUTHOR, body: "", withheld: true }], false],
  ["the viewer's addition to their own thread", [BY_VIEWER, { ...BY_VIEWER, ...PLAIN }], false],
  ["the agent's reply to its owner", [OWNER, { ...BY_VIEWER, ...PLAIN }], true],
  [
    "its signed reply after a worded one",
    [OWNER, { ...BY_VIEWER, ...FIXED }, { ...BY_VIEWER, ...OBJECTS, signedBody: "x" }],
    true,
  ],
  ["an answer that a bot has objected to", [{}, { ...AUTHOR, ...FIXED }, { ...BY_BOT, ...OBJECTS }], false],
])("whether a thread is answered by %s", (_, posts, answered) => {
  expect(entryOf(posts).answer !== undefined).toBe(answered);
});

test.each([
  ["by its reviewer, over another's objection", [{}, { ...OTHER, ...OBJECTS }], "reviewer", "resolved"],
  ["by its bot, over an objection", [BY_BOT, OBJECTS], "lint[bot]", "open"],
  ["by the viewer who opened it, over an objection", [BY_VIEWER, OBJECTS], "viewer", "open"],
  ["by the one who objected", [BY_BOT, OBJECTS], "reviewer", "resolved"],
  ["by one who objected before another did", [BY_BOT, OBJECTS, { ...OTHER, ...OBJECTS }], "reviewer", "open"],
  ["by the objector, after the viewer's answer", [BY_BOT, { ...BY_VIEWER, ...FIXED }, OBJECTS], "reviewer", "resolved"],
  ["by the owner who objected", [BY_BOT, { ...AUTHOR, ...FIXED }, { ...OWNER, ...OBJECTS }], "viewer", "resolved"],
  ["by the owner or their agent", [BY_BOT, { ...BY_VIEWER, ...FIXED }, { ...OWNER, ...OBJECTS }], "viewer", "open"],
  ["over a bot's objection", [{}, { ...BY_BOT, ...OBJECTS }], "author", "resolved"],
  ["over an addition in the same review", [{ reviewId: "one" }, { ...OBJECTS, reviewId: "one" }], "author", "resolved"],
  ["over an objection in a later review", [{ reviewId: "one" }, { ...OBJECTS, reviewId: "two" }], "author", "open"],
  ["over an objection, where neither has a review", [{}, OBJECTS], "author", "open"],
  ["by nobody, but hidden, with an objection", [{ hidden: true }, { ...OTHER, ...OBJECTS }], undefined, "open"],
])("a thread that was resolved %s", (_, posts, resolvedBy, state) => {
  expect(entryOf(posts, { resolved: resolvedBy !== undefined, resolvedBy }).state).toBe(state);
});

test.each([
  ["its own bot says so", [RABBIT, CONFIRMS], true],
  ["another does", [{}, CONFIRMS], false],
  ["somebody objects afterwards", [RABBIT, CONFIRMS, OBJECTS], false],
  ["somebody objected before", [RABBIT, OBJECTS, CONFIRMS], true],
  ["the author adds to it", [RABBIT, CONFIRMS, { ...AUTHOR, ...OBJECTS }], true],
])("whether a finding is addressed when %s", (_, posts, addressed) => {
  expect(Boolean(entryOf(posts).finding.addressed)).toBe(addressed);
});

test("a milder objection does not lower a thread's severity", () => {
  expect(entryOf([{ body: "Blocking: it leaks." }, { ...OTHER, body: "nit: rename it too" }]).finding.severity).toBe(
    "high",
  );
});

test.each([
  [{ commit: undefined, outdated: true }, true],
  [{ commit: undefined }, false],
  [{ outdated: true }, false],
])("a thread with %j is of a previous round: %p", (given, previous) => {
  expect(entryOf([{}], given).previousRound).toBe(previous);
});

const APPROVAL = { reviewState: "APPROVED" };

test.each([
  ["its writer approved before", {}, [APPROVAL], []],
  ["somebody else approved since", {}, [], [{ ...APPROVAL, ...OTHER }]],
  ["its writer only commented since", {}, [], [{ reviewState: "COMMENTED" }]],
  ["one deleted account approved after another", { author: "ghost" }, [], [{ ...APPROVAL, author: "ghost" }]],
])("a request stays open when %s", (_, given, before, after) => {
  const review = postWith({ kind: "review", reviewState: "CHANGES_REQUESTED", ...given });
  const reviews = [...before.map(postWith), review, ...after.map(postWith)];
  expect(reviewEntries(review, { head: "head", reviews, threadsOfReview: new Map() })).toMatchObject([
    { state: "open", previousRound: false },
  ]);
});

test.each([
  [{}, atHour(2), true],
  [{}, atHour(1), false],
  [{}, undefined, false],
  [{ editedAt: atHour(3) }, atHour(2), false],
])("a comment of one o'clock with %j, under a head of %p, is of a previous round: %p", (given, headTime, previous) => {
  expect(commentEntries(postWith({ kind: "comment", ...given }), { headTime })[0].previousRound).toBe(previous);
});

test.each([
  ["was never edited", "post", undefined, 1],
  ["was edited before its answer", "post", atHour(1), 1],
  ["was edited in the second of its answer", "post", atHour(2), 1],
  ["was edited after it", "post", atHour(3), 0],
  ["is a finding inside an edited post", "post.1a2b3c", atHour(3), 1],
])("whether an answer holds for a body that %s", (_, id, editedAt, count) => {
  const markers = new Map([[id, [{ comment: { createdAt: atHour(2) } }]]]);
  expect(markersOf({ id, post: postWith({ editedAt }) }, { markers })).toHaveLength(count);
});

test("a resolved finding's file has feedback, and that of noise has none", () => {
  const entries = ["resolved", "noise"].map((state) => ({ state, finding: { path: state } }));
  expect(pathsWithFeedback({ entries })).toEqual(["resolved"]);
});

test("a dismissal is of one post on one host, and the latest line counts wherever it was kept", async () => {
  const cli = await startCli();
  const on = (host, env = {}) => ({
    transport: { host },
    system: cli.system({ env: { TMPDIR: cli.home, ...env } }, {}),
  });
  const entry = { id: "post", post: { body: "a\nb" } };
  recordDismissals(on("one", { XDG_STATE_HOME: cli.write("a-file", "") }), "pull", [entry]);
  const isDismissed = (host, pull, given) => readDismissals(on(host), pull)({ ...entry, ...given });
  expect(isDismissed("one", "pull", { post: { body: "a\r\nb" } })).toBe(true);
  expect([
    isDismissed("two", "pull"),
    isDismissed("one", "other"),
    isDismissed("one", "pull", { id: "other" }),
  ]).toEqual([false, false, false]);
  await Bun.sleep(2);
  recordDismissals(on("one"), "pull", [entry], true);
  expect(isDismissed("one", "pull")).toBe(false);
});

test("a dismissal takes no copy along that is a thread", () => {
  const entries = [{}, { thread: {} }];
  expect(dismissedWith([entries[0]], { entries, duplicates: new Map([[entries[0], entries]]) })).toEqual([entries[0]]);
});

const itemWith = (given) => ({
  id: "item",
  state: "open",
  at: atHour(2),
  finding: {},
  replies: [],
  objections: [],
  ...given,
  post: postWith(given.post),
});
const feedbackOf = (...entries) => ({
  ...{
    entries,
    duplicates: new Map(entries.map((entry) => [entry, entries])),
    withheld: new Withheld(),
    conduct: { people: "leave" },
  },
  data: { author: { login: "author" }, tip: { nodes: [{ commit: { committedDate: atHour(2) } }] } },
});
const objection = (hour, given) => ({ objections: [{ comment: postWith({ createdAt: atHour(hour), ...given }) }] });

test.each([
  ["a bot's, for bots and people both", { bots: true, humans: true }, { bot: true }, true],
  ["a person's with an objection, for bots", { bots: true, humans: false }, { bot: false, ...objection(1) }, false],
  ["an old one with an old objection, for --new", { onlyNew: true }, { previousRound: true, ...objection(1) }, false],
  ["an old one with a new objection, for --new", { onlyNew: true }, { previousRound: true, ...objection(2) }, true],
  ["an unsure one, where those are ignored", { ignoreUnsure: true }, { finding: { unsure: true } }, false],
  ["a sure one there", { ignoreUnsure: true }, {}, true],
  ["an answered one, as my turn", { awaiting: "me" }, { answer: {} }, false],
  ["the viewer's on another's pull request, as my turn", { awaiting: "me" }, { post: BY_VIEWER }, false],
  ["the viewer's on their own, as my turn", { awaiting: "me" }, { post: { ...BY_VIEWER, ...AUTHOR } }, true],
  ["another workflow's, as my turn", { awaiting: "me" }, { post: BY_VIEWER, bot: true }, true],
  [
    "a thread with a hidden last word, as my turn",
    { awaiting: "me" },
    { thread: threadWith([{}, BY_VIEWER, { hidden: true }]) },
    false,
  ],
  ["a thread with a hidden opener, as my turn", { awaiting: "me" }, { thread: threadWith([{ hidden: true }]) }, true],
])("whether a filter keeps %s", (_, filters, entry, kept) => {
  expect(entryFilter(feedbackOf(), filters)(itemWith(entry))).toBe(kept);
});

test("a link names a post of its own kind, and a thread's link asks for it even when it is resolved", () => {
  const feedback = { ...feedbackOf(), reviews: [] };
  const thread = itemWith({ state: "resolved", thread: threadWith([{}, { url: "#discussion_r7" }]) });
  const comment = itemWith({ state: "resolved", post: { kind: "comment", url: "#issuecomment-7" } });
  const named = (kind) => [thread, comment].map(pointerFilter(feedback, { kind, number: "7" }));
  const kept = (kind) => [thread, comment].map(entryFilter(feedback, { pointer: { kind, number: "7" } }));
  expect([named("review"), named("comment"), kept("thread"), kept("comment")]).toEqual([
    [false, false],
    [false, true],
    [true, false],
    [false, false],
  ]);
});

const answered = (action, hour, at = 1) => itemWith({ at: atHour(at), answer: { action, at: atHour(hour) } });

test.each([
  ["an earlier copy was declined", {}, [answered("incorrect", 1)], true],
  ["a later copy was", {}, [answered("incorrect", 4, 3)], false],
  ["one was declined and then one fixed", {}, [answered("wontfix", 1), answered("fixed", 2)], false],
  ["one was deferred", {}, [answered("deferred", 1)], false],
  ["a person has taken it up", objection(2), [answered("wontfix", 1)], false],
  ["it has its own answer", { answer: { action: "wontfix", at: atHour(3) } }, [answered("wontfix", 1)], false],
])("whether a finding counts as declined when %s", (_, given, others, declined) => {
  const entry = itemWith(given);
  expect(itemOf(entry, [], feedbackOf(entry, ...others)).declined !== undefined).toBe(declined);
});

test("an item is unsure only if all its copies are, and a person's if any is", () => {
  const [bots, persons] = [itemWith({ post: BY_BOT, finding: { unsure: true } }), itemWith({})];
  expect([itemOf(bots, [persons], feedbackOf()), itemOf(bots, [], feedbackOf())]).toMatchObject([
    { unsure: false, forPerson: true },
    { unsure: true, forPerson: false },
  ]);
});

test("a reviewer's addition to their own nitpick leaves it one to skip", () => {
  expect(itemOf(itemWith({ finding: { severity: "low" }, ...objection(2) }), [], feedbackOf()).triage).toBe("skip");
});

test.each([
  ["a collaborator's", { byCollaborator: true }, "high"],
  ["the viewer's", BY_VIEWER, "high"],
  ["another bot's", { ...BY_BOT, ...OTHER }, "high"],
  ["an outsider's", {}, "low"],
])("the severity of a bot's finding, beside %s graver copy of the same second", (_, post, severity) => {
  const copy = itemWith({ post, finding: { severity: "high" } });
  expect(itemOf(copy, [itemWith({ post: BY_BOT, finding: { severity: "low" } })], feedbackOf()).severity).toBe(
    severity,
  );
});

test("a resolved copy never stands for an open one", () => {
  const entries = ["resolved", "open"].map((state) => itemWith({ state }));
  expect(select(feedbackOf(...entries), { all: true }).items.map(({ entry }) => entry.state)).toEqual([
    "open",
    "resolved",
  ]);
});

test.each([
  ["a thread", { thread: undefined }, { thread: { outdated: true } }],
  ["a thread with replies", {}, { replies: [{}], thread: { outdated: true } }],
  ["a thread that is up to date", { thread: { outdated: true } }, {}],
  ["the gravest", { finding: { severity: "low" } }, { finding: { severity: "high" } }],
])("%s speaks for its copies", (_, ...copies) => {
  const entries = copies.map((given, id) => itemWith({ id, thread: {}, ...given }));
  expect(select(feedbackOf(...entries), {}).items.map(({ entry }) => entry.id)).toEqual([1]);
});
