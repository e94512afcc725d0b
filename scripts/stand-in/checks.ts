import { connection, type PageArguments } from "./connection";
import { notAccessible, Refusal } from "./errors";
import type { Check, Pull, WorkflowRun } from "./model";

// Checks, as GraphQL shows them.

const ACTIONS = "github-actions";
const PASSING = ["SUCCESS", "NEUTRAL", "SKIPPED"];

export const appId = (slug: string) => (slug === ACTIONS ? 15368 : Bun.hash.crc32(slug) % 10_000);
export const isPassing = ({ result }: Check) => PASSING.includes(result ?? "");

export function requiredNames({ repository }: Pull) {
  return [...(repository.protection?.checks ?? []), ...(repository.ruleset?.checks ?? [])];
}

function suiteObject(pull: Pull, { app = ACTIONS, run = 1, workflow = "CI", event = "pull_request" }: Partial<Check>) {
  const workflowRun = { databaseId: run, event, workflow: { name: workflow }, url: runUrl(pull, run) };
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
    ...progress(result, "IN_PROGRESS"),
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
  if (oid !== pull.head) return pull.repository.checkedCommits.has(oid) ? { state: "SUCCESS" } : null;
  if (pull.checks.length === 0) return null;
  const context = (check: Check) =>
    denied.has("checks") && check.type === "CheckRun"
      ? new Refusal("FORBIDDEN", "Resource not accessible by personal access token")
      : checkObject(pull, check);
  return {
    state: resultOfAll(pull.checks) ?? "PENDING",
    contexts: (page: PageArguments) => connection(pull.checks, page, context),
  };
}

export function suitesObject(pull: Pull, page: PageArguments) {
  if (pull.world.denied.has("checks"))
    return new Refusal("FORBIDDEN", "Resource not accessible by personal access token");
  const runs = pull.checks.filter(({ type }) => type === "CheckRun");
  const withJobs = [...Map.groupBy(runs, ({ app, run }) => `${app} ${run}`).values()].map((jobs) => ({
    ...suiteObject(pull, jobs[0]),
    ...progress(jobs.every(({ result }) => result) ? resultOfAll(jobs) : null, "IN_PROGRESS"),
  }));
  const without = (run: WorkflowRun) => ({ ...suiteObject(pull, run), ...progress(run.result, "QUEUED") });
  return connection([...withJobs, ...pull.runsWithoutJobs.map(without)], page, (suite) => suite);
}
