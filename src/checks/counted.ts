import type { Env } from "../base/system";
import { BaseBranches, HeadSuites, MergeState, Merging } from "../github/generated/selections";
import type { BaseChecksFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Pull, PullData } from "../pull/pull";
import type { Refused } from "../pull/refusals";
import { readStack, type Stack } from "../pull/stack";
import { type HeadChecks, headChecks } from "./head-checks";
import type { CheckWithSource, HeadRollup } from "./list";
import { markOnBase } from "./on-base";
import { isRequired, type Requirements, requirementsOf, unreported } from "./requirements";

/** What is read beside the head's rollup, to tell which of its checks count. */
export const AROUND_CHECKS = [Merging, MergeState, HeadSuites, BaseBranches] as const;
export type CheckFacts = PullData<typeof AROUND_CHECKS> & HeadRollup & Partial<BaseChecksFragment>;

export interface CountedChecks {
  head: HeadChecks;
  stack: Stack;
  requirements: Requirements;
  /** Those that decide. */
  counted: CheckWithSource[];
  /** The names of the required checks that have not been seen. */
  unseen: string[];
  /** Optional checks were left out. */
  narrowed: boolean;
}

/** The one answer to "which checks count", for lists, logs, gates and the status. With `env`, its own job is left out. */
export async function countChecks(
  pull: Pull,
  data: CheckFacts,
  refused: Refused,
  { requiredOnly = false, env = {} }: { requiredOnly?: boolean; env?: Env },
): Promise<CountedChecks> {
  const stack = await readStack(pull, data, refused);
  const requirements = requirementsOf(stack.rules);
  const head = headChecks(data, env);
  const present = head.ownJob ? [...head.others, head.ownJob] : head.others;
  const unseen = head.lagging ? [] : unreported(requirements.checks, present);
  const required = (source: CheckWithSource): boolean => isRequired(source, requirements.checks);

  const isMet = unseen.length === 0 && present.filter(required).every(({ check }) => /pass|skipped/.test(check.state));
  const stillBlocking = isMet && isBlockedOtherwise(data, requirements) ? head.superseded.filter(required) : [];
  const all = [...head.others, ...stillBlocking];

  const knowsRules = !refused.has("baseRef") && !stack.hidesRules && !stack.isCut;
  const narrowed = requiredOnly && knowsRules && (requirements.checks.length > 0 || present.some(required));
  // A workflow without jobs may be the one that has yet to start a required check.
  const kept = narrowed ? all.filter((each) => required(each) || (each.isWorkflow && unseen.length > 0)) : all;
  return { head, stack, requirements, counted: await markOnBase(pull, kept, data), unseen, narrowed };
}

/** GitHub blocks the merge, and not for want of a review or a resolved thread. */
function isBlockedOtherwise(data: CheckFacts, { resolvedThreads }: Requirements): boolean {
  const forReview = data.reviewDecision === "REVIEW_REQUIRED" || data.reviewDecision === "CHANGES_REQUESTED";
  const forThreads = resolvedThreads && nodesOf(data.resolutions).some(({ isResolved }) => !isResolved);
  return data.mergeStateStatus === "BLOCKED" && !forReview && !forThreads;
}
