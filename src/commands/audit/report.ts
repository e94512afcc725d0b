import { judgeTasks } from "../../audit/judge/judge";
import type { Claim } from "../../audit/judge/verdict";
import { needsAgent } from "../../audit/plan/plan";
import { missingShards } from "../../audit/plan/shard";
import { Results, type TaskResult } from "../../audit/report/results";
import { readResultsFiles } from "../../audit/report/results-files";
import { clip, plural } from "../../base/text";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { type PostedReport, ReportingCommand } from "./reporting";

/** Verdicts as a list, under `results`, or keyed by task id. The output of `audit run` is read too. */
export type Input = TaskResult[] | { results: TaskResult[] } | Record<string, { findings: Claim[] } | Claim[]>;

export default class AuditReport extends ReportingCommand<PostedReport> {
  static override usage = this.Usage({
    description: "Make one report from verdicts that were reached elsewhere",
    details: `
      Give it the same change and rules as \`audit plan\` or \`audit run\`. It reads the output of \`audit run\`,
      --output directories, and verdicts of the form {"id", "findings"}, as a list or one a line. A task with no
      verdict, or a missing shard, makes the exit status 1.
    `,
    examples: [
      ["Report on verdicts that an agent wrote", "$0 audit report --base main --results verdicts.json"],
      ["Merge shards and post the findings", "$0 audit report 42 --results shard-1.json --results shard-2.json --post"],
    ],
  });

  results = flag.list("--results", "FILE", "Verdicts: a file, a directory of them, or - for standard input");

  protected async run(context: Context): Promise<Result<PostedReport>> {
    const { system, remarks, inputs, git } = context;
    const files = await readResultsFiles(inputs, system.cwd, this.results ?? []);
    const plan = await this.plan(context);
    const results = new Results(plan);
    for (const { value, name, stem } of files) results.add(value, name, stem);
    const strangers = results.strangers();
    if (strangers.length > 0) {
      const which = `${plural(strangers.length, "verdict")}, such as "${clip(strangers[0] ?? "", 40)}"`;
      remarks.warn("notice", `No task has the id of ${which}. Ids change with the code and the rules.`);
    }

    const verdicts = results.settled();
    const scripts = plan.tasks.filter((task) => !needsAgent(task) && !verdicts.has(task.id));
    const root = (await git.root()) ?? system.cwd;
    const late = await judgeTasks(system, remarks, scripts, { root, allowScripts: this.allowScripts });
    const missing = missingShards(results.shards).join(", ");
    if (missing) {
      const reason = `No results were given for shard ${missing}.`;
      remarks.warn("incomplete", reason);
      // Its tasks count as failed. Even if it had none, the job that was to run it did not finish.
      if (plan.tasks.every((task) => !needsAgent(task) || verdicts.has(task.id)))
        plan.gaps.push({ status: "failed", reason });
    }
    const report = this.report(context, plan, new Map([...verdicts, ...late.verdicts]));
    const cure = "Pass --results a verdict for every task in `unreviewed`, planned from the same change and rules.";
    return this.deliver(context, plan, report, { cure });
  }
}
