import { describe, expect, test } from "bun:test";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const REVIEW = `
event: request_changes
body: Two things.
comments:
  - path: src/a.ts
    match: const ten     # a YAML comment
    body: Name it.
    suggestion: "  const limit = 10;"
  - path: src/a.ts
    start_line: 29
    line: 30
    body: no
`;

async function start(change = CHANGE) {
  const cli = await startCli();
  const pull = cli.repository.pull(change);
  const post = (review, flags = "") =>
    cli.prr(`review post 42 --input - ${flags}`.trim(), {
      stdin: typeof review === "string" ? review : JSON.stringify(review),
    });
  const statuses = async (review, flags = "") => (await post(review, flags)).json.comments.map(({ status }) => status);
  const bodies = () => pull.threads.map(({ comments }) => comments[0].body);
  return { cli, pull, post, statuses, bodies };
}

const onLines = (count) => ({
  comments: Array.from({ length: count }, (_, index) => ({
    path: "big.txt",
    line: index + 1,
    body: `Comment ${index}`,
  })),
});
const BIG = { head: { "big.txt": numbered(600) } };

test("posts a review whole, pinned to the head, and never again", async () => {
  const { cli, pull, post, bodies } = await start();
  const comments = [10, 30].map((line, index) => ({
    index,
    status: "posted",
    path: "src/a.ts",
    line,
    start_line: index ? 29 : undefined,
  }));
  expect((await post(REVIEW)).json).toEqual({ review_id: pull.reviews[0].id, state: "CHANGES_REQUESTED", comments });
  expect(bodies()).toEqual(["Name it.\n\n```suggestion\n  const limit = 10;\n```", "no"]);
  expect(cli.github.mutations[0].variables.input.commitOID).toBe(pull.head);
  expect((await post(REVIEW)).json).toEqual({
    comments: comments.map((comment) => ({ ...comment, status: "already_posted" })),
  });
  expect(cli.github.mutations).toHaveLength(1);
});

test.each([
  ["CR line ends", REVIEW.replaceAll("\n", "\r")],
  ["a Markdown fence", `\`\`\`yaml${REVIEW}\`\`\`\n`],
])("reads a review saved with %s", async (_, text) => {
  const { post, statuses } = await start();
  await post(REVIEW);
  expect(await statuses(text)).toEqual(["already_posted", "already_posted"]);
});

describe("size", () => {
  test.each([
    [3, false],
    [6, true],
  ])("25 comments take %d requests (with a leftover draft: %p)", async (requests, leftover) => {
    const { cli, pull, post } = await start(BIG);
    if (leftover) pull.review({ author: "viewer", state: "PENDING" });
    await post(onLines(25));
    expect([pull.threads.length, pull.reviews.map(({ state }) => state)]).toEqual([25, ["COMMENTED"]]);
    expect(cli.github.requests).toHaveLength(requests);
  });

  test("520 go in pieces inside the creation limits, and the run that the hour stops is finished later", async () => {
    const { cli, pull, post } = await start(BIG);
    expect((await post(onLines(520))).error).toMatchObject({ code: "secondary_rate_limit", sent: 500, total: 520 });
    const times = cli.github.mutations.slice(4).map(({ time }) => time);
    expect(Math.min(...times.slice(1).map((time, index) => time - times[index]))).toBeGreaterThanOrEqual(1000);
    cli.github.world.clockOffset += 3_600_000;
    expect((await post(onLines(520))).json.state).toBe("COMMENTED");
    expect([pull.threads.length, pull.reviews.length]).toEqual([520, 1]);
  });

  test("a terminal sees progress", async () => {
    const { cli } = await start(BIG);
    expect(
      (await cli.prr("review post 42 --input -", { stdin: JSON.stringify(onLines(60)), terminal: 80 })).stderr,
    ).toContain("60/60 comments sent");
  });

  test("a review too heavy for one request goes thread by thread", async () => {
    const { cli, pull, post } = await start(BIG);
    cli.github.fail("502", ({ variables }) => variables.input?.threads?.length > 0, Number.POSITIVE_INFINITY);
    expect((await post(onLines(30))).exit).toBe(0);
    expect([pull.threads.length, pull.reviews.length]).toEqual([30, 1]);
  });
});

