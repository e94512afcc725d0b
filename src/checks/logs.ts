import { hasCode } from "../base/errors";
import { mapPooled } from "../base/lists";
import { ifAny, ifTrue } from "../base/optional";
import { clip } from "../base/text";
import type { GitHub } from "../github/client";
import { LOGS_REFUSED } from "../github/failure";
import type { Pull } from "../pull/pull";
import type { Annotation, Check, CheckWithSource } from "./list";
import { type Excerpt, explainFailure } from "./log/excerpt";
import { readSteps, readWhole } from "./log/read";
import { isSameFailure } from "./log/same-failure";

const BUDGET_BYTES = 8500;
const LEAST_BYTES_A_JOB = 2000;
const LOGS_AT_ONCE = 3;
const BASE_EXCERPTS = 3;
/** What a proxy or a storage service answers in place of a log. */
const MARKUP = /^\s*<(?:!doctype|html|h1|\?xml)/i;
const EMPTY = "Its log is empty. The job may never have started, or have lost its runner.";

export interface JobLog extends Pick<Check, "on_base" | "attempt"> {
  id: string;
  name: string;
  url?: string;
  excerpts?: Excerpt[];
  total_lines?: number;
  /** Further failures in the log that did not fit. */
  failures_omitted?: number;
  /** The log marks no step as failed, so the excerpts are only a guess from its end. */
  no_failure_marked?: true;
  /** With `on_base`: the base's log has every line of the excerpts, but for times, totals and line numbers. */
  same_on_base?: true;
  /** With `on_base`, when the base's log lacks some of those lines: how it fails there. */
  base_excerpts?: Excerpt[];
  /** With --full: the whole log, without timestamps or colours. */
  log?: string;
  /** Why there is no log. What the check itself reported follows. */
  no_log?: string;
  summary?: string;
  annotations?: Annotation[];
}

type Content = Omit<JobLog, "id" | "name" | "url">;
/** Why there is no log. */
type NoLogReason = string;

/** The jobs share one budget, so that a failure across a whole matrix stays readable. */
export function readLogs(pull: Pull, checks: readonly CheckWithSource[], full: boolean): Promise<JobLog[]> {
  const budget = Math.max(LEAST_BYTES_A_JOB, Math.floor(BUDGET_BYTES / checks.length) - 200);
  return mapPooled(checks, LOGS_AT_ONCE, async (source): Promise<JobLog> => {
    const read = (): Promise<Content | NoLogReason> =>
      full ? wholeLog(pull.github, logPath(pull, source)) : comparedExcerpts(pull, source, budget);
    const content = source.job === undefined ? whyNoJob(source) : await read().catch(whyNoLog);
    if (typeof content !== "string") return { ...headingOf(source), ...content };
    return withoutLog(source, content, full ? undefined : budget / 2);
  });
}

/** The keys that every row starts with. */
export function headingOf({ check: { id, name, url, on_base, attempt } }: CheckWithSource): JobLog {
  return { id, name, url, on_base, attempt };
}

function whyNoJob({ isWorkflow }: CheckWithSource): NoLogReason {
  return isWorkflow
    ? "The workflow has not started a job. Its page says why."
    : "A commit status has no log on GitHub.";
}

export function logPath(pull: Pull, { job }: Pick<CheckWithSource, "job">): string {
  return `${pull.restPath}/actions/jobs/${job}/logs`;
}

/** A check that is red on the base may hide a new failure, so the two logs are compared. */
async function comparedExcerpts(pull: Pull, source: CheckWithSource, budget: number): Promise<Content | NoLogReason> {
  const read = (job?: number): Promise<Content | NoLogReason> =>
    excerptsOf(pull.github, logPath(pull, { job }), budget);
  const [own, base] = await Promise.all([
    read(source.job),
    source.baseJob === undefined ? undefined : read(source.baseJob).catch(() => undefined),
  ]);
  if (typeof own === "string" || typeof base !== "object" || !base.excerpts) return own;
  // What was left out, or only guessed at, may be a new failure.
  if (isSameFailure(own.excerpts ?? [], base.excerpts))
    return { ...own, same_on_base: ifTrue(!own.failures_omitted && !own.no_failure_marked) };
  return {
    ...own,
    base_excerpts: base.excerpts
      .map((each) => ({ ...each, text: clip(each.text, budget / 2 / BASE_EXCERPTS) }))
      .slice(0, BASE_EXCERPTS),
  };
}

async function excerptsOf(github: GitHub, path: string, budget: number): Promise<Content | NoLogReason> {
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

async function wholeLog(github: GitHub, path: string): Promise<Content | NoLogReason> {
  const log = await github.download(path, readWhole);
  return notALog(log, log === "") ?? { log };
}

export function notALog(opening: string, isEmpty: boolean): NoLogReason | undefined {
  if (isEmpty) return EMPTY;
  return MARKUP.test(opening) ? "A web page came in place of its log. Check any proxy." : undefined;
}

export function whyNoLog(error: unknown): NoLogReason {
  if (hasCode(error, "forbidden")) throw error.with({}, LOGS_REFUSED);
  if (!hasCode(error, "not_found")) throw error;
  if (error.details.status === 410) return "Its log has expired or was deleted. Run the job again.";
  return "It is not a GitHub Actions job, has not finished, or its log has expired.";
}

/** What the check itself reported, with at most `bytes` each for its summary and its annotations. --full has no limit. */
export function withoutLog(source: CheckWithSource, no_log: NoLogReason, bytes = Number.POSITIVE_INFINITY): JobLog {
  const { check, summary } = source;
  const full = !Number.isFinite(bytes);
  const annotations = full ? check.annotations : fitting(check.annotations, bytes);
  // An empty log still has the keys of one.
  const empty = no_log === EMPTY && (full ? { log: "" } : { total_lines: 0 });
  const failures_omitted = (check.annotations?.length ?? 0) - (annotations?.length ?? 0) || undefined;
  return {
    ...headingOf(source),
    ...empty,
    failures_omitted,
    no_log,
    summary: summary && clip(summary, bytes),
    annotations,
  };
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
