import { PrrError } from "../base/errors";
import { CHECKS_REFUSED } from "../github/failure";
import { BaseChecks, Checks, HeadBranch, MergeQueue } from "../github/generated/selections";
import type { Pull } from "../pull/pull";
import { type Refused, readAllowed } from "../pull/refusals";
import { AROUND_CHECKS, type CheckFacts, type CountedChecks, countChecks } from "./counted";
import { LAGGING } from "./head-checks";
import type { Check, CheckWithSource } from "./list";
import { ejectionOf, readEjectedChecks } from "./merge-queue";

const PARTS = [Checks, ...AROUND_CHECKS, BaseChecks] as const;

/** The head's checks. A required one that never started has no row, so it gets a warning. */
export async function listChecks(pull: Pull, requiredOnly: boolean): Promise<Check[]> {
  const { data, refused } = await readAllowed(pull, PARTS, { withSummary: false });
  const { counted, unseen } = await countListed(pull, data, refused, requiredOnly);
  if (unseen.length > 0) pull.github.reporter.warn("incomplete", `Required, but not started: ${unseen.join(", ")}.`);
  return counted.map(({ check }) => check);
}

/** The head's checks with their summaries, and then those for which the merge queue threw it out. */
export async function readChecks(pull: Pull): Promise<CheckWithSource[]> {
  const { data, refused } = await readAllowed(pull, [...PARTS, MergeQueue, HeadBranch], { withSummary: true });
  const { counted } = await countListed(pull, data, refused, false);
  const ejection = data.state === "OPEN" && ejectionOf(data);
  if (!ejection) return counted;
  const ejected = await readEjectedChecks(pull);
  if (ejected.length === 0) {
    const message = `The merge queue threw it out (${ejection.reason ?? "no reason given"}), but shows no failed check.`;
    pull.github.reporter.warn("incomplete", `${message} See the pull request's page.`);
  }
  return [...counted, ...ejected.filter(({ check }) => !counted.some((own) => own.check.id === check.id))];
}

async function countListed(
  pull: Pull,
  data: CheckFacts,
  refused: Refused,
  requiredOnly: boolean,
): Promise<CountedChecks> {
  if (refused.has("statusCheckRollup")) throw new PrrError("forbidden", "The checks cannot be listed.", CHECKS_REFUSED);
  const checks = await countChecks(pull, data, refused, { requiredOnly });
  if (checks.head.lagging) pull.github.reporter.warn("incomplete", LAGGING);
  return checks;
}
