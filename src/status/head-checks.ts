import type { Env } from "../base/system";
import { allRuns, type CheckWithSource, currentChecks, type HeadRollup, originOf, stateOf } from "../checks/list";
import type { HeadSuitesFragment, SuiteFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";

export type HeadCheckData = HeadSuitesFragment & HeadRollup;

export interface HeadChecks {
  /** All but the job that this command runs in, and other runs of that job. */
  others: CheckWithSource[];
  ownJob?: CheckWithSource;
  /** When GitHub withheld some runs: its own summary of them all. `unknown` if this very job keeps that pending. */
  summary?: ReturnType<typeof stateOf> | "unknown";
}

/** What has run, or is running, on the head commit. */
export function headChecks(data: HeadCheckData, env: Env): HeadChecks {
  const rollup = nodesOf(data.commits)[0]?.commit.statusCheckRollup;
  const runs = allRuns(data);
  const checks = currentChecks(runs);
  const ownJob = ownJobAmong(runs, env);
  const others = checks.filter((check) => !(ownJob && isSameJob(check, ownJob)));
  // A fine-grained token gets null for every check run: https://github.com/cli/cli/issues/12597
  if (rollup && (rollup.contexts.nodes?.includes(null) ?? true)) {
    const summary = stateOf(rollup);
    const runsOnHead = /^(?:pull_request|push)/.test(env.GITHUB_EVENT_NAME ?? "");
    return { others, ownJob, summary: summary === "pending" && runsOnHead ? "unknown" : summary };
  }
  const suites = nodesOf(nodesOf(data.pushed)[0]?.commit.checkSuites);
  return { others: [...others, ...workflowsWithoutJobs(suites, checks, env)], ownJob };
}

/** A gate runs once for the push and again for each review. No run of it may wait for another, or fail by it. */
function isSameJob(one: CheckWithSource, other: CheckWithSource): boolean {
  const [workflow, otherWorkflow] = [one, other].map(({ suite }) => suite?.workflowRun?.workflow.name);
  return one === other || (workflow !== undefined && workflow === otherWorkflow && one.check.name === other.check.name);
}

export function hasFailed({ others, summary }: HeadChecks): boolean {
  return summary === "fail" || others.some(({ check }) => check.state === "fail");
}

/**
 * Actions gives a job its key in the workflow file, but names its check by the `name:` there. Failing a match, the
 * only job of this run that is in progress must be this one.
 */
function ownJobAmong(checks: readonly CheckWithSource[], env: Env): CheckWithSource | undefined {
  const { GITHUB_RUN_ID, GITHUB_JOB = "" } = env;
  if (!GITHUB_RUN_ID) return undefined;
  const unfinished = checks.filter((each) => each.check.state === "pending" && runOf(each) === GITHUB_RUN_ID);
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
  // A matrix adds " (linux)" to the name, and a reusable workflow puts "caller / " before it.
  const named = unfinished.filter(
    ({ check }) => plain(check.name.split(" (")[0]?.split(" / ").at(-1) ?? "") === plain(GITHUB_JOB),
  );
  return [named, unfinished.filter(({ started }) => started)].find((found) => found.length === 1)?.[0];
}

function runOf({ check, suite }: CheckWithSource): string | undefined {
  return suite?.workflowRun?.databaseId?.toString() ?? /\/actions\/runs\/(\d+)\//.exec(check.url ?? "")?.[1];
}

/**
 * A workflow that is queued, between two jobs, waiting for approval or unable to start has no job that says so.
 * Other apps' suites are left out: one is made for every installed app, and most stay queued for ever.
 */
function workflowsWithoutJobs(
  suites: readonly SuiteFragment[],
  checks: readonly CheckWithSource[],
  env: Env,
): CheckWithSource[] {
  const runId = ({ workflowRun }: SuiteFragment): number => workflowRun?.databaseId ?? 0;
  const oldestFirst = suites.toSorted((a, b) => runId(a) - runId(b));
  const newest = new Map(oldestFirst.map((suite) => [originOf(suite), suite]));
  return [...newest.values()].flatMap((suite) => {
    if (!suite.workflowRun || String(runId(suite)) === env.GITHUB_RUN_ID) return [];
    const jobs = checks.filter((check) => check.suite?.id === suite.id);
    const state = suite.conclusion === "ACTION_REQUIRED" ? "pending" : stateOf(suite);
    const untold =
      state === "pending"
        ? jobs.every(({ check }) => check.state !== "pending")
        : state === "fail" && jobs.length === 0;
    return untold ? { check: { id: suite.id, name: suite.workflowRun.workflow.name, state }, suite } : [];
  });
}