describe("after a push", () => {
  const shifted = (replaced) => ({
    ...CHANGE.head,
    "src/a.ts": `new\nnew\n${numbered(40, { 10: "  const ten = 10;", 30: "  const thirty = 30;", ...replaced })}`,
  });

  test("that shifts the lines, only what is new is posted", async () => {
    const { pull, post, statuses } = await start();
    await post(REVIEW);
    pull.push(shifted({}));
    expect(await statuses(`${REVIEW}  - {path: new.txt, line: 1, body: Fresh.}`)).toEqual([
      "already_posted",
      "already_posted",
      "posted",
    ]);
    expect(pull.reviews.map(({ body }) => body)).toEqual(["Two things.", ""]);
  });

  test("that fixes the quoted code, the comment is not an error", async () => {
    const { pull, post, statuses } = await start();
    await post(REVIEW);
    pull.push(shifted({ 10: "  const limit = 10;", 30: "changed" }));
    expect(await statuses(REVIEW)).toEqual(["already_posted", "already_posted"]);
  });

  test("the same words on neighbouring lines are each recognised", async () => {
    const { pull, post, statuses } = await start();
    const review = [8, 10].map((line) => ({ path: "src/a.ts", line, body: "Same." }));
    await post(review);
    pull.push(shifted({}));
    expect(await statuses(review)).toEqual(["already_posted", "already_posted"]);
  });

  test("a quotation that now fits other code is not posted there", async () => {
    const twice = "function a() {\n  return null;\n}\nfunction b() {\n  return null;\n}\n";
    const { pull, post, statuses } = await start({ head: { "a.js": twice } });
    const review = [{ path: "a.js", match: "return null;", line: 5, body: "b must throw." }];
    await post(review);
    pull.push({ "a.js": `1\n2\n3\n${twice}` });
    expect(await statuses(review)).toEqual(["already_posted"]);
  });

  test("a numbered draft comment follows its code, and a guess is said to be one", async () => {
    const { pull, post } = await start();
    const first = { path: "src/a.ts", line: 10, body: "One." };
    await post([first], "--pending");
    pull.push(shifted({}));
    const { warnings } = await post([first, { path: "new.txt", body: "Two." }]);
    expect([pull.threads.map(({ line }) => line), warnings[0].code]).toEqual([[12, undefined], "already_posted"]);
  });

  test("an interrupted draft is finished on the new commit", async () => {
    const { cli, pull, post } = await start();
    await post({ comments: [{ path: "src/a.ts", match: "const ten", body: "One." }] }, "--pending");
    pull.push(shifted({}));
    await post({
      comments: ["ten", "thirty"].map((name) => ({ path: "src/a.ts", match: `const ${name}`, body: "One." })),
    });
    expect(pull.threads.map(({ line }) => line)).toEqual([12, 32]);
    expect(pull.reviews.map(({ state, commit }) => [state, commit])).toEqual([["COMMENTED", pull.head]]);
    expect(cli.github.world.nodes.size).toBe(6);
  });
});

test("the same text on two identical lines is two comments, also across runs", async () => {
  const { statuses } = await start({ head: { "a.txt": "x\nx\nx\n" } });
  const on = (...lines) => lines.map((line) => ({ path: "a.txt", line, body: "Same." }));
  expect(await statuses(on(1))).toEqual(["posted"]);
  expect(await statuses(on(3))).toEqual(["posted"]);
  expect(await statuses(on(1, 2, 2, 3))).toEqual(["already_posted", "posted", "skipped", "already_posted"]);
});

test("a bare approval is given once for each commit", async () => {
  const { pull, post } = await start();
  await post({ event: "APPROVE" });
  await post({ event: "APPROVE" });
  pull.push({ "x.txt": "x\n" });
  await post({ event: "APPROVE" });
  expect(pull.reviews.map(({ state }) => state)).toEqual(["APPROVED", "APPROVED"]);
});

describe("comments outside the diff", () => {
  const comments = [
    { path: "src/a.ts", line: 10, body: "Placed." },
    { path: "src/a.ts", line: 20, body: "Far.", suggestion: "x" },
    { path: "same.txt", line: 1, body: "Untouched." },
    { path: "new.txt", body: "Whole file." },
  ];

  test("fail the whole review, each named", async () => {
    const { cli, post } = await start();
    const { problems } = (await post({ comments })).error;
    expect(problems).toMatchObject([
      {
        index: 1,
        entry: "comments[1]",
        code: "line_not_in_diff",
        valid_ranges: [
          [7, 13],
          [27, 33],
        ],
      },
      { index: 2, code: "path_not_in_diff" },
    ]);
    expect(cli.github.mutations).toEqual([]);
  });

  test("can be skipped, or moved once", async () => {
    const { pull, statuses, bodies } = await start();
    expect(await statuses({ comments }, "--on-unplaced skip --dry-run")).toEqual([
      "posted",
      "skipped",
      "skipped",
      "posted",
    ]);
    expect(await statuses({ body: "Summary.", comments }, "--on-unplaced move")).toEqual([
      "posted",
      "moved_to_file",
      "moved_to_body",
      "posted",
    ]);
    expect(bodies()).toEqual(["Placed.", "Line 20:\n\nFar.\n\nSuggested:\n\n```\nx\n```", "Whole file."]);
    expect(new Set(await statuses({ body: "Summary.", comments }, "--on-unplaced move"))).toEqual(
      new Set(["already_posted"]),
    );
    expect(pull.reviews.map(({ body }) => body)).toEqual(["Summary.\n\n**`same.txt:1`**\n\nUntouched."]);
  });
});

