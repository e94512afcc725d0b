import { inContext, placeAt, underHeading } from "./context";
import { type LogPassage, passageOf, take } from "./passage";
import { mayBeLogged, printedByPassingTests } from "./passing";
import { firstPlace } from "./place";
import type { Stream } from "./streams";
import { isHeading, tidy } from "./tidy";
import { isRemark, saysWarningsFail, shapeOf, UNFORMATTED, Weight, weigh } from "./weight";

/** The last line of a step gains this much, and one `NEAR_LINES` above it half as much. */
const NEARNESS_BONUS = 1.5;
const NEAR_LINES = 40;
/** For the first strong line and the first of the heaviest, since later errors often follow from them. */
const FIRST_BONUS = 1;
/** Of one message about several files, the first is shown. */
const NEW_MESSAGE_BONUS = 0.5;
/** Lost each time the count of like lines doubles past `FEW`: what a step keeps saying has not stopped it. */
const REPETITION_COST = 0.45;
const FEW = 4;
const INCIDENTAL_COST = 1;
/** One long stack must not crowd out every other clue, so no clue counts as longer than this. */
const CLUE_CHARACTERS = 450;
/** A line this far below the best is not worth its room. */
const SCORE_RANGE = 3.5;
const SAME_MESSAGE_LIMIT = 3;
const SHORTLIST = 2000;

export interface Suspect {
  stream: Stream;
  at: number;
  text: string;
  number: number;
  weight: number;
  score: number;
  /** A test that passed may have logged it, so the place that it names is not one to mend. */
  isIncidental: boolean;
}

export interface ClueLimits {
  count: number;
  characters: number;
  leastScore: number;
}

/** Ranks a step's lines by how much they look like its cause, best first. It knows nothing of any tool. */
export function rankLines(streams: readonly Stream[], lastLine: number): Suspect[] {
  const upToEnd = streams.flatMap(weighLines).filter(({ number }) => number <= lastLine);
  const remarksMatter =
    upToEnd.every(({ weight }) => weight < Weight.strong) || streams.some(({ lines }) => lines.some(saysWarningsFail));
  const weighed = upToEnd.flatMap((line) => {
    if (line.weight >= Weight.possible) return line;
    const isPlaced = remarksMatter && isRemark(line.text) && placeAt(line.stream.lines, line.at);
    return isPlaced ? { ...line, weight: Weight.possible } : [];
  });
  const suspects = [...Map.groupBy(weighed, ({ text }) => shapeOf(text)).values()].flatMap((alike) => {
    const cost = REPETITION_COST * Math.log2(Math.max(1, alike.length / FEW));
    return alike.map((line) => {
      const nearness = NEARNESS_BONUS / (1 + (lastLine - line.number) / NEAR_LINES);
      return { ...line, score: line.weight + nearness - cost - (line.isIncidental ? INCIDENTAL_COST : 0) };
    });
  });
  suspects.sort((a, b) => a.number - b.number);
  for (const [first] of Map.groupBy(suspects, ({ text }) => messageOf(text)).values()) {
    if (first) first.score += NEW_MESSAGE_BONUS;
  }
  const heaviest = suspects.reduce((most, { weight }) => Math.max(most, weight), 0);
  const firsts = [Weight.strong, heaviest].map((least) =>
    suspects.find(({ weight, score, isIncidental }) => weight >= least && score > weight - 2 && !isIncidental),
  );
  for (const first of new Set(firsts)) if (first) first.score += FIRST_BONUS;
  return suspects.sort((a, b) => b.score - a.score);
}

