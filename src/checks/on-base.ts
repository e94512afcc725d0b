import { AllBaseChecks } from "../github/generated/selections";
import type { BaseChecksFragment, CheckContextFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";
import type { Pull } from "../pull/pull";
import { readAllowed } from "../pull/refusals";
import { type CheckWithSource, checkOf, currentChecks } from "./list";

type Contexts = { totalCount?: number; nodes: (CheckContextFragment | null)[] | null };
type BaseTip = { target: { statusCheckRollup?: { contexts: Contexts } | null } | null } | null | undefined;

/** Marks the failed checks that also fail at the tip of the base branch. */
export async function markOnBase(
  pull: Pull,
  checks: readonly CheckWithSource[],
  { baseChecks }: Partial<BaseChecksFragment>,
): Promise<CheckWithSource[]> {
  if (!checks.some(({ check }) => check.state === "fail")) return [...checks];
  const first = contextsOf(baseChecks);
  const isWhole = (first?.nodes?.length ?? 0) >= (first?.totalCount ?? 0);
  const all = isWhole ? first : contextsOf((await readAllowed(pull, [AllBaseChecks], {})).data.baseChecks);
  // A later push often cancels a run on the base, which says nothing of its code.
  const failing = currentChecks(nodesOf(all).map(checkOf)).filter(
    ({ check, cancelled }) => check.state === "fail" && !cancelled,
  );
  return checks.map((source) => {
    const namesake = source.check.state === "fail" && failing.find((other) => isNamesake(source, other));
    return namesake ? { ...source, check: { ...source.check, on_base: true }, baseJob: namesake.job } : source;
  });
}

function contextsOf(tip: BaseTip): Contexts | undefined {
  return tip?.target?.statusCheckRollup?.contexts;
}

/** The event differs, since the base's run is for a push. */
function isNamesake(one: CheckWithSource, other: CheckWithSource): boolean {
  const [source, otherSource] = [one, other].map(({ suite }) => suite?.workflowRun?.workflow.name ?? suite?.app?.slug);
  return one.check.name === other.check.name && source === otherSource;
}
