import { type Gap, needsAgent } from "../../audit/plan/plan";
import { type PlannedTask, plannedTask } from "../../audit/plan/planned-task";
import { parseShard, shardOf } from "../../audit/plan/shard";
import { incompleteError, type Scope, scopeOf } from "../../audit/report/report";
import { ifAny } from "../../base/optional";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { planView } from "../../views/audit";
import { PlanningCommand } from "./planning";

interface PlannedAudit {
  tasks: PlannedTask[];
  scope: Scope;
  /** What could not be planned, and why. */
  unreviewed?: Gap[];
}

export default class AuditPlan extends PlanningCommand<PlannedAudit> {
  static override usage = this.Usage({
    description: "List the tasks of an audit, each with its prompt",
    details: `
      There is one task for each rule and segment that need judgement. Nothing is run. An agent can answer the
      prompts itself and hand the verdicts to \`audit report\`, which also applies the regex and script rules.
    `,
    examples: [
      ["The tasks for a pull request", "$0 audit plan 42"],
      ["How many agent calls this branch would take", "$0 audit plan --base main --jq '.tasks | length'"],
    ],
  });

  shard = flag.string("--shard", "I/N", "Only the Ith of N equal parts of the tasks");

  protected async run(context: Context): Promise<Result<PlannedAudit>> {
    const shard = this.shard === undefined ? undefined : parseShard(this.shard);
    const plan = shardOf(await this.plan(context), shard);
    const tasks = plan.tasks.filter(needsAgent).map(plannedTask);
    const data = { tasks, scope: scopeOf(plan), unreviewed: ifAny(plan.gaps) };
    const error = incompleteError(plan.gaps, "Mend that, and plan again.");
    return { data, view: () => planView(tasks, data.scope), error };
  }
}
