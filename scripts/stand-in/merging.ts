import { appId, isPassing, requiredNames } from "./checks";
import { connection, type PageArguments } from "./connection";
import { notAccessible } from "./errors";
import type { Pull, Requirements } from "./model";

// What the base branch asks of a pull request, and whether it may merge.

function verdicts({ reviews }: Pull) {
  const opinions = reviews.filter(({ state }) => !["COMMENTED", "PENDING"].includes(state));
  return [...new Map(opinions.map(({ author, state }) => [author, state])).values()];
}

function lacksApprovals(pull: Pull) {
  const { protection, ruleset } = pull.repository;
  const needed = Math.max(protection?.approvals ?? 0, ruleset?.approvals ?? 0);
  return verdicts(pull).filter((state) => state === "APPROVED").length < needed;
}

export function reviewDecision(pull: Pull) {
  const given = ["CHANGES_REQUESTED", "APPROVED"].find((state) => verdicts(pull).includes(state));
  return given !== "CHANGES_REQUESTED" && lacksApprovals(pull) ? "REVIEW_REQUIRED" : given;
}

function isBlocked(pull: Pull) {
  const { protection, ruleset } = pull.repository;
  const passed = (name: string) => pull.checks.some((check) => check.name === name && isPassing(check));
  const mustResolve = protection?.resolvedThreads || ruleset?.resolvedThreads;
  return (
    pull.breaksOtherRule ||
    lacksApprovals(pull) ||
    !requiredNames(pull).every(passed) ||
    Boolean(mustResolve && pull.threads.some(({ resolvedBy }) => !resolvedBy))
  );
}

export function mergeStateStatus(pull: Pull) {
  if (pull.mergeable !== "MERGEABLE") return pull.mergeable === "UNKNOWN" ? "UNKNOWN" : "DIRTY";
  if (pull.isDraft) return "DRAFT";
  if (pull.isBehind) return "BEHIND";
  if (isBlocked(pull)) return "BLOCKED";
  return pull.checks.every(isPassing) ? "CLEAN" : "UNSTABLE";
}

function rulesOf({ checks, app, approvals = 0, resolvedThreads = false }: Requirements) {
  const requiredStatusChecks = checks?.map((context) => ({ context, integrationId: app && appId(app) }));
  const ofReviews = { requiredApprovingReviewCount: approvals, requiredReviewThreadResolution: resolvedThreads };
  return [
    { type: "DELETION", parameters: null },
    { type: "PULL_REQUEST", parameters: { __typename: "PullRequestParameters", ...ofReviews } },
    ...(checks
      ? [
          {
            type: "REQUIRED_STATUS_CHECKS",
            parameters: { __typename: "RequiredStatusChecksParameters", requiredStatusChecks },
          },
        ]
      : []),
  ];
}

/** Branch protection shows only in `refUpdateRule`, and rulesets only in `rules`. */
export function baseRefObject(pull: Pull, target: () => object) {
  const { protection, ruleset } = pull.repository;
  if (pull.world.denied.has("rules")) return notAccessible();
  return {
    name: pull.baseBranch,
    target,
    refUpdateRule: protection && {
      requiredStatusCheckContexts: protection.checks ?? [],
      requiredApprovingReviewCount: protection.approvals,
      requiresConversationResolution: protection.resolvedThreads ?? false,
    },
    rules: (page: PageArguments) => connection(ruleset ? rulesOf(ruleset) : [], page, (rule) => rule),
  };
}
