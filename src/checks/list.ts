import { hasCode } from "../base/errors";
import { minBy } from "../base/lists";
import { ifAny, ifTrue } from "../base/optional";
import { CHECKS_REFUSED, type GraphqlError } from "../github/failure";
import { Checks } from "../github/generated/selections";
import type { CheckContextFragment, ChecksFragment, SuiteOriginFragment } from "../github/generated/types";
import { type NodeOf, nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";

export type CheckState = "pass" | "fail" | "pending" | "skipped";

export interface Annotation {
  path: string;
  line: number;
  start_line?: number;
  level?: string;
  message: string;
}

export interface Check {
  id: string;
  name: string;
  state: CheckState;
  required?: true;
  annotations?: Annotation[];
  url?: string;
}

export interface CheckWithSource {
  check: Check;
  /** A check run's number, which for GitHub Actions is also its job's. */
  job?: number;
  summary?: string;
  /** Commit statuses have none. */
  suite?: SuiteOriginFragment;
  /** It is in progress, and not merely queued. */
  started?: boolean;
}

type DetailedContext = NodeOf<
  NonNullable<NodeOf<ChecksFragment["commits"]>["commit"]["statusCheckRollup"]>["contexts"]
>;
type CheckNode = CheckContextFragment | DetailedContext;
type AnnotationNode = NodeOf<Extract<DetailedContext, { name: string }>["annotations"]>;

interface Rollup {
  state: string;
  contexts: { nodes: (CheckNode | null)[] | null };
}

export interface HeadRollup {
  commits: { nodes: ({ commit: { statusCheckRollup: Rollup | null } } | null)[] | null };
}

export function stateOf(context: { status: string; conclusion: string | null } | { state: string }): CheckState {
  if ("status" in context && context.status !== "COMPLETED") return "pending";
  const result = "state" in context ? context.state : context.conclusion;
  if (result === "SUCCESS") return "pass";
  if (result === "SKIPPED" || result === "NEUTRAL") return "skipped";
  // As in gh, a stale run still awaits its result.
  return result === null || ["PENDING", "EXPECTED", "STALE"].includes(result) ? "pending" : "fail";
}

/** A token may be allowed to read a check, but not the workflow or the app that it comes from. */
export function isAboutOrigin({ type, path = [] }: GraphqlError): boolean {
  return type === "FORBIDDEN" && (path.includes("workflowRun") || path.includes("app"));
}

/** The head commit's check runs and statuses, in GitHub's order. */
export async function readChecks(pull: Pull, withSummary = false): Promise<CheckWithSource[]> {
  const data = await pull.read([Checks], { withSummary }, { tolerate: isAboutOrigin }).catch((error) => {
    throw hasCode(error, "forbidden") ? error.with({ errors: undefined }, CHECKS_REFUSED) : error;
  });
  return reportedChecks(data);
}

export function allRuns({ commits }: HeadRollup): CheckWithSource[] {
  return nodesOf(nodesOf(commits)[0]?.commit.statusCheckRollup?.contexts).map(checkOf);
}

export function reportedChecks(data: HeadRollup): CheckWithSource[] {
  return currentChecks(allRuns(data));
}

/** Like gh, keeps the newest run of each job. Jobs of different workflows may share a name, so their origin decides. */
export function currentChecks(checks: readonly CheckWithSource[]): CheckWithSource[] {
  const jobs = Map.groupBy(checks, ({ check, suite }) => JSON.stringify([check.name, originOf(suite) ?? check.id]));
  const newest = new Set([...jobs.values()].map((runs) => minBy(runs, ({ job = 0 }) => -job)));
  return checks.filter((check) => newest.has(check));
}

/** The same for every run of one workflow, or of one other app. Undefined when the token may not see which it is. */
export function originOf(suite: SuiteOriginFragment | undefined): string | undefined {
  if (suite?.workflowRun) return `${suite.workflowRun.event} ${suite.workflowRun.workflow.name}`;
  return suite?.app?.slug === "github-actions" ? undefined : suite?.app?.slug;
}

function checkOf(context: CheckNode): CheckWithSource {
  const { id } = context;
  const [state, required] = [stateOf(context), ifTrue("isRequired" in context && context.isRequired)];
  if ("context" in context) {
    return {
      check: { id, name: context.context, state, required, url: context.targetUrl ?? undefined },
      summary: ("description" in context && context.description) || undefined,
    };
  }
  const annotations = "annotations" in context ? ifAny(nodesOf(context.annotations).map(annotationOf)) : undefined;
  return {
    check: { id, name: context.name, state, required, annotations, url: context.detailsUrl ?? undefined },
    job: context.databaseId ?? undefined,
    summary: ("summary" in context && context.summary) || undefined,
    suite: context.checkSuite,
    started: context.status === "IN_PROGRESS",
  };
}

function annotationOf({ path, location: { start, end }, annotationLevel, message }: AnnotationNode): Annotation {
  return {
    path,
    line: Math.max(start.line, end.line),
    start_line: start.line < end.line ? start.line : undefined,
    level: annotationLevel?.toLowerCase(),
    message,
  };
}
