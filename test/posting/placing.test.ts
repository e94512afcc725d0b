import { expect, test } from "bun:test";
import { PrrError } from "../../src/base/errors";
import { isAboutThePlace, isMadeAt, threadWrite } from "../../src/posting/draft/add-thread";
import { checkSuggestion } from "../../src/posting/draft/comment-text";
import { draftIn } from "../../src/posting/draft/lifecycle";
import { withFullPaths } from "../../src/posting/lines/full-paths";
import { commitBehindHead, numberingOf } from "../../src/posting/lines/numbering";
import { placeEntry } from "../../src/posting/lines/place-entry";
import { alteredRows } from "../../src/posting/lines/typed-rows";
import { reviewMarker } from "../../src/posting/markers";
import { planAgainst } from "../../src/posting/plan";
import { outOfPlace } from "../../src/posting/planned-entry";
import { POLICIES } from "../../src/posting/policy";
import { supersededBy } from "../../src/posting/supersede";
import { startCli } from "../support/cli";
import { BY_VIEWER, fileWith, keptWarnings, ownPost, resultOrCode, threadWith } from "../support/model";

// The diff shows lines 11 to 15, and removed line 12.
const PATCH = "@@ -11,5 +11,5 @@\n one\n-old\n+two\n three\n say('four')\n five";
const FILE = fileWith(PATCH);

function place(kind, given) {
  const entry = { path: "a.js", line: 12, body: "Why?", fit: "exact", ...given };
  return placeEntry(entry, 0, POLICIES[kind], { find: (path) => ({ ...FILE, path }) });
}
const fix = (startLine, line, exact = true) => ({ fix: { startLine, line, exact, lines: ["x"] } });

test.each([
  ["on unchanged lines", "written", { suggestion: "x" }, true],
  ["on lines of an unknown version", "written", { suggestion: "x", fit: "unknown" }, false],
  ["typed into a body, on edited lines", "written", { body: "```suggestion\nx\n```", fit: "edited" }, false],
  ["without its indentation, on edited lines", "written", { suggestion: "x", unindented: true, fit: "edited" }, false],
  ["for the line above a finding", "linter", fix(11, 11), true],
  ["for the line below it", "linter", fix(13, 13), true],
  ["two lines below it", "linter", fix(14, 14), false],
  ["two lines above it", "linter", { line: 13, ...fix(11, 11) }, false],
  ["that is not exact", "linter", fix(12, 12, false), false],
  ["that starts outside the diff", "linter", fix(10, 12), false],
  ["that ends outside it", "linter", fix(12, 16), false],
  ["for a finding on removed lines", "linter", { side: "LEFT", ...fix(12, 12) }, false],
  ["for a range that lost its start", "linter", { startLine: 10, suggestion: "x" }, false],
  ["for a range that lost its end", "linter", { startLine: 12, line: 16, suggestion: "x" }, false],
  ["for a range that is shown whole", "linter", { startLine: 11, line: 15, suggestion: "x" }, true],
])("whether a suggestion %s can be applied", (_, kind, entry, applies) => {
  const { text, error } = place(kind, entry);
  expect([error, text.includes("```suggestion")]).toEqual([undefined, applies]);
});

test.each([
  ["a diff of its line", "written", { suggestion: "-two\n+2" }, "invalid_input"],
  ["a diff of other code", "written", { suggestion: "-ten\n+2" }, undefined],
  ["a negation", "written", { suggestion: "-two" }, undefined],
  ["a sum", "written", { suggestion: "(two\n+2)" }, undefined],
  ["a code span", "written", { suggestion: "`2`" }, "invalid_input"],
  ["a code span in place of a string", "written", { suggestion: "`2`", line: 14 }, undefined],
  ["a code span in Markdown", "written", { suggestion: "`2`", path: "a.md" }, undefined],
  ["a tool's code span", "linter", { suggestion: "`2`" }, undefined],
  ["on a path that fits several files", "linter", { ambiguousPaths: ["x/a.js", "y/a.js"] }, "path_not_in_diff"],
])("whether a suggestion that is %s is refused", (_, kind, entry, code) => {
  expect(place(kind, entry).error?.code).toBe(code);
});

