import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { numbered } from "../scripts/sample/files";
import { samplePull } from "../scripts/sample/pull";
import { defineAll } from "../src/cli/definition";
import { NOUNS } from "../src/commands";
import { closeAll, startCli } from "./support/cli";

const FAULTS = ["502", "502-after", "cut-before", "cut-after", "secondary", "partial"] as const;
const [ONE, TWO, THREE] = fc
  .sample(fc.string({ unit: "grapheme", minLength: 5 }), { seed: 11, numRuns: 3 })
  .map((text) => `Text ${text.replaceAll("`", "")}.`);

const draftOf = (pull) =>
  pull.thread({
    path: "src/cache.ts",
    line: 1,
    review: pull.review({ author: "viewer", state: "PENDING", body: "Draft." }),
  }).comments[0];
let auditTask: string | undefined;
const input = (cli, value) => `--input ${cli.write("../input.json", JSON.stringify(value))}`;

/**
 * Each arranges the sample pull request and gives the command's arguments. `rerun` marks those meant to be run again.
 * The search by branch is the same for all, and starts git twice a run, so only those with `byBranch` make it.
 */
const SCENARIOS: {
  command: string;
  rerun?: boolean;
  byBranch?: boolean;
  args: (cli, sample) => unknown[] | Promise<unknown[]>;
}[] = [
  {
    command: "comments reply",
    args: (_, { limit }) => [`--thread-id ${limit.comments[0].number} --resolve --body`, [ONE]],
  },
  { command: "comments post", byBranch: true, args: () => ["--body", [ONE]] },
  { command: "comments react", rerun: true, args: (_, { limit }) => [`${limit.id} --with +1`] },
  {
    command: "comments react",
    rerun: true,
    args(_, { pull }) {
      pull.world.react(pull.comments[0], "viewer", "EYES");
      return [`${pull.comments[0].id} --with eyes --remove`];
    },
  },
  {
    command: "comments edit",
    rerun: true,
    args: (_, { pull }) => [`${pull.comment({ author: "viewer", body: "Old." }).id} --body`, [ONE]],
  },
  { command: "comments delete", args: (_, { pull }) => [pull.comment({ author: "viewer", body: "Old." }).id] },
  { command: "review request", rerun: true, args: () => ["--reviewer maintainer,Copilot"] },
  {
    command: "threads resolve",
    rerun: true,
    args: (_, { limit, free, expiry }) => [`--thread-id ${[limit.id, free.id, expiry.id]}`],
  },
  { command: "threads unresolve", rerun: true, args: (_, { pull }) => [`--thread-id ${pull.threads[3].id}`] },
  { command: "review start", rerun: true, byBranch: true, args: () => [] },
  { command: "review add-comment", args: () => ["--path src/cache.ts --match console --body", [ONE]] },
  {
    command: "review add-comment",
    args: (_, { pull }) => [`--review-id ${draftOf(pull).review.id} --path src/cache.ts --line 1 --body`, [ONE]],
  },
  { command: "review submit", args: (_, { pull }) => draftOf(pull) && ["--event APPROVE --body", [ONE]] },
  { command: "review edit", rerun: true, args: (_, { pull }) => draftOf(pull) && ["--body", [ONE]] },
  {
    command: "review edit-comment",
    rerun: true,
    args: (_, { pull }) => [`--comment-id ${draftOf(pull).id} --body`, [ONE]],
  },
  { command: "review delete-comment", args: (_, { pull }) => [`--comment-id ${draftOf(pull).id}`] },
  { command: "review discard", args: (_, { pull }) => draftOf(pull) && ["--yes"] },
  {
    command: "review post",
    rerun: true,
    byBranch: true,
    args: (cli) => [
      input(cli, { event: "APPROVE", body: ONE, comments: [{ path: "src/cache.ts", line: 1, body: TWO }] }),
    ],
  },
  {
    command: "review post",
    rerun: true,
    args(cli, { pull }) {
      pull.push({ "big.txt": numbered(54) });
      const comments = [
        ...Array.from({ length: 54 }, (_, index) => ({ path: "big.txt", line: index + 1, body: ONE })),
        { path: "big.txt", body: TWO },
        { path: "README", body: THREE },
      ];
      return [input(cli, { body: ONE, comments }), "--on-unplaced move"];
    },
  },
  {
    command: "review post",
    rerun: true,
    args(cli, { pull }) {
      const body = "Old.\n\n<!-- prr:review lint -->";
      const review = pull.review({ author: "viewer", state: "CHANGES_REQUESTED", body });
      pull.thread({ path: "src/cache.ts", line: 2, review, body });
      return [input(cli, [{ path: "src/cache.ts", line: 1, body: ONE }]), "--supersede lint"];
    },
  },
  {
    command: "review suggest",
    rerun: true,
    args: (cli) =>
      cli.write("src/cache.ts", readFileSync(`${cli.cwd}/src/cache.ts`, "utf8").replace("500", "64")) && [],
  },
  {
    command: "review draft",
    args: () => ["--yes", { env: { GH_EDITOR: `sed -i.bak -e '/^.verdict/s/comment/approve/'` } }],
  },
  {
    command: "feedback respond",
    rerun: true,
    async args(cli) {
      const plan = (await cli.prr("feedback plan --action fixed --commit HEAD --resolve")).json;
      return [
        input(
          cli,
          plan.map((entry, index) => ({ ...entry, body: [ONE, TWO, THREE][index % 3] })),
        ),
      ];
    },
  },
  { command: "feedback summary", rerun: true, args: () => ["--post"] },
  {
    command: "feedback summary",
    rerun: true,
    args: (_, { pull }) => pull.comment({ author: "viewer", body: "<!-- prr:summary -->\nOld." }) && ["--post"],
  },
  { command: "suggestions apply", rerun: true, args: () => ["--all"] },
  { command: "audit run", rerun: true, args: () => ["--post"] },
  {
    command: "audit report",
    rerun: true,
    async args(cli) {
      const rules = `--rules ${dirname(cli.write("../rules/bugs.md", "---\nfocus_type: change\n---\nFind bugs.\n"))}`;
      auditTask ??= (await cli.prr("audit plan", rules)).json.tasks[0].id;
      const findings = [{ path: "src/cache.ts", line: 15, score: 8, comment: ONE }];
      return [rules, `--results ${cli.write("../results.json", JSON.stringify([{ id: auditTask, findings }]))} --post`];
    },
  },
];

/** All that a user could see afterwards, without the ids and commits that differ from run to run. */
function visibleState(cli, pull) {
  const state = {
    reviews: pull.reviews.map(({ author, state, body }) => [author, state, body]),
    threads: pull.threads.map(({ path, line, resolvedBy, comments }) => [
      path,
      line,
      resolvedBy,
      comments.map(({ body, review }) => [body, review.state]),
    ]),
    comments: pull.comments.map(({ body }) => body),
    reactions: [...pull.comments, ...pull.threads.flatMap(({ comments }) => comments)].map(({ reactions = [] }) =>
      reactions.map(({ content }) => content),
    ),
    requested: pull.requested,
    file: readFileSync(`${cli.cwd}/src/cache.ts`, "utf8"),
  };
  return JSON.stringify(state, null, 1).replaceAll(pull.head.slice(0, 7), "HEAD");
}

/** One run on a fresh sample. `strike` sets the faults. */
async function attempt({ command, args, byBranch }: (typeof SCENARIOS)[number], strike: (github) => void = () => {}) {
  closeAll();
  const cli = await startCli();
  const sample = samplePull(cli);
  const parts = await args(cli, sample);
  cli.github.reset();
  strike(cli.github);
  const run = () => cli.prr(command, byBranch ? [] : "--pr 42", ...parts);
  return { cli, run, outcome: await run(), state: () => visibleState(cli, sample.pull) };
}

test.each(SCENARIOS.map((scenario) => [scenario.command, scenario]))(
  "%s loses nothing and doubles nothing",
  async (_, scenario) => {
    const clean = await attempt(scenario);
    const [expected, requests] = [clean.state(), clean.cli.github.requests.length];
    expect(clean.outcome.exit).toBe(0);
    if (scenario.command !== "suggestions apply") expect(clean.cli.github.mutations).not.toEqual([]);
    for (let at = 0; at < requests; at++) {
      for (const fault of FAULTS) {
        const { cli, run, outcome, state } = await attempt(scenario, (github) =>
          github.fail(fault, ({ index }) => index === at),
        );
        expect([fault, at, outcome.stderr.includes('"error"') ? outcome.stderr : outcome.exit, state()]).toEqual([
          fault,
          at,
          0,
          expected,
        ]);
        cli.github.reset();
        if (scenario.rerun) expect([fault, at, (await run()).exit, state()]).toEqual([fault, at, 0, expected]);
      }
      if (!scenario.rerun) continue;
      // The line goes dead for good after this request, and the user tries again later.
      const { cli, run, state } = await attempt(scenario, (github) => {
        github.fail("cut-after", ({ index }) => index === at);
        github.fail("cut-before", ({ index }) => index > at, Number.POSITIVE_INFINITY);
      });
      cli.github.reset();
      expect(["outage", at, (await run()).exit, state()]).toEqual(["outage", at, 0, expected]);
    }
  },
);

test("every command that writes what GitHub gave or takes has a scenario", async () => {
  const writing = (await defineAll(NOUNS)).filter(({ flags }) =>
    ["--dry-run", "--pr"].every((name) => flags.some(({ names }) => names.includes(name))),
  );
  // Dismissing writes only on this machine.
  expect(new Set([...SCENARIOS.map(({ command }) => command), "feedback dismiss"])).toEqual(
    new Set(writing.map(({ name }) => name)),
  );
});
