// The method needs no knowledge of the tool that failed. steps.ts finds the failing steps by the runner's marks, weight.ts
// weighs each line by its words, clues.ts ranks the lines, context.ts keeps what belongs to the best, and ending.ts
// spends what is left on the step's end. The readers in tools/ only sharpen this.

import { type Evidence, gatherEvidence } from "./evidence";
import { type LogPassage, startOf } from "./passage";
import { rankFailures } from "./rank";
import { jsonBytes, shorten } from "./shorten";
import type { Log, StepOutput } from "./steps";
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
/** What one step's clues and last lines aim to take. Only many reported failures fill the whole budget. */
const USUAL_CHARACTERS = 2100;
const NEIGHBOURS = 3;
/** With less room than this a failure loses its message, so it is better left out and counted. */
const USEFUL_BYTES = 500;
/** The room is shared as if there were at most this many passages, so that the first are shown well. */
const SHARES = 5;

/**
 * The lines of an Actions job log that explain why it failed. As JSON the result takes at most `maxBytes`,
 * provided that is enough for the two counts.
 */
export function explainFailure({ steps, totalLines }: Log, maxBytes = 8000): LogDigest {
  const evidence = examine(steps, Math.min(USUAL_CHARACTERS, maxBytes * 0.7));
  const { candidates, total: reported } = rankFailures(evidence.map(({ failures }) => failures));
  const total = evidence.reduce((sum, { unshown }) => sum + unshown, reported);
  const context = evidence
    .slice(0, SHARES)
    .flatMap(({ ending, clues }) => [...clues.slice(0, 1), ...ending, ...clues.slice(1)]);
  const queue = [...candidates.slice(0, 1), ...context, ...candidates.slice(1)];
  const headingOf = (passage: LogPassage): string | undefined =>
    evidence.find(({ failures, clues, ending }) => [failures, clues, ending].some((list) => list.includes(passage)))
      ?.step.heading;

  const room = maxBytes - jsonBytes({ excerpts: [], total_lines: totalLines, failures_omitted: total });
  const shown = fill(queue, room, headingOf);
  const omitted = total - candidates.filter((failure) => shown.has(failure)).length;
  return {
    excerpts: [...shown.values()].sort((a, b) => a.log_line - b.log_line),
    total_lines: totalLines,
    ...(omitted > 0 && { failures_omitted: omitted }),
  };
}

/** Every step that may have failed the job, likeliest first: `continue-on-error` leaves no trace in a log. */
function examine(steps: readonly StepOutput[], characters: number): Evidence[] {
  const failing = ["exited", "complained"].flatMap((kind) => steps.filter(({ failure }) => failure === kind));
  // A log that marks no failure was probably cut short, in its last step.
  const suspected = failing.length > 0 ? failing : steps.filter(({ cleanUp }) => !cleanUp).slice(-1);
  const evidence = suspected
    .slice(0, STEP_LIMIT)
    .map((step, at) => gatherEvidence(step, at === 0 || step === suspected.at(-1) ? characters : characters / 2));
  const [first] = suspected;
  if (!first || evidence.some(({ isExplained }) => isExplained)) return evidence;
  return [...evidence, ...fromNeighbours(steps, first, characters / 2)];
}

/** A bare `exit 1` may pass on an earlier step's result, and a later step may print a server's log. */
function fromNeighbours(steps: readonly StepOutput[], failed: StepOutput, characters: number): Evidence[] {
  const at = steps.indexOf(failed);
  const isBrief = failed.lines.length <= 10 || !failed.failure;
  const earlier = steps.slice(Math.max(0, at - (isBrief ? STEP_LIMIT : NEIGHBOURS)), at).reverse();
  const found = [...earlier, ...steps.slice(at + 1, at + 1 + NEIGHBOURS)]
    .filter(({ cleanUp, failure }) => !cleanUp && !failure)
    .map((step) => gatherEvidence(step, characters))
    .filter(({ isExplained }) => isExplained);
  const reported = found.filter(({ failures }) => failures.length > 0);
  // A step that said much is blamed on an earlier one only if a tool reported a failure there.
  return reported.length > 0 ? reported : found.filter(({ step }) => isBrief || !earlier.includes(step)).slice(0, 1);
}

function fill(
  queue: readonly LogPassage[],
  bytes: number,
  headingOf: (passage: LogPassage) => string | undefined,
): Map<LogPassage, Excerpt> {
  const shown = new Map<LogPassage, Excerpt>();
  let room = bytes;
  for (const [at, passage] of queue.entries()) {
    const share = Math.max(room / Math.min(queue.length - at, SHARES), bytes / SHARES, USEFUL_BYTES);
    const { path, line } = passage.place ?? {};
    const frame = { step: headingOf(passage), path, line, log_line: startOf(passage), text: "" };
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
