import { hasCode } from "../base/errors";
import { mapPooled } from "../base/lists";
import { ifAny } from "../base/optional";
import { clip } from "../base/text";
import type { Pull } from "../target/pull";
import type { Annotation, CheckWithSource } from "./list";
import { cleanLog } from "./log/clean";
import { type Excerpt, explainFailure } from "./log/excerpt";

const BUDGET_BYTES = 8500;
const LEAST_BYTES_A_JOB = 2000;
const LOGS_AT_ONCE = 3;

export interface JobLog {
  id: string;
  name: string;
  url?: string;
  excerpts?: Excerpt[];
  total_lines?: number;
  /** Further failures in the log that did not fit. */
  failures_omitted?: number;
  /** With --full: the whole log, without timestamps or colours. */
  log?: string;
  /** Why there is no log. What the check itself reported follows. */
  no_log?: string;
  summary?: string;
  annotations?: Annotation[];
}

/** The jobs share one budget, so that a failure across a whole matrix stays readable. */
export function readLogs(pull: Pull, checks: readonly CheckWithSource[], full: boolean): Promise<JobLog[]> {
  const budget = Math.max(LEAST_BYTES_A_JOB, Math.floor(BUDGET_BYTES / checks.length) - 200);
  return mapPooled(checks, LOGS_AT_ONCE, async ({ check, job, summary }): Promise<JobLog> => {
    const { id, name, url, annotations } = check;
    const log = job === undefined ? { missing: "A commit status has no log on GitHub." } : await download(pull, job);
    if (typeof log !== "string") {
      const kept = full ? annotations : fitting(annotations, budget / 2);
      const failures_omitted = (annotations?.length ?? 0) - (kept?.length ?? 0) || undefined;
      return {
        id,
        name,
        url,
        failures_omitted,
        no_log: log.missing,
        summary: summary && (full ? summary : clip(summary, budget / 2)),
        annotations: kept,
      };
    }
    if (full) return { id, name, url, log: cleanLog(log).join("\n") };
    const { excerpts, total_lines, failures_omitted } = explainFailure(log, budget);
    return { id, name, url, excerpts: ifAny(excerpts), total_lines, failures_omitted };
  });
}

/** Failures first, and as many as fit. */
function fitting(annotations: readonly Annotation[] | undefined, bytes: number): Annotation[] | undefined {
  let used = 0;
  const ranked = annotations?.toSorted((a, b) => Number(b.level === "failure") - Number(a.level === "failure"));
  return ranked
    ?.map((annotation) => ({ ...annotation, message: clip(annotation.message, bytes / 2) }))
    .filter((annotation) => {
      used += Buffer.byteLength(JSON.stringify(annotation));
      return used <= bytes;
    });
}

async function download(pull: Pull, job: number): Promise<string | { missing: string }> {
  try {
    return await pull.github.download(`${pull.restPath}/actions/jobs/${job}/logs`, async (chunks) =>
      Buffer.concat(await Array.fromAsync(chunks)).toString(),
    );
  } catch (error) {
    if (hasCode(error, "not_found"))
      return { missing: "It is not a GitHub Actions job, has not finished, or its log has expired." };
    throw hasCode(error, "forbidden") ? error.with({}, "The token needs read access to actions.") : error;
  }
}
