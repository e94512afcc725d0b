import { expect, test } from "bun:test";
import { PrrError } from "../../src/base/errors";
import { fileContents, fileTextsIfAllowed } from "../../src/pull/versions/file-text";
import { lastShown, rememberShown } from "../../src/pull/versions/last-shown";
import { locate } from "../../src/pull/versions/locate";
import { OldVersions } from "../../src/pull/versions/old-versions";
import { hunkOf, originOf } from "../../src/pull/versions/origin";
import { differsFromHead, LinesToHead } from "../../src/pull/versions/to-head";
import { readCommit } from "../../src/pull/versions/version";
import { startCli } from "../support/cli";
import { threadWith } from "../support/model";

async function start() {
  const cli = await startCli();
  const pullAt = (label, host = "one", env = {}) => ({
    label,
    github: { transport: { host }, system: cli.system({ env }, {}) },
  });
  return { cli, pullAt };
}

test("the diff last shown is that of one pull request on one host, however its name is typed", async () => {
  const { pullAt } = await start();
  rememberShown(pullAt("Acme/Shop#42"), "abc");
  expect([pullAt("acme/shop#42"), pullAt("acme/shop#43"), pullAt("acme/shop#42", "two")].map(lastShown)).toEqual([
    "abc",
    undefined,
    undefined,
  ]);
});

test("a commit that is named outranks the one last shown", async () => {
  const pull = (await start()).pullAt("acme/shop#42");
  const head = "a".repeat(40);
  rememberShown(pull, "abc");
  expect(await readCommit(pull, {}, { headRefOid: head }, head)).toEqual({ commit: head, how: "named" });
});

const NO_GIT = { files: async () => undefined };
const answering = (object) => ({
  github: { readEach: async () => [{ repository: { object: { __typename: "Blob", ...object } } }] },
});

test.each([
  [{ text: "a", isTruncated: true }, { isBinary: false }],
  [{ text: null }, { isBinary: true }],
])("GitHub's %j is no text", async (blob, content) => {
  expect((await fileContents(answering(blob), NO_GIT, "head", ["a"])).get("a")).toEqual(content);
});

test("only a refusal to read files is taken for their absence", async () => {
  const failing = (code) => ({ github: { readEach: () => Promise.reject(new PrrError(code, code)) } });
  const read = (code) =>
    fileTextsIfAllowed(failing(code), NO_GIT, "head", ["a"]).then(
      ({ size }) => size,
      (error) => error.code,
    );
  expect([await read("forbidden"), await read("server_error")]).toEqual([0, "server_error"]);
});

test("a thread on removed lines has no origin, and a hunk shows only the thread's side, without a byte order mark", () => {
  const on = (side) => ({
    ...threadWith([{}]),
    place: { line: 1, side },
    written: { line: 1, side },
    hunk: "@@ -1 +1 @@\n-old\n+\uFEFFnew",
  });
  expect([originOf(on("LEFT"), "head"), hunkOf(on("RIGHT"), { startLine: 1, line: 1 }).snapshot.lines]).toEqual([
    undefined,
    ["new"],
  ]);
});

const LINES = ["function total(items) {", "  const sum = add(items);", "  return round(sum);", "}"];
const at = (line) => ({ commit: "old", startLine: line, line });
const hunk = (...lines) => ({
  startLine: lines.length,
  line: lines.length,
  snapshot: { lines, first: 1, whole: false },
});

test.each([
  ["at its commit", { written: at(2) }, LINES, { fit: "exact", line: 2 }],
  [
    "by its hunk, where its commit has other code there",
    { written: at(2), hunk: hunk(...LINES.slice(0, 3)) },
    LINES,
    { line: 3 },
  ],
  ["never exactly by a guess", { guessed: at(2) }, LINES, { fit: "approximate", line: 2 }],
  [
    "by a guess, where its commit has no such line",
    { written: at(9), guessed: at(2) },
    LINES,
    { fit: "approximate", line: 2 },
  ],
  ["to be gone by a guess", { guessed: at(2) }, LINES.toSpliced(1, 1), { fit: "gone" }],
  [
    "by its hunk before a guess",
    { hunk: hunk(...LINES.slice(0, 3)), guessed: at(1) },
    LINES,
    { fit: "exact", line: 3 },
  ],
])("a comment's code is found %s", async (_, given, now, found) => {
  const origin = { path: "a.js", ...given };
  const versions = await OldVersions.read([origin], async () => new Map([["a.js", `${LINES.join("\n")}\n`]]));
  expect(versions.locate(origin, now)).toMatchObject(found);
});

const gitWith = (path, revision, text) => ({
  files: async (commit, paths) => ({
    lacking: [],
    bytes: new Map(commit === revision && paths.includes(path) ? [[path, Buffer.from(text)]] : []),
  }),
});

test("an earlier commit has a renamed file under its former name", async () => {
  const file = { path: "b.js", previousPath: "a.js", hunks: [] };
  const sources = { pull: {}, git: gitWith("a.js", "old", "Then.\n"), diff: { head: "head" } };
  expect((await LinesToHead.load(sources, { commit: "old" }, { files: [file] })).text(file)).toBe("Then.\n");
});

test("a working file differs from the head's only if it is there, with other bytes", async () => {
  const cli = await startCli();
  cli.write("empty", "");
  cli.write("other", "x");
  const blob = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";
  expect(["empty", "other", "absent"].map((path) => differsFromHead(cli.cwd, { path, blob }))).toEqual([
    false,
    true,
    false,
  ]);
});

test("only a file that is absent, and was known at the comment's commit, may have been deleted", async () => {
  const cli = await startCli();
  cli.write("folder/a.js", "");
  const isDeleted = async (path, revision) => {
    const git = {
      ...gitWith(path, revision, "x\n"),
      renamesSince: async () => new Map(),
      deletedSince: async () => true,
    };
    return (await locate({ pull: {}, git }, [{ path, written: at(1) }], { workingTree: cli.cwd }))[0].deleted;
  };
  expect([await isDeleted("a.js", "old"), await isDeleted("a.js", "other"), await isDeleted("folder", "old")]).toEqual([
    true,
    false,
    false,
  ]);
});
