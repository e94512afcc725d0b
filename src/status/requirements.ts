import { unique } from "../base/lists";
import type { CheckWithSource } from "../checks/list";
import type { MergingFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";

export interface RequiredCheck {
  name: string;
  /** The id of the only app whose check counts. */
  app?: number;
}

export interface Requirements {
  checks: RequiredCheck[];
  /** Asked for by rulesets. What branch protection asks for shows in the review decision. */
  approvals: number;
  resolvedThreads: boolean;
}

/**
 * What the base branch's protection and rulesets ask for. Only they name a required check that never started:
 * https://github.com/rjmurillo/ai-agents/issues/4359
 */
export function requirementsOf({ baseRef }: MergingFragment): Requirements {
  const protection = baseRef?.refUpdateRule;
  const rules = nodesOf(baseRef?.rules).flatMap(({ parameters }) => parameters ?? []);
  const ofChecks = rules.flatMap((rule) => ("requiredStatusChecks" in rule ? rule.requiredStatusChecks : []));
  const ofReviews = rules.flatMap((rule) => ("requiredApprovingReviewCount" in rule ? rule : []));
  return {
    checks: [
      ...(protection?.requiredStatusCheckContexts ?? []).flatMap((name) => (name ? { name } : [])),
      ...ofChecks.map(({ context, integrationId }) => ({ name: context, app: integrationId ?? undefined })),
    ],
    approvals: Math.max(0, ...ofReviews.map((rule) => rule.requiredApprovingReviewCount)),
    resolvedThreads:
      protection?.requiresConversationResolution === true ||
      ofReviews.some((rule) => rule.requiredReviewThreadResolution),
  };
}

export function satisfies({ check, suite }: CheckWithSource, { name, app }: RequiredCheck): boolean {
  return check.name === name && (app === undefined || (suite?.app?.databaseId ?? app) === app);
}

/** The names of the required checks that are not among `checks`. */
export function unreported(required: readonly RequiredCheck[], checks: readonly CheckWithSource[]): string[] {
  return unique(required.filter((wanted) => !checks.some((check) => satisfies(check, wanted))).map(({ name }) => name));
}
