import { minBy } from "../base/lists";
import { ifAny, ifTrue } from "../base/optional";
import type { CheckContextFragment, ChecksFragment, SuiteOriginFragment } from "../github/generated/types";
import { type NodeOf, nodesOf } from "../github/selection";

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
  /** It has failed, and so has its namesake at the tip of the base branch. */
  on_base?: true;
  /** From the second on. */
  attempt?: number;
  /** It is pending until a maintainer approves the run. */
  needs_approval?: true;
}

export interface CheckWithSource {
  check: Check;
  /** A check run's number, which for GitHub Actions is also its job's. */
  job?: number;
  /** The same number of its namesake that fails on the base. */
  baseJob?: number;
  summary?: string;
  /** Commit statuses have none. */
  suite?: SuiteOriginFragment;
  /** It is in progress, and not merely queued. */
  started?: boolean;
  cancelled?: boolean;
  /** It stands for a workflow that has no job to show. */
  isWorkflow?: boolean;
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

export function allRuns({ commits }: HeadRollup): CheckWithSource[] {
  return nodesOf(nodesOf(commits)[0]?.commit.statusCheckRollup?.contexts).map(checkOf);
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

export function checkOf(context: CheckNode): CheckWithSource {
  const { id } = context;
  const [state, required] = [stateOf(context), ifTrue("isRequired" in context && context.isRequired)];
  if ("context" in context) {
    return {
      check: { id, name: context.context, state, required, url: context.targetUrl ?? undefined },
      summary: ("description" in context && context.description) || undefined,
    };
  }
  const annotations = "annotations" in context ? ifAny(nodesOf(context.annotations).map(annotationOf)) : undefined;
  const attempt = context.checkSuite.workflowRun?.runAttempt ?? 1;
  return {
    check: {
      ...{ id, name: context.name, state, required, annotations },
      url: context.detailsUrl ?? undefined,
      attempt: attempt > 1 ? attempt : undefined,
      needs_approval: ifTrue(context.status === "WAITING"),
    },
    job: context.databaseId ?? undefined,
    summary: ("summary" in context && context.summary) || undefined,
    suite: context.checkSuite,
    started: context.status === "IN_PROGRESS",
    cancelled: context.conclusion === "CANCELLED",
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
