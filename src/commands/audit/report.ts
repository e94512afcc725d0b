import { runScripts } from "../../audit/judge/judge";
import type { Claim } from "../../audit/judge/verdict";
import { checkResults, noteMissingShards } from "../../audit/report/check-results";
import { buildReport } from "../../audit/report/report";
import { Results, type TaskResult } from "../../audit/report/results";
import { readResultsFiles } from "../../audit/report/results-files";
import { minBy } from "../../base/lists";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { type PostedReport, ReportingCommand } from "../shared/reporting-command";
import { ruleChoice } from "../shared/rule-flags";

/** Verdicts as a list, under `results`, or keyed by task id. The output of `audit run` is read too. */
export type Input = TaskResult[] | { results: TaskResult[] } | Record<string, { findings: Claim[] } | Claim[]>;

export default class AuditReport extends ReportingCommand<PostedReport> {
  static override usage = this.Usage({
    description: "Make one report from verdicts that were reached elsewhere",
    details: `
      Give it the same change and rules as \`audit plan\` or \`audit run\`. It reads the output of \`audit run\`,
      --output directories, and verdicts of the form {"id", "findings"}, as a list or one a line. A grouped task's
      findings each name their "rule" and "path". A task with no verdict, or a missing shard, makes the exit status 1.
    `,
    examples: [
      ["Report on verdicts that an agent wrote", "$0 audit report --base main --group --results verdicts.json"],
      ["Merge shards and post the findings", "$0 audit report 42 --results shard-1.json --results shard-2.json --post"],
    ],
  });

  static sample = {
    name: "verdicts.json",
    language: "json",
    text: `[
  {"id": "t0123456789abcdef0123", "findings": [
    {"rule": "code", "score": 8, "path": "src/cache.ts", "line": 15, "comment": "Off by one."}
  ]},
  {"id": "t456789abcdef01234567", "findings": []}
]`,
  };

  results = flag.list("--results", "FILE", "Verdicts: a file, a directory of them, or - for standard input");

  protected async run(context: Context): Promise<Result<PostedReport>> {
    const { system, remarks, git } = context;
    const results = await this.readResults(context);
    const { plan } = results;
    checkResults(results, remarks);
    const verdicts = results.settled();
    const open = plan.tasks.filter((task) => !verdicts.has(task.id));
    const root = (await git.root()) ?? system.cwd;
    const late = await runScripts(system, remarks, open, { root, allowScripts: this.allowScripts });
    noteMissingShards(results, verdicts, remarks);
    const options = { minScore: this.minScore, earlier: results.earlier, reporter: remarks, signal: system.signal };
    const report = await buildReport(plan, new Map([...verdicts, ...late]), options);
    const cure = "Pass --results a verdict for every task in `unreviewed`, planned from the same change and rules.";
    return this.deliver(context, plan, report, { cure });
  }

  /** Reads them against the plan that they answer: the one asked for, that one grouped the other way, or the first release's. */
  private async readResults(context: Context): Promise<Results> {
    const { system, remarks, inputs, git } = context;
    const files = await readResultsFiles(inputs, system.cwd, this.results ?? []);
    const current = new Results(await this.plan(context), files);
    if (current.misfits === 0) return current;
    const regrouped = new Results(current.plan.otherWay(), files);
    const { firstReleasePlan } = await import("../../compat/first-planner/plan");
    const first = new Results(await firstReleasePlan(git, current.plan.change, ruleChoice(this)), files);
    const best = minBy([current, regrouped, first], ({ misfits }) => misfits) ?? current;
    const how = best.plan.grouped ? "with" : "without";
    if (best === regrouped) remarks.warn("notice", `These results were planned ${how} --group, and are reported so.`);
    if (best === first)
      remarks.warn("notice", "These results are from gh prr 0.1.0, and are reported by its rules and segments.");
    return best;
  }
}
