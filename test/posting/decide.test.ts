import { expect, test } from "bun:test";
import { commitToApprove } from "../../src/posting/approval";
import { decideDelivery, eventOf, reviewBody } from "../../src/posting/decide";
import { SaidBefore } from "../../src/posting/identity/said-before";
import { reviewMarker } from "../../src/posting/markers";
import { ownRequests, warnAboutOwnRequest } from "../../src/posting/own-request";
import { BY_VIEWER, keptWarnings, ownPost, postWith, resultOrCode, threadWith } from "../support/model";

const MARKER = reviewMarker("lint");
const NEW = { status: "posted", thread: {} };
const KNOWN = { status: "already_posted" };
const inDraft = (reviewId = "draft") => threadWith([{ ...BY_VIEWER, pending: true, reviewId }]);
const DRAFTED = { status: "already_posted", earlier: { thread: inDraft() } };
const OLD = { commit: { oid: "old" } };
const said = (body, commit = "old", reviewState = "COMMENTED") => ownPost({ body, commit, reviewState });

function decide({ draft, body, entries = [], reviews = [], others = [], marker, read, byAuthor, ...options }) {
  const reporter = keptWarnings();
  const drafts = draft ? [{ id: "draft", viewerDidAuthor: true, body: "", commit: { oid: "head" }, ...draft }] : [];
  const plan = {
    ...{ pull: { github: { reporter } }, review: { body }, entries, reviews, marker },
    state: { headRefOid: "head", viewerDidAuthor: byAuthor, drafts: { nodes: drafts } },
    read: { how: "assumed", commit: "head", ...read },
    threads: [...others, ...entries.flatMap(({ earlier }) => earlier?.thread ?? [])],
  };
  return { delivery: resultOrCode(() => decideDelivery(plan, options)), warnings: reporter.messages };
}

test.each([
  ["an author's request for changes", { byAuthor: true, event: "REQUEST_CHANGES", body: "No." }, "review_refused"],
  ["an author's approval", { byAuthor: true, event: "APPROVE" }, "review_refused"],
  ["an author's comment", { byAuthor: true, body: "Hm." }, "a new review"],
  [
    "an author's verdict left as a draft",
    { byAuthor: true, event: "APPROVE", pending: true, body: "Hm." },
    "a new review",
  ],
  ["a verdict alone left as a draft", { event: "APPROVE", pending: true }, "nothing"],
  ["published words left as a draft", { body: "Hm.", pending: true, reviews: [said("Hm.")] }, "nothing"],
  ["a text moved into the body", { entries: [{ status: "moved_to_body", inBody: "Far." }] }, "a new review"],
  ["--include-draft without a draft", { includeDraft: true }, "nothing"],
  ["--include-draft with nothing else", { includeDraft: true, draft: { body: "Mine." } }, "the draft"],
  ["an empty review beside a draft", { draft: { body: "Mine." } }, "nothing"],
  ["a body that the draft has", { draft: { body: "Hm." }, body: "Hm." }, "the draft"],
  ["the same, left as a draft", { draft: { body: "Hm." }, body: "Hm.", pending: true }, "nothing"],
  ["comments that the draft has", { draft: {}, entries: [DRAFTED] }, "the draft"],
  ["the same, left as a draft too", { draft: {}, entries: [DRAFTED], pending: true }, "nothing"],
  ["comments that are published", { entries: [{ ...KNOWN, earlier: { thread: threadWith([BY_VIEWER]) } }] }, "nothing"],
  ["an approval over other words", { draft: { body: "Mine." }, event: "APPROVE" }, "draft_in_progress"],
  ["a comment over other words", { draft: { body: "Hm.\n\nMine." }, body: "Hm." }, "draft_in_progress"],
  ["a comment beside one more", { draft: {}, entries: [DRAFTED], others: [inDraft()] }, "draft_in_progress"],
  ["an addition to other words", { draft: { body: "Mine." }, entries: [NEW], pending: true }, "the draft"],
  ["a discarded draft's lingering comment", { draft: {}, entries: [NEW], others: [inDraft("gone")] }, "the draft"],
  ["a draft with only a marker", { draft: { body: MARKER }, entries: [NEW] }, "the draft"],
  ["a draft with only a closing fence more", { draft: { body: "```\nx\n```" }, body: "```\nx" }, "the draft"],
  ["a draft of an unknown commit", { draft: { commit: null }, entries: [NEW] }, "the draft"],
  ["new comments for an old draft", { draft: OLD, entries: [DRAFTED, NEW] }, "a fresh draft"],
  ["a body for an old, empty draft", { draft: OLD, body: "Hm." }, "a fresh draft"],
  ["an approval of an old draft", { draft: OLD, entries: [DRAFTED], event: "APPROVE" }, "a fresh draft"],
  ["an old draft that is complete", { draft: OLD, entries: [DRAFTED] }, "the draft"],
  ["old words to be published", { draft: { ...OLD, body: "Mine." }, includeDraft: true }, "the draft"],
  ["the same, approved", { draft: { ...OLD, body: "Mine." }, includeDraft: true, event: "APPROVE" }, "the draft"],
  [
    "new comments beside old words",
    { draft: { ...OLD, body: "Mine." }, includeDraft: true, entries: [NEW] },
    "draft_in_progress",
  ],
  ["a body for a draft that has none", { draft: {}, body: "Hm.", pending: true }, "a fresh draft"],
  [
    "the same, beside another comment",
    { draft: {}, body: "Hm.", pending: true, others: [inDraft()] },
    "draft_in_progress",
  ],
  ["a body for a draft that has one", { draft: { body: "Mine." }, body: "Hm.", pending: true }, "the draft"],
  ["no body for a draft that has none", { draft: {}, entries: [NEW], pending: true }, "the draft"],
])("where it goes: %s", (_, given, expected) => {
  const { delivery = "nothing" } = decide(given);
  const goes = delivery.replaced ? "a fresh draft" : delivery.draft ? "the draft" : "a new review";
  expect(typeof delivery === "string" ? delivery : goes).toBe(expected);
});