function weighLines(stream: Stream): Omit<Suspect, "score">[] {
  let inDiff = false;
  const passing = printedByPassingTests(stream.lines);
  return stream.lines.flatMap((text, at) => {
    // A diff quotes source, which is full of words like "error".
    inDiff = text.startsWith("@@ -") || (inDiff && /^(?:[-+ ]|$)/.test(text));
    if (inDiff) return [];
    const alone = isTableRow(stream.lines, at) ? Math.max(weigh(text), Weight.strong) : weigh(text);
    // An error with its place on the next line is as good as one with its place on the same line.
    const isLocated = alone === Weight.strong && firstPlace([stream.lines[at + 1] ?? ""]);
    const weight = isLocated ? Weight.certain : alone;
    const isIncidental = passing.has(at) && mayBeLogged(text);
    return { stream, at, text, number: stream.numbers[at] ?? 0, weight, isIncidental };
  });
}

/** `14     Method f() should return int`, under a file's name: a finding, though none of its words says so. */
function isTableRow(lines: readonly string[], at: number): boolean {
  return /^ +:?\d+ {4,}[A-Z]/.test(lines[at] ?? "") && underHeading(lines, at) !== undefined;
}

/** How many errors name a place of their own that no passage shows. */
export function countUnshown(suspects: readonly Suspect[], passages: readonly LogPassage[]): number {
  const shown = new Set(passages.flatMap(({ numbers }) => numbers));
  const errors = suspects.filter(
    ({ text, weight, isIncidental }) =>
      !isIncidental && ((weight === Weight.certain && firstPlace([text])) || UNFORMATTED.test(text)),
  );
  const unshown = new Set(errors.map(({ text }) => text.trim()));
  for (const { number, text } of errors) if (shown.has(number)) unshown.delete(text.trim());
  return unshown.size;
}

/** The best suspects that no passage has `taken`, each with its context. Their lines become taken too. */
export function chooseClues(
  suspects: readonly Suspect[],
  taken: Set<number>,
  limits: ClueLimits,
  isFree = (number: number): boolean => !taken.has(number),
): LogPassage[] {
  const clues: LogPassage[] = [];
  const messages = new Map<string, Set<string>>();
  const places = new Set<string>();
  const free = suspects.filter(({ number }) => !taken.has(number));
  const leastScore = Math.max(limits.leastScore, (free[0]?.score ?? 0) - SCORE_RANGE);
  let room = limits.characters;
  const shortlist = free.filter(({ score }) => score >= leastScore).slice(0, SHORTLIST);
  for (const suspect of shortlist) {
    const { number, weight } = suspect;
    if (clues.length === limits.count || room <= 0) break;
    const message = messageOf(withNextIfHeading(suspect));
    const saidAt = messages.get(message) ?? new Set();
    if (taken.has(number) || saidAt.size === SAME_MESSAGE_LIMIT) continue;
    const clue = clueOf(suspect, isFree);
    const place = JSON.stringify(clue.place) ?? "";
    if (saidAt.has(place) || (clue.place && places.has(place) && weight < Weight.strong)) continue;
    messages.set(message, saidAt.add(place));
    places.add(place);
    take(clue, taken);
    room -= Math.min(tidy(clue.lines).join("\n").length, CLUE_CHARACTERS);
    clues.push(clue);
  }
  return clues;
}

function clueOf({ stream, at, isIncidental }: Suspect, isFree: (number: number) => boolean): LogPassage {
  const passage = passageAround(stream, at, isFree);
  return isIncidental ? { ...passage, place: undefined } : passage;
}

function withNextIfHeading({ stream, at, text }: Suspect): string {
  return isHeading(text) ? `${text} ${stream.lines[at + 1] ?? ""}` : text;
}

/** The stack trace that the line is part of, or else the line with its context. */
export function passageAround(stream: Stream, at: number, isFree: (number: number) => boolean): LogPassage {
  const trace = stream.traces.get(at);
  return passageOf(stream, trace ?? inContext(stream.lines, at, (near) => isFree(stream.numbers[near] ?? 0)));
}

/** A line without its paths and numbers. */
function messageOf(line: string): string {
  return shapeOf(line.replace(/\S+/g, (word) => (/[/\\]|\.\w+[:(]\d/.test(word) ? "" : word)));
}
