import { resolve } from "node:path";
import type { Reporter, System } from "../base/system";
import { type JudgeOptions, judgeTasks } from "./judge/judge";
import { Transcript } from "./judge/transcript";
import { fingerprintOf, type Plan } from "./plan/plan";
import { type Shard, shardOf } from "./plan/shard";
import { buildReport, DEFAULT_MIN_SCORE, type Report } from "./report/report";
import { RESULTS_VERSION, type StoredResults } from "./report/results";

export interface RunOptions extends Omit<JudgeOptions, "transcript" | "verifyFrom"> {
  shard?: Shard;
  /** The directory that keeps every prompt and answer, and the results. */
  output?: string;
  minScore?: number;
  verify: boolean;
}

/** Judges the plan, or one shard of it. `cached` counts the tasks that the cache answered. */
export async function runAudit(
  system: System,
  reporter: Reporter,
  whole: Plan,
  { shard, output, minScore = DEFAULT_MIN_SCORE, verify, ...judging }: RunOptions,
): Promise<{ report: Report & StoredResults; cached: number }> {
  const plan = shardOf(whole, shard);
  const transcript = output === undefined ? undefined : new Transcript(resolve(system.cwd, output), shard);
  const stored: StoredResults = {
    version: RESULTS_VERSION,
    plan: fingerprintOf(whole),
    shard: shard && `${shard.index}/${shard.count}`,
  };
  // Fails before anything is paid for, and keeps an interrupted run from leaving an earlier one's results.
  transcript?.keepResults({ ...stored, results: [] });
  const verifyFrom = verify ? minScore : undefined;
  const { verdicts, cached } = await judgeTasks(system, reporter, plan, { ...judging, verifyFrom, transcript });
  const report = { ...(await buildReport(plan, verdicts, { minScore, reporter, signal: system.signal })), ...stored };
  const results = plan.tasks.map(({ id }) => ({ id, ...verdicts.get(id) }));
  transcript?.keepResults({ ...report, results });
  return { report: { ...report, results: shard && results }, cached };
}
