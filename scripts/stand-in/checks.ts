import { connection, type PageArguments } from "./connection";
import { notAccessible, Refusal } from "./errors";
import type { Check, Pull, Repository, WorkflowRun } from "./model";

// Checks, as GraphQL shows them.

const ACTIONS = "github-actions";
const PASSING = ["SUCCESS", "NEUTRAL", "SKIPPED"];

export const appId = (slug: string) => (slug === ACTIONS ? 15368 : Bun.hash.crc32(slug) % 10_000);
export const isPassing = ({ result }: Check) => PASSING.includes(result ?? "");

const EVENTS_IN_ROLLUP = /^(push|pull_request(_review|_target)?|deployment(_status)?)$/;

export function rulesOfBranch({ defaultBranch, protection, ruleset, protections }: Repository, branch: string) {
  return branch === defaultBranch ? { protection, ruleset } : { protection: protections.get(branch) };
}

/** GitHub's own stacks go by the rules of the stack's base. */
export const rulesFor = (pull: Pull) => rulesOfBranch(pull.repository, pull.stackBase ?? pull.baseBranch);

function requiredNames(pull: Pull) {
  const { protection, ruleset } = rulesFor(pull);
  return [...(protection?.checks ?? []), ...(ruleset?.checks ?? [])];
}

export function allChecks({ pulls, checksAt }: Repository) {
  return [...pulls.flatMap(({ checks }) => checks), ...[...checksAt.values()].flat()];
}

function checksOn(pull: Pull, oid: string) {
  const { pulls, checksAt } = pull.repository;
  return oid === pull.head ? pull.checks : (checksAt.get(oid) ?? pulls.find(({ head }) => head === oid)?.checks ?? []);
}

/** The jobs of other events show only in their suites. */
export function inRollup(pull: Pull, oid = pull.head) {
  const { mergeGroupsInRollup } = pull.world.beliefs;
  return checksOn(pull, oid).filter(
    ({ event = "pull_request" }) => EVENTS_IN_ROLLUP.test(event) || (event === "merge_group" && mergeGroupsInRollup),
  );
}

function suiteObject(pull: Pull, { app = ACTIONS, run = 1, workflow = "CI", event = "pull_request" }: Partial<Check>) {
  const runAttempt = () =>
    Math.max(1, ...allChecks(pull.repository).map((job) => ((job.run ?? 1) === run && job.attempt) || 1));
  const workflowRun = { databaseId: run, event, runAttempt, workflow: { name: workflow }, url: runUrl(pull, run) };
  const readable = pull.world.denied.has("actions") ? notAccessible() : workflowRun;
  return {
    id: `CS_${app}_${run}`,
    createdAt: pull.pushedAt,
    app: { slug: app, databaseId: appId(app) },
    workflowRun: app === ACTIONS ? readable : null,
  };
}

function runUrl({ repository }: Pull, run: number) {
  return `http://github.localhost/${repository.owner}/${repository.name}/actions/runs/${run}`;
}

function progress(result: string | null, unfinished: string) {
  return { status: result ? "COMPLETED" : unfinished, conclusion: result };
}

export function checkObject(pull: Pull, check: Check) {
  const { type, id, name, result, number } = check;
  const common = { __typename: type, id, isRequired: check.required ?? requiredNames(pull).includes(name) };
  const elsewhere = `http://ci.localhost/${number}`;
  if (type === "StatusContext")
    return { ...common, context: name, state: result ?? "PENDING", description: check.summary, targetUrl: elsewhere };
  const annotation = ({ path, line, message, level = "FAILURE" }: NonNullable<Check["annotations"]>[number]) => ({
    path,
    message,
    annotationLevel: level,
    location: { start: { line }, end: { line } },
  });
  return {
    ...common,
    name,
    databaseId: number,
    ...progress(result, check.status ?? "IN_PROGRESS"),
    summary: check.summary,
    detailsUrl: check.app === ACTIONS ? `${runUrl(pull, check.run ?? 1)}/job/${number}` : elsewhere,
    checkSuite: suiteObject(pull, check),
    annotations: (page: PageArguments) => connection(check.annotations ?? [], page, annotation),
  };
}

function resultOfAll(checks: Check[]) {
  if (checks.some((check) => check.result !== null && !isPassing(check))) return "FAILURE";
  return checks.every(isPassing) ? "SUCCESS" : null;
}

/** A required check that never started is not in it. A fine-grained token is refused each run, but not the state. */
export function rollupObject(pull: Pull, oid: string) {
  const { denied } = pull.world;
  if (denied.has("rollup")) return notAccessible();
  const checks = inRollup(pull, oid);
  if (checks.length === 0 && (oid === pull.head || !pull.repository.checkedCommits.has(oid))) return null;
  const context = (check: Check) =>
    denied.has("checks") && check.type === "CheckRun"
      ? new Refusal("FORBIDDEN", "Resource not accessible by personal access token")
      : checkObject(pull, check);
  return {
    state: resultOfAll(checks) ?? "PENDING",
    contexts: (page: PageArguments) => connection(checks, page, context),
  };
}

export function suitesObject(pull: Pull, oid: string, page: PageArguments) {
  if (pull.world.denied.has("checks"))
    return new Refusal("FORBIDDEN", "Resource not accessible by personal access token");
  const runs = checksOn(pull, oid).filter(({ type }) => type === "CheckRun");
  const withJobs = [...Map.groupBy(runs, ({ app, run }) => `${app} ${run}`).values()].map((jobs) => ({
    ...suiteObject(pull, jobs[0]),
    ...progress(jobs.every(({ result }) => result) ? resultOfAll(jobs) : null, "IN_PROGRESS"),
    checkRuns: (page: PageArguments) => connection(jobs, page, (job) => checkObject(pull, job)),
  }));
  const without = (run: WorkflowRun) => ({ ...suiteObject(pull, run), ...progress(run.result, "QUEUED") });
  const jobless = oid === pull.head ? pull.runsWithoutJobs : [];
  return connection([...withJobs, ...jobless.map(without)], page, (suite) => suite);
}
