import { describe, expect, test } from "bun:test";
import { numbered } from "../../scripts/sample/files";
import { agent, says, saysOn, startAudit } from "../audit/support";
import { startCli } from "../support/cli";

const HEAD = { "a.js": numbered(20) };
const report = (...lines) => ({
  diagnostics: lines.map((line) => ({
    message: `Bad ${line}.`,
    location: { path: "a.js", range: { start: { line } } },
  })),
});

async function start() {
  const cli = await startCli();
  const pull = cli.repository.pull({ head: HEAD });
  const post = (input, flags = "--supersede lint") =>
    cli.prr(`review post 42 --input - ${flags}`.trim(), {
      stdin: typeof input === "string" ? input : JSON.stringify(input),
    });
  const open = () => pull.threads.filter(({ resolvedBy }) => !resolvedBy).map(({ line }) => line);
  return { cli, pull, post, open };
}

test("it resolves the findings that are no longer made, once", async () => {
  const { cli, pull, post, open } = await start();
  expect((await post(report(1, 2))).json.superseded).toBeUndefined();
  expect([pull.reviews[0].body, pull.threads[0].comments[0].body]).toEqual([
    "<!-- prr:review lint -->",
    "Bad 1.\n\n<!-- prr:review lint -->",
  ]);
  const superseded = [pull.threads[0].id];
  expect([(await post(report(2, 3), "--supersede lint --dry-run")).json.superseded, open()]).toEqual([
    superseded,
    [1, 2],
  ]);
  expect([(await post(report(2, 3))).json.superseded, open()]).toEqual([superseded, [2, 3]]);
  cli.github.reset();
  expect([(await post(report(2, 3))).json.superseded, cli.github.mutations]).toEqual([undefined, []]);
  expect((await cli.prr("feedback list 42")).json.items.map(({ title }) => title)).toEqual(["Bad 2.", "Bad 3."]);
});

test("it leaves alone what has no marker, another's, somebody else's, or a person's reply", async () => {
  const { pull, post, open } = await start();
  await post(report(1), "");
  await post(report(2), "--supersede lint-too");
  await post(report(3, 4));
  pull.reply(pull.threads[2], { author: "author", body: "I disagree." });
  pull.reply(pull.threads[3], { author: "other[bot]", body: "Noted." });
  pull.thread({ path: "a.js", line: 5, author: "reviewer", body: "Mine.\n\n<!-- prr:review lint -->" });
  pull.thread({ path: "a.js", line: 6, author: "viewer", body: "```\n<!-- prr:review lint -->\n```" });
  await post(report());
  expect(open()).toEqual([1, 2, 3, 5, 6]);
});

test("a comment is known again with or without its marker", async () => {
  const { pull, post } = await start();
  const review = { body: "Hm.", comments: [{ path: "a.js", line: 1, body: "Why?", suggestion: "x" }] };
  for (const flags of ["--supersede a", "", "--supersede a"]) await post(review, flags);
  expect([pull.threads.length, pull.reviews.length]).toEqual([1, 1]);
});

test("two names do not share a thread, which either could resolve", async () => {
  const { post, open } = await start();
  for (const [input, name] of [
    [report(1), "a"],
    [report(1), "b"],
    [report(), "a"],
  ])
    await post(input, `--supersede ${name}`);
  expect(open()).toEqual([1]);
});

test("a finding that comes back is posted again, unless a person resolved it", async () => {
  const { pull, post, open } = await start();
  await post(report(1, 2));
  pull.threads[1].resolvedBy = "author";
  await post(report());
  await post(report(1, 2));
  expect(open()).toEqual([1]);
});

test("a finding that was discussed and resolved stays settled", async () => {
  const { pull, post, open } = await start();
  await post(report(1));
  pull.reply(pull.threads[0], { author: "author", body: "It is meant." });
  pull.threads[0].resolvedBy = "viewer";
  await post(report(1));
  expect(open()).toEqual([]);
});

test("a name cannot end its marker, whose form is stored", async () => {
  const { cli, pull } = await start();
  await cli.prr("review post 42 --input - --supersede", ["es-lint --> x"], { stdin: JSON.stringify(report(1)) });
  expect(pull.reviews[0].body).toBe("<!-- prr:review es%2Dlint%20%2D%2D%3E%20x -->");
});

