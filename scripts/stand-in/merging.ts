import { appId, inRollup, isPassing, rulesFor, rulesOfBranch } from "./checks";
import { connection, type PageArguments } from "./connection";
import { notAccessible } from "./errors";
import type { Pull, Requirements } from "./model";

// What the base branch asks of a pull request, and whether it may merge.

function verdicts({ reviews }: Pull) {
  const opinions = reviews.filter(({ state }) => !["COMMENTED", "PENDING"].includes(state));
  return [...new Map(opinions.map(({ author, state }) => [author, state])).values()];
}

function lacksApprovals(pull: Pull, { protection, ruleset } = rulesFor(pull)) {
  const needed = Math.max(protection?.approvals ?? 0, ruleset?.approvals ?? 0);
  return verdicts(pull).filter((state) => state === "APPROVED").length < needed;
}

export function reviewDecision(pull: Pull) {
  const given = ["CHANGES_REQUESTED", "APPROVED"].find((state) => verdicts(pull).includes(state));
  return given !== "CHANGES_REQUESTED" && lacksApprovals(pull) ? "REVIEW_REQUIRED" : given;
}

const isAdmin = ({ world }: Pull) => world.admins.has(world.viewer);
const isExempt = (pull: Pull) => isAdmin(pull) && !pull.world.beliefs.protectionBindsAdmins;

/** Running a job again replaces its result. A run for another event does not. */
function hasPassed(pull: Pull, name: string) {
  const runs = inRollup(pull).filter((check) => check.name === name);
  const { olderRunsBlock } = pull.world.beliefs;
  const latest = new Map(runs.map((job) => [olderRunsBlock ? (job.run ?? 1) : (job.event ?? "pull_request"), job]));
  return runs.length > 0 && [...latest.values()].every(isPassing);
}

function isBlocked(pull: Pull) {
  const { ruleset } = rulesFor(pull);
  const protection = isExempt(pull) ? undefined : rulesFor(pull).protection;
  const mustResolve = protection?.resolvedThreads || ruleset?.resolvedThreads;
  return (
    pull.breaksOtherRule ||
    lacksApprovals(pull, { protection, ruleset }) ||
    ![...(protection?.checks ?? []), ...(ruleset?.checks ?? [])].every((name) => hasPassed(pull, name)) ||
    Boolean(mustResolve && pull.threads.some(({ resolvedBy }) => !resolvedBy))
  );
}

/** For one read. A queued pull request stays `CLEAN`, and so does one that was thrown out. */
export function mergeFields(pull: Pull, commitObject: (oid: string) => object) {
  let unknown: boolean | undefined;
  const once = (value: () => string) => () => {
    unknown ??= pull.unknownReads > 0 && pull.unknownReads-- > 0;
    return unknown ? "UNKNOWN" : value();
  };
  return {
    mergeable: once(() => pull.mergeable),
    mergeStateStatus: once(() => mergeStateStatus(pull)),
    autoMergeRequest: pull.autoMerge ? { enabledAt: pull.createdAt } : null,
    isInMergeQueue: pull.queueEvents.at(-1)?.type === "AddedToMergeQueueEvent",
    stack: pull.stackBase && { baseRefName: pull.stackBase },
    timelineItems({ itemTypes, ...page }: PageArguments & { itemTypes: string[] }) {
      if (pull.world.denied.has("timeline")) return notAccessible();
      if (!itemTypes.every((type) => type.endsWith("_MERGE_QUEUE_EVENT")))
        throw new Error("Stand-in: of the timeline, only the merge queue is modelled.");
      const events = pull.queueEvents.filter(({ type }) =>
        itemTypes.includes(type.replace(/\B[A-Z]/g, "_$&").toUpperCase()),
      );
      return connection(events, page, ({ type, commit, ...event }) => ({
        __typename: type,
        ...event,
        beforeCommit: commit && commitObject(commit),
      }));
    },
  };
}

function mergeStateStatus(pull: Pull) {
  if (pull.mergeable !== "MERGEABLE") return pull.mergeable === "UNKNOWN" ? "UNKNOWN" : "DIRTY";
  if (pull.isDraft) return "DRAFT";
  if (pull.isBehind) return "BEHIND";
  if (isBlocked(pull)) return "BLOCKED";
  return inRollup(pull).every(isPassing) ? "CLEAN" : "UNSTABLE";
}

function rulesOf({ checks, app, workflows, approvals = 0, resolvedThreads = false }: Requirements) {
  const requiredStatusChecks = checks?.map((context) => ({ context, integrationId: app && appId(app) }));
  const ofReviews = { requiredApprovingReviewCount: approvals, requiredReviewThreadResolution: resolvedThreads };
  return [
    { type: "DELETION", parameters: null },
    ...(workflows ? [{ type: "WORKFLOWS", parameters: { __typename: "WorkflowsParameters" } }] : []),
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

/** Branch protection shows in `refUpdateRule`, or to an admin in `branchProtectionRule`. Rulesets show in `rules`. */
export function baseRefObject(pull: Pull, commitObject: (oid: string) => object, pullObject: (pull: Pull) => object) {
  const { repository, baseBranch: name, world } = pull;
  if (world.denied.has("rules")) return notAccessible();
  const { protection, ruleset } = rulesOfBranch(repository, name);
  const rule = protection && {
    requiredStatusCheckContexts: protection.checks ?? [],
    requiredApprovingReviewCount: protection.approvals,
    requiresConversationResolution: protection.resolvedThreads ?? false,
  };
  const fromIt = repository.pulls.filter(({ branch, headOwner }) => branch === name && headOwner === repository.owner);
  return {
    name,
    target: () => commitObject(repository.tips.get(name) ?? fromIt.at(-1)?.head ?? pull.base),
    refUpdateRule: isExempt(pull) ? null : rule,
    branchProtectionRule: rule && (isAdmin(pull) && !world.denied.has("administration") ? rule : notAccessible()),
    rules: (page: PageArguments) => connection(ruleset ? rulesOf(ruleset) : [], page, (rule) => rule),
    associatedPullRequests({
      states,
      orderBy,
      ...page
    }: PageArguments & { states?: string[]; orderBy?: { direction: string } }) {
      const matching = fromIt.filter(({ state }) => states?.includes(state) ?? true);
      return connection(orderBy?.direction === "DESC" ? matching.toReversed() : matching, page, pullObject);
    },
  };
}
