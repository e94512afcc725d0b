import { splitLog } from "./clean";
import { type Evidence, gatherEvidence, type Passage } from "./evidence";
import { rankFailures } from "./rank";
import { jsonBytes, shorten } from "./shorten";
import { failingSteps, readSteps, type Step } from "./steps";
import { tidy } from "./tidy";

export interface Excerpt {
  /** The failing step's "Run …" heading. */
  step?: string;
  /** The source file, where the log names one; repository-relative as far as the log tells. */
  path?: string;
  line?: number;
  /** Where the excerpt begins in the log, from 1. */
  log_line: number;
  text: string;
}

export interface LogDigest {
  /** In the order of the log. */
  excerpts: Excerpt[];
  total_lines: number;
  failures_omitted?: number;
}

const STEP_LIMIT = 200;
/** With less room than this a failure loses its message, so it is better left out and counted. */
const USEFUL_BYTES = 500;
/** The room is shared as if there were at most this many passages, so that the first are shown well. */
const SHARES = 5;

/**
 * The lines of an Actions job log that explain why it failed. As JSON the result takes at most `maxBytes`,
 * provided that is enough for the two counts.
 */
export function explainFailure(log: string, maxBytes = 8000): LogDigest {
  const rawLines = splitLog(log);
  const evidence = examine(readSteps(rawLines));
  const { candidates, total } = rankFailures(evidence.map(({ failures }) => failures));
  const context = evidence
    .slice(0, SHARES)
    .flatMap(({ ending, clues }) => [...clues.slice(0, 1), ending ?? [], ...clues.slice(1)].flat());
  const queue = [...candidates.slice(0, 1), ...context, ...candidates.slice(1)];

  const room = maxBytes - jsonBytes({ excerpts: [], total_lines: rawLines.length, failures_omitted: total });
  const shown = fill(queue, room);
  const omitted = total - candidates.filter((failure) => shown.has(failure)).length;
  return {
    excerpts: [...shown.values()].sort((a, b) => a.log_line - b.log_line),
    total_lines: rawLines.length,
    ...(omitted > 0 && { failures_omitted: omitted }),
  };
}

function examine(steps: readonly Step[]): Evidence[] {
  const failing = failingSteps(steps);
  const evidence = failing.slice(0, STEP_LIMIT).map(gatherEvidence);
  if (failing.some(hasOutput)) return evidence;
  // The log was cut short, or a bare `exit 1` passed on the result of an earlier step.
  const others = steps
    .filter((step) => !step.cleanUp && hasOutput(step))
    .slice(-STEP_LIMIT)
    .map(gatherEvidence);
  const reported = others.filter(({ failures }) => failures.length > 0);
  return reported.length > 0 || evidence.length > 0 ? [...reported, ...evidence] : others.slice(-1);
}

function hasOutput(step: Step): boolean {
  return step.output.lines.length > 0;
}

function fill(queue: readonly Passage[], bytes: number): Map<Passage, Excerpt> {
  const shown = new Map<Passage, Excerpt>();
  let room = bytes;
  for (const [at, passage] of queue.entries()) {
    const share = Math.max(room / Math.min(queue.length - at, SHARES), bytes / SHARES, USEFUL_BYTES);
    const { step, place, logLine } = passage;
    const frame = {
      ...(step && { step }),
      ...(place && { path: place.path }),
      ...(place?.line && { line: place.line }),
      log_line: logLine,
      text: "",
    };
    const lines = tidy(passage.lines);
    const isCramped = shown.size > 0 && room < USEFUL_BYTES;
    if (isCramped && jsonBytes({ ...frame, text: lines.join("\n") }) >= room) break;
    const overhead = jsonBytes(frame) + ",".length;
    const excerpt = { ...frame, text: shorten(lines, Math.min(share, room - overhead), passage.isTail) };
    if (excerpt.text === "") continue;
    shown.set(passage, excerpt);
    room -= jsonBytes(excerpt) + ",".length;
  }
  return shown;
}