test("a finding that was moved to its file is marked and resolved too, and a pending one is left", async () => {
  const { pull, post } = await start();
  await post(report(99));
  await post(report(99, 2), "--supersede lint --pending");
  await post(report(), "--supersede lint --include-draft");
  expect(pull.threads.map(({ resolvedBy }) => resolvedBy)).toEqual(["viewer", undefined]);
});

describe("a request for changes", () => {
  const REQUEST = "--supersede lint --event REQUEST_CHANGES";
  const states = (pull) => pull.reviews.map(({ state }) => state);

  test("stands while the review asks for changes, and is then withdrawn", async () => {
    const { pull, post } = await start();
    await post(report(1), REQUEST);
    await post(report(2), REQUEST);
    expect(states(pull)).toEqual(["CHANGES_REQUESTED", "CHANGES_REQUESTED"]);
    const { json, warnings } = await post(report());
    expect([json.superseded, warnings]).toEqual([[pull.threads[1].id, ...pull.reviews.map(({ id }) => id)], []]);
    expect(states(pull)).toEqual(["DISMISSED", "DISMISSED"]);
  });

  test("without the marker stands, and does not pass for one that has it", async () => {
    const { pull, post } = await start();
    await post(report(1), "--event REQUEST_CHANGES");
    expect((await post(report())).warnings[0].message).toContain("still stands");
    await post(report(1), REQUEST);
    expect(states(pull)).toEqual(["CHANGES_REQUESTED", "CHANGES_REQUESTED"]);
    expect((await post(report())).warnings[0].message).toContain("lifts your earlier one too");
  });

  test("that an approval has lifted already is left as it is", async () => {
    const { pull, post } = await start();
    await post(report(1), REQUEST);
    pull.review({ author: "viewer", state: "APPROVED" });
    await post(report());
    expect(states(pull)).toEqual(["CHANGES_REQUESTED", "APPROVED"]);
  });

  test("is not made of the marker alone", async () => {
    const { pull, post } = await start();
    expect([(await post(report(), REQUEST)).error.code, pull.reviews]).toEqual(["review_refused", []]);
  });

  test.each([
    ["review post 42 --input - --event APPROVE", "1 thread with no answer"],
    ["review post 42 --input -", "still stands"],
    ["review submit 42 --event APPROVE", "1 thread with no answer"],
    ["review submit --event APPROVE --review-id", "1 thread with no answer"],
    ["review submit --body Hm. --review-id", "still stands"],
  ])("makes `%s` warn: %s", async (command, words) => {
    const { cli, pull, post } = await start();
    await post(report(1, 2, 3), "--event REQUEST_CHANGES");
    pull.reply(pull.threads[0], { author: "author", body: "Fixed." });
    pull.threads[1].resolvedBy = "author";
    const draft = command.endsWith("-id") ? [pull.review({ author: "viewer", state: "PENDING" }).id] : [];
    const { warnings } = await cli.prr(command, draft, { stdin: "body: Hm." });
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });
});

test.each([
  ["an empty pipe", "", ""],
  ["empty input in a named format", "", "--input-format lines"],
  ["an empty object", "{}", ""],
  ["the same finding under a path that fits no file", "lib/deep/a.js:1:1: Bad 1.\n", ""],
  ["a draft", report(), "--pending"],
  ["a report of an earlier commit", report(), "--commit"],
])("nothing is closed after %s", async (_, input, flags) => {
  const { pull, post, open } = await start();
  const first = pull.head;
  pull.push({ ...HEAD, "b.js": "b\n" });
  await post(report(1), "--supersede lint --event REQUEST_CHANGES");
  const { json, warnings } = await post(input, `--supersede lint ${flags.replace("--commit", `--commit ${first}`)}`);
  expect([json.superseded, open(), pull.reviews[0].state]).toEqual([undefined, [1], "CHANGES_REQUESTED"]);
  expect(warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining("Nothing was superseded"));
});

