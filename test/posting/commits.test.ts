import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

// A line number belongs to a commit.

const A = "src/a.ts";
const pushed = (replaced = {}) => ({
  ...CHANGE.head,
  [A]: `top()\n${numbered(40, { 10: "  const ten = 10;", 30: "  const thirty = 30;", ...replaced })}`,
});
const placed = (pull) => pull.threads.map(({ line, comments }) => [line, comments[0].body]);
const post = (cli, review, flags = "") =>
  cli.prr(`review post 42 --input - ${flags}`.trim(), { stdin: JSON.stringify(review) });

async function start() {
  const cli = await startCli();
  return { cli, pull: cli.repository.pull(CHANGE) };
}

describe("a linter's lines are its checkout's", () => {
  const report = (line) => {
    const range = { start: { line, column: 3 }, end: { line, column: 8 } };
    return {
      diagnostics: [{ message: "Use let.", location: { path: A, range }, suggestions: [{ range, text: "let" }] }],
    };
  };
  const FIXED = "Use let.\n\n```suggestion\n  let ten = 10;\n```";

  test("the merge commit, one deep", async () => {
    const { cli, pull } = await start();
    cli.commit({ ...CHANGE.head, [A]: `base one\nbase two\n${CHANGE.head[A]}` });
    cli.git("checkout", "--quiet", "--detach");
    await post(cli, report(12));
    expect(placed(pull)).toEqual([[10, FIXED]]);
    expect((await post(cli, report(12))).json.comments[0].status).toBe("already_posted");
  });

  test("the same, when the token may not read files", async () => {
    const { cli, pull } = await start();
    cli.commit({ ...CHANGE.head, [A]: `base one\nbase two\n${CHANGE.head[A]}` });
    cli.github.world.denied.add("contents");
    await post(cli, report(12));
    expect(placed(pull)).toEqual([[10, FIXED]]);
  });

  test("a dirty tree, whose edited and unpushed lines get no suggestion", async () => {
    const cli = await startCli();
    const pull = cli.checkOut(CHANGE.base, CHANGE.head);
    cli.write(A, `  const local = 1;\n${CHANGE.head[A].replace("thirty = 30", "thirty = 31")}`);
    const { json } = await post(cli, { diagnostics: [1, 11, 31].flatMap((line) => report(line).diagnostics) });
    expect(json.comments.map(({ status }) => status)).toEqual(["moved_to_file", "posted", "posted"]);
    expect(placed(pull)).toEqual([
      [10, FIXED],
      [30, "Use let.\n\nTo fix it, replace line 30 with:\n\n```\n  let thirty = 31;\n```"],
      [undefined, "On `const local = 1;`:\n\nUse let."],
    ]);
  });

  test("a checkout of the base says nothing of the report, until --commit does", async () => {
    const { cli, pull } = await start();
    cli.commit({ ...CHANGE.base, [A]: `newer\n${CHANGE.base[A]}` });
    const { warnings } = await post(cli, report(10));
    expect([warnings[0].message, placed(pull)[0]]).toEqual([
      expect.stringContaining("--commit"),
      [10, expect.not.stringContaining("suggestion")],
    ]);
    await post(cli, report(30), `--commit ${pull.head.slice(0, 7)}`);
    expect(placed(pull)[1]).toEqual([30, expect.stringContaining("```suggestion\n  let thirty")]);
  });

  test("and so are the edits of review suggest", async () => {
    const { cli, pull } = await start();
    const merged = `base one\nbase two\n${CHANGE.head[A]}`;
    cli.commit({ ...CHANGE.head, [A]: merged });
    cli.write(A, merged.replace("const ten", "let ten"));
    await cli.prr("review suggest 42");
    expect(placed(pull)).toEqual([[10, "```suggestion\n  let ten = 10;\n```"]]);
  });

  test("a report of which nothing could be placed says why", async () => {
    const { cli } = await start();
    const { json, warnings } = await post(cli, { diagnostics: [{ message: "Bad.", location: { path: "lib/z.ts" } }] });
    expect([json.comments[0].reason, warnings[0].message]).toEqual([
      "The pull request does not change lib/z.ts.",
      expect.stringContaining("no file that the pull request changes"),
    ]);
  });
});

