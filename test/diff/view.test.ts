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

describe("generated files", () => {
  const open = async (gitattributes?: string, renames = {}) => {
    const cli = await startCli();
    if (gitattributes) cli.repository.files[".gitattributes"] = gitattributes;
    const pull = cli.repository.pull({
      base: { "src/pay.ts": "pay();\n" },
      head: {
        ".gitattributes": "src/** linguist-generated\n",
        "api/schema.ts": "made();\n",
        "app/package-lock.json": Array.from({ length: 1500 }, (_, at) => `"locked-${at}": "1.0.0",\n`).join(""),
        "src/z.ts": "real();\n",
      },
      renames,
    });
    const marked = async (flags = "") =>
      (await cli.prr(`diff view 42 ${flags}`.trim())).json.files
        .filter((file) => file.generated)
        .map(({ path }) => path);
    return { cli, pull, marked };
  };

  test("a lock file takes one line, so a budget reaches the real change", async () => {
    const { cli } = await open();
    const { stdout } = await cli.prr("diff view 42 --format compact --max-bytes 8000");
    expect(stdout).toContain("app/package-lock.json added +1500 -0 (generated; --path shows it)\n");
    expect(stdout).toContain("+real();");
    expect((await cli.prr("diff view 42 --format text")).stdout).not.toContain("locked-");
    expect((await cli.prr("diff view 42")).stdout).toContain("locked-1499");
  });

  test.each([
    ["app/package-lock.json", true],
    ["**/*-lock.json", true],
    ["app", false],
    ["app/**", false],
  ])("--path %s shows its rows: %p", async (path, shows) => {
    const { cli } = await open();
    for (const format of ["text", "compact"]) {
      const { stdout } = await cli.prr(`diff view 42 --format ${format} --path`, path);
      expect([stdout.includes("package-lock.json"), stdout.includes("locked-7")]).toEqual([true, shows]);
    }
  });

  test("go by the default branch's attributes, and not by the pull request's own", async () => {
    expect(await (await open()).marked("--stat")).toEqual(["app/package-lock.json"]);
    const { marked } = await open("api/** linguist-generated=true\n*-lock.json -linguist-generated\n");
    expect(await marked()).toEqual(["api/schema.ts"]);
  });

  test("do not include code that was renamed to look like one", async () => {
    expect(await (await open(undefined, { "app/package-lock.json": "src/pay.ts" })).marked()).toEqual([]);
  });

  test("keep their threads", async () => {
    const { cli, pull } = await open();
    pull.thread({ path: "app/package-lock.json", line: 3, body: "Why this version?" });
    for (const format of ["text", "compact"])
      expect((await cli.prr(`diff view 42 --threads --format ${format}`)).stdout).toContain("Why this version?");
  });

  test("are known by name when the token may not read files", async () => {
    const { cli, marked } = await open("api/** linguist-generated\n");
    cli.github.world.denied.add("contents");
    expect(await marked()).toEqual(["app/package-lock.json"]);
  });
});
