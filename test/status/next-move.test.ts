import { expect, test } from "bun:test";
import { AT, CODEX, codes, RABBIT, start, turns } from "./support";

const GREEN = { name: "build", result: "SUCCESS" };

/** Runs the wait, with each event happening at its second. `onLook` sees every state that the wait sees. */
async function wait({ cli, world }, flags = "", events = [], onLook = (_) => {}) {
  const began = world.now();
  const seconds = () => (world.now() - began) / 1000;
  cli.github.reset();
  cli.github.beforeRequest = () => {
    while (events[0]?.[0] <= seconds()) events.shift()[1]();
    onLook(seconds());
  };
  const outcome = await cli.prr(`review status 42 --wait ${flags}`.trim());
  cli.github.beforeRequest = undefined;
  return { exit: outcome.exit, status: outcome.stdout && outcome.output, seconds: seconds(), outcome };
}

async function running() {
  const made = await start();
  return { ...made, slow: made.pull.check({ name: "slow", result: null }) };
}

test.each([
  ["a comment", ({ pull }) => pull.thread(AT), "feedback"],
  ["a conflict", ({ pull }) => Object.assign(pull, { mergeable: "CONFLICTING" }), "conflict"],
  ["a failure", ({ pull }) => pull.check({ name: "lint", result: "FAILURE" }), "checks_failed"],
  ["a merge", ({ pull }) => Object.assign(pull, { state: "MERGED" }), "closed"],
])("%s ends it while a slow job runs, whether it comes during the wait or before", async (_, happen, code) => {
  const made = await running();
  const during = await wait(made, "", [[5, () => happen(made)]]);
  expect([during.exit, codes(during.status)[0], during.seconds < 30]).toEqual([0, code, true]);
  const before = await wait(made);
  expect([before.status, made.cli.github.requests.length]).toEqual([during.status, 1]);
});

test("it settles after the last post, and so catches a late review", async () => {
  const made = await start();
  const { pull } = made;
  pull.check(GREEN);
  expect([(await wait(made)).status.ready, made.cli.github.requests.length]).toEqual([true, 1]);
  made.push();
  const quiet = await wait(made, "--interval 30", [[20, () => pull.comment({ body: "Thanks!" })]]);
  expect([quiet.status.ready, quiet.seconds > 80, quiet.seconds < 110]).toEqual([true, true, true]);
  made.push();
  expect((await wait(made, "--settle 0")).seconds).toBeLessThan(20);
  const late = await wait(made, "--interval 30", [[45, () => pull.thread({ ...AT, author: RABBIT })]]);
  expect(codes(late.status)).toEqual(["feedback"]);
});

test("it waits for a bot at work, and for people only with --people", async () => {
  const made = await start();
  const { cli, pull, world } = made;
  cli.repository.protection = { approvals: 1 };
  world.react(pull, CODEX, "EYES");
  const first = await wait(made, "--interval 30", [[100, () => world.react(pull, CODEX, "THUMBS_UP")]]);
  expect([first.exit, turns(first.status), first.seconds > 100]).toEqual([0, ["review_required person"], true]);
  const late = await wait(made, "--people --timeout 5");
  expect([late.exit, late.status]).toEqual([8, first.status]);
  const approved = await wait(made, "--people --interval 30", [[50, () => pull.review({ state: "APPROVED" })]]);
  expect([approved.exit, approved.status.ready]).toEqual([0, true]);
});

test("an ignored blocker neither ends nor prolongs it, and is still listed", async () => {
  const made = await running();
  made.pull.isDraft = true;
  expect((await wait(made, "--ignore draft --timeout 5")).exit).toBe(8);
  const { exit, status } = await wait(made, "--ignore draft --ignore checks_pending");
  expect([exit, status.ready, codes(status)]).toEqual([0, false, ["draft", "checks_pending"]]);
});

test.each(["--wait --ignore drafts", "--people", "--settle 5", "--wait --settle soon"])(
  "%s is refused",
  async (flags) => {
    const { cli } = await start();
    expect([(await cli.prr(`review status 42 ${flags}`)).error.code, cli.github.requests]).toEqual(["usage", []]);
  },
);

test("a terminal is shown what it waits for, and a pipe nothing", async () => {
  const { cli } = await running();
  const run = async (options) => (await cli.prr("review status 42 --wait --timeout 1", options)).stderr;
  expect([await run({ terminal: 100 }), await run({})]).toEqual([expect.stringContaining("Not finished: slow."), ""]);
});

test("it outlasts an outage, but does not end on a status from before one", async () => {
  const made = await running();
  const { github } = made.cli;
  const outage = (requests: number) => [0, () => github.fail("503", () => true, requests)];
  const brief = await wait(made, "--settle 0", [outage(8), [4, () => Object.assign(made.slow, GREEN)]]);
  expect([brief.exit, brief.status.ready]).toEqual([0, true]);
  made.slow.result = null;
  const lasting = await wait(made, "--timeout 5", [outage(999)]);
  expect([lasting.status, lasting.outcome.error.code]).toEqual(["", "server_error"]);
});

