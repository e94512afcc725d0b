import { PrrError } from "../../base/errors";
import type { Reporter } from "../../base/system";
import { clip, plural } from "../../base/text";
import type { Verdict } from "../judge/verdict";
import { missingShards } from "../plan/shard";
import { needsAgent } from "../plan/task";
import type { Results } from "./results";

/** Refuses another audit's report, and warns of verdicts that answer no task. */
export function checkResults({ unknownIds, foreignReports }: Results, reporter: Reporter): void {
  if (foreignReports.length > 0) {
    const hint = "Give `audit report` the same change and rules as `audit run`.";
    throw new PrrError(
      "invalid_input",
      `${foreignReports[0]} is the report of another change, or of other rules.`,
      hint,
    );
  }
  if (unknownIds.length > 0) {
    const which = `${plural(unknownIds.length, "verdict")}, such as "${clip(unknownIds[0] ?? "", 40)}"`;
    reporter.warn("notice", `No task has the id of ${which}. Ids change with the code and the rules.`);
  }
}

/** A missing shard's tasks count as failed. If it had none, it is a gap in the plan: its job still did not finish. */
export function noteMissingShards(
  { shards, plan }: Results,
  verdicts: ReadonlyMap<string, Verdict>,
  reporter: Reporter,
): void {
  const missing = missingShards(shards).join(", ");
  if (!missing) return;
  const reason = `No results were given for shard ${missing}.`;
  reporter.warn("incomplete", reason);
  if (plan.tasks.every((task) => !needsAgent(task) || verdicts.has(task.id)))
    plan.gaps.push({ status: "failed", reason });
}
