import { fork } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PrrError, untilCancelled } from "../../base/errors";
import type { System } from "../../base/system";
import { inScratchDirectory } from "../scratch";
import { type JobResult, type Outcome, programText, type Work } from "./program";
import type { Pattern } from "./translate";

const BASE_LIMIT_MS = 2000;
const CHARACTERS_A_MS = 1000;

export interface Search {
  pattern: Pattern;
  texts: readonly string[];
  /** How long it may take over all of them. The default grows with their size. */
  limitMs?: number;
}

/**
 * Runs regexes that nobody has vouched for. They get a process of their own, because neither a timer nor ending a
 * worker interrupts a regex that is under way.
 */
export async function searchAll(system: System, searches: readonly Search[]): Promise<JobResult[]> {
  const indexes = new Map<string, number>();
  const indexOf = (text: string): number => indexes.get(text) ?? indexes.set(text, indexes.size).size - 1;
  const jobs = searches.map(({ pattern: { source, flags }, texts, limitMs }) => ({
    source,
    flags,
    texts: texts.map(indexOf),
    limitMs: limitMs ?? BASE_LIMIT_MS + texts.reduce((size, text) => size + text.length, 0) / CHARACTERS_A_MS,
  }));
  const stuck = new Map<number, JobResult>();
  if (indexes.size === 0) return searches.map(() => ({ hits: [] }));
  for (;;) {
    const left = jobs.map((job, index) => (stuck.has(index) ? { ...job, texts: [] } : job));
    const outcome = await runProgram(system, { texts: [...indexes.keys()], jobs: left });
    if (Array.isArray(outcome)) return outcome.map((result, index) => stuck.get(index) ?? result);
    stuck.set(outcome.job, { stuckAt: outcome.stuckAt });
  }
}

function runProgram(system: System, work: Work): Promise<Outcome> {
  // In the checkout, Bun would run its bunfig.toml.
  return inScratchDirectory(async (cwd) => {
    writeFileSync(join(cwd, "work.json"), JSON.stringify(work));
    writeFileSync(join(cwd, "match.mjs"), programText());
    // BUN_BE_BUN makes the compiled binary act as plain Bun.
    const env = { BUN_BE_BUN: "1", SystemRoot: system.env.SystemRoot };
    const child = fork(join(cwd, "match.mjs"), [], { cwd, env, execArgv: [], silent: true });
    const outcome = new Promise<Outcome>((resolve, reject) => {
      let [stdout, stderr] = ["", ""];
      const fail = (why: string): void =>
        reject(new PrrError("internal", `The rules' regexes could not be run: ${why}`, "Run it again."));
      child.stdout?.on("data", (bytes) => {
        stdout += bytes;
        if (stdout.endsWith("\n")) resolve(JSON.parse(stdout));
      });
      child.stderr?.on("data", (bytes) => {
        stderr += bytes;
      });
      child.on("error", (error) => fail(error.message));
      child.on("close", (status, signal) => fail(stderr.trim() || `ended with ${signal ?? status}`));
    });
    try {
      return await untilCancelled(system.signal, outcome);
    } finally {
      outcome.catch(() => undefined);
      child.kill("SIGKILL");
    }
  });
}