test.each([
  ["a small pull request", 0, "--interval 100ms"],
  ["one whose lists take several pages", 420, "--interval 30"],
])("an hour's wait on %s costs at most 300 points", async (_, count, flags) => {
  const made = await running();
  for (let at = 0; at < count; at++) made.pull.review({ author: "viewer" });
  const { exit, seconds } = await wait(made, `--timeout 1h ${flags}`);
  const points = made.cli.github.requests.reduce((sum, { cost }) => sum + cost, 0);
  expect([exit, seconds >= 3600, points > 150, points <= 300]).toEqual([8, true, true, true]);
});

/** Things that happen to a pull request whose base requires `build`, and whose turn it then is by the history alone. */
function history({ pull, world }, random: (below: number) => number) {
  const model = { open: [], ejected: false, lastActivity: 0 };
  const active = () => Object.assign(model, { lastActivity: world.now() });
  const unfinished = () => pull.checks.filter(({ result }) => !result);
  const finish = (result: string) => () => Object.assign(unfinished()[0] ?? {}, { result });
  const catchUp = () => Object.assign(pull, { lag: undefined, mergeable: "MERGEABLE" });
  const startJob = (name: string) => () =>
    pull.checks.some((check) => check.name === name) || pull.check({ name, result: null });
  const push = () => {
    pull.pushUnchecked({}, [undefined, "head", "commits"][random(3)]);
    Object.assign(active(), { ejected: false });
  };
  const kinds = [
    push,
    catchUp,
    startJob("build"),
    startJob("lint"),
    finish("SUCCESS"),
    finish("FAILURE"),
    () => Object.assign(pull, { mergeable: ["CONFLICTING", "UNKNOWN"][random(2)] }),
    () => active().open.push(pull.thread({ ...AT, body: `Fix number ${pull.threads.length}.` })),
    () => model.open.length > 0 && pull.reply(active().open.pop(), { author: "viewer", body: "Done." }),
    () => active() && pull.comment({ body: "Thanks!" }),
    () => !pull.lag && Object.assign(model, { ejected: true }) && pull.dequeue("failed_checks"),
    () => Object.assign(pull, { state: "MERGED" }),
    () => [catchUp(), startJob("build")(), ...unfinished().map(finish("SUCCESS"))],
  ];
  const weighted = [0, 0, 0, 1, 1, 2, 2, 3, 4, 4, 4, 5, 6, 7, 8, 8, 9, 9, 10, 11, 12, 12, 12];
  push();
  let at = 0;
  const events = Array.from({ length: 8 }, () => {
    at += random(45);
    return [at, kinds[weighted[random(weighted.length)]]];
  });
  const turn = () => {
    const hasFailed = pull.checks.some(({ result }) => result === "FAILURE");
    const isBroken = !pull.lag && (hasFailed || model.ejected || pull.mergeable === "CONFLICTING");
    if (pull.state !== "OPEN" || model.open.length > 0 || isBroken) return "you";
    const isBuilt = pull.checks.some(({ name }) => name === "build") && unfinished().length === 0;
    return pull.lag || !isBuilt || pull.mergeable === "UNKNOWN" ? "machine" : "nobody";
  };
  return { events, turn, quietFor: () => (world.now() - model.lastActivity) / 1000 };
}

test("in random histories it never sleeps through the caller's turn, and says only what the plain status says", async () => {
  const endings = new Set();
  for (let seed = 1; seed <= Number(process.env.HISTORIES ?? 25); seed++) {
    const made = await start();
    made.cli.repository.protection = { checks: ["build"] };
    let draws = 0;
    const { events, turn, quietFor } = history(made, (below) => Number(Bun.hash(`${seed} ${draws++}`) % BigInt(below)));
    const looks = [];
    const { exit, status } = await wait(made, "--interval 30 --timeout 4m", events, (at) =>
      looks.push({ at, turn: turn(), quiet: quietFor() }),
    );
    const longestPause = Math.max(0, ...looks.slice(1).map(({ at }, before) => at - looks[before].at));
    const last = looks.pop();
    const isOver = ({ turn, quiet }, settle: number) => turn === "you" || (turn === "nobody" && quiet >= settle);
    expect({
      seed,
      sleptThrough: looks.filter((look) => isOver(look, 65)),
      isPrompt: longestPause < 40,
      endedRightly: exit === 0 ? isOver(last, 57) : last.at >= 239 && !isOver(last, 65),
      ready: status.ready,
      status,
    }).toEqual({
      seed,
      sleptThrough: [],
      isPrompt: true,
      endedRightly: true,
      ready: last.turn === "nobody",
      status: await made.status(),
    });
    endings.add(last.turn);
  }
  expect([...endings].sort()).toEqual(["machine", "nobody", "you"]);
}, 120_000);
