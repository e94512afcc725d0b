import { chooseClues, countUnshown, passageAround, rankLines, type Suspect } from "./clues";
import { withAnnounced, withPlace } from "./context";
import { summaryOf, tailOf } from "./ending";
import { type LogPassage, passageOf, startOf, take } from "./passage";
import { mayBeLogged } from "./passing";
import { firstPlace, resolvePlace } from "./place";
import type { LogLine, StepOutput } from "./steps";
import { type Stream, streamsOf } from "./streams";
import { withFailedTasks } from "./tasks";
import { tidy } from "./tidy";
import { REPORTERS } from "./tools";
import { Weight } from "./weight";

const LEAST_TAIL_SHARE = 0.25;

export interface Evidence {
  step: StepOutput;
  /** What a known tool, or an `##[error]`, reported as a failure. */
  failures: LogPassage[];
  /** Other lines that look like a cause, best first. */
  clues: LogPassage[];
  /** How the step ended: a tool's totals, or else its last lines. */
  ending: LogPassage[];
  /** Errors with a place that were neither reported nor chosen as clues. */
  unshown: number;
  /** Whether anything in it names a cause. */
  isExplained: boolean;
}

/** Clues and the ending aim to take `characters` together. Reported failures are all returned. */
export function gatherEvidence(step: StepOutput, characters: number): Evidence {
  const last = step.lines.findLastIndex(({ kind }) => kind === "exit" || (kind && step.failure === "complained"));
  const lines = last < 0 ? step.lines : step.lines.slice(0, last + 1);
  const streams = streamsOf(step.lines);
  const taken = new Set<number>();
  const reported = findReported(streams, taken);
  const suspects = rankLines(streams, lines.at(-1)?.number ?? 0);
  const known = withFailedTasks(streams, reported, suspects, taken);
  const summary = reported.length > 0 ? summaryOf(streams) : undefined;
  const testsEnd = endOfTests(reported, summary);
  const isIncidental = (line: Suspect): boolean =>
    line.isIncidental || (line.number < testsEnd && mayBeLogged(line.text));
  const others = suspects.map((line) => ({ ...line, isIncidental: isIncidental(line) }));
  const incidental = new Set(others.flatMap(({ number, isIncidental }) => (isIncidental ? number : [])));
  const marked = markedErrors(step.lines, streams, reported, taken, incidental);
  if (summary) take(summary, taken);

  const limits =
    known.length > 0
      ? { count: 3, characters: characters / 3, leastScore: Weight.strong + 0.75 }
      : { count: 8, characters: characters * (1 - LEAST_TAIL_SHARE), leastScore: Weight.possible };
  const clues = chooseClues(besideReports(others, reported), taken, limits);
  const isExplained = known.length > 0 || suspects.some(({ weight }) => weight >= Weight.strong);
  if (summary) return { step, failures: [...known, ...marked], clues, ending: [summary], unshown: 0, isExplained };

  // A passage with a place stays an excerpt of its own. Any other joins the tail, if the tail reaches it.
  const passages = [...known, ...marked, ...clues];
  const paid = new Set([...marked, ...clues].flatMap(({ place, numbers }) => (place ? [] : numbers)));
  const spent = passages.reduce((sum, { lines }) => sum + tidy(lines).join("\n").length, 0);
  const room = Math.max(known.length > 0 ? 0 : characters - spent, characters * LEAST_TAIL_SHARE);
  const withScript = lines.length === 1 && step.failure === "exited" ? [...(step.script ?? []), ...lines] : lines;
  const ending = tailOf(withScript, room, taken.difference(paid), paid);
  const inTail = new Set(ending.flatMap(({ numbers }) => numbers));
  const isApart = (passage: LogPassage): boolean => !inTail.has(startOf(passage));
  return {
    step,
    failures: [...known, ...marked.filter(isApart)],
    clues: clues.filter(isApart),
    ending,
    unshown: reported.length > 0 ? 0 : countUnshown(suspects, [...passages, ...ending]),
    isExplained,
  };
}

/**
 * Where a tool has pinned a failure to a line, errors printed before it mostly come from tests that passed.
 * One that is certain and names no source, such as a refused connection, may still be why the test failed.
 */
function besideReports(suspects: Suspect[], reported: readonly LogPassage[]): Suspect[] {
  const pinned = reported.findLast(({ place }) => place?.line);
  if (!pinned) return suspects;
  return suspects.filter(
    ({ number, weight, text }) => number > startOf(pinned) || (weight === Weight.certain && !firstPlace([text])),
  );
}

/** A test runner that has placed a failure reports them all, so whatever else was logged up to this line is not one. */
function endOfTests(reported: readonly LogPassage[], summary?: LogPassage): number {
  const last = reported.findLast(({ title, place }) => title && place);
  return last ? Math.max(startOf(last), summary?.numbers.at(-1) ?? 0) : 0;
}

function findReported(streams: readonly Stream[], taken: Set<number>): LogPassage[] {
  const passages: LogPassage[] = [];
  for (const stream of streams) {
    const findings = REPORTERS.flatMap((tool) => tool.find(stream.lines));
    const starts = new Set(findings.map(({ from }) => from));
    for (const finding of findings) {
      const passage = passageOf(stream, withPlace(withAnnounced(finding, stream.lines, (at) => !starts.has(at))));
      if (taken.has(startOf(passage))) continue;
      take(passage, taken);
      passages.push(passage);
    }
  }
  return passages.sort((a, b) => startOf(a) - startOf(b));
}

/** `##[error]` messages, except those that repeat a report, as test runners' Actions reporters do. */
function markedErrors(
  output: readonly LogLine[],
  streams: readonly Stream[],
  reported: readonly LogPassage[],
  taken: Set<number>,
  incidental: ReadonlySet<number>,
): LogPassage[] {
  const known = new Set(reported.flatMap((passage) => passage.lines.map((line) => line.trim())));
  const messages: LogLine[][] = [];
  for (const line of output) {
    if (line.kind === "error") messages.push([line]);
    else if (line.kind === "more") messages.at(-1)?.push(line);
  }
  const fresh = messages
    .map((message) => ({ lines: message.map(({ text }) => text), numbers: message.map(({ number }) => number) }))
    .filter(({ lines, numbers }) => {
      const opening = lines.find((line) => line !== "")?.trim();
      return opening && !taken.has(numbers[0] ?? 0) && !known.has(opening);
    });
  for (const { number } of messages.flat()) taken.add(number);
  if (fresh.length === 0) return [];
  const positions = new Map(streams.flatMap((stream) => stream.numbers.map((number, at) => [number, { stream, at }])));
  return fresh.map((message) => {
    // A problem matcher marks a single line of a tool's message, so the rest is around it.
    const position = message.lines.length === 1 ? positions.get(startOf(message)) : undefined;
    const passage = position
      ? passageAround(position.stream, position.at, (number) => !taken.has(number))
      : { ...message, place: resolvePlace(firstPlace(message.lines)) };
    take(passage, taken);
    return incidental.has(startOf(message)) ? { ...passage, place: undefined } : passage;
  });
}
