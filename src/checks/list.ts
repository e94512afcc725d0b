import { hasCode } from "../base/errors";
import { minBy } from "../base/lists";
import { ifAny, ifTrue } from "../base/optional";
import type { Reporter } from "../base/system";
import type { ReadOptions } from "../github/client";
import { CheckOrigins, Checks } from "../github/generated/selections";
import { nodesOf, ofType } from "../github/selection";
import type { Pull } from "../target/pull";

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
}

type Rollup<T> = {
  commits: {
    nodes: ({ commit: { statusCheckRollup: { contexts: { nodes: (T | null)[] | null } } | null } } | null)[] | null;
  };
};

const NO_ACCESS = "The token may not read checks. Grant it read access to checks, commit statuses and actions.";

export function contextsIn<T>({ commits }: Rollup<T>): T[] {
  return nodesOf(nodesOf(commits)[0]?.commit.statusCheckRollup?.contexts);
}

export function stateOf(context: { status: string; conclusion: string | null } | { state: string }): CheckState {
  const result = "state" in context ? context.state : context.status === "COMPLETED" ? context.conclusion : "PENDING";
  if (result === "SUCCESS") return "pass";
  if (result === "SKIPPED" || result === "NEUTRAL") return "skipped";
  // As in gh, a stale run still awaits its result.
  return result === null || ["PENDING", "EXPECTED", "STALE"].includes(result) ? "pending" : "fail";
}

/** For commands that can do without the checks. */
export function toleratingChecks(reporter: Reporter): ReadOptions {
  return {
    tolerate(error): boolean {
      const denied = error.type === "FORBIDDEN" && error.path?.includes("commits") === true;
      if (denied) reporter.warn("checks_unreadable", NO_ACCESS);
      return denied;
    },
  };
}

/** The head commit's check runs and statuses, in GitHub's order. */
export async function readChecks(pull: Pull, withSummary = false): Promise<CheckWithSource[]> {
  const data = await pull.read([Checks], { withSummary }).catch((error) => {
    throw hasCode(error, "forbidden") ? error.with({ errors: undefined }, NO_ACCESS) : error;
  });
  const checks = contextsIn(data).map((context): CheckWithSource => {
    const [state, required] = [stateOf(context), ifTrue(context.isRequired)];
    if ("context" in context) {
      return {
        check: { id: context.id, name: context.context, state, required, url: context.targetUrl ?? undefined },
        summary: context.description ?? undefined,
      };
    }
    const annotations = nodesOf(context.annotations).map(
      ({ path, location: { start, end }, annotationLevel, message }) => ({
        path,
        line: Math.max(start.line, end.line),
        start_line: start.line < end.line ? start.line : undefined,
        level: annotationLevel?.toLowerCase(),
        message,
      }),
    );
    const check = {
      id: context.id,
      name: context.name,
      state,
      required,
      annotations: ifAny(annotations),
      url: context.detailsUrl ?? undefined,
    };
    return { check, job: context.databaseId ?? undefined, summary: context.summary ?? undefined };
  });
  return withoutSuperseded(pull, checks);
}

/** Like gh, keeps the newest run of each job. Jobs of different workflows may share a name, so their origin decides. */
async function withoutSuperseded(pull: Pull, checks: CheckWithSource[]): Promise<CheckWithSource[]> {
  if (new Set(checks.map(({ check }) => check.name)).size === checks.length) return checks;
  const data = await pull.read([CheckOrigins], {}).catch((error) => {
    if (hasCode(error, "forbidden")) return undefined;
    throw error;
  });
  const origins = new Map(
    (data ? contextsIn(data) : [])
      .flatMap((context) => ofType(context) ?? [])
      .map(({ id, checkSuite }) => [id, checkSuite]),
  );
  const jobOf = ({ check: { id, name } }: CheckWithSource): string => JSON.stringify([name, origins.get(id) ?? id]);
  const newest = new Set([...Map.groupBy(checks, jobOf).values()].map((runs) => minBy(runs, ({ job = 0 }) => -job)));
  return checks.filter((check) => newest.has(check));
}
