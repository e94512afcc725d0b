import { describe, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { numbered } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { Refs } from "../../src/base/ref";
import { pathReadings } from "../../src/diff/paths";
import { readName } from "../../src/pull/names/name";
import { startCli } from "../support/cli";

const FILE = "src/C#/pull/A,B.cs";
const WINDOWS = FILE.replaceAll("/", "\\");
const BRANCH = "release.251220";
const ref = (id: string) => new Refs().of(id);

/** The viewer's thread on FILE, beside others that a wrong reading would find. */
async function sample() {
  const cli = await startCli();
  const files = [FILE, "A,B.cs", `lib/${FILE}`];
  const pull = cli.checkOut({ "README.md": "" }, Object.fromEntries(files.map((path) => [path, numbered(5)])));
  const [thread] = files.map((path, at) =>
    pull.thread({ path, line: 2, author: "viewer", body: `Point ${at}.\n\`\`\`suggestion\nnew ${at}\n\`\`\`` }),
  );
  const inSrc = { cwd: join(cli.cwd, "src") };
  symlinkSync(cli.cwd, join(cli.home, "link"));
  const paths = [
    [FILE, inSrc],
    [`.\\${WINDOWS.slice(4)}`, inSrc],
    [join(cli.cwd, FILE), inSrc],
  ] as const;
  // Each run starts git, so these are tried once for each reader and not for each command.
  const rarerPaths = [
    [WINDOWS, {}],
    [`./${FILE}`, {}],
    [FILE.slice(4), inSrc],
    ["./A,B.cs", { cwd: join(cli.cwd, "src/C#/pull") }],
    [`../${FILE}`, inSrc],
    [join(cli.home, "link", FILE), {}],
    [`D:\\a\\shop\\shop\\${WINDOWS}`, {}],
  ] as const;
  return { cli, pull, thread, paths, rarerPaths };
}

test.each([
  ["src/C#/A.cs:2", "place"],
  ["C:\\shop\\a.ts:10-12", "place"],
  ["IC_notes.md:3", "place"],
  ["a/b/c/pull/12.ts:3", "place"],
  ["release.251220", "word"],
  ["IC_fix/login", "word"],
  ["fork:feature", "word"],
  ["PRR_kwDOAbc.251220", "id"],
  [btoa("012:IssueComment1"), "id"],
  ["kvmtr", "ref"],
  ["acme/shop#42", "pull"],
  ["<https://github.com/acme/shop/pull/42/files#r1>", "link"],
])("%s is a %s", (word, form) => expect(readName(word).form).toBe(form));

test("a Windows path is in the checkout whatever the case of its drive", () => {
  expect(pathReadings("c:\\Work\\x\\src\\a.ts", { root: "C:/work/x" })).toEqual(["src/a.ts"]);
});

describe("every name of a thread", () => {
  const targets = (json) => json.targets;
  test.each([
    ["threads view", (json) => json.map(({ thread_id }) => thread_id)],
    ["threads resolve --dry-run", targets],
    ["threads unresolve --dry-run", targets],
    ["comments reply --body Done. --dry-run", targets],
    ["comments react --with +1 --dry-run", targets],
    ["comments edit --body New. --dry-run", targets],
    ["comments delete --dry-run", targets],
    ["review edit-comment --body New. --dry-run", targets],
    ["review delete-comment --dry-run", targets],
    ["review preview", (json) => json.comments.map(({ id }) => id)],
    ["suggestions list", (json) => json.map(({ id }) => id)],
    ["suggestions apply --dry-run", (json) => json.results.map(({ id }) => id)],
    ["feedback view", (json) => json.map(({ id }) => id)],
  ])("is taken by %s", async (command, idsIn) => {
    const { cli, pull, thread, paths } = await sample();
    const [comment] = thread.comments;
    if (command === "review preview") comment.review.state = "PENDING";
    const link = `${pull.url}#discussion_r${comment.number}`;
    const check = async (words: string[], options = {}) => {
      const { stdout, stderr } = await cli.prr(command, words, options);
      const ids = stdout ? idsIn(JSON.parse(stdout)).map((id) => (id === comment.id ? thread.id : id)) : stderr;
      expect([words, ids]).toEqual([words, [thread.id]]);
    };
    await Promise.all([
      ...[thread.id, ref(thread.id), link].map((name) => check([name])),
      ...[comment.id, ref(comment.id), `${comment.number}`, `<${link}>`].map((name) => check(["42", name])),
      ...paths.map(([path, options]) => check(["42", `${path}:2`], options)),
    ]);
    pull.branch = BRANCH;
    await Promise.all([BRANCH, "acme/shop#42", pull.url].map((word) => check([word, ref(thread.id)])));
  });

  test("is taken in a plan", async () => {
    const { cli, pull, thread, paths } = await sample();
    const [comment] = thread.comments;
    const link = `${pull.url}#discussion_r${comment.number}`;
    const names = [thread.id, ref(thread.id), comment.id, ref(comment.id), `${comment.number}`, link];
    const all = [...names.map((name) => [name, {}]), ...paths.map(([path, options]) => [`${path}:2`, options])];
    for (const [at, [id, options]] of all.entries()) {
      const stdin = JSON.stringify([{ id, action: "wontfix", body: `No ${at}.` }]);
      await cli.prr("feedback respond 42 --input -", { ...options, stdin });
      expect([id, thread.comments.length]).toEqual([id, at + 2]);
    }
  });

  test("may be a short number, after the pull request's", async () => {
    const { cli, thread } = await sample();
    thread.comments[0].number = 123;
    for (const command of ["threads resolve --dry-run", "comments delete --dry-run", "feedback view"])
      expect([command, (await cli.prr(command, "42 123")).exit]).toEqual([command, 0]);
  });

  test("is not another file's when the one that is named has none", async () => {
    const { cli, pull, thread } = await sample();
    pull.threads.splice(pull.threads.indexOf(thread), 1);
    const { error } = await cli.prr("threads resolve ./A,B.cs:2", { cwd: join(cli.cwd, "src/C#/pull") });
    expect(error.code).toBe("thread_not_found");
  });

  test("is not dropped as a branch when it is mistyped", async () => {
    const { cli, thread } = await sample();
    expect((await cli.prr("comments delete PRRX_typo", thread.id)).error.code).toBe("pr_not_found");
    expect(cli.github.mutations).toEqual([]);
  });
});

test.each(["threads view", "suggestions list", "checks log", "review submit --approve --dry-run"])(
  "%s takes a branch that ends like a finding's id",
  async (command) => {
    const { cli, pull } = await sample();
    pull.branch = BRANCH;
    expect((await cli.prr(command, BRANCH)).stderr).toBe("");
  },
);

test("checks log takes a job's number alone, as it does after the pull request", async () => {
  const cli = await startCli();
  const { pull } = samplePull(cli);
  const [{ number, name }] = pull.checks;
  for (const words of [`${number}`, `42 ${number}`])
    expect((await cli.prr("checks log", words)).json.map((log) => log.name)).toEqual([name]);
});

describe("every spelling of a path", () => {
  test.each([
    ["threads list", (json) => json],
    ["threads view", (json) => json],
    ["suggestions list", (json) => json],
    ["suggestions apply --all --dry-run", (json) => json.results],
    ["feedback list", (json) => json.items],
    ["feedback verify", (json) => json.items],
    ["diff view", (json) => json.files],
    ["review add-comment --line 3 --body Why? --dry-run", (json) => [json]],
  ])("is taken by %s", async (command, rowsIn) => {
    const { cli, paths } = await sample();
    const check = async ([path, options]) => {
      const { output } = await cli.prr(command, ["42", "--path", path], options);
      expect([path, rowsIn(output).map((row) => row.path)]).toEqual([path, [FILE]]);
    };
    await Promise.all(paths.map(check));
  });

  test("is read alike in a place, a filter and a new comment", async () => {
    const { cli, thread, rarerPaths } = await sample();
    for (const [path, options] of rarerPaths) {
      const [resolved, listed, added] = await Promise.all([
        cli.prr("threads resolve 42 --dry-run", [`${path}:2`], options),
        cli.prr("threads list 42 --path", [path], options),
        cli.prr("review add-comment 42 --body Why? --dry-run", [`${path}:3`], options),
      ]);
      const found = [resolved.json.targets, listed.json.map((row) => row.path), added.json.path];
      expect([path, found]).toEqual([path, [[thread.id], [FILE], FILE]]);
    }
  });

  test("is taken as a bare place for a new comment, and by review suggest", async () => {
    const { cli, paths } = await sample();
    for (const path of [FILE, "A,B.cs"]) cli.write(path, numbered(5).replace("3", "three"));
    const check = async ([path, options]) => {
      const added = await cli.prr("review add-comment --body Why? --dry-run", [`${path}:3`], options);
      const suggested = await cli.prr("review suggest --dry-run --format text --path", [path], options);
      expect([path, added.json.path, [...new Set(suggested.stdout.match(/\S*A,B\.cs/g))]]).toEqual([
        path,
        FILE,
        [FILE],
      ]);
    };
    await Promise.all(paths.map(check));
  });

  test("is from the current folder for a comment that is sent unchecked", async () => {
    const { cli, pull } = await sample();
    const { id } = pull.review({ author: "viewer", state: "PENDING" });
    const cwd = join(cli.cwd, "src/C#/pull");
    expect((await cli.prr("review add-comment ./A,B.cs:3 --body Why? --review-id", id, { cwd })).json.path).toBe(FILE);
  });

  test("may be a folder or a glob", async () => {
    const { cli } = await sample();
    const count = async (path: string, folder = "") =>
      (await cli.prr("threads list --path", [path], { cwd: join(cli.cwd, folder) })).json.length;
    const counts = [count(cli.cwd), count("."), count(".", "src"), count("src\\**\\*.cs"), count("*.cs", "src")];
    expect(await Promise.all([...counts, count(join(cli.cwd, "A,B.cs"))])).toEqual([3, 3, 1, 1, 3, 1]);
  });

  test("does not pass the gate when it lies nowhere", async () => {
    const { cli } = await sample();
    expect((await cli.prr("feedback verify --path /elsewhere/copy")).error.code).toBe("usage");
    expect((await cli.prr("feedback verify --path", join(cli.cwd, "README.md"))).exit).toBe(0);
  });
});

describe("a path filter after a rename", () => {
  const PAY = numbered(20);
  const EDITED = PAY.replace("20", "twenty");
  const OTHER = { "other.ts": "other\n" };
  const BODY = "Round this.\n```suggestion\nrounded\n```";

  async function found(cli, path: string) {
    const [threads, views, suggestions, list, plan, gate] = await Promise.all(
      ["threads list", "threads view", "suggestions list", "feedback list", "feedback plan", "feedback verify"].map(
        (command) => cli.prr(command, "42 --path", path),
      ),
    );
    const counts = [threads.json, views.json, suggestions.json, list.json.items, plan.json].map(({ length }) => length);
    return { shown: [...new Set(counts)], exit: gate.exit, warned: [threads, gate].map(({ stderr }) => stderr !== "") };
  }
  const SHOWN = { shown: [1], exit: 3, warned: [false, false] };
  const NONE = { shown: [0], exit: 0, warned: [false, false] };
  const DOUBTED = { shown: [0], exit: 3, warned: [true, true] };

  test("follows one that the pull request's diff shows, both ways", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ base: { "pay.js": PAY }, head: { "pay.js": EDITED, ...OTHER } });
    const thread = pull.thread({ path: "pay.js", line: 20, body: BODY });
    pull.renames = { "pay.ts": "pay.js" };
    pull.push({ "pay.ts": EDITED, ...OTHER });
    expect([await found(cli, "pay.ts"), await found(cli, "other.ts")]).toEqual([SHOWN, NONE]);
    thread.path = "pay.ts";
    expect([await found(cli, "pay.js"), await found(cli, "none.js")]).toEqual([SHOWN, NONE]);
  });

  test.each([
    ["follows a new file's in the checkout", PAY, SHOWN],
    ["does not pass a file that was rewritten as it moved", "all new\n", DOUBTED],
  ])("%s", async (_, text, expected) => {
    const cli = await startCli();
    const pull = cli.checkOut({ "README.md": "" }, { "pay.js": PAY, ...OTHER });
    pull.thread({ path: "pay.js", line: 20, body: BODY });
    pull.push(cli.commit({ "pay.ts": text, ...OTHER }));
    expect([await found(cli, "pay.ts"), await found(cli, "other.ts")]).toEqual([expected, NONE]);
  });

  test("does not pass when nothing tells what became of the file, unless it is still there", async () => {
    const cli = await startCli();
    const base = { "kept.js": PAY };
    const pull = cli.repository.pull({ base, head: { "kept.js": EDITED, "pay.js": PAY } });
    pull.thread({ path: "kept.js", line: 20, body: BODY });
    const thread = pull.thread({ path: "pay.js", line: 20, body: BODY });
    pull.push({ ...base, "pay.ts": PAY });
    expect([await found(cli, "pay.ts"), await found(cli, "none.ts")]).toEqual([DOUBTED, NONE]);
    thread.resolvedBy = "author";
    expect((await cli.prr("feedback verify 42 --path pay.ts")).exit).toBe(0);
  });

  test("does not pass a finding that names the file without its folders", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ base: {}, head: { "src/pay.ts": PAY, ...OTHER } });
    pull.review({
      state: "CHANGES_REQUESTED",
      body: "1. `pay.ts:3`: Round this.\n2. `pay.ts:9`: Guard the empty case.",
    });
    const exits = ["src/pay.ts", "other.ts"].map(
      async (path) => (await cli.prr("feedback verify 42 --path", path)).exit,
    );
    expect(await Promise.all(exits)).toEqual([3, 0]);
  });

  test("passes a thread that was made on a file's removal", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ base: { "pay.js": PAY }, head: OTHER });
    pull.thread({ path: "pay.js", line: 1, side: "LEFT", body: BODY });
    expect(await found(cli, "other.ts")).toEqual(NONE);
  });

  test("asks for nothing more while every file is where it was", async () => {
    const { cli } = await sample();
    await cli.prr("feedback verify 42 --path lib");
    expect(cli.github.requests).toHaveLength(2);
  });
});

