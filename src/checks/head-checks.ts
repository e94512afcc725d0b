import { ifTrue } from "../base/optional";
import type { Env } from "../base/system";
import type { HeadSuitesFragment, SuiteFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { allRuns, type CheckWithSource, currentChecks, type HeadRollup, originOf, stateOf } from "./list";

export const LAGGING = "GitHub has yet to catch up with the last push.";
/** How long to give it, where an answer about the earlier head is of no use. */
export const LAG_PAUSES_MS = [1000, 2000, 4000];

/** Runs for other events, such as Copilot's review or a manual run, are not the pull request's checks. */
const CHECKING_EVENTS = /^(?:push|pull_request(?:_review|_target)?|deployment(?:_status)?)$/;

interface HeadCommit {
  oid?: string;
  committedDate: string;
  checkSuites: { nodes: (SuiteFragment | null)[] | null } | null;
}

export interface HeadCheckData extends HeadRollup, Partial<Omit<HeadSuitesFragment, "pushed">> {
  pushed: { nodes: ({ commit: HeadCommit } | null)[] | null };
}

export interface HeadChecks {
  /** All but the job that this command runs in, and other runs of that job. */
  others: CheckWithSource[];
  ownJob?: CheckWithSource;
  /** Jobs that failed in a run of their workflow that a later run has followed. */
  superseded: CheckWithSource[];
  /** When GitHub withheld some runs: its own summary of them all. `unknown` if this very job keeps that pending. */
  summary?: ReturnType<typeof stateOf> | "unknown";
  /** The checks that GitHub shows are an earlier commit's, so none is given. */
  lagging: boolean;
}

/** After a push the head can lag the branch, and the last commit the head: https://github.com/T0mSIlver/localvoxtral/issues/339 */
export function isLagging({ state, headRefOid, headRef, pushed }: HeadCheckData): boolean {
  const others = [headRef?.target?.oid, nodesOf(pushed)[0]?.commit.oid];
  return state === "OPEN" && others.some((oid) => oid !== undefined && oid !== headRefOid);
}

/** What has run, or is running, on the head commit. */
export function headChecks(data: HeadCheckData, env: Env): HeadChecks {
  if (isLagging(data)) return { others: [], superseded: [], lagging: true };
  const rollup = nodesOf(data.commits)[0]?.commit.statusCheckRollup;
  const runs = allRuns(data).filter((run) => !isCopilotReview(run));
  const checks = currentChecks(runs);
  const ownJob = ownJobAmong(runs, env);
  const others = checks.filter((check) => !(ownJob && isSameJob(check, ownJob)));
  const head = { others, ownJob, superseded: supersededAmong(runs, checks), lagging: false };
  // A fine-grained token gets null for every check run: https://github.com/cli/cli/issues/12597
  if (rollup && (rollup.contexts.nodes?.includes(null) ?? true)) {
    const summary = stateOf(rollup);
    const runsOnHead = /^(?:pull_request|push)/.test(env.GITHUB_EVENT_NAME ?? "");
    return { ...head, summary: summary === "pending" && runsOnHead ? "unknown" : summary };
  }
  const suites = nodesOf(nodesOf(data.pushed)[0]?.commit.checkSuites);
  return { ...head, others: [...others, ...workflowsWithoutJobs(suites, checks, env)] };
}

/** It fails on its quota, and `reviewers` has that. */
function isCopilotReview({ suite }: CheckWithSource): boolean {
  return suite?.workflowRun?.event === "dynamic" && /copilot/i.test(suite.workflowRun.workflow.name);
}

/** A job that was run again within its run is not among them. */
function supersededAmong(runs: readonly CheckWithSource[], current: readonly CheckWithSource[]): CheckWithSource[] {
  return [...Map.groupBy(runs, ({ suite }) => suite?.id).values()]
    .flatMap(currentChecks)
    .filter((run) => run.check.state === "fail" && !current.includes(run));
}

/** A gate runs once for the push and again for each review. No run of it may wait for another, or fail by it. */
function isSameJob(one: CheckWithSource, other: CheckWithSource): boolean {
  const [workflow, otherWorkflow] = [one, other].map(({ suite }) => suite?.workflowRun?.workflow.name);
  return one === other || (workflow !== undefined && workflow === otherWorkflow && one.check.name === other.check.name);
}

export function hasFailed({ others, summary }: Pick<HeadChecks, "others" | "summary">): boolean {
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
    const run = suite.workflowRun;
    if (!run || !CHECKING_EVENTS.test(run.event) || String(runId(suite)) === env.GITHUB_RUN_ID) return [];
    const jobs = checks.filter((check) => check.suite?.id === suite.id);
    const isHeld = suite.status === "WAITING" || (suite.conclusion === "ACTION_REQUIRED" && jobs.length === 0);
    const state = isHeld ? "pending" : stateOf(suite);
    const untold =
      state === "pending"
        ? jobs.every(({ check }) => check.state !== "pending")
        : state === "fail" && jobs.length === 0;
    const check = { id: suite.id, name: run.workflow.name, state, url: run.url, needs_approval: ifTrue(isHeld) };
    return untold ? { check, suite, isWorkflow: true } : [];
  });
}
