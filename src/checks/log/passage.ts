import { type Place, resolvePlace } from "./place";
import type { Stream } from "./streams";
import type { Finding, Lines } from "./tool";

/** Part of a log that may be worth showing. */
export interface Passage {
  /** The log lines that it accounts for, in order; it need not show them all. */
  numbers: readonly number[];
  lines: Lines;
  title?: string;
  place?: Place;
  /** Its last lines matter most. */
  isTail?: boolean;
}

export function passageOf({ numbers, directory }: Stream, { from, lines, shown, title, place }: Finding): Passage {
  return {
    numbers: numbers.slice(from, from + lines.length),
    lines: shown ?? lines,
    title,
    place: resolvePlace(place, directory),
  };
}

export function startOf(passage: Passage): number {
  return passage.numbers[0] ?? 0;
}

/** `taken` holds the log lines that some passage already accounts for. */
export function take(passage: Passage, taken: Set<number>): void {
  for (const number of passage.numbers) taken.add(number);
}
