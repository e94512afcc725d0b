import { Exit, type PrrError } from "../base/errors";
import { ifAny, ifTrue } from "../base/optional";
import type { Refs } from "../base/ref";
import type { Check } from "../checks/list";
import { readFeedback } from "../feedback/collect";
import { type ItemJson, itemJson } from "../feedback/items";
import type { FiltersFor } from "../feedback/select";
import type { Pull } from "../pull/pull";
import { type ChecksStanding, type ChecksSummary, checksUnknown, warnAbout } from "./checks";
import { openItems } from "./open-items";
import { onceDecided, readStanding, type Standing } from "./standing";

export interface Verified {
  ok: boolean;
  /** Neither resolved nor answered. */
  items: ItemJson[];
  /** With --checks: those that failed or are still running. */
  checks?: Check[];
  /** The ids of items whose answer is a flag: they pass, but wait for a person. */
  flagged?: string[];
  review_decision?: string;
  omitted?: { untrusted: number };
  untrusted_authors?: string[];
  /** With --checks: all of them taken together, as in `review status`, unless they pass. */
  checks_state?: ChecksSummary["state"];
  /** With --checks: those that are required, but never started. */
  missing?: string[];
  /** With --checks: a conflict with the base keeps them from starting. */
  conflict?: true;
  /** As in `review status`. They pass. */
  assumed_answered?: string[];
}

const EXIT_BY_CHECKS = { pass: Exit.ok, none: Exit.ok, fail: Exit.gate, pending: Exit.waiting, unknown: Exit.failed };

/** The gate. `error` is set when nothing is known to be wrong, but the checks could not be read. */
export async function verify(
  pull: Pull,
  filtersFor: FiltersFor,
  { withChecks, requiredOnly, ignoreUnsure }: Record<"withChecks" | "requiredOnly" | "ignoreUnsure", boolean>,
): Promise<{ data: Verified; exit: number; error?: PrrError; refs: Refs }> {
  const standing = withChecks ? await readWithChecks(pull, requiredOnly) : undefined;
  const feedback = standing?.feedback ?? (await readFeedback(pull));
  const checks = standing?.checks;
  if (checks) warnAbout(checks, pull.github.reporter);
  const { unanswered, flagged, assumed } = openItems(feedback, { ...(await filtersFor(feedback)), ignoreUnsure });
  const exit = unanswered.length > 0 ? Exit.gate : exitFor(checks);
  const { count, authors } = feedback.withheld;
  const data = {
    ok: exit === Exit.ok,
    items: unanswered.map((item) => itemJson(item, { brief: true })),
    checks: ifAny(checks?.unsettled),
    flagged: ifAny(flagged.map(({ entry }) => entry.id)),
    review_decision: feedback.data.reviewDecision ?? undefined,
    omitted: count > 0 ? { untrusted: count } : undefined,
    untrusted_authors: authors,
    checks_state: checks?.summary.state === "pass" ? undefined : checks?.summary.state,
    missing: checks?.summary.missing,
    conflict: ifTrue(checks?.heldByConflict),
    assumed_answered: ifAny(assumed.map(({ id }) => id)),
  };
  return { data, exit, refs: feedback.refs, error: checks && exit === Exit.failed ? checksUnknown(checks) : undefined };
}

async function readWithChecks(pull: Pull, requiredOnly: boolean): Promise<Standing> {
  const options = { withAnnotations: true, requiredOnly };
  const standing = await readStanding(pull, options);
  return standing.checks.undecided ? onceDecided(pull, standing, options) : standing;
}

function exitFor(checks: ChecksStanding | undefined): number {
  if (!checks) return Exit.ok;
  return checks.heldByConflict ? Exit.gate : EXIT_BY_CHECKS[checks.summary.state];
}
