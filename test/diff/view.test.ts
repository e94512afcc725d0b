import { describe, expect, test } from "bun:test";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const many = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f/${index}.txt`, `${index}\n`]));
const rowsOf = ({ files }) =>
  Object.fromEntries(files.map(({ path, hunks }) => [path, hunks.flatMap(({ lines }) => lines)]));

test("prints numbered rows, renames and files without a patch", async () => {
  const cli = await startCli();
  cli.repository.pull({
    base: { ...CHANGE.base, "was.txt": "x\n" },
    head: { ...CHANGE.head, "is.txt": "x\n", "logo.png": "\0" },
    renames: { "is.txt": "was.txt" },
  });
  expect((await cli.prr("diff view 42 --path gone.txt --path was.txt --path *.png")).json.files).toEqual([
    {
      path: "gone.txt",
      status: "removed",
      hunks: [{ header: "@@ -1,2 +0,0 @@", lines: ["1: -old one", "2: -old two"] }],
    },
    { path: "is.txt", status: "renamed", previous_path: "was.txt", no_patch: true, hunks: [] },
    { path: "logo.png", status: "added", no_patch: true, hunks: [] },
  ]);
});

test("reads past 300 files", async () => {
  const cli = await startCli();
  cli.repository.pull({ head: many(350) });
  expect((await cli.prr("diff view 42")).json.files).toHaveLength(350);
});

test("says so when GitHub stops at 3,000 files or withholds a patch, and uses git when it can", async () => {
  const cli = await startCli();
  cli.checkOut({}, { ...many(3001), "big.txt": numbered(20_001) });
  const away = await cli.prr("diff view 42", { cwd: cli.home });
  expect([away.output.files.length, away.output.files_omitted, away.error.code]).toEqual([3000, 2, "diff_incomplete"]);
  expect([away.output.files[0].no_patch, away.warnings[0].message]).toEqual([true, expect.stringContaining("big.txt")]);
  const { files } = (await cli.prr("diff view")).json;
  expect([files.length, files[0].hunks[0].lines.at(-1)]).toEqual([3002, "20001: +line 20001"]);
});

test("does not pair one commit with another's patches", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  // The first two requests go side by side, so the push comes between them, and again before the files are read anew.
  cli.github.beforeRequest = ({ index }) => index > 0 && pull.push({ "other.txt": `${index}\n` });
  expect((await cli.prr("diff view 42")).error.code).toBe("head_moved");
});

describe.each(["here", "only on GitHub"])("--since-review, with the commits %s", (where) => {
  test("leaves out what was reviewed, and what a rebase brought in", async () => {
    const cli = await startCli();
    const reviewed = { 10: "reviewed", 50: "to be undone" };
    const pull = cli.checkOut({ "a.txt": numbered(60) }, { "a.txt": numbered(60, reviewed), "b.txt": "reviewed\n" });
    const options = { cwd: where === "here" ? cli.cwd : cli.home };
    expect((await cli.prr("diff view 42 --since-review", options)).error.code).toBe("no_previous_review");
    pull.review({ author: "viewer", body: "Seen." });
    expect((await cli.prr("diff view 42 --since-review", options)).json.files).toEqual([]);

    cli.git("checkout", "--quiet", "main");
    const upstream = { 1: "upstream 1\nupstream 2", 8: "upstream 8" };
    const base = cli.commit({ "a.txt": numbered(60, upstream), "c.txt": "upstream\n" });
    pull.push(
      cli.commit({
        "a.txt": numbered(60, { ...upstream, 10: "reviewed", 30: "fresh" }),
        "b.txt": "reviewed\n",
        "c.txt": "upstream\n",
      }),
      base,
    );
    pull.reply(pull.thread({ path: "a.txt", line: 11 }), { author: "viewer" });

    const { json } = await cli.prr("diff view 42 --since-review", options);
    expect(rowsOf(json)).toEqual({
      "a.txt": [
        "28: line 27",
        "29: line 28",
        "30: line 29",
        "31: -line 30",
        "31: +fresh",
        "32: line 31",
        "33: line 32",
        "34: line 33",
      ],
    });
    expect(json.files[0].undone).toEqual(["-line 50", "+to be undone"]);
  });
});

test("--since-review shows a change of line ends", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ head: { "a.txt": "one\r\ntwo\n" } });
  pull.review({ author: "viewer", body: "Seen." });
  pull.push({ "a.txt": "one\ntwo" });
  expect(rowsOf((await cli.prr("diff view 42 --since-review")).json)).toEqual({ "a.txt": ["1: +one", "2: +two"] });
});
