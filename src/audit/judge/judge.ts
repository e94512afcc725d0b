import { PrrError } from "../../base/errors";
import { mapPooled } from "../../base/lists";
import type { Reporter, System } from "../../base/system";
import { plural } from "../../base/text";
import { needsAgent, type Task } from "../plan/plan";
import { askAgent } from "./agent";
import { VerdictCache } from "./cache";
import { runScript } from "./script";
import type { Transcript } from "./transcript";
import type { Verdict } from "./verdict";

export const DEFAULT_JOBS = 4;
export const DEFAULT_TIMEOUT_MS = 300_000;

export interface JudgeOptions {
  root: string;
  agent?: string;
  allowScripts: boolean;
  jobs?: number;
  timeoutMs?: number;
  /** How many tasks may go to the agent. Cached ones are free. */
  maxTasks?: number;
  /** Ask again, whatever the cache holds. */
  fresh?: boolean;
  transcript?: Transcript;
}

export interface Judged {
  verdicts: Map<string, Verdict>;
  cached: number;
}

/** Gives every task a verdict, if only that it failed or was skipped. */
export async function judgeTasks(
  system: System,
  reporter: Reporter,
  tasks: readonly Task[],
  options: JudgeOptions,
): Promise<Judged> {
  const { agent = "", maxTasks = Number.POSITIVE_INFINITY, transcript } = options;
  const cache = new VerdictCache(system, reporter, agent);
  const verdicts = new Map<string, Verdict>();
  const queue: Task[] = [];
  let [asked, cached] = [0, 0];
  for (const task of tasks) {
    const findings = needsAgent(task) && agent && !options.fresh ? cache.get(task) : undefined;
    if (findings) {
      cached++;
      verdicts.set(task.id, { findings });
      transcript?.keep(task, 1, { prompt: task.prompt, stdout: JSON.stringify({ findings }) });
    } else if (needsAgent(task) ? asked++ < maxTasks : options.allowScripts) queue.push(task);
    else {
      const skipped = needsAgent(task) ? "It is past --max-tasks." : "Its script runs only with --allow-scripts.";
      verdicts.set(task.id, { skipped });
    }
  }
  if (!agent && queue.some(needsAgent)) throw noAgent(asked);

  const settings = { ...options, command: agent, timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS };
  let done = 0;
  if (queue.length > 0) reporter.progress("tasks judged", done, queue.length);
  await mapPooled(queue, options.jobs ?? DEFAULT_JOBS, async (task) => {
    const { check } = task.rule;
    const answer =
      check.kind === "script"
        ? await runScript(system, task, check.path, settings)
        : await askAgent(system, task, settings);
    if (check.kind === "agent" && "findings" in answer) cache.set(task, answer.findings);
    verdicts.set(task.id, answer);
    reporter.progress("tasks judged", ++done, queue.length);
  });
  return { verdicts, cached };
}

function noAgent(count: number): PrrError {
  return new PrrError(
    "agent_missing",
    `No agent command was given, and there ${count === 1 ? "is" : "are"} ${plural(count, "task")} to judge.`,
    "Pass --agent CMD, set GH_PRR_AGENT, or put `agent:` in your own config. --max-tasks 0 applies only the rules that need no model.",
  );
}
