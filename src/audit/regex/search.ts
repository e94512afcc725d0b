import { PrrError, untilCancelled } from "../../base/errors";
import { REGEX_MODE, type System } from "../../base/system";
import type { JobResult, ProgramResult, Work } from "./program";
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

async function runProgram(system: System, work: Work): Promise<ProgramResult> {
  const child = Bun.spawn([...system.self, REGEX_MODE], {
    cwd: "/",
    env: { SystemRoot: system.env.SystemRoot },
    stdio: [Buffer.from(JSON.stringify(work)), "pipe", "pipe"],
  });
  // A process with a runaway regex in it never exits, so its answer ends at the line break.
  const firstLine = async (): Promise<ProgramResult> => {
    let text = "";
    for await (const bytes of child.stdout) {
      text += Buffer.from(bytes).toString();
      if (text.endsWith("\n")) return JSON.parse(text);
    }
    const why = (await new Response(child.stderr).text()).trim() || `ended with ${await child.exited}`;
    throw new PrrError("internal", `The rules' regexes could not be run: ${why}`, "Run it again.");
  };
  try {
    return await untilCancelled(system.signal, firstLine());
  } finally {
    child.kill("SIGKILL");
  }
}
