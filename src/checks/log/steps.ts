import { clip } from "../../base/text";
import { cleanLine, hasTimestamp } from "./clean";
import { splitPrefix } from "./prefix";

/** Lines are clipped before any pattern sees them, which bounds what one line can cost. */
const LINE_LIMIT = 500;
const HEADING_LIMIT = 120;
const STREAM_LIMIT = 500;
const ERROR_MARK = "##[error]";
const EXIT = /^##\[error\](?:Process completed with exit code|The process '[^']*' failed with exit code)/;
const CLEAN_UP = /^(?:Post job cleanup\.|Cleaning up orphan processes)$/;
const RUNNER_NOISE = /^##\[(?:endgroup|debug|warning|notice|start-action|end-action)[\] ]/;

/** Lines of output; `numbers` holds each one's 1-based place in the log. */
export interface Output {
  lines: string[];
  numbers: number[];
}

export interface Step {
  heading?: string;
  cleanUp: boolean;
  /** Everything in the order it was printed, prefixes included. */
  output: Output;
  /** The same by prefix, so that the lines of programs that ran side by side do not interleave. */
  streams: Map<string, Output>;
  /** `##[error]` messages, other than the exit status. */
  errors: Output[];
  /** The line that gives a failing exit status. */
  exit?: Output;
}

/** Divides a log into steps, leaving out the header in which the runner echoes each step's script and environment. */
export function readSteps(rawLines: readonly string[]): Step[] {
  let step = newStep();
  const steps = [step];
  let openError: Output | undefined;
  for (let at = 0; at < rawLines.length; at++) {
    const raw = rawLines[at] ?? "";
    const line = raw && clip(cleanLine(raw), LINE_LIMIT);
    const headerEnd = line.startsWith("##[group]Run ") ? endOfHeader(rawLines, at) : undefined;
    if (headerEnd !== undefined || CLEAN_UP.test(line)) {
      step = newStep(headerEnd === undefined ? undefined : clip(line.slice("##[group]".length), HEADING_LIMIT));
      step.cleanUp = headerEnd === undefined;
      steps.push(step);
      at = headerEnd ?? at;
      openError = undefined;
    } else if (EXIT.test(line)) {
      step.exit = { lines: [line.slice(ERROR_MARK.length)], numbers: [at + 1] };
      openError = undefined;
    } else if (line.startsWith(ERROR_MARK)) {
      // A problem matcher puts the mark before a tool's own line, so the line stays in the output too.
      const text = line.slice(ERROR_MARK.length);
      const error = { lines: [text], numbers: [at + 1] };
      step.errors.push(error);
      record(step, text, at + 1);
      // The runner stamps only the first line of a message.
      openError = hasTimestamp(raw) ? error : undefined;
    } else if (openError && !hasTimestamp(raw)) {
      append(openError, line, at + 1);
    } else {
      openError = undefined;
      if (!RUNNER_NOISE.test(line)) record(step, line, at + 1);
    }
  }
  return steps;
}

/** All the steps that may have failed the job, likeliest first: `continue-on-error` leaves no trace in a log. */
export function failingSteps(steps: readonly Step[]): Step[] {
  const exited = steps.filter((step) => step.exit);
  const complained = steps.filter((step) => !step.exit && step.errors.length > 0);
  return [...exited, ...complained];
}

function newStep(heading?: string): Step {
  return { heading, cleanUp: false, output: { lines: [], numbers: [] }, streams: new Map(), errors: [] };
}

/** Undefined for a script's own `::group::Run …`, which has no settings under it and holds real output. */
function endOfHeader(rawLines: readonly string[], start: number): number | undefined {
  const title = cleanLine(rawLines[start] ?? "").slice("##[group]Run ".length);
  let isHeader = false;
  for (let at = start + 1; at < rawLines.length; at++) {
    const line = cleanLine(rawLines[at] ?? "");
    if (line === "##[endgroup]") return isHeader || at === start + 1 ? at : undefined;
    if (line.startsWith("##[group]")) break;
    isHeader ||= /^(?:shell: |with:$|env:$)/.test(line) || (at === start + 1 && line === title);
  }
  return undefined;
}

function record(step: Step, line: string, number: number): void {
  if (line === "") {
    append(step.output, line, number);
    const unlabelled = step.streams.get("");
    if (unlabelled) append(unlabelled, line, number);
    return;
  }
  const isGroup = line.startsWith("##[group]");
  if (!isGroup) append(step.output, line, number);
  const { label, text } = splitPrefix(line);
  const key = step.streams.has(label) || step.streams.size < STREAM_LIMIT ? label : "";
  const stream = step.streams.get(key) ?? { lines: [], numbers: [] };
  step.streams.set(key, stream);
  append(stream, text, number);
}

function append(output: Output, line: string, number: number): void {
  if (line === "" && !output.lines.at(-1)) return;
  output.lines.push(line);
  output.numbers.push(number);
}
