import { firstPlace, type Place, resolvePlace } from "./place";
import { directoryOf } from "./prefix";
import type { Output, Step } from "./steps";
import type { Lines, Tool } from "./tool";
import { CLUES, REPORTERS } from "./tools";

const TAIL_LINES = 30;
const SHORT_TAIL_LINES = 5;
const SUMMARY_LINES = 8;
const CLUE_LIMIT = 3;

/** Part of a log that may be worth showing. */
export interface Passage {
  step?: string;
  logLine: number;
  lines: Lines;
  title?: string;
  place?: Place;
  /** Its last lines matter most. */
  isTail?: boolean;
}

export interface Evidence {
  failures: Passage[];
  /** How the step ended: the runner's totals, or else its last lines. */
  ending?: Passage;
  /** What may be the cause, when no failure was reported as such. */
  clues: Passage[];
}

export function gatherEvidence(step: Step): Evidence {
  // The log lines that some passage already accounts for.
  const taken = new Set<number>();
  const reported = findAll(step, REPORTERS, taken);
  const failures = [...reported, ...annotations(step, reported, taken)];
  if (reported.length > 0) return { failures, ending: summary(step) ?? tail(step, SHORT_TAIL_LINES, taken), clues: [] };
  const clues = likeliest(findAll(step, CLUES, new Set(taken)));
  const ending = tail(step, failures.length > 0 ? SHORT_TAIL_LINES * 2 : TAIL_LINES, taken);
  if (!ending) return { failures, clues };
  // A clue that the last lines show anyway lends them its place.
  const isShown = (clue: Passage): boolean => clue.logLine >= ending.logLine;
  const place = clues.find((clue) => isShown(clue) && clue.place)?.place;
  return { failures, ending: { ...ending, place }, clues: clues.filter((clue) => !isShown(clue)) };
}

function findAll(step: Step, tools: readonly Tool[], taken: Set<number>): Passage[] {
  const passages: Passage[] = [];
  for (const [label, { lines, numbers }] of step.streams) {
    const directory = directoryOf(label);
    for (const tool of tools) {
      for (const finding of tool.find(lines)) {
        const logLine = numbers[finding.from] ?? 0;
        if (taken.has(logLine)) continue;
        for (const number of numbers.slice(finding.from, finding.from + finding.lines.length)) taken.add(number);
        passages.push({
          step: step.heading,
          logLine,
          lines: finding.shown ?? finding.lines,
          title: finding.title,
          place: resolvePlace(finding.place, directory),
        });
      }
    }
  }
  return passages.sort((a, b) => a.logLine - b.logLine);
}

/** `##[error]` messages, except those that repeat a report, as test runners' Actions reporters do. */
function annotations(step: Step, reported: readonly Passage[], taken: Set<number>): Passage[] {
  if (step.errors.length === 0) return [];
  const known = new Set(reported.flatMap((passage) => passage.lines.map((line) => line.trim())));
  const passages: Passage[] = [];
  for (const { lines, numbers } of step.errors) {
    const logLine = numbers[0] ?? 0;
    const message = lines.find((line) => line !== "")?.trim();
    const isNew = message && !taken.has(logLine) && !known.has(message);
    taken.add(logLine);
    if (isNew) passages.push({ step: step.heading, logLine, lines, place: resolvePlace(firstPlace(lines)) });
  }
  return passages;
}

/** The latest, since a program stops at what kills it; a stack trace before a bare message. */
function likeliest(clues: readonly Passage[]): Passage[] {
  const latestFirst = clues.toReversed();
  const ranked = [...latestFirst.filter((clue) => clue.place).slice(0, CLUE_LIMIT - 1), ...latestFirst];
  const distinct = new Map<string, Passage>();
  for (const clue of ranked) {
    const key = clue.lines.join("\n").replace(/\d+/g, "");
    if (!distinct.has(key)) distinct.set(key, clue);
    if (distinct.size === CLUE_LIMIT) break;
  }
  return [...distinct.values()];
}

function summary(step: Step): Passage | undefined {
  const totals: { line: string; number: number }[] = [];
  for (const { lines, numbers } of step.streams.values()) {
    for (const [at, line] of lines.entries()) {
      if (REPORTERS.some((tool) => tool.summary?.test(line))) totals.push({ line, number: numbers[at] ?? 0 });
    }
  }
  const last = totals.sort((a, b) => a.number - b.number).slice(-SUMMARY_LINES);
  return last[0] && { step: step.heading, logLine: last[0].number, lines: last.map(({ line }) => line.trim()) };
}

/** The last lines before the exit status, back to whatever is shown already. */
function tail(step: Step, count: number, taken: ReadonlySet<number>): Passage | undefined {
  const { lines, numbers } = step.output;
  const last = step.exit?.numbers[0] ?? step.errors.at(-1)?.numbers[0] ?? Number.POSITIVE_INFINITY;
  const kept: Output = { lines: [...(step.exit?.lines ?? [])], numbers: [...(step.exit?.numbers ?? [])] };
  for (let at = lines.length - 1; at >= 0 && kept.lines.length < count; at--) {
    const [line, number = 0] = [lines[at], numbers[at]];
    if (number >= last || !line || line === kept.lines[0]) continue;
    if (taken.has(number)) break;
    kept.lines.unshift(line);
    kept.numbers.unshift(number);
  }
  const [logLine] = kept.numbers;
  return logLine === undefined ? undefined : { step: step.heading, logLine, lines: kept.lines, isTail: true };
}
