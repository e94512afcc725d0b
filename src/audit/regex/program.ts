// What a second copy of the binary does for `searchAll`.

import type { System } from "../../base/system";
import type { Pattern } from "./translate";

export interface Work {
  texts: string[];
  /** Each pattern with the indexes of its texts, and the time that it may take over all of them. */
  jobs: (Pattern & { texts: number[]; limitMs: number })[];
}

/** Positions are within the job's own texts. */
export type JobResult = { hits: number[] } | { stuckAt: number };

/**
 * Runs on a thread of its own, and keeps its position in shared memory for the watcher. It gets there as source text,
 * so it may use nothing but its parameter and globals.
 */
function match(scope: Worker): void {
  scope.onmessage = ({ data }): void => {
    const { work, position } = data as { work: Work; position: Int32Array };
    const results = work.jobs.map((job, index): JobResult => {
      // The added branch matches at the end of any text. JavaScriptCore answers "no match" when it gives up on
      // backtracking, and only this tells the two apart.
      const regex = new RegExp(`(?:${job.source})|((?![^]))`, job.flags);
      const hits: number[] = [];
      position[0] = index;
      for (const [at, text] of job.texts.entries()) {
        position[1] = at;
        const found = regex.exec(work.texts[text] ?? "");
        if (!found) return { stuckAt: at };
        if (found[found.length - 1] === undefined) hits.push(at);
      }
      return { hits };
    });
    scope.postMessage(results);
  };
}

export type ProgramResult = JobResult[] | { job: number; stuckAt: number };

/** Prints one line: every result, or the job that ran out of time. Its parent then kills it. */
export async function matchRegexes(system: System): Promise<void> {
  const work = (await new Response(system.stdin()).json()) as Work;
  const position = new Int32Array(new SharedArrayBuffer(8)).fill(-1);
  const worker = new Worker(URL.createObjectURL(new Blob([`(${match})(self)`])));
  const outcome = await new Promise<ProgramResult>((resolve, reject) => {
    let [current, waited] = [-1, 0];
    worker.onmessage = ({ data }): void => resolve(data);
    worker.onerror = ({ message }): void => reject(new Error(message));
    worker.postMessage({ work, position });
    // Counting ticks, not time, forgives a machine that was suspended.
    setInterval(() => {
      const job = Atomics.load(position, 0);
      [current, waited] = [job, job === current ? waited + 50 : 0];
      if (waited > (work.jobs[job]?.limitMs ?? Number.POSITIVE_INFINITY))
        resolve({ job, stuckAt: Atomics.load(position, 1) });
    }, 50).unref();
  });
  system.writeOut(`${JSON.stringify(outcome)}\n`);
}