test.each([
  ["```suggestion\nx\n```", undefined, { line: 1, side: "LEFT" }, "suggestion_on_removed_lines"],
  ["", "", { line: 1, side: "LEFT" }, "suggestion_on_removed_lines"],
  ["", "", undefined, "usage"],
  ["```suggestion\nx\n```", undefined, undefined, undefined],
])("the body %j with the suggestion %p on %j gives %p", (body, suggestion, range, code) => {
  expect(resultOrCode(() => checkSuggestion(body, suggestion, range))).toBe(code);
});

test.each([
  ...["line_not_in_diff", "path_not_in_diff", "match_not_found", "match_ambiguous", "diff_incomplete"].map((code) => [
    code,
    true,
    "moved_to_file",
  ]),
  ["line_not_in_diff", false, "moved_to_body"],
  ["head_moved", true, "refused"],
  ["invalid_input", true, "refused"],
])("--on-unplaced move, after %s (its file takes comments: %p): %s", (code, onFile, expected) => {
  const terms = { policy: POLICIES.written, onUnplaced: "move" };
  const { status, refusal } = outOfPlace(place("written", {}), new PrrError(code, ""), terms, onFile);
  expect(refusal ? "refused" : status).toBe(expected);
});

test.each([
  ["line_not_in_diff", "", true],
  ["github_error", "Line could not be resolved", true],
  ["github_error", "The line must be part of the diff", true],
  ["github_error", "It must be part of the same hunk", true],
  ["github_error", "a.js is too big", true],
  ["github_error", "Body is too long", false],
  ["not_found", "The id could not be resolved", false],
])("%s, saying %j, is about the place: %p", (code, message, expected) => {
  expect(isAboutThePlace(new PrrError(code, message))).toBe(expected);
});

test.each([
  ["head", { oid: "head" }, true],
  ["head", null, true],
  ["head", { oid: "old" }, false],
  ["newer", { oid: "head" }, false],
])("with the pull request at %s and the draft at %j, a thread was made at the head: %p", (headRefOid, commit, made) => {
  expect(
    isMadeAt({ pullRequest: { headRefOid }, origin: { nodes: [{ pullRequestReview: { commit } }] } }, "head"),
  ).toBe(made);
});

test.each([
  ["itself", {}, {}, true],
  ["itself, since moved", { line: 9 }, {}, true],
  ["itself, on a whole file", { subjectType: "FILE" }, { line: undefined, side: undefined }, true],
  ["one on another file", { path: "b.js" }, {}, false],
  ["one on another line", { originalLine: 4 }, {}, false],
  ["one on the other side", { diffSide: "LEFT" }, {}, false],
  ["one with other words", {}, { body: "How?" }, false],
])("a lost comment is read back from %s", async (_, thread, sent, found) => {
  const opener = { nodes: [{ body: "Why?", pullRequestReview: { id: "draft" } }] };
  const nodes = [{ path: "a.js", line: 3, originalLine: 3, diffSide: "RIGHT", opener, ...thread }];
  const { readBack } = threadWrite(async () => ({ read: async () => ({ reviewThreads: { nodes } }) }));
  const input = { path: "a.js", line: 3, side: "RIGHT", body: "Why?", pullRequestReviewId: "draft", ...sent };
  expect((await readBack([{ input }])).map(Boolean)).toEqual([found]);
});

test("somebody else's draft is not the viewer's", () => {
  expect(draftIn({ drafts: { nodes: [{ viewerDidAuthor: false }] } })).toBeUndefined();
});

test("a row that was typed in with a number that the head's diff lacks is an altered row", async () => {
  const rows = new Map([["a.js", [{ right: 99, text: "Why?", where: { file_line: 7 } }]]]);
  const altered = (files) => alteredRows({ rows, commit: "head" }, {}, {}, { head: "head", files });
  expect([await altered([FILE]), await altered([])]).toMatchObject([[{ file_line: 7 }], []]);
});