describe("after a push", () => {
  test("comments follow their code from the commit that was read, and only unchanged code takes a suggestion", async () => {
    const { cli, pull } = await start();
    const { head: commit } = (await cli.prr("diff view 42")).json;
    pull.push(pushed({ 30: "  const thirty = 30; // days" }));
    const comments = [
      { path: A, line: 10, body: "Same.", suggestion: "  x" },
      { path: A, match: "thirty = 30", body: "Edited.", suggestion: "  y" },
      { path: A, line: 10, side: "LEFT", body: "Removed." },
    ];
    const { json, warnings } = await post(cli, { commit, comments });
    expect(placed(pull)).toEqual([
      [11, "Same.\n\n```suggestion\n  x\n```"],
      [31, "Edited.\n\nSuggested:\n\n```\n  y\n```"],
      [10, "Removed."],
    ]);
    expect([json.comments[2].side, warnings[0].message]).toEqual(["LEFT", expect.stringContaining("plain code")]);
    pull.push(pushed({ 1: "one\nmore", 30: "  const thirty = 30; // weeks" }));
    expect((await post(cli, { commit_id: commit, comments })).json.comments.map(({ status }) => status)).toEqual(
      Array(3).fill("already_posted"),
    );
  });

  test("a comment whose code is gone is refused, or moved with that code", async () => {
    const { cli, pull } = await start();
    const review = { commit: pull.head, comments: [{ path: A, line: 10, body: "Why?" }] };
    pull.push({ ...CHANGE.head, [A]: CHANGE.head[A].replace("  const ten = 10;\n", "") });
    expect((await post(cli, review)).error.code).toBe("line_not_in_diff");
    await post(cli, review, "--on-unplaced move");
    expect(placed(pull)).toEqual([[undefined, "On `const ten = 10;`:\n\nWhy?"]]);
  });

  test("a comment that cannot be carried is not sent by its old number to a file without a patch", async () => {
    const { cli, pull } = await start();
    const read = pull.head;
    pull.push(pushed());
    cli.repository.commits.delete(read);
    const files = pull.files.bind(pull);
    pull.files = (commit) => files(commit).map((file) => ({ ...file, patch: undefined }));
    const { error } = await cli.prr(`review add-comment 42 --path ${A} --line 10 --body Why? --commit ${read}`);
    expect([error.code, cli.github.mutations]).toEqual(["line_not_in_diff", []]);
  });

  test.each(["the file", "the flag", "diff view"])("an approval of the commit named by %s fails", async (by) => {
    const { cli, pull } = await start();
    const read = pull.head;
    if (by === "diff view") await cli.prr("diff view 42");
    pull.push(pushed());
    const flag = by === "the flag" ? `--commit ${read.slice(0, 7)}` : "";
    const { error } = await post(cli, { event: "APPROVE", commit: by === "the file" ? read : undefined }, flag);
    expect([error.code, pull.reviews]).toEqual(["head_moved", []]);
    const [view, approve] = Array.from(error.hint.matchAll(/`gh prr (.*?)`/g), ([, command]) => command);
    expect((await cli.prr(view)).json.files[0].hunks[0].lines[0]).toBe("1: +top()");
    expect((await cli.prr(approve)).json.state).toBe("APPROVED");
  });

  test("a number that may be of the diff last shown is refused, and a quotation is not", async () => {
    const { cli, pull } = await start();
    const read = (await cli.prr("diff view 42")).json.head;
    pull.push(pushed());
    expect((await post(cli, [{ path: A, line: 10, body: "x" }])).error.code).toBe("head_moved");
    expect((await cli.prr(`review add-comment 42 --path ${A} --line 10 --body x`)).error.code).toBe("head_moved");
    expect((await cli.prr(`review add-comment 42 --path ${A} --line 10 --body x --commit ${read}`)).json.line).toBe(11);
    expect((await cli.prr(`review add-comment 42 --path ${A} --match thirty --body x`)).json.line).toBe(31);
    expect((await cli.prr("review add-comment 42 --path new.txt --line 2 --body x")).json.line).toBe(2);
  });

  test("a draft on the earlier commit cannot approve", async () => {
    const { cli, pull } = await start();
    await cli.prr("review start 42");
    pull.push(pushed());
    expect((await cli.prr("review submit 42 --event APPROVE")).error.code).toBe("head_moved");
  });

  test("comments that a push sends astray while they are being posted are taken back", async () => {
    const { cli, pull } = await start();
    const read = pull.head;
    pull.review({ author: "viewer", state: "PENDING" });
    cli.github.beforeRequest = ({ kind }) => kind === "mutation" && pull.head === read && pull.push(pushed());
    const review = [{ path: A, line: 10, body: "Ten." }];
    const { error } = await post(cli, review);
    expect([error.code, pull.threads]).toEqual(["head_moved", []]);
    await post(cli, review, `--commit ${read}`);
    expect(placed(pull)).toEqual([[11, "Ten."]]);
  });
});

