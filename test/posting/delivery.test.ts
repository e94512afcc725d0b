import { describe, expect, setSystemTime, test } from "bun:test";
import { CHANGE, numbered } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

const A = "src/a.ts";
const on = (line, given = {}) => ({ path: A, line, body: "Why?", ...given });
const isWrite = ({ kind }) => kind === "mutation";
const DRAFT = { author: "viewer", state: "PENDING" };

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const post = (review, ...flags) => cli.prr("review post 42 --input -", ...flags, { stdin: JSON.stringify(review) });
  const push = (replaced = {}) =>
    pull.push({
      ...CHANGE.head,
      [A]: `top\n${numbered(40, { 10: "  const ten = 10;", 30: "  const thirty = 30;", ...replaced })}`,
    });
  return { cli, pull, post, push };
}

describe("an approval of a commit that is not the head", () => {
  test("is refused when the flag asks for it, and may be left as a draft", async () => {
    const { pull, post, push } = await start();
    const review = { event: "COMMENT", body: "Fine.", commit: pull.head };
    push();
    expect((await post(review, "--event APPROVE")).error.code).toBe("head_moved");
    expect((await post({ ...review, event: "APPROVE" }, "--pending")).json.state).toBe("PENDING");
  });

  test("gives way to the flags", async () => {
    const { pull, post, push } = await start();
    const review = { event: "APPROVE", body: "Fine.", commit: pull.head };
    push();
    expect((await post(review, "--event REQUEST_CHANGES")).json.state).toBe("CHANGES_REQUESTED");
    expect((await post(review, `--commit ${pull.head}`)).json.state).toBe("APPROVED");
  });

  test("is refused for a draft that is named too, while another verdict is not", async () => {
    const { cli, pull, push } = await start();
    const [{ id }, read] = [pull.review({ ...DRAFT, body: "Hm." }), pull.head];
    push();
    const submit = (flags) => cli.prr(`review submit --review-id ${id} --event ${flags}`);
    for (const flags of [`--commit ${read}`, "--dry-run"])
      expect((await submit(`APPROVE ${flags}`)).error.code).toBe("head_moved");
    expect((await submit(`APPROVE --commit ${pull.head} --dry-run`)).exit).toBe(0);
    expect((await submit(`REQUEST_CHANGES --commit ${read}`)).json.state).toBe("CHANGES_REQUESTED");
  });
});

describe("review submit", () => {
  test("submits no other draft than the one that is named, and no review of its own in its stead", async () => {
    const { cli, pull } = await start();
    const { id } = pull.review({ author: "viewer", body: "Old." });
    const refusal = async () =>
      (await cli.prr(`review submit --review-id ${id} --body New. --commit ${pull.head}`)).error.code;
    expect(await refusal()).toBe("no_draft");
    pull.review({ ...DRAFT, body: "Mine." });
    expect([await refusal(), cli.github.mutations]).toEqual(["no_draft", []]);
  });

  test("puts its body in the place of the draft's", async () => {
    const { cli, pull } = await start();
    pull.review({ ...DRAFT, body: "Old." });
    await cli.prr("review submit 42 --body New.");
    expect(pull.reviews).toMatchObject([{ state: "COMMENTED", body: "New." }]);
  });

  test("does not pass an old comment off as one on the new head", async () => {
    const { cli, pull, push } = await start();
    pull.review({ author: "viewer", body: "Fine." });
    push();
    expect((await cli.prr("review submit 42 --body Fine.")).error.code).toBe("head_moved");
  });

  test("refuses in a dry run what GitHub would refuse", async () => {
    const { cli, pull } = await start();
    pull.author = "viewer";
    expect((await cli.prr("review submit 42 --event REQUEST_CHANGES --body No. --dry-run")).error.code).toBe(
      "review_refused",
    );
  });
});

test.each([
  ["somebody else's", "reviewer", "during", []],
  ["an earlier one of the viewer", "viewer", "before", []],
  ["a published one, when it was to be a draft", "viewer", "during", ["--pending"]],
])("a lost review is not read back from %s", async (_, author, when, flags) => {
  const { cli, pull, post } = await start();
  const other = () => pull.reviews.length === 0 && pull.review({ author, body: "Other." });
  if (when === "before") other();
  cli.github.beforeRequest = (request) => isWrite(request) && other();
  cli.github.fail("cut-before", isWrite);
  await post({ body: "Mine." }, flags);
  expect(pull.reviews.map(({ body }) => body)).toEqual(["Other.", "Mine."]);
});