/** As much of git as says which commit is checked out. */
const gitAt = (head, parent, mergeBase, env = {}) => ({
  system: { env },
  root: async () => undefined,
  commit: async () => head,
  attempt: async () => parent && `tree t\nparent ${parent}\n\nparent head`,
  mergeBase: async () => mergeBase,
});

test.each([
  ["no checkout", gitAt(), undefined],
  ["the head", gitAt("head"), undefined],
  ["a shallow merge of the head", gitAt("merge", "head"), undefined],
  ["commits on top of the head", gitAt("later", "between", "head"), undefined],
  ["a merge of an earlier commit", gitAt("merge", "old", "old"), "merge"],
])("whether a report made in %s is behind the head", async (_, git, behind) => {
  expect(await commitBehindHead({ git, diff: { head: "head" } }, {})).toBe(behind);
});

const ON_MERGE_REF = gitAt(undefined, undefined, undefined, { GITHUB_REF: "refs/pull/42/merge" });

test.each([
  ["an earlier commit", gitAt("head"), { checkedOut: "old" }, "old", true],
  ["an earlier commit that is still checked out", gitAt("old"), { checkedOut: "old" }, "head", undefined],
  ["the head", gitAt(), { checkedOut: "head" }, "head", undefined],
  ["a commit that is not the pull request's", gitAt(), { checkedOut: "other" }, "head", undefined],
  ["another job of a pull request's workflow", ON_MERGE_REF, {}, "head", true],
  ["such a job, with excerpts", ON_MERGE_REF, { entries: [{ line: 1, excerpt: {} }] }, "head", undefined],
])("which commit a report of %s counts in, and whether that is unproven", async (_, git, review, commit, unproven) => {
  const sources = { git, pull: { github: { reporter: keptWarnings() } }, diff: { find: () => FILE } };
  const history = { headRefOid: "head", recentCommits: { nodes: [{ commit: { oid: "old" } }] } };
  const numbering = await numberingOf(sources, history, { entries: [{ line: 1 }], ...review }, POLICIES.linter, {
    how: "assumed",
  });
  expect([numbering.version.commit, numbering.unproven]).toEqual([commit, unproven]);
});

const MARKED = { ...BY_VIEWER, body: `Why?\n\n${reviewMarker("lint")}` };
const REQUEST = ownPost({ ...MARKED, id: "request", reviewState: "CHANGES_REQUESTED" });
const astray = (path, body, file) => ({ entries: [{ placed: { file, entry: { path, body } } }] });
const BOTH = ["thread", "request"];

test.each([
  ["both, as a rule", {}, BOTH],
  ["no thread that is resolved", { threads: [threadWith([MARKED], { resolved: true })] }, ["request"]],
  ["no thread of a draft", { threads: [threadWith([{ ...MARKED, pending: true }])] }, ["request"]],
  ["the owner's thread", { threads: [threadWith([{ ...MARKED, byPerson: true }])] }, BOTH],
  ["the agent's, where people's are left", { people: "no-resolve" }, BOTH],
  [
    "not the owner's there",
    { people: "no-resolve", threads: [threadWith([{ ...MARKED, byPerson: true }])] },
    ["request"],
  ],
  ["a request that only somebody else approved after", { reviews: [REQUEST, { reviewState: "APPROVED" }] }, BOTH],
  ["a request that a comment followed", { reviews: [REQUEST, ownPost({ ...MARKED, reviewState: "COMMENTED" })] }, BOTH],
  ["nobody else's request", { reviews: [{ ...REQUEST, byViewer: false }] }, ["thread"]],
  ["nothing beside the same words on a like path", astray("x/a.js", "Why?"), []],
  ["both beside other words there", astray("x/a.js", "How?"), BOTH],
  ["both beside the same words on another name", astray("x/b.js", "Why?"), BOTH],
  ["both beside the same words on a changed file", astray("x/a.js", "Why?", FILE), BOTH],
])("--supersede closes %s", async (_, { people = "answer", ...given }, closed) => {
  const plan = {
    ...{ marker: reviewMarker("lint"), threads: [threadWith([MARKED])], reviews: [REQUEST], entries: [], review: {} },
    ...{
      pull: { github: { conduct: { people }, reporter: keptWarnings() } },
      diff: { head: "head" },
      numbering: { builtOn: "head" },
    },
  };
  const { threads, reviews } = await supersededBy({ ...plan, ...given }, "COMMENT");
  expect([...threads, ...reviews]).toEqual(closed);
});

