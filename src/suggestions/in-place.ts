import { occurrences } from "../diff/follow";
import type { Whereabouts } from "../review/threads/whereabouts";

/** A suggestion and where its lines have been found. */
export interface Located {
  here: Whereabouts;
  lines: readonly string[];
}

/** Whether the suggested lines already stand where the original ones were. `others` are that file's other suggestions. */
export function isInPlace(suggestion: Located, others: readonly Located[]): boolean {
  const { here, lines } = suggestion;
  const { now, index, length, original } = here;
  if (!here.changed) {
    // What looks like the original may be a like neighbour, or a part of the suggestion. The surroundings decide.
    const reach = length + lines.length;
    const near = Array.from({ length: 2 * reach + 1 }, (_, step) => index - reach + step);
    const best = Math.max(
      ...near
        .filter((at) => at >= 0 && lines.every((text, offset) => now[at + offset] === text))
        .map((at) => agreement(here, at, lines.length)),
    );
    const asIs = agreement(here, index, length);
    return best > asIs || (best === asIs && lines.length >= length && occurrences(lines, original).length > 0);
  }
  const stretch = now.slice(index, index + length);
  if (!here.snapshot.whole) return occurrences(now, lines).includes(index) && lines.length >= original.length;
  if (Bun.deepEquals(stretch, lines)) return true;
  // Where lines were to go, a further line may be one of them, changed by hand.
  if (lines.length >= original.length)
    return occurrences(now, lines).some((at) => at < index + length && index < at + lines.length);
  return (
    occurrences(
      ["\0", ...withAll([suggestion, ...others]), "\0"],
      ["\0", ...now, "\0"].slice(index, index + length + 2),
    ).length > 0
  );
}

/** How far the old file's lines around the suggestion run on, unbroken, around `count` lines at `at`. */
function agreement(
  { snapshot: { lines, whole }, start, original, now }: Whereabouts,
  at: number,
  count: number,
): number {
  const run = (old: number, current: number, step: number): number => {
    let agreed = 0;
    while (lines[old + agreed * step] !== undefined && lines[old + agreed * step] === now[current + agreed * step])
      agreed++;
    const bothEnd = whole && lines[old + agreed * step] === undefined && now[current + agreed * step] === undefined;
    return agreed + Number(bothEnd);
  };
  return run(start - 1, at - 1, -1) + run(start + original.length, at + count, 1);
}

/** The old file as it would be with all the suggestions that were made on it. */
function withAll(suggestions: readonly [Located, ...Located[]]): string[] {
  const { snapshot } = suggestions[0].here;
  const result = [...snapshot.lines];
  for (const { here, lines } of suggestions
    .filter((each) => each.here.snapshot === snapshot)
    .sort((a, b) => b.here.start - a.here.start)) {
    result.splice(here.start, here.original.length, ...lines);
  }
  return result;
}