test.each([
  ["move", 0, "COMMENTED", "**`src/a.ts:30`**\n\nWhy?"],
  ["move --pending", 0, "PENDING", "**`src/a.ts:30`**\n\nWhy?"],
  ["skip", 0, "COMMENTED", undefined],
  ["fail", 1, "PENDING", undefined],
])(
  "a comment that GitHub refuses on its line and on its file, with --on-unplaced %s",
  async (flags, exit, state, moved) => {
    const { pull, post } = await start();
    const locate = pull.locate.bind(pull);
    pull.locate = (place, commit) =>
      place.line === 10 ? locate(place, commit) : { refusal: "Line could not be resolved" };
    const outcome = await post({ body: "Hm.", comments: [on(10), on(30)] }, `--on-unplaced ${flags}`);
    expect([outcome.exit, pull.threads.length, pull.reviews]).toMatchObject([
      exit,
      1,
      [{ state, body: moved ? `Hm.\n\n${moved}` : "Hm." }],
    ]);
  },
);

test("a draft that is opened afresh keeps its comments, and those on edited code go on their file", async () => {
  const { pull, post, push } = await start();
  const comments = [on(10), on(30), on(undefined, { body: "Whole." })];
  const review = { commit: pull.head, comments };
  await post(review, "--pending");
  push({ 30: "  const thirty = 30; // days" });
  await post({ ...review, comments: [...comments, { path: "new.txt", line: 1, body: "New." }] });
  expect(pull.threads.map(({ line, comments }) => [line, comments[0].body])).toEqual([
    [11, "Why?"],
    [1, "New."],
    [undefined, "Line 31:\n\nWhy?"],
    [undefined, "Whole."],
  ]);
});

test("a drafted range whose end has left the diff goes on its file when the draft is opened afresh", async () => {
  const { pull, post } = await start();
  const review = { commit: pull.head, comments: [on(13, { start_line: 11 })] };
  await post(review, "--pending");
  pull.push({ ...CHANGE.head, [A]: numbered(40, { 8: "  const eight = 8;" }) });
  await post({ ...review, comments: [...review.comments, { path: "new.txt", line: 1, body: "New." }] });
  expect(pull.threads.map(({ line }) => line)).toEqual([1, undefined]);
});

test("the owner's draft is left alone, in a dry run too", async () => {
  const { cli, pull, post } = await start();
  Object.assign(cli.env, { GH_PRR_PEOPLE: "leave", GH_PRR_SIGNATURE: "By an agent." });
  pull.review({ ...DRAFT, body: "Mine." });
  expect((await post([on(10)], "--include-draft --dry-run")).error.code).toBe("policy");
});

test("an entry repeats another only with its file, its lines, its side and its words", async () => {
  const { post } = await start();
  const placed = [
    on(10),
    on(10, { side: "LEFT" }),
    on(10, { start_line: 9 }),
    on(10, { body: "How?" }),
    on(undefined),
    on(undefined, { path: "new.txt" }),
  ];
  const moved = [on(20), on(21), on(undefined, { match: "absent" }), on(undefined, { match: "missing" })];
  const { comments } = (await post([...placed, ...moved, on(10, { path: `./${A}` })], "--on-unplaced move --dry-run"))
    .json;
  expect(comments.map(({ status }) => status)).toEqual([
    ...placed.map(() => "posted"),
    ...moved.map(() => "moved_to_file"),
    "skipped",
  ]);
});

test("a review's body stands only for a finding without a file, and only with all its words", async () => {
  const { pull, post } = await start();
  pull.review({ author: "viewer", body: "Bad thing." });
  const diagnostics = [
    { message: "Bad thing." },
    { message: "thing." },
    { message: "Bad thing.", location: { path: A } },
  ];
  expect((await post({ diagnostics }, "--dry-run")).json.comments.map(({ status }) => status)).toEqual([
    "already_posted",
    "moved_to_body",
    "posted",
  ]);
});

test("add-comment with a draft's id still carries its line from the commit that was read", async () => {
  const { cli, pull, push } = await start();
  const read = (await cli.prr("diff view 42")).json.head;
  push();
  const command = `review add-comment --review-id ${pull.review({ ...DRAFT, body: "Hm." }).id} --path ${A} --line 10 --body Why?`;
  expect([(await cli.prr(command)).error.code, pull.threads]).toEqual(["head_moved", []]);
  expect((await cli.prr(command, `--commit ${read}`)).json.line).toBe(11);
});