const IN_ACTIONS = { GITHUB_REF: "refs/pull/42/merge", GITHUB_SHA: "other" };

test.each([
  ["holds the change", "one\ntwo\n", {}, true],
  ["holds its line elsewhere", "two\n", {}, false],
  ["is at one of its commits", "x\n", { commit: "old" }, true],
  ["is on its branch", "x\n", { branch: "work\n" }, true],
  ["is at the workflow's merge commit", "x\n", { env: IN_ACTIONS }, true],
  ["is at another commit in that workflow", "x\n", { env: { ...IN_ACTIONS, GITHUB_SHA: "merge" } }, false],
  [
    "is at the commit of a workflow for a push",
    "x\n",
    { env: { ...IN_ACTIONS, GITHUB_REF: "refs/heads/main" } },
    false,
  ],
])("whether a report counts in a working tree that %s", async (_, text, { commit = "other", branch, env }, counts) => {
  const cli = await startCli();
  cli.write("a.js", text);
  const git = {
    ...gitAt(commit, undefined, undefined, env),
    root: async () => cli.cwd,
    attempt: async ([command]) => (command === "symbolic-ref" ? branch : ""),
  };
  const sources = { git, pull: { github: { reporter: keptWarnings() } }, diff: { find: () => FILE } };
  const history = { headRefOid: "head", headRefName: "work", recentCommits: { nodes: [{ commit: { oid: "old" } }] } };
  const { version } = await numberingOf(sources, history, { entries: [{ line: 1 }] }, POLICIES.linter, {
    how: "assumed",
  });
  expect("workingTree" in version).toBe(counts);
});

test.each([
  ["one file fits", ["src/a.js", "src/xa.js"], [], { path: "src/a.js" }],
  [
    "an unchanged one fits too",
    ["src/a.js", "lib/a.js"],
    [],
    { path: "a.js", ambiguousPaths: ["src/a.js", "lib/a.js"] },
  ],
  ["it is a file as it stands", ["src/a.js", "a.js"], [], { path: "a.js" }],
  ["only GitHub knows that it is", [], ["a.js"], { path: "a.js" }],
])("a report's short path, when %s", async (_, local, remote, entry) => {
  const files = async () => ({ lacking: [], bytes: new Map(remote.map((path) => [path, Buffer.from("x")])) });
  const sources = {
    git: { attempt: async () => local.join("\0"), files },
    diff: { files: [{ path: "src/a.js" }], find() {} },
  };
  expect((await withFullPaths(sources, [{ path: "a.js" }], true)).entries).toEqual([entry]);
});

test.each([
  ["Acme/Shop#42", "planned"],
  ["acme/shop#43", "usage"],
])("a file written for %s, on acme/SHOP#42: %s", async (pull, expected) => {
  const now = {
    pull: { label: "acme/SHOP#42", github: { reporter: keptWarnings() } },
    git: { system: { signal: new AbortController().signal } },
    ...{ state: {}, diff: { head: "head", files: [] }, threads: [], reviews: [] },
  };
  const settled = { read: {}, numbering: { version: { commit: "head" } } };
  const planning = planAgainst(now, { kind: "written", pull, entries: [], problems: [] }, {}, settled);
  expect(
    await planning.then(
      () => "planned",
      ({ code }) => code,
    ),
  ).toBe(expected);
});
