import { BaseBranches } from "../github/generated/selections";
import type {
  BaseBranchesFragment,
  BranchHistoryFragment,
  BranchRulesFragment,
  PullBelowFragment,
} from "../github/generated/types";
import { nodesOf } from "../github/selection";
import { USUAL_BASES } from "./lookup/branch";
import { Pull } from "./pull";
import { type Refused, readAllowed } from "./refusals";

/** The way from a pull request to the branch that its change will land on. */
export interface Stack {
  /** The pull requests below this one, nearest first. */
  below: PullBelowFragment[];
  /** The rules of its base, and then of the base of each of those. */
  rules: BranchRulesFragment[];
  /** It is one of GitHub's own stacks, whose workflows run as they would for the stack's base. */
  isNative: boolean;
  /** The token may not see all of it. */
  isCut: boolean;
  /** The token may not read all of the rules. */
  hidesRules: boolean;
}

interface Stacked {
  baseRefName: string;
  createdAt: string;
  baseRef: BaseBranch | null;
}

interface BaseBranch extends BranchRulesFragment, Partial<BranchHistoryFragment> {
  /** Absent at the depth where the query ends. */
  below?: { nodes: ((PullBelowFragment & Stacked) | null)[] | null };
}

const NO_RULES = { refUpdateRule: null, branchProtectionRule: null };

export async function readStack(
  pull: Pull,
  data: BaseBranchesFragment & { number: number },
  refused: Refused,
  above: readonly number[] = [],
): Promise<Stack> {
  const stack: Stack = {
    below: [],
    rules: [],
    isNative: Boolean(data.stack),
    isCut: isCutShort(data, refused),
    hidesRules: false,
  };
  const seen = [...above, data.number];
  let trunk = data.stack?.baseRefName;
  let upper: Stacked = { ...data, baseRef: data.baseRef && { ...data.baseRef, ...data.lower } };
  for (;;) {
    const { baseRefName: name, baseRef: branch } = upper;
    stack.rules.push(branch ?? NO_RULES);
    stack.hidesRules ||= isProtectionHidden(data, branch, refused);
    if (name === trunk) trunk = undefined;
    const isSure = trunk !== undefined;
    if (!branch || (!isSure && isBaseByDesign(name, branch, data))) return stack;
    if (!branch.below) return readOn(pull, stack, seen);
    const [lower] = nodesOf(branch.below);
    if (!isNewAndLocal(lower, seen) || (!isSure && hasOutlivedMerge(branch, lower, upper))) return stack;
    stack.below.push(lower);
    seen.push(lower.number);
    upper = lower;
  }
}

/** A fork's branch may have a pull request upstream, and two branches one into each other. */
function isNewAndLocal<T extends PullBelowFragment>(lower: T | undefined, seen: readonly number[]): lower is T {
  return lower !== undefined && !lower.isCrossRepository && !seen.includes(lower.number);
}

/** From where the query ends. */
async function readOn(pull: Pull, stack: Stack, seen: readonly number[]): Promise<Stack> {
  const last = stack.below.at(-1);
  if (!last || stack.isCut) return stack;
  const lowest = new Pull(pull.github, pull.owner, pull.name, last.number);
  const answer = await readAllowed(lowest, [BaseBranches], {});
  const rest = await readStack(lowest, answer.data, answer.refused, seen);
  return {
    ...stack,
    below: [...stack.below, ...rest.below],
    rules: [...stack.rules, ...rest.rules],
    isCut: rest.isCut,
    hidesRules: stack.hidesRules || rest.hidesRules,
  };
}

/** A branch such as `develop` can be the head of open and merged pull requests without being part of a stack. */
function isBaseByDesign(name: string, branch: BaseBranch | null, { home }: BaseBranchesFragment): boolean {
  const protection = branch?.refUpdateRule ?? branch?.branchProtectionRule;
  const takesOnlyPulls =
    Boolean(protection?.requiredApprovingReviewCount || protection?.requiredStatusCheckContexts?.length) ||
    nodesOf(branch?.rules).some(({ type }) => type === "PULL_REQUEST");
  return name === home.defaultBranchRef?.name || USUAL_BASES.test(name) || takesOnlyPulls;
}

/** It was merged before its newest pull request, or has moved on since, and `upper` came only after the merge. */
function hasOutlivedMerge(branch: BaseBranch, newest: PullBelowFragment, upper: Stacked): boolean {
  const isMerged = newest.state === "MERGED";
  if ((branch.merged?.totalCount ?? 0) > Number(isMerged)) return true;
  return isMerged && branch.target?.oid !== newest.headRefOid && upper.createdAt >= (newest.mergedAt ?? "");
}

function isCutShort(data: BaseBranchesFragment, refused: Refused): boolean {
  return refused.has("lower") && !isBaseByDesign(data.baseRefName, data.baseRef, data);
}

/** To an admin, a null `refUpdateRule` proves nothing: https://github.com/fpicalausa/remove-stale-branches/issues/76 */
function isProtectionHidden({ home }: BaseBranchesFragment, branch: BaseBranch | null, refused: Refused): boolean {
  return home.viewerPermission === "ADMIN" && refused.has("branchProtectionRule") && !branch?.refUpdateRule;
}