test("add-comment with a draft's id goes by its quotation, and to that draft's own pull request", async () => {
  const { cli, pull } = await start();
  const other = cli.repository.pull({ head: { [A]: "const thirty = 30;\n" } });
  const add = async ({ id }, flags) =>
    (await cli.prr(`review add-comment 42 --review-id ${id} --path ${A} --body Why? --match thirty`, flags)).json.line;
  expect([await add(pull.review(DRAFT), ["--line", "10"]), await add(other.review(DRAFT), [])]).toEqual([30, 1]);
});

test("a review that timed out with all its comments made is only submitted", async () => {
  const { cli, pull, post } = await start();
  cli.github.beforeRequest = (request) => {
    if (isWrite(request) && pull.reviews.length === 0) pull.thread({ ...on(10), review: pull.review(DRAFT) });
  };
  cli.github.fail("502", isWrite);
  expect([(await post([on(10)])).json.state, pull.threads.length, pull.reviews.length]).toEqual(["COMMENTED", 1, 1]);
});

test("a failure that is not about one comment stops the review, whatever --on-unplaced says", async () => {
  const { cli, pull, post } = await start();
  const { id } = pull.review(DRAFT);
  cli.github.fail("primary", isWrite);
  const { error } = await post([on(10)], "--on-unplaced skip");
  expect([error, pull.reviews[0].state]).toMatchObject([{ code: "rate_limited", review_id: id, sent: 0 }, "PENDING"]);
});

test("a comment that a push has left on its code is kept", async () => {
  const { cli, pull, post } = await start();
  pull.review(DRAFT);
  cli.github.beforeRequest = (request) =>
    isWrite(request) && pull.commits.length === 1 && pull.push({ ...CHANGE.head, "x.txt": "x\n" });
  expect([(await post([on(10), on(undefined)])).exit, pull.threads.length]).toEqual([0, 2]);
});

test.each([
  ["APPROVE", 1],
  ["COMMENT", 0],
])("%s for a draft of an earlier commit, sent unread by its id, gives %d warnings", async (event, count) => {
  const { cli, pull, push } = await start();
  const { id } = pull.review({ ...DRAFT, body: "Hm." });
  push();
  const { exit, warnings } = await cli.prr(`review submit --review-id ${id} --event ${event}`);
  expect([exit, warnings.length]).toEqual([0, count]);
});

test("words said of the head do not make an old approval one of the head", async () => {
  const { cli, pull, push } = await start();
  pull.review({ author: "viewer", state: "APPROVED" });
  push();
  pull.review({ author: "viewer", body: "Fine." });
  expect((await cli.prr("review submit 42 --event APPROVE --body Fine.")).error.code).toBe("head_moved");
});

test("an old draft is not deleted with the owner's comment in it", async () => {
  const { cli, pull, post, push } = await start();
  Object.assign(cli.env, { GH_PRR_PEOPLE: "leave", GH_PRR_SIGNATURE: "By an agent." });
  const comments = [{ path: "new.txt", line: 1, body: "Why?" }];
  pull.thread({ ...comments[0], review: pull.review(DRAFT) });
  push();
  expect((await post([...comments, on(11)], "--dry-run")).error.code).toBe("policy");
});

test("a quotation of a line that was edited since it was shown takes no suggestion, and one of new code does", async () => {
  const { cli, pull, post, push } = await start();
  await cli.prr("diff view 42");
  push({ 30: "  const thirty = 30; // days", 9: "fresh();" });
  await post(["thirty = 30", "fresh()"].map((match) => on(undefined, { match, suggestion: "x" })));
  expect(pull.threads.map(({ comments }) => comments[0].body.includes("```suggestion"))).toEqual([false, true]);
});

test("a draft's body is sent again with its verdict, in case GitHub does not keep it", async () => {
  const { cli, pull } = await start();
  cli.github.world.beliefs.submitKeepsBody = false;
  pull.review({ ...DRAFT, body: "Mine." });
  await cli.prr("review submit 42 --event APPROVE");
  expect(pull.reviews).toMatchObject([{ state: "APPROVED", body: "Mine." }]);
});

test("two copies that read and write within one millisecond post once", async () => {
  const { pull, post } = await start();
  setSystemTime(new Date());
  const outcomes = await Promise.all([post([on(10)]), post([on(10)])]).finally(() => setSystemTime());
  expect([outcomes.map(({ exit }) => exit), pull.threads.length]).toEqual([[0, 0], 1]);
});

test("a comment that was made at the head is kept, whatever code its hunk shows", async () => {
  const { pull, post } = await start();
  pull.review(DRAFT);
  pull.locate = () => ({ diffHunk: "@@ -9,1 +9,2 @@\n other\n+code" });
  expect([(await post([on(10)])).exit, pull.threads.length]).toEqual([0, 1]);
});