describe.each(["head", "draft"] as const)(
  "a draft from before a push, where GitHub counts lines in the %s",
  (reading) => {
    async function withDraft(head = pushed()) {
      const { cli, pull } = await start();
      cli.github.world.beliefs.threadLines = reading;
      const { id } = (await cli.prr("review start 42")).json;
      pull.push(head);
      return { cli, pull, id };
    }

    test.each(["--match ten", "--line 11", "--line 11 --review-id"])("takes %s on the right code", async (flags) => {
      const { cli, pull, id } = await withDraft();
      const { json } = await cli.prr(
        `review add-comment 42 --path ${A} --body Ten. ${flags.replace("-id", `-id ${id}`)}`,
      );
      expect([json.code_context, placed(pull)]).toEqual([["11: +  const ten = 10;"], [[11, "Ten."]]]);
    });

    test("keeps the start of a range on its removed line, or adds nothing", async () => {
      const { cli, pull } = await withDraft();
      const range = "--start-line 10 --start-side LEFT --line 11 --side RIGHT";
      const outcome = await cli.prr(`review add-comment 42 --path ${A} --body Both. ${range}`);
      expect([outcome.exit && outcome.error.code, pull.threads.map(({ startSide }) => startSide)]).toEqual(
        reading === "head" ? [0, ["LEFT"]] : ["head_moved", []],
      );
    });

    test("puts a comment on new code there or nowhere", async () => {
      const { cli, pull } = await withDraft(pushed({ 9: "fresh()" }));
      const outcome = await cli.prr(`review add-comment 42 --path ${A} --body New. --match fresh`);
      expect([outcome.exit && outcome.error.code, placed(pull)]).toEqual(
        reading === "head" ? [0, [[10, "New."]]] : ["head_moved", []],
      );
    });
  },
);

describe("review submit without a draft", () => {
  test("posts a review of its own, once", async () => {
    const { cli, pull } = await start();
    expect((await cli.prr("review submit 42")).error.code).toBe("no_draft");
    for (const flags of ["--body Fine.", "--event APPROVE --body Good."]) {
      const { json } = await cli.prr(`review submit 42 ${flags}`);
      expect((await cli.prr(`review submit 42 ${flags}`)).json).toEqual(json);
    }
    expect(pull.reviews.map(({ state, body }) => [state, body])).toEqual([
      ["COMMENTED", "Fine."],
      ["APPROVED", "Good."],
    ]);
  });

  test("does not pass an old approval off as one of the new head", async () => {
    const { cli, pull } = await start();
    await cli.prr("review submit 42 --event APPROVE --body Good.");
    pull.push(pushed());
    expect((await cli.prr("review submit 42 --event APPROVE --body Good.")).error.code).toBe("head_moved");
    await cli.prr(`review submit 42 --event APPROVE --body Good. --commit ${pull.head}`);
    expect(pull.reviews.map(({ commit }) => commit)).toEqual(pull.commits);
  });
});

describe("in the working tree", () => {
  const CALLS = "one()\ntwo()\nthree()\n";

  test.each([
    ["one();\ntwo();\nthree();\n", { line: 3, changed: true }],
    ["if (a) {\n  one()\n  two()\n  three()\n}\n", { line: 4, changed: true }],
    ["one()\ntwo()\nstop(now)\n", { line: 3, changed: true, approximate: true }],
    ["one()\ntwo()\n", { line: 2, changed: true, gone: true }],
  ])("%j has the comment's line at %j", async (text, local) => {
    const cli = await startCli();
    cli.checkOut({}, { "a.js": CALLS }).thread({ path: "a.js", line: 3, body: "Rename this." });
    cli.write("a.js", text);
    expect((await cli.prr("feedback list")).json.items[0].local).toEqual(local);
  });

  test.each([true, false])(
    "a suggestion on a range that has grown is a conflict (reviewed commit known: %p)",
    async (known) => {
      const cli = await startCli();
      const pull = cli.repository.pull({ head: { "a.txt": numbered(9) } });
      pull.thread({ path: "a.txt", startLine: 3, line: 5, body: "```suggestion\nshort\n```" });
      const [reviewed, grown] = [pull.head, numbered(9, { 3: "line 3\nnew one\nnew two" })];
      pull.push(cli.commit({ "a.txt": grown }));
      if (!known) cli.repository.commits.delete(reviewed);
      expect((await cli.prr("suggestions apply 42 --all")).output.results[0].status).toBe("conflict");
      expect(readFileSync(`${cli.cwd}/a.txt`, "utf8")).toBe(grown);
    },
  );

  test("a suggestion that reorders text is applied with a warning", async () => {
    const cli = await startCli();
    cli.checkOut({}, { "a.js": CALLS }).thread({ path: "a.js", line: 3, body: "```suggestion\nx() // \u202e\n```" });
    expect((await cli.prr("suggestions apply --all")).warnings[0].message).toContain("<U+202E>");
  });
});