describe("the viewer's draft", () => {
  test.each(["comment", "reply", "body"])("with a %s of its own is published only on request", async (kind) => {
    const { cli, pull, post } = await start();
    const review = pull.review({ author: "viewer", state: "PENDING", body: kind === "body" ? "Private." : "" });
    if (kind === "comment") pull.thread({ path: "new.txt", line: 1, review });
    if (kind === "reply") pull.reply(pull.thread({ path: "new.txt", line: 1 }), { review });
    expect([(await post(REVIEW)).error.code, cli.github.mutations]).toEqual(["draft_in_progress", []]);
    expect((await post(REVIEW, "--include-draft")).json.review_id).toBe(review.id);
    expect(review.body).toBe(kind === "body" ? "Private.\n\nTwo things." : "Two things.");
  });

  test("that was discarded does not count, though its threads linger", async () => {
    const { pull, post, statuses } = await start();
    await post(REVIEW, "--pending");
    pull.reviews = [];
    expect(await statuses(REVIEW)).toEqual(["posted", "posted"]);
  });

  test("made by --pending keeps its body, and is published by the same file", async () => {
    const { pull, post } = await start();
    pull.review({ author: "viewer", state: "PENDING" });
    expect((await post(REVIEW, "--pending")).json.state).toBe("PENDING");
    expect(pull.draftOf().body).toBe("Two things.");
    await post(REVIEW);
    expect([pull.reviews.map(({ state, body }) => [state, body]), pull.threads.length]).toEqual([
      [["CHANGES_REQUESTED", "Two things."]],
      2,
    ]);
  });
});

describe("bad input", () => {
  test("is reported all at once, with file, line and entry", async () => {
    const { cli } = await start();
    const entries = [
      "{path: src/a.ts, lin: 10, body: x}",
      "{path: src/a.ts, line: ten, body: x}",
      "{line: 10}",
      "{path: src/a.ts, line: 20, body: x}",
      `{path: new.txt, body: ${"x".repeat(70_000)}}`,
    ];
    cli.write("review.yml", `event: aprove\ncomments:\n${entries.map((entry) => `  - ${entry}\n`).join("")}`);
    const { error } = await cli.prr("review post 42 --input review.yml");
    expect(error.problems.map(({ file_line, entry }) => `${file_line} ${entry}`)).toEqual([
      "1 undefined",
      "3 comments[0]",
      "4 comments[1]",
      "5 comments[2]",
      "5 comments[2]",
      "6 comments[3]",
      "7 comments[4]",
    ]);
    expect(error.message).toContain("review.yml:3: comments[0]: Unknown key `lin`. Did you mean `line`?");
    expect(cli.github.mutations).toEqual([]);
  });

  test.each([
    ["body: See #12", "invalid_input", "would be lost"],
    ["body: &mut is needed", "invalid_input", "anchor"],
    ["body: See\n  #12 for why", "invalid_input", "would be lost"],
    ['{"body": "a",\n"body": "b"}', "invalid_input", "stdin:2"],
    ["- {path: new.txt, body: b, line: &a [*a]}", "invalid_input", "contain itself"],
    ["body: !important thing", "invalid_input", "stdin:1"],
    ["body: a\n---\nbody: b", "invalid_input", "second document"],
    ["body: a\nbody: b", "invalid_input", "stdin:2"],
    ['{"comments": [\n{"path": "a"', "invalid_input", "stdin:2"],
    ['{"message": "m", "location": {"range": {"start": {"line": "n/a"}}}}', "invalid_input", "not a line number"],
    ["just words", "invalid_input", "neither a review nor"],
    ["[".repeat(100_000), "input_too_large", "nested"],
    [`a: ${"[".repeat(100_000)}`, "input_too_large", "nested"],
    ["- a\n".repeat(200_000), "input_too_large", "too many entries"],
    ["- ".repeat(100_000), "input_too_large", "nested"],
    [
      `body: x\na0: &a0 [x]\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n")}`,
      "invalid_input",
      "alias",
    ],
  ])("case %# is refused", async (stdin, code, words) => {
    const { post } = await start();
    expect((await post(stdin)).error).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

test("an empty pipe is a clean run, with a warning; an empty file, or an approval on it, is refused", async () => {
  const { cli, post } = await start();
  const { json, warnings } = await post("");
  expect([json, warnings[0].message]).toEqual([{ comments: [] }, expect.stringContaining("exit status")]);
  expect((await post("", "--event APPROVE")).error.code).toBe("invalid_input");
  expect((await cli.prr(`review post 42 --input ${cli.write("review.yml", "")}`)).error.message).toContain("empty");
});
