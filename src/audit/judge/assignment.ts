import { posix } from "node:path";
import { type Assignment, isGrouped, pathsOf, type Task } from "../plan/task";
import type { Claim } from "./verdict";

/** The rule that a claim is made under. Undefined when it names none of its task's, or could mean several. */
export function assignmentOf(task: Task, { rule: given, path }: Claim): Assignment | undefined {
  if (!isGrouped(task)) return task;
  const wanted = plain(given ?? "");
  const readings: ((each: Assignment) => boolean)[] = given
    ? [
        ({ rule }) => rule.name === given,
        ({ rule }) => plain(rule.name) === wanted,
        ({ rule }) => plain(posix.basename(rule.name)) === wanted,
      ]
    : [() => true, ({ segment }) => pathsOf(segment).includes(path ?? "")];
  return readings.map((fits) => task.assignments.filter(fits)).find((found) => found.length === 1)?.[0];
}

/** A finding with no rule spoils its answer, as one with no score does. */
export function missingRule(task: Task, claims: readonly Claim[]): string | undefined {
  const index = claims.findIndex((claim) => !claim.rule && !assignmentOf(task, claim));
  return index < 0 ? undefined : `finding ${index + 1} names no \`rule\``;
}

/** Reads `Rule: No_Sleep.md` as `no-sleep`. */
function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/[`"']/g, "")
    .replace(/^[#\s]*rule:\s*|\.md$/g, "")
    .replace(/[\s_]/g, "-");
}
