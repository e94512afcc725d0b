import type { Cost } from "../../audit/judge/agent-judge";
import { DEFAULT_JOBS } from "../../audit/judge/judge";
import { parseShard } from "../../audit/plan/shard";
import { needsAgent } from "../../audit/plan/task";
import type { StoredResults } from "../../audit/report/results";
import { runAudit } from "../../audit/run";
import { jsonLine } from "../../base/controls";
import { PrrError } from "../../base/errors";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { durationOf } from "../../cli/values";
import { costSentence } from "../../views/audit";
import { type PostedReport, ReportingCommand } from "../shared/reporting-command";
import { RULE_SAMPLE } from "../shared/rule-flags";

interface AuditResults extends PostedReport, StoredResults {}

export default class AuditRun extends ReportingCommand<AuditResults> {
  static override usage = this.Usage({
    description: "Review a change by rules, with an agent as the judge",
    details: `
      The agent's command runs for each task, in an empty directory and with no GitHub token, and gets the prompt on
      standard input. It needs no tools: it may ask twice for more of the reviewed code. The cost is stated on standard
      error first. Verdicts are cached, so after a push only what changed is judged again. Regex and script rules need
      no agent. If any task fails, the exit status is 1. Pass --group: without it each rule has its own judges, which
      costs many times as much.

      The agent gets GH_PRR_RULE (with --group, the rules between commas), GH_PRR_MODEL, GH_PRR_TASK, GH_PRR_CHECKOUT and
      GH_PRR_STEP (review or verify). It answers with {"findings": [{"rule", "score", "path", "line", "match", "comment",
      "suggestion"}]}, or asks for code with {"need": [{"path", "start_line", "line"}, {"search", "path"}]}. Prose or a
      fence may surround either. Off a terminal, the cost is {"cost": {"step", "tasks", "cached", "prompt_bytes"}}.
    `,
    examples: [
      ["Review your uncommitted work", `$0 audit run --worktree --group --agent 'claude -p --tools ""'`],
      ["Review a pull request and post the findings", "$0 audit run 42 --group --post --fail-on critical"],
      ["Apply only the rules that need no model", "$0 audit run --staged --max-tasks 0"],
    ],
  });

  static sample = RULE_SAMPLE;

  agent = flag.string("--agent", "CMD", "The judge's command line (default: GH_PRR_AGENT, then your own config)");
  jobs = flag.integer("--jobs,-j", `How many tasks run at once (default ${DEFAULT_JOBS})`, 1, 256);
  timeout = flag.string("--timeout", "DURATION", "How long a task may take (default 5m)");
  maxTasks = flag.integer("--max-tasks", "Send at most this many tasks to the agent, and count the rest as skipped", 0);
  verify = flag.switch("--verify", "Give each finding to a fresh judge, and leave out those that it refutes");
  noCache = flag.switch("--no-cache", "Ask the agent again, whatever is cached");
  output = flag.string("--output", "DIR", "Keep every prompt and answer, and the results, in this directory");
  shard = flag.string("--shard", "I/N", "Run the Ith of N equal parts of the tasks, for `audit report` to merge");

  protected async run(context: Context): Promise<Result<AuditResults>> {
    const { system, remarks, git } = context;
    const shard = this.shard === undefined ? undefined : parseShard(this.shard);
    const timeoutMs = this.timeoutMs();
    if (shard && this.post)
      throw new PrrError("usage", "A shard cannot post.", "Merge the shards with `gh prr audit report --post`.");

    const plan = await this.planToJudge(context);
    const { report, cached } = await runAudit(system, remarks, plan, {
      root: (await git.root()) ?? system.cwd,
      agent: plan.tasks.some(needsAgent) ? this.agentCommand(context) : undefined,
      allowScripts: this.allowScripts,
      jobs: this.jobs,
      timeoutMs,
      maxTasks: this.maxTasks,
      fresh: this.noCache,
      verify: this.verify,
      minScore: this.minScore,
      shard,
      output: this.dryRun ? undefined : this.output,
      announce: (cost) => announce(context, cost),
    });
    const cure = "Run it again: finished tasks are cached. --output DIR keeps what the agent said.";
    return this.deliver(context, plan, report, { cure, cached });
  }

  private timeoutMs(): number | undefined {
    const timeoutMs = this.timeout === undefined ? undefined : durationOf("--timeout", this.timeout);
    if (timeoutMs === 0) throw new PrrError("usage", "--timeout 0 leaves no time for a task.", "Write 90s, 10m or 1h.");
    return timeoutMs;
  }

  private agentCommand(context: Context): string | undefined {
    return (this.agent ?? (context.system.env.GH_PRR_AGENT || context.userConfig.agent))?.trim();
  }
}

function announce({ system, remarks }: Context, cost: Cost): void {
  remarks.write(system.isTerminal("stderr") ? `${costSentence(cost)}\n` : jsonLine({ cost }));
}
