import { mapPooled } from "../../base/lists";
import { ifAny } from "../../base/optional";
import type { Reporter, System } from "../../base/system";
import type { Plan } from "../plan/plan";
import { isGrouped, needsAgent, type Task } from "../plan/task";
import { AgentJudge, type AgentJudgeOptions } from "./agent-judge";
import { questionOf } from "./question";
import { runScript } from "./script";
import type { Transcript } from "./transcript";
import type { Claim, Judgement, Verdict } from "./verdict";
import { verificationOf } from "./verify";

export const DEFAULT_JOBS = 4;
export const DEFAULT_TIMEOUT_MS = 300_000;

export interface ScriptOptions {
  root: string;
  allowScripts: boolean;
  jobs?: number;
  timeoutMs?: number;
  transcript?: Transcript;
}

export interface JudgeOptions extends ScriptOptions, Pick<AgentJudgeOptions, "maxTasks" | "fresh" | "announce"> {
  agent?: string;
  /** Findings of this score and over get a second judge. */
  verifyFrom?: number;
}

/** Gives every task a verdict, if only that it failed or was skipped. */
export async function judgeTasks(
  system: System,
  reporter: Reporter,
  plan: Plan,
  options: JudgeOptions,
): Promise<{ verdicts: Map<string, Verdict>; cached: number }> {
  const { agent: command = "", jobs = DEFAULT_JOBS, timeoutMs = DEFAULT_TIMEOUT_MS, verifyFrom } = options;
  const judge = new AgentJudge(system, reporter, plan.change.reviewed, { ...options, command, jobs, timeoutMs });
  const tasks = plan.tasks.filter(needsAgent);
  const decided = await judge.decide(tasks.map(questionOf));
  const verdicts = new Map(tasks.map(({ id }, index) => [id, decided[index] as Verdict]));
  if (verifyFrom !== undefined) await verify(judge, plan, verdicts, verifyFrom);
  judge.pruneCache();
  const scripts = await runScripts(system, reporter, plan.tasks, options);
  return { verdicts: new Map([...verdicts, ...scripts]), cached: judge.cached };
}

/** A verdict for each of `tasks` that is a script's. */
export async function runScripts(
  system: System,
  reporter: Reporter,
  tasks: readonly Task[],
  { jobs = DEFAULT_JOBS, timeoutMs = DEFAULT_TIMEOUT_MS, ...options }: ScriptOptions,
): Promise<Map<string, Verdict>> {
  const scripts = tasks.flatMap((task) =>
    !isGrouped(task) && task.rule.check.kind === "script" ? { task, ...task.rule.check } : [],
  );
  if (!options.allowScripts)
    return new Map(scripts.map(({ task }) => [task.id, { skipped: "Its script runs only with --allow-scripts." }]));
  const verdicts = new Map<string, Verdict>();
  await mapPooled(scripts, jobs, async ({ task, path }) => {
    verdicts.set(task.id, await runScript(system, task, path, { ...options, timeoutMs }));
    reporter.progress("scripts run", verdicts.size, scripts.length);
  });
  return verdicts;
}

/** Replaces each verdict with one whose findings have had a second judge. */
async function verify(judge: AgentJudge, plan: Plan, verdicts: Map<string, Verdict>, least: number): Promise<void> {
  const judged = plan.tasks.flatMap((task) => {
    const verdict = verdicts.get(task.id);
    return verdict && "findings" in verdict ? { task, verdict } : [];
  });
  const checks = judged.flatMap(({ task, verdict }) =>
    verdict.findings.flatMap((claim, index) => {
      const question = claim.score >= least ? verificationOf(task, claim, index, plan) : undefined;
      return question ? { claim, question } : [];
    }),
  );
  const decided = await judge.decide(checks.map(({ question }) => question));
  const opinions = new Map(checks.map(({ claim }, index) => [claim, decided[index] as Verdict]));
  for (const { task, verdict } of judged) verdicts.set(task.id, afterVerifying(verdict, opinions));
}

/** A finding whose second judge failed is kept. */
function afterVerifying({ findings, prompt_bytes = 0 }: Judgement, opinions: ReadonlyMap<Claim, Verdict>): Judgement {
  const given = findings.flatMap((claim) => opinions.get(claim) ?? []);
  const isRefuted = (claim: Claim): boolean => {
    const opinion = opinions.get(claim);
    return opinion !== undefined && "findings" in opinion && opinion.findings.length === 0;
  };
  const [unverified] = given.flatMap((each) => ("error" in each ? each.error : "skipped" in each ? each.skipped : []));
  return {
    findings: findings.filter((claim) => !isRefuted(claim)),
    refuted: ifAny(findings.filter(isRefuted)),
    unverified,
    prompt_bytes: given.reduce((sum, each) => sum + ("findings" in each ? (each.prompt_bytes ?? 0) : 0), prompt_bytes),
  };
}