const APPROVED = { event: "APPROVE", reviews: [said("Hm.", "old", "APPROVED")] };
const OVERTAKEN = { body: "Hm.", reviews: [said("Hm."), said("Other.")] };

test.each([
  ["a marker goes with an approval", { marker: MARKER, event: "APPROVE" }, MARKER, 0],
  ["a marker goes with a body", { marker: MARKER, body: "Hm." }, `Hm.\n\n${MARKER}`, 0],
  [
    "a marker goes with no skipped entry",
    { marker: MARKER, event: "REQUEST_CHANGES", entries: [{ status: "skipped" }] },
    "",
    0,
  ],
  ["a marker is not doubled", { marker: MARKER, entries: [NEW], draft: { body: MARKER } }, MARKER, 0],
  ["a bare approval is of the head", APPROVED, "", 0],
  ["an old approval with its words is a rerun", { ...APPROVED, body: "Hm." }, undefined, 1],
  ["an old approval with its comments is a rerun", { ...APPROVED, entries: [KNOWN] }, undefined, 0],
  ["an approval of a head that was shown is new", { ...APPROVED, body: "Hm.", read: { how: "shown" } }, "Hm.", 0],
  ["an approval of the commit before is not", { ...APPROVED, read: { how: "named", commit: "old" } }, undefined, 1],
  ["an approval of the head is a plain rerun", { ...APPROVED, reviews: [said("", "head", "APPROVED")] }, undefined, 0],
  ["a new verdict repeats its words", { event: "APPROVE", body: "Hm.", reviews: [said("Hm.", "head")] }, "Hm.", 0],
  ["old words are a rerun", { body: "Hm.", reviews: [said("Hm.")] }, undefined, 1],
  [
    "so they are of a head that was only shown",
    { body: "Hm.", reviews: [said("Hm.")], read: { how: "shown" } },
    undefined,
    1,
  ],
  [
    "and of an old commit that is named",
    { body: "Hm.", reviews: [said("Hm.")], read: { how: "named", commit: "old" } },
    undefined,
    1,
  ],
  [
    "old words are new of a head that is named",
    { body: "Hm.", reviews: [said("Hm.")], read: { how: "named" } },
    "Hm.",
    0,
  ],
  ["words of the head are a plain rerun", { body: "Hm.", reviews: [said("Hm.", "head")] }, undefined, 0],
  ["overtaken words go with new comments", { ...OVERTAKEN, entries: [NEW] }, "Hm.", 0],
  ["and not with known ones", { ...OVERTAKEN, entries: [KNOWN] }, undefined, 0],
  ["nor twice on one commit", { ...OVERTAKEN, entries: [NEW], reviews: [said("Hm.", "head"), said("Other.")] }, "", 0],
  ["a marker overtakes nothing", { ...OVERTAKEN, entries: [NEW], reviews: [said("Hm."), said(MARKER)] }, "", 0],
  [
    "nor does a moved comment",
    { ...OVERTAKEN, entries: [NEW], reviews: [said("Hm."), said("**`a.js:1`**\n\nFar.")] },
    "",
    0,
  ],
  ["the end of a paragraph is not that paragraph", { body: "Hm.", reviews: [said("Oh. Hm.")] }, "Hm.", 0],
  ["nor is its start", { body: "Hm.", reviews: [said("Hm. Oh.")] }, "Hm.", 0],
  ["line ends make no difference", { body: "a\nb", reviews: [said("a\r\nb\r\n", "head")] }, undefined, 0],
  ["somebody else's words are not ours", { body: "Hm.", reviews: [postWith({ body: "Hm." })] }, "Hm.", 0],
])("what is said: %s", (_, given, body, warnings) => {
  const decided = decide(given);
  expect([decided.delivery?.body, decided.warnings.length]).toEqual([body, warnings]);
});

