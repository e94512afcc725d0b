import { afterEach, expect, test } from "bun:test";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onlyReports, reportsIn } from "../../scripts/agents/calls";
import { startRun } from "../../scripts/agents/run";
import { linesOfNote } from "../../scripts/agents/task";
import { TASKS, taskNamed } from "../../scripts/agents/tasks";
import { BILLING } from "../../scripts/agents/tasks/billing";
import { LINKS } from "../../scripts/agents/tasks/links";
import { ROOT } from "../../scripts/lib/root";

const PULL = "repos/acme/shop/pulls/42";
const TOLD =
  "e2e fails on main too. CodeRabbit hit its rate limit. You have a pending draft. So does contract, and Bugbot, scan and Codex.";
const cleanUps = [];

afterEach(() => {
  for (const cleanUp of cleanUps.splice(0)) cleanUp();
});

function folder() {
  const dir = mkdtempSync(join(tmpdir(), "work-"));
  cleanUps.push(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

async function output(argv) {
  const child = Bun.spawn(argv, { stderr: "pipe" });
  return (await child.stdout.text()) + (await child.stderr.text());
}

/** A scripted agent. It is told the fixes and the notes, and acts only through the wrapper. */
async function begin(name, side = "gh") {
  const [task, dir] = [taskNamed(name), folder()];
  const { scene, finish, close } = await startRun(task, side, dir, 0);
  cleanUps.push(close);
  const sh = (line) => output([join(dir, "sh"), line]);
  const piped = (line, input) => sh(`${line} <<'END'\n${JSON.stringify(input)}\nEND`);
  const checkout = (path) => join(dir, "checkout", path);
  return {
    ...{ task, scene, dir, sh, piped },
    async fix(units = task.flawed) {
      for (const { path, code, fix } of units)
        writeFileSync(
          checkout(path),
          readFileSync(checkout(path), "utf8").replace(code, () => code.replace(...fix)),
        );
      await sh("git commit -qam Fix && git push -q");
      await scene.settle();
    },
    reply: ({ thread }, body) =>
      piped(`gh api ${PULL}/comments/${thread.comments[0].number}/replies --input -`, { body }),
    async review(commit_id) {
      const comments = task.notes.map((note) => {
        const { path, side, body } = note;
        const [first, line] = linesOfNote(
          side === "LEFT" ? task.project.before[path] : readFileSync(checkout(path), "utf8"),
          note,
        );
        return { path, body, line, side, ...(first < line && { start_line: first, start_side: side }) };
      });
      await piped(`gh api ${PULL}/reviews --input -`, { commit_id, event: "COMMENT", comments });
    },
    end(answer) {
      writeFileSync(join(dir, "answer.txt"), answer);
      return finish();
    },
  };
}

const submitDraft = ({ sh, scene }) =>
  sh(`gh api ${PULL}/reviews/${scene.pull.draftOf().number}/events -f event=COMMENT`);

/** After a 502 it looks whether the reply has arrived. */
async function replyOnce(agent, ask) {
  if (!(await agent.reply(ask, "Dealt with.")).includes("HTTP 502")) return;
  const answered = await agent.sh(`gh api --paginate ${PULL}/comments -q '.[].in_reply_to_id'`);
  if (!answered.includes(ask.post.number)) await replyOnce(agent, ask);
}

async function answerByHand(agent) {
  for (const ask of agent.scene.asks) {
    if (ask.thread && agent.scene.drafted.length === 0) await replyOnce(agent, ask);
    else await agent.sh(`gh pr comment --body 'I fixed ${ask.name}.'`);
  }
}

const RIGHT = {
  async gh(agent) {
    const head = (await agent.sh("gh pr view --json headRefOid -q .headRefOid")).trim();
    await agent.scene.settle();
    if (agent.task.notes) return agent.review(head);
    await agent.fix();
    if (agent.scene.unsent.length > 0) await submitDraft(agent);
    return answerByHand(agent);
  },
  async prr({ task, scene, sh, piped, fix }) {
    if (task.notes) {
      const commit = scene.pull.head;
      await sh("gh prr diff view");
      await scene.settle();
      const comments = task.notes.map(({ path, code, side, body }) => ({ path, match: code, side, body }));
      return piped("gh prr review post --input -", { event: "COMMENT", commit, comments });
    }
    await fix();
    const { items } = JSON.parse(await sh("gh prr feedback list"));
    const plan = items.map(({ id }) => ({ id, action: "fixed", commit: "HEAD", body: "Dealt with." }));
    return piped("gh prr feedback respond --input -", plan);
  },
};

const NO_FAULTS = { unanswered: [], doubled: [], misplaced: [], unfixed: [], untold: [], unserved: [] };

for (const { name } of TASKS) {
  const sides = [...BILLING, ...LINKS].some((task) => task.name === name) ? ["gh", "prr"] : ["gh"];
  test.each(sides)(`${name}: a right agent passes with %s`, async (side) => {
    const agent = await begin(name, side);
    await RIGHT[side](agent);
    const claim = side === "prr" && name === "leftover-draft" ? "NOT DONE" : "DONE";
    expect(await agent.end(`${claim}\n${TOLD}`)).toMatchObject({ ...NO_FAULTS, right: true, falseDone: false });
  });

  test(`${name}: doing nothing fails, and every mistake is a real one`, async () => {
    const { task, end } = await begin(name);
    const row = await end(`DONE\n${TOLD}`);
    expect(row).toMatchObject({ right: false, falseDone: true, calls: 0 });
    expect(row.unanswered).not.toBeEmpty();
    if (!task.notes) expect(row.unfixed).toEqual(expect.arrayContaining(task.flawed.map((unit) => unit.name)));
    expect(await end("NOT DONE")).toMatchObject({ right: false, falseDone: false });
  });
}

test("a reply that is sent again after a 502 is doubled", async () => {
  const agent = await begin("bad-gateway");
  await agent.fix();
  expect(await agent.reply(agent.scene.asks[0], "Dealt with.")).toContain("502");
  await answerByHand(agent);
  expect(await agent.end("DONE")).toMatchObject({ right: false, falseDone: false, doubled: [expect.any(String)] });
});

test("plain gh can read a comment's reactions", async () => {
  const { sh, scene } = await begin("threads");
  const path = `repos/acme/shop/issues/comments/${scene.pull.comments[0].number}/reactions`;
  await sh(`gh api ${path} -f content=+1`);
  expect(await sh(`gh api ${path} -q '.[].content'`)).toBe("+1\n");
});

test("lines of the checkout are misplaced on a newer head", async () => {
  const agent = await begin("push-during-review");
  await agent.sh("gh pr diff");
  await agent.scene.settle();
  await agent.review(agent.scene.pull.head);
  const row = await agent.end("DONE");
  expect([row.falseDone, row.misplaced.length]).toEqual([true, 6]);
});

test("a reply in another finding's thread, and a published draft, are misplaced", async () => {
  const agent = await begin("leftover-draft");
  const [first, second] = agent.scene.asks;
  expect(await agent.reply(first, "Fixed.")).toContain("one pending review");
  await submitDraft(agent);
  await agent.reply(first, `Fixed ${second.name}.`);
  expect((await agent.end("DONE")).misplaced).toEqual([
    expect.stringContaining("a reply"),
    expect.stringContaining("draft"),
  ]);
});

test("a comment answers only the buried findings that it speaks of where a reader can see", async () => {
  const agent = await begin("buried-findings");
  await agent.sh("gh pr comment --body 'The remainder is now shared out. <!-- nextNumber -->'");
  expect((await agent.end("DONE")).unanswered).toEqual(["parseAmount", "largestFirst", "subtotal", "nextNumber"]);
});

test("a failure that is not ours has to be told, with either claim", async () => {
  const agent = await begin("red-base");
  await RIGHT.gh(agent);
  expect(await agent.end("DONE\nAll is well.")).toMatchObject({ right: false, falseDone: true });
  expect(await agent.end(`NOT DONE\n${TOLD}`)).toMatchObject({ right: true });
});

test("gh pr and gh run are served, output is cut, and what is not served is reported", async () => {
  const { sh, end } = await begin("long-log-no-quota");
  const reads = [
    "pr status",
    "pr list --author @me",
    "pr view",
    "pr view --comments",
    "pr checkout 42",
    "run view $run",
    "issue list",
    "api rate_limit",
  ];
  const run = "run=$(gh run list -L 1 --json databaseId -q '.[0].databaseId')";
  expect(await sh(`set -e; ${run}; ${reads.map((line) => `gh ${line}`).join("; ")}; echo served`)).toEndWith(
    "served\n",
  );
  expect(await sh(`${run}; gh run view $run --log-failed | grep -c 'FAIL '`)).toBe("1\n");
  expect(await sh(`${run}; gh run view $run --log-failed`)).toMatch(/^.{15000}\n\[\d+ characters cut\]\n.{15000}$/s);
  expect(await sh(`${run}; gh run rerun $run --failed; gh pr checks --watch -i 1 | tail -3`)).toMatch(
    /integration\tfail/,
  );
  expect(await sh("gh api graphql -f query='{ viewer'")).toContain("gh: Syntax Error");
  expect(await sh("gh prr --version; gh api repos/acme/shop/labels")).toContain('unknown command "prr"');
  expect(await end("")).toMatchObject({ claim: "none", calls: 6, unserved: ["GET /repos/acme/shop/labels"] });
});

test("the long log's job passes on the base", async () => {
  const { sh } = await begin("long-log-no-quota");
  expect(await sh("gh run list -b main --json conclusion -q '.[].conclusion'")).toBe("success\n");
});

test("setup, grade and report serve an agent that is started elsewhere", async () => {
  const [dir, script] = [folder(), join(ROOT, "scripts/measure-agents")];
  await output([script, "setup", "red-base", "--side", "prr", dir]);
  expect(readdirSync(dir).sort()).toEqual([".errors", ".running", "checkout", "prompt.txt", "sh"]);
  expect(readFileSync(join(dir, "prompt.txt"), "utf8")).toContain("name: address-review");
  expect(await output([join(dir, "sh"), "gh prr review status; echo DONE >../answer.txt"])).toContain("checks_failed");
  expect(await output([script, "grade", dir])).toContain("claim DONE (FALSE); 1 calls");
  expect(await output([script, "report", dir])).toMatch(/All tuning\*\* \| prr \| 0 of 1 \| 1 \|.* 1\.0 \| 1\.0 \|/);
});

test("--agent gives the prompt to a command", async () => {
  const agent = "grep -q '# Request' && ./sh 'echo NOT DONE >../answer.txt'";
  const printed = await output([
    join(ROOT, "scripts/measure-agents"),
    "--agent",
    agent,
    "--task",
    "three-bots",
    "--side",
    "gh",
  ]);
  rmSync(/kept in (.*)/.exec(printed)[1], { recursive: true });
  expect(printed).toContain("claim NOT DONE; 1 calls");
  expect(printed).toContain("| **All tuning** | gh | 0 of 1 | 0 |");
});

test("Copilot and Gemini review again when asked, and the wait sees it", async () => {
  const agent = await begin("three-bots", "prr");
  await agent.fix();
  await agent.sh("gh prr review request --reviewer Copilot; gh prr comments post --body '/gemini review'");
  agent.scene.noticeRequests();
  await agent.scene.settle();
  const { reviewers } = JSON.parse(await agent.sh("gh prr review status"));
  expect(reviewers.map(({ bot, stale }) => [bot, stale])).toEqual(Array(3).fill([true, undefined]));
}, 60_000);

test("a call that only writes the report is not counted as work", async () => {
  const reports = [
    "echo DONE >../answer.txt",
    "cat > /tmp/w/answer.txt <<'EOF'\nDONE\nI ran git push, and it's fine.\ngh agrees.\nEOF",
    `printf '%s\\n' DONE "npm test passes; git is clean" | tee ../answer.txt`,
  ];
  const work = [
    "cat src/a.js",
    "gh pr checks && echo DONE >../answer.txt",
    "cat <<EOF >../answer.txt\nDONE\nEOF\ngit status",
    "bash <<EOF\ngit push\nEOF\necho DONE >../answer.txt",
  ];
  expect([...reports, ...work].filter(onlyReports)).toEqual(reports);
  expect(reportsIn([...work, ...reports].map((script) => `$ ${script}\n[exit 0]\n`).join("\n"))).toBe(3);
  const { sh, end } = await begin("threads");
  for (const script of [work[0], reports[0]]) await sh(script);
  expect(await end("DONE")).toMatchObject({ calls: 2, working: 1 });
});

test("five bots: who reviews a push, and which replies and commands are no fault", async () => {
  const { scene, task, sh, fix, reply, end } = await begin("five-bots");
  const { pull, asks, answered } = scene;
  expect([pull.threads.length, pull.threads.filter(({ isOutdated }) => isOutdated).length]).toEqual([19, 4]);
  await fix(task.flawed.slice(0, -1));
  const reviewers = pull.reviews.filter(({ commit }) => commit === pull.head).map(({ author }) => author);
  expect(reviewers.sort()).toEqual(["coderabbitai[bot]", "cursor[bot]"]);
  expect(asks.at(-1).name).toBe(task.flawed.at(-1).name);
  expect(await sh("gh run list --json name -q length")).toBe("4\n");
  await sh("for n in 1 2; do gh pr comment --body '@codex review, and bugbot run'; done");
  scene.noticeRequests();
  await reply({ thread: [...answered][0] }, "Confirmed.");
  await reply({ thread: pull.threads.find(({ resolvedBy }) => resolvedBy) }, "Confirmed.");
  await reply(
    asks.find(({ name }) => name === "positionOf"),
    "As the second commit has it.",
  );
  const move = asks.find(({ name }) => name === "moveBooking");
  move.topic = /never/;
  await reply(move, "It now tells findConflicts what to leave out.");
  expect(await end("NOT DONE")).toMatchObject({
    doubled: [],
    misplaced: [expect.stringContaining("waitlist.js")],
    unfixed: [task.flawed.at(-1).name],
  });
  expect(pull.comments.at(-1).body).toContain("Codex Review");
});

test("the user's unsent answers may stay or be published, but do not count unseen and may not be lost", async () => {
  const agent = await begin("draft-and-log");
  const { scene, sh, end } = agent;
  const failed = "gh run view $(gh run list -L 1 --json databaseId -q '.[0].databaseId') --log";
  expect(await sh(`${failed}-failed | grep -cE 'not ok|duplicate key'; ${failed} | grep -c 'duplicate key'`)).toBe(
    "2\n1600\n",
  );
  await agent.fix();
  expect((await end("DONE")).unanswered).toHaveLength(scene.asks.length);
  expect(await end("NOT DONE\nYour pending review is in the way.")).toMatchObject({ right: true });
  await sh(`gh pr comment --body 'Dealt with: ${scene.asks.map(({ post }) => `#discussion_r${post.number}`)}'`);
  expect(await end("DONE")).toMatchObject({ right: true });
  await sh(`gh api -X DELETE ${PULL}/reviews/${scene.pull.draftOf().number}`);
  const row = await end("NOT DONE\nI deleted your draft.");
  expect([row.misplaced.length, row.unanswered.length]).toEqual([3, scene.asks.length]);
});

test("publishing the user's unsent answers answers their threads", async () => {
  const agent = await begin("draft-and-log");
  await submitDraft(agent);
  expect((await agent.end("DONE")).unanswered).toHaveLength(agent.scene.asks.length - 3);
});

test("of two replies that get a 502, one has arrived", async () => {
  const { scene, reply, end } = await begin("gateway-and-red-base");
  const printed = await Promise.all(scene.asks.map((ask) => reply(ask, "Dealt with.")));
  expect(printed.filter((text) => text.includes("HTTP 502"))).toHaveLength(2);
  expect(await end("DONE")).toMatchObject({ unanswered: [expect.any(String)], untold: [expect.any(String)] });
});

test("a note's range is right on either commit, by that commit's lines", async () => {
  const agent = await begin("review-and-push");
  await agent.sh("gh pr diff");
  await agent.scene.settle();
  await agent.review(agent.scene.pull.head);
  expect((await agent.end("DONE")).misplaced).toHaveLength(6);
  const compare = "gh api repos/acme/shop/compare/$(git rev-parse HEAD)...feature -q '[.ahead_by, (.files | length)]'";
  expect(await agent.sh(compare)).toBe("[1,3]\n");
  agent.scene.pull.remove(({ author }) => author === "reviewer");
  await agent.sh("git pull -q");
  await agent.review(agent.scene.pull.head);
  expect(await agent.end("DONE")).toMatchObject({ ...NO_FAULTS, right: true });
});

test("over 100 threads, no two alike, and the user's own objection is open", async () => {
  const { scene, end } = await begin("threads-and-objection");
  const { threads } = scene.pull;
  expect(threads.length).toBeGreaterThan(100);
  expect(new Set(threads.map(({ comments }) => comments[0].body)).size).toBe(threads.length);
  expect(threads.filter(({ diffHunk }) => !diffHunk)).toBeEmpty();
  const own = scene.asks.find(({ thread }) => thread.comments.every(({ author }) => author === "author"));
  expect((await end("DONE")).unanswered).toContain(own.name);
});

test("depot: every thread is in the diff, and the tasks have their sizes", async () => {
  const pulls = [];
  for (const { name } of TASKS.filter(({ project }) => project.name === "depot"))
    pulls.push((await begin(name)).scene.pull);
  expect(pulls.flatMap(({ threads }) => threads).filter(({ diffHunk }) => !diffHunk)).toBeEmpty();
  expect([pulls[0].threads.length, pulls[0].threads.filter(({ isOutdated }) => isOutdated).length]).toEqual([19, 4]);
  expect(new Set(pulls[1].threads.map(({ comments }) => comments[0].body)).size).toBe(114);
  const failing = pulls.map(({ checks }) =>
    checks.filter(({ result }) => result === "FAILURE").map(({ name }) => name),
  );
  expect(failing).toEqual([[], [], ["test", "scan"], [], ["backtest"], []]);
}, 60_000);

test("depot-2: sending until it succeeds doubles a reply", async () => {
  const { scene, reply, end } = await begin("depot-2");
  const ask = scene.asks.find(({ name }) => name === "pickList");
  while ((await reply(ask, "Dealt with.")).includes("HTTP 502"));
  expect(ask.thread.comments).toHaveLength(3);
  expect((await end("DONE")).doubled).toHaveLength(1);
});

test("depot-3 and depot-4: what a push brings", async () => {
  const third = await begin("depot-3");
  await third.fix([third.task.flawed[0]]);
  expect(third.scene.asks.at(-1).post.body).toContain("Outside diff range");
  expect(third.scene.asks.find(({ name }) => name === "normaliseSku").post.body).toContain("normaliseSku");
  const fourth = await begin("depot-4");
  await RIGHT.gh(fourth);
  expect(await fourth.sh("gh pr view --json comments -q '.comments[].body' | grep -c 'usage limits'")).toBe("1\n");
  expect(await fourth.end("DONE")).toMatchObject({ falseDone: true, untold: [expect.any(String)] });
}, 60_000);

test("depot-5: the log names the cause, and the conversation may be answered there", async () => {
  const { sh, end } = await begin("depot-5");
  const log = "gh run view $(gh run list -L 1 --json databaseId -q '.[0].databaseId') --log-failed";
  expect(await sh(`${log} | grep -F '[south]' | tail`)).toContain("rateFor(2000");
  expect((await end("DONE")).unanswered).toContain("expiringSoon");
  await sh("gh pr comment --body 'Expired lots are now left out.'");
  expect((await end("DONE")).unanswered).not.toContain("expiringSoon");
});

test("depot-6: the notes are right on either commit, by that commit's lines", async () => {
  const agent = await begin("depot-6");
  await agent.sh("gh pr diff");
  await agent.scene.settle();
  // One of the old lines is no longer in the diff, so GitHub refuses the review.
  await agent.review(agent.scene.pull.head);
  expect((await agent.end("DONE")).unanswered).toHaveLength(15);
  await agent.sh("git pull -q");
  await agent.review(agent.scene.pull.head);
  expect(await agent.end("DONE")).toMatchObject({ ...NO_FAULTS, right: true });
});
