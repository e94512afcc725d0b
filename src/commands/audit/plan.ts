import { costOf, type PlanCost } from "../../audit/plan/cost";
import { type PlannedTask, plannedTask } from "../../audit/plan/planned-task";
import { parseShard, shardOf } from "../../audit/plan/shard";
import { type Gap, needsAgent } from "../../audit/plan/task";
import { incompleteError, type Scope, scopeOf } from "../../audit/report/report";
import { ifAny } from "../../base/optional";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { planView } from "../../views/audit";
import { PlanningCommand } from "../shared/planning-command";
import { RULE_SAMPLE } from "../shared/rule-flags";

interface PlannedAudit {
  tasks: PlannedTask[];
  scope: Scope;
  /** What could not be planned, and why. */
  unreviewed?: Gap[];
  /** What judging it will cost. */
  summary: PlanCost;
}

export default class AuditPlan extends PlanningCommand<PlannedAudit> {
  static override usage = this.Usage({
    description: "List the tasks of an audit, each with its prompt",
    details: `
      With --group, a task is a bundle of related files with all their rules. Without it, a built-in rule gets one task
      for the whole change, and other rules one for each segment. Nothing is run. An agent can answer the prompts itself
      and hand the verdicts to \`audit report\`, which also applies the regex and script rules.
    `,
    examples: [
      ["The tasks for a pull request", "$0 audit plan 42 --group"],
      ["What auditing this branch would cost", "$0 audit plan --base main --group --jq .summary"],
    ],
  });

  static sample = RULE_SAMPLE;

  shard = flag.string("--shard", "I/N", "Only the Ith of N equal parts of the tasks");

  protected async run(context: Context): Promise<Result<PlannedAudit>> {
    const shard = this.shard === undefined ? undefined : parseShard(this.shard);
    const plan = shardOf(await this.planToJudge(context), shard);
    const tasks = plan.tasks.filter(needsAgent).map((task) => plannedTask(task, plan.change));
    const data = {
      tasks,
      scope: scopeOf(plan),
      unreviewed: ifAny(plan.gaps),
      summary: costOf(plan.tasks, plan.change),
    };
    const error = incompleteError(plan.gaps, "Mend that, and plan again.");
    return { data, view: () => planView(tasks, data.scope, data.summary), error };
  }
}