describe("after a push that nobody read", () => {
  const TWO_RETURNS = "function a() {\n  return null\n}\nfunction b() {\n  return null\n}\n";

  test.each(["--stat", "--path new.txt"])("`diff view %s` is no ground for an approval", async (flags) => {
    const { cli, pull } = await start();
    await cli.prr("diff view 42");
    pull.push(pushed());
    await cli.prr(`diff view 42 ${flags}`);
    expect([(await post(cli, { event: "APPROVE" })).exit === 0, pull.reviews]).toEqual([false, []]);
  });

  test("a draft of the older commit is not published as an approval", async () => {
    const { cli, pull } = await start();
    const review = { event: "APPROVE", body: "Fine.", comments: [{ path: A, match: "ten = 10", body: "A nit." }] };
    await post(cli, review, "--pending");
    pull.push(pushed());
    expect([(await post(cli, review)).exit === 0, pull.reviews[0].state]).toEqual([false, "PENDING"]);
  });

  test("a quotation that now stands in other code is refused", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ head: { "a.ts": "function save() {\n  db.write(user);\n  return true;\n}\n" } });
    await cli.prr("diff view 42");
    pull.push({ "a.ts": "function isAdmin() {\n  checkRole(session);\n  return true;\n}\n" });
    const { exit } = await post(cli, {
      comments: [{ path: "a.ts", match: "return true;", suggestion: "  return ok;" }],
    });
    expect([exit, placed(pull)]).toEqual([1, []]);
  });

  test("a formatter's diff of the merge commit finds its line without context", async () => {
    const cli = await startCli();
    const pull = cli.repository.pull({ head: { "a.ts": TWO_RETURNS } });
    cli.commit({ "a.ts": `import x;\nimport y;\n\n${TWO_RETURNS}` });
    cli.write("a.ts", `import x;\nimport y;\n\n${TWO_RETURNS.replace("null", "fromA()")}`);
    await cli.prr("review post 42 --input -", { stdin: `${cli.git("diff", "-U0")}\n` });
    expect(pull.threads.map(({ line }) => line)).toEqual([2]);
  });
});

test("the same words on the same number of a later commit are a new comment", async () => {
  const { cli, pull } = await start();
  const review = () => ({ commit: pull.head, comments: [{ path: A, line: 10, body: "Add a type." }] });
  await post(cli, review());
  pull.push({ ...CHANGE.head, [A]: numbered(40, { 10: "  const fresh = load();\n  const ten: number = 10;" }) });
  await post(cli, review());
  expect(pull.threads).toHaveLength(2);
});

test("the paths of `git diff` start at the root, in any folder", async () => {
  const cli = await startCli();
  const docs = { "docs/README.md": "# Docs\n\nother\n" };
  const pull = cli.checkOut(docs, { ...docs, "README.md": "# Shop\n\nteh shop\n" });
  cli.write("README.md", "# Shop\n\nthe shop\n");
  await cli.prr("review post 42 --input -", { stdin: `${cli.git("diff")}\n`, cwd: `${cli.cwd}/docs` });
  expect(pull.threads.map(({ path, line }) => [path, line])).toEqual([["README.md", 3]]);
});

test("with no checkout, a container's path is not taken for a changed file that it merely ends like", async () => {
  const cli = await startCli();
  const base = { "lib/index.ts": numbered(5) };
  const pull = cli.repository.pull({ base, head: { ...base, "index.ts": numbered(5) } });
  const stdin = "/app/lib/index.ts:2:1: Elsewhere.\n";
  const { json } = await cli.prr("review post 42 --input -", { stdin });
  expect([json.comments[0].status, pull.threads]).toEqual(["skipped", []]);
});
