import { PrrError } from "../base/errors";
import { type Check, reportedChecks } from "../checks/list";
import { CHECKS_REFUSED } from "../github/failure";
import { Checks, Merging } from "../github/generated/selections";
import type { Pull } from "../pull/pull";
import { readAllowed } from "./facts";
import { requirementsOf, unreported } from "./requirements";

/** The head's checks. A required one that never started has no row, so it gets a warning. */
export async function listChecks(pull: Pull): Promise<Check[]> {
  const { data, refused } = await readAllowed(pull, [Checks, Merging], { withSummary: false });
  if (refused.has("statusCheckRollup")) throw new PrrError("forbidden", "The checks cannot be listed.", CHECKS_REFUSED);
  const checks = reportedChecks(data);
  const missing = unreported(requirementsOf(data).checks, checks);
  if (missing.length > 0) pull.github.reporter.warn("incomplete", `Required, but not started: ${missing.join(", ")}.`);
  return checks.map(({ check }) => check);
}
