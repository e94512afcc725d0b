import { resolvePlace, type SourcePlace } from "./place";
import type { Stream } from "./streams";
import type { Lines, ToolFailure } from "./tool";

/** Part of a log that may be worth showing. */
export interface LogPassage {
  /** The log lines that it accounts for, in order; it need not show them all. */
  numbers: readonly number[];
  lines: Lines;
  title?: string;
  place?: SourcePlace;
  /** Its last lines matter most. */
  isTail?: boolean;
}

export function passageOf(
  { numbers, directory }: Stream,
  { from, lines, shown, title, place }: ToolFailure,
): LogPassage {
  return {
    numbers: numbers.slice(from, from + lines.length),
    lines: shown ?? lines,
    title,
    place: resolvePlace(place, directory),
  };
}

export function startOf(passage: LogPassage): number {
  return passage.numbers[0] ?? 0;
}

/** `taken` holds the log lines that some passage already accounts for. */
export function take(passage: LogPassage, taken: Set<number>): void {
  for (const number of passage.numbers) taken.add(number);
}