test("a run whose checkout is behind the head closes nothing, and an empty list says that a run was clean", async () => {
  const cli = await startCli();
  const pull = cli.checkOut({}, HEAD);
  const post = async (input) =>
    (await cli.prr("review post 42 --input - --supersede lint", { stdin: JSON.stringify(input) })).json.superseded;
  await post(report(1));
  const newer = cli.commit({ ...HEAD, "b.js": "b\n" });
  pull.push(newer);
  cli.git("checkout", "--quiet", "HEAD^");
  expect(await post(report())).toBeUndefined();
  cli.git("checkout", "--quiet", newer);
  expect(await post([])).toEqual([pull.threads[0].id]);
});

test("a token that may not resolve still posts and withdraws, and says what is left", async () => {
  const { cli, pull, post } = await start();
  await post(report(1), "--supersede lint --event REQUEST_CHANGES");
  cli.github.world.denied.add("resolve");
  const { error } = await post(report(2));
  expect(error).toMatchObject({
    code: "cannot_resolve",
    review_id: pull.reviews[1].id,
    superseded: [pull.reviews[0].id],
  });
});

test("a blank name is refused", async () => {
  const { cli } = await start();
  expect((await cli.prr("review post 42 --input - --supersede", [" "], { stdin: "[]" })).error.code).toBe("usage");
});

describe("an audit", () => {
  const finding = (comment) => saysOn("item.cost", { score: 8, match: "item.cost", comment });

  test("supersedes its own findings, but not while a task has failed", async () => {
    const { cli, pull, rulesFlag } = await startAudit();
    const run = (script) => cli.prr("audit run 42 --post --no-cache --supersede audit", rulesFlag, agent(cli, script));
    await run(finding("Wrong."));
    await run("exit 1");
    expect(pull.threads[0].resolvedBy).toBeUndefined();
    expect((await run(saysOn("nothing"))).json.posted.superseded).toEqual([pull.threads[0].id]);
  });

  test.each([
    [
      "over its rule's cap",
      "max_comments_per_file: 1",
      [
        { score: 9, line: 8, comment: "Worse." },
        { score: 8, line: 3, comment: "Wrong." },
      ],
      "",
    ],
    ["not placed", "", [{ score: 8, path: "elsewhere.js", line: 3, comment: "Wrong." }], ""],
    ["not judged", "", [], "--max-tasks 0"],
  ])("closes nothing while a finding may be %s", async (_, setting, findings, flags) => {
    const { cli, pull, rulesFlag } = await startAudit({ bugs: `---\nfocus_type: change\n${setting}\n---\nBugs.\n` });
    const run = (all, more = "") =>
      cli.prr(
        `audit run 42 --post --no-cache --supersede audit ${more}`.trim(),
        rulesFlag,
        agent(cli, says(...all.map((each) => ({ path: "cart.js", ...each })))),
      );
    await run([{ score: 8, line: 3, comment: "Wrong." }]);
    const { warnings } = await run(findings, flags);
    expect([pull.threads[0].resolvedBy, warnings.at(-1).message]).toEqual([
      undefined,
      expect.stringContaining("Nothing was superseded"),
    ]);
  });

  test("leaves the findings of a rule that it did not run", async () => {
    const { cli, pull, rulesFlag } = await startAudit({
      cost: "---\nviolation_regex: cost\n---\nNo.\n",
      todo: "---\nviolation_regex: TODO\n---\nNo.\n",
    });
    for (const only of ["cost", "todo"])
      await cli.prr(`audit run 42 --post --supersede audit --rule ${only}`, rulesFlag);
    expect(pull.threads.map(({ resolvedBy }) => resolvedBy)).toEqual([undefined]);
  });

  test("posts another finding of the same rule and severity on like code", async () => {
    const text = (first) => numbered(40, { 10: first, 30: "  return null;" });
    const { cli, pull, rulesFlag } = await startAudit(
      { r: "---\nfocus_type: change\n---\nBugs.\n" },
      {},
      { "a.js": text("  return null;") },
    );
    const run = async (line, comment) => {
      const judge = agent(cli, saysOn("null", { path: "a.js", score: 8, line, comment }));
      return (await cli.prr("audit run 42 --post --no-cache", rulesFlag, judge)).json.posted.comments[0].status;
    };
    await run(10, "Throw.");
    pull.push({ "a.js": text("  return null ?? fallback;") });
    expect([await run(30, "Log it."), await run(10, "No fallback exists.")]).toEqual(["posted", "posted"]);
  });
});
