import { unique } from "../base/lists";
import type { BranchRulesFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { CheckWithSource } from "./list";

export interface RequiredCheck {
  name: string;
  /** The id of the only app whose check counts. */
  app?: number;
}

export interface Requirements {
  checks: RequiredCheck[];
  /** Whole workflows are required, whose jobs the rules do not name. */
  workflows: boolean;
  approvals: number;
  resolvedThreads: boolean;
}

/**
 * What these branches' protection and rulesets ask for. Only they name a required check that never started:
 * https://github.com/rjmurillo/ai-agents/issues/4359
 */
export function requirementsOf(branches: readonly BranchRulesFragment[]): Requirements {
  const protections = branches.flatMap((branch) => branch.refUpdateRule ?? branch.branchProtectionRule ?? []);
  const rules = branches.flatMap((branch) => nodesOf(branch.rules));
  const parameters = rules.flatMap((rule) => rule.parameters ?? []);
  const ofChecks = parameters.flatMap((rule) => ("requiredStatusChecks" in rule ? rule.requiredStatusChecks : []));
  const ofReviews = parameters.flatMap((rule) => ("requiredApprovingReviewCount" in rule ? rule : []));
  return {
    checks: [
      ...protections
        .flatMap((rule) => rule.requiredStatusCheckContexts ?? [])
        .flatMap((name) => (name ? { name } : [])),
      ...ofChecks.map(({ context, integrationId }) => ({ name: context, app: integrationId ?? undefined })),
    ],
    workflows: rules.some(({ type }) => type === "WORKFLOWS" || type === "REQUIRED_WORKFLOW_STATUS_CHECKS"),
    approvals: Math.max(0, ...[...protections, ...ofReviews].map((rule) => rule.requiredApprovingReviewCount ?? 0)),
    resolvedThreads:
      protections.some((rule) => rule.requiresConversationResolution) ||
      ofReviews.some((rule) => rule.requiredReviewThreadResolution),
  };
}

function satisfies({ check, suite, isWorkflow }: CheckWithSource, { name, app }: RequiredCheck): boolean {
  return !isWorkflow && check.name === name && (app === undefined || (suite?.app?.databaseId ?? app) === app);
}

export function isRequired(source: CheckWithSource, required: readonly RequiredCheck[]): boolean {
  return source.check.required === true || required.some((wanted) => satisfies(source, wanted));
}

/** The names of the required checks that are not among `checks`. */
export function unreported(required: readonly RequiredCheck[], checks: readonly CheckWithSource[]): string[] {
  return unique(required.filter((wanted) => !checks.some((check) => satisfies(check, wanted))).map(({ name }) => name));
}
