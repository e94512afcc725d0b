import type { LogPassage } from "./passage";
import type { LogLine } from "./steps";
import type { Stream } from "./streams";
import { isClutter } from "./tidy";
import { REPORTERS } from "./tools";

const SUMMARY_LINES = 8;
const TAIL_LINES = 45;
const TAIL_PIECES = 2;

/** The totals that a known tool printed after its failures. */
export function summaryOf(streams: readonly Stream[]): LogPassage | undefined {
  const totals = streams
    .flatMap(({ lines, numbers }) =>
      lines.flatMap((line, at) =>
        REPORTERS.some((tool) => tool.summary?.test(line)) ? { line: line.trim(), number: numbers[at] ?? 0 } : [],
      ),
    )
    .sort((a, b) => a.number - b.number)
    .slice(-SUMMARY_LINES);
  if (totals.length === 0) return undefined;
  return { numbers: totals.map(({ number }) => number), lines: totals.map(({ line }) => line) };
}

/**
 * As many of the last lines as fit; `paid` lines take no room. Lines that are `shown` already divide
 * it into pieces, of which the last comes first.
 */
export function tailOf(
  lines: readonly LogLine[],
  characters: number,
  shown: ReadonlySet<number>,
  paid: ReadonlySet<number>,
): LogPassage[] {
  const kept: (LogLine & { gaps: number })[] = [];
  let room = characters;
  let gaps = 0;
  for (const line of lines.filter(({ text }) => text !== "" && !text.startsWith("##[group]")).reverse()) {
    if (shown.has(line.number)) {
      gaps = (kept.at(-1)?.gaps ?? -1) + 1;
      continue;
    }
    const isFree = paid.has(line.number) || isClutter(line.text);
    if (!isFree) room -= Math.max(line.text.length, characters / TAIL_LINES);
    if (gaps === TAIL_PIECES || (room < 0 && !isFree && kept.length >= 2)) break;
    kept.push({ ...line, gaps });
  }
  return [...Map.groupBy(kept, (line) => line.gaps).values()].map((piece) => ({
    numbers: piece.map(({ number }) => number).reverse(),
    lines: piece.map(({ text }) => text).reverse(),
    isTail: true,
  }));
}