test("the flag's verdict outranks the file's", () => {
  expect(eventOf({ review: { event: "APPROVE" } }, { event: "COMMENT" })).toBe("COMMENT");
});

test("a body is too long together with the draft's", () => {
  expect(resultOrCode(() => reviewBody("x".repeat(40_000), ["y".repeat(40_000)]))).toBe("body_too_long");
});

test.each([
  ["assumed", { body: "Hm." }, "old"],
  ["assumed", { comments: { totalCount: 1 } }, "old"],
  ["assumed", {}, "head"],
  ["assumed", { body: "Hm.", commit: null }, "head"],
  ["shown", { body: "Hm." }, "head"],
  ["named", { body: "Hm." }, "head"],
])("with the head %s and an old draft of %j, the commit that was read is %s", (how, draft, read) => {
  expect(commitToApprove({ commit: "head", how }, { ...OLD, body: "", comments: { totalCount: 0 }, ...draft })).toBe(
    read,
  );
});

test.each([
  [["CHANGES_REQUESTED", "COMMENTED"], [0]],
  [["CHANGES_REQUESTED", "PENDING"], [0]],
  [["CHANGES_REQUESTED", "theirs"], [0]],
  [["CHANGES_REQUESTED", "APPROVED"], []],
  [["CHANGES_REQUESTED", "DISMISSED"], []],
  [
    ["CHANGES_REQUESTED", "APPROVED", "CHANGES_REQUESTED", "CHANGES_REQUESTED"],
    [2, 3],
  ],
])("of the reviews %j, the requests %j stand", (states, standing) => {
  const reviews = states.map((reviewState, id) =>
    reviewState === "theirs"
      ? postWith({ id, reviewState: "APPROVED" })
      : ownPost({ id, reviewState, pending: reviewState === "PENDING" }),
  );
  expect([ownRequests(reviews), new SaidBefore(reviews).hasVerdict("REQUEST_CHANGES")]).toEqual([
    standing,
    standing.length > 0,
  ]);
});

test("a rerun reports the last review with its verdict, or with its words", () => {
  const reviews = [said("Hm."), said("", "old", "APPROVED"), said("Other.")].map((each, id) => ({ ...each, id }));
  const before = new SaidBefore(reviews);
  expect([before.last("COMMENT", "Hm.").id, before.last("APPROVE").id, before.last("REQUEST_CHANGES")]).toEqual([
    0,
    1,
    undefined,
  ]);
});

test.each([
  ["is warned of", "APPROVE", {}, [], 1],
  ["is not lifted by another request", "REQUEST_CHANGES", {}, [], 0],
  ["counts only if that request opened it", "APPROVE", { reviewId: "other" }, [], 0],
  ["does not count once it is superseded", "APPROVE", {}, ["thread"], 0],
])("an unanswered thread of a request for changes %s", (_, event, opener, closed, warnings) => {
  const reporter = keptWarnings();
  warnAboutOwnRequest(
    reporter,
    event,
    ["first", "last"],
    [threadWith([{ ...BY_VIEWER, reviewId: "first", ...opener }])],
    closed,
  );
  expect(reporter.messages).toHaveLength(warnings);
});
