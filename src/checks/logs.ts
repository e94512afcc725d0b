import { hasCode, PrrError } from "../base/errors";
import { mapPooled } from "../base/lists";
import { ifAny, ifTrue } from "../base/optional";
import { clip } from "../base/text";
import type { GitHub } from "../github/client";
import type { Pull } from "../target/pull";
import type { Annotation, CheckWithSource } from "./list";
import { type Excerpt, explainFailure } from "./log/excerpt";
import { readSteps, readWhole } from "./log/read";

const BUDGET_BYTES = 8500;
const LEAST_BYTES_A_JOB = 2000;
const LOGS_AT_ONCE = 3;
/** Whole logs are held in memory to be filtered or drawn, so together they may take this much. */
const FULL_MEGABYTES = 10;
/** What a proxy or a storage service answers in place of a log. */
const MARKUP = /^\s*<(?:!doctype|html|h1|\?xml)/i;

export interface JobLog {
  id: string;
  name: string;
  url?: string;
  excerpts?: Excerpt[];
  total_lines?: number;
  /** Further failures in the log that did not fit. */
  failures_omitted?: number;
  /** The log marks no step as failed, so the excerpts are only a guess from its end. */
  no_failure_marked?: true;
  /** With --full: the whole log, without timestamps or colours. */
  log?: string;
  /** Why there is no log. What the check itself reported follows. */
  no_log?: string;
  summary?: string;
  annotations?: Annotation[];
}

type Content = Omit<JobLog, "id" | "name" | "url">;

/** The jobs share one budget, so that a failure across a whole matrix stays readable. */
export function readLogs(pull: Pull, checks: readonly CheckWithSource[], full: boolean): Promise<JobLog[]> {
  const budget = Math.max(LEAST_BYTES_A_JOB, Math.floor(BUDGET_BYTES / checks.length) - 200);
  const fullBytes = new Map<string, number>();
  return mapPooled(checks, LOGS_AT_ONCE, async (source): Promise<JobLog> => {
    const { id, name, url } = source.check;
    const path = `${pull.restPath}/actions/jobs/${source.job}/logs`;
    const read = (): Promise<Content> =>
      full
        ? pull.github.download(path, (chunks) => wholeLog(chunks, path, fullBytes))
        : excerptsOf(pull.github, path, budget);
    const content: Content =
      source.job === undefined ? { no_log: "A commit status has no log on GitHub." } : await read().catch(whyNoLog);
    if (content.no_log === undefined) return { id, name, url, ...content };
    return { id, name, url, ...reportOf(source, content.no_log, full ? Number.POSITIVE_INFINITY : budget / 2) };
  });
}

async function excerptsOf(github: GitHub, path: string, budget: number): Promise<Content> {
  const log = await github.download(path, readSteps);
  const opening = log.steps[0]?.lines.find(({ text }) => text !== "")?.text ?? "";
  const { excerpts, total_lines, failures_omitted } = explainFailure(log, budget);
  const no_failure_marked = ifTrue(!log.steps.some(({ failure }) => failure));
  return (
    notALog(opening, total_lines === 0) ?? {
      excerpts: ifAny(excerpts),
      total_lines,
      failures_omitted,
      no_failure_marked,
    }
  );
}

/** `sizes` holds the bytes of each log so far, by its path. */
async function wholeLog(chunks: AsyncIterable<Uint8Array>, path: string, sizes: Map<string, number>): Promise<Content> {
  let bytes = 0;
  const log = await readWhole(chunks, (count) => {
    bytes += count;
    sizes.set(path, bytes);
    if (sizes.values().reduce((sum, size) => sum + size) <= FULL_MEGABYTES * 1e6) return;
    throw new PrrError(
      "input_too_large",
      `--full prints at most ${FULL_MEGABYTES} MB of logs.`,
      `Leave out --full, name one job with --check, or save the log: \`gh api ${path.replace(/^\//, "")} > job.log\`.`,
    );
  });
  return notALog(log, bytes === 0) ?? { log };
}

function notALog(opening: string, isEmpty: boolean): Content | undefined {
  if (isEmpty) return { no_log: "Its log is empty. The job may never have started, or have lost its runner." };
  return MARKUP.test(opening) ? { no_log: "A web page came in place of its log. Check any proxy." } : undefined;
}

function whyNoLog(error: unknown): Content {
  if (hasCode(error, "forbidden")) throw error.with({}, "The token needs read access to actions.");
  if (!hasCode(error, "not_found")) throw error;
  if (error.details.status === 410) return { no_log: "Its log has expired or was deleted. Run the job again." };
  return { no_log: "It is not a GitHub Actions job, has not finished, or its log has expired." };
}

/** What the check itself reported, with at most `bytes` each for its summary and its annotations. */
function reportOf({ check, summary }: CheckWithSource, no_log: string, bytes: number): Content {
  const annotations = Number.isFinite(bytes) ? fitting(check.annotations, bytes) : check.annotations;
  const failures_omitted = (check.annotations?.length ?? 0) - (annotations?.length ?? 0) || undefined;
  return { failures_omitted, no_log, summary: summary && clip(summary, bytes), annotations };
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