test.each([
  "review start --commit",
  "review add-comment --path a.ts --line 1 --body Why? --commit",
  "review submit --body Fine. --commit",
  "review post --input - --commit",
  "diff view --since",
])("%s takes a short id outside a checkout", async (command) => {
  const cli = await startCli();
  const pull = cli.repository.pull({ base: {}, head: { "a.ts": numbered(3) } });
  const earlier = pull.head;
  pull.push({ "a.ts": numbered(4) });
  const run = (commit: string) => cli.prr(command, commit, "42", { stdin: '[{"path":"a.ts","line":1,"body":"Why?"}]' });
  expect((await run("nothing")).error.code).toBe("usage");
  const { json } = await run(earlier.slice(0, 7).toUpperCase());
  if (command.startsWith("diff")) expect(json.since).toBe(earlier);
  else if (command.includes("start")) expect(pull.draftOf().commit).toBe(earlier);
  else expect(pull.reviews).toHaveLength(1);
});

test("review start refuses a short id that fits no commit, or two", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ base: {}, head: { "a.ts": numbered(3) } });
  for (const digit of ["1", "2"]) pull.push(cli.repository.commit({ "a.ts": digit }, "abcd".padEnd(40, digit)));
  for (const id of ["abcd", "abcd3"]) expect((await cli.prr("review start 42 --commit", id)).error.code).toBe("usage");
  expect(cli.github.mutations).toEqual([]);
});
