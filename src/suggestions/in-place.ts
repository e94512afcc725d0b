import { areAlike, carryLines, holdsAt, linesAt, type VersionText } from "../diff/carry";
import type { Located } from "../pull/versions/locate";

/** A suggestion and where its lines have been found. */
export interface LocatedSuggestion {
  here: Located;
  lines: readonly string[];
}

/** Whether the suggested lines already stand where the original ones were. `all` are that file's suggestions. */
export function isInPlace(suggestion: LocatedSuggestion, all: readonly LocatedSuggestion[]): boolean {
  if (suggestion.here.fit === "exact") return fitsBetterThanOriginal(suggestion);
  const { snapshot } = suggestion.here.from;
  const together = all.filter(({ here }) => here.from.snapshot === snapshot);
  return standsAfter(suggestion, [suggestion]) || (together.length > 1 && standsAfter(suggestion, together));
}

/** What looks like the original may be a like neighbour, or a part of the suggestion. The surroundings decide. */
function fitsBetterThanOriginal({ here, lines }: LocatedSuggestion): boolean {
  const { now, from, startLine } = here;
  const original = linesAt(from.snapshot, from) ?? [];
  const reach = original.length + lines.length;
  const best = Array.from({ length: 2 * reach + 1 }, (_, step) => startLine - 1 - reach + step)
    .filter((at) => holdsAt(now, lines, at))
    .reduce((most, at) => Math.max(most, agreement(here, at, lines.length)), -1);
  const asIs = agreement(here, startLine - 1, original.length);
  return best > asIs || (best === asIs && lines.some((_, at) => holdsAt(lines, original, at)));
}

/** How far the old file's lines around the suggestion run on, unbroken, around `count` lines at index `at`. */
function agreement({ from, now }: Located, at: number, count: number): number {
  const { lines, whole, first } = from.snapshot;
  const run = (old: number, current: number, step: number): number => {
    let agreed = 0;
    while (lines[old + agreed * step] !== undefined && lines[old + agreed * step] === now[current + agreed * step])
      agreed++;
    const bothEnd = whole && lines[old + agreed * step] === undefined && now[current + agreed * step] === undefined;
    return agreed + Number(bothEnd);
  };
  return run(from.startLine - first - 1, at - 1, -1) + run(from.line - first + 1, at + count, 1);
}

/** Applies `applied` to the old version, and looks for the suggestion's lines from there. */
function standsAfter(suggestion: LocatedSuggestion, applied: readonly LocatedSuggestion[]): boolean {
  const { here, lines } = suggestion;
  const { from, now } = here;
  const { snapshot, startLine } = withApplied(suggestion, applied);
  if (snapshot.whole && Bun.deepEquals(snapshot.lines, now)) return true;
  const line = startLine + lines.length - 1;
  if (lines.length > from.line - from.startLine) {
    // A hunk alone seldom gives `exact`. This check edits nothing, so equal lines under the same line will do.
    const span = { startLine: snapshot.whole ? startLine : Math.max(snapshot.first, startLine - 1), line };
    const found = carryLines(snapshot, span, now);
    const equal = found && Bun.deepEquals(now.slice(found.startLine - 1, found.line), linesAt(snapshot, span));
    return snapshot.whole ? found?.fit === "exact" : equal === true;
  }
  // For a b c → a b, the file a b c2 is not the suggestion applied. So the lines above and below must be in place too.
  if (!snapshot.whole) return false;
  const [atTop, atEnd] = [startLine === 1, line === snapshot.lines.length];
  const found = carryLines(snapshot, { startLine: startLine - Number(!atTop), line: line + Number(!atEnd) }, now);
  return found?.fit === "exact" && (!atTop || found.startLine === 1) && (!atEnd || found.line === now.length);
}

/** The old version with those suggestions in it, and the line at which `own` then starts. */
function withApplied(
  own: LocatedSuggestion,
  applied: readonly LocatedSuggestion[],
): { snapshot: VersionText; startLine: number } {
  const { snapshot } = own.here.from;
  let [lines, { startLine }] = [snapshot.lines, own.here.from];
  let free = Number.POSITIVE_INFINITY;
  for (const each of applied.toSorted((a, b) => b.here.from.startLine - a.here.from.startLine)) {
    const { from } = each.here;
    const overlapsOwn = from.startLine <= own.here.from.line && from.line >= own.here.from.startLine;
    if (from.line >= free || (each !== own && overlapsOwn)) continue;
    const length = from.line - from.startLine + 1;
    lines = lines.toSpliced(from.startLine - snapshot.first, length, ...each.lines);
    if (from.line < own.here.from.startLine) startLine += each.lines.length - length;
    free = from.startLine;
  }
  return { snapshot: { ...snapshot, lines }, startLine };
}

/** Whether the lines that a suggestion adds around the original ones are there already, reformatted or edited since. */
export function isInPlaceAltered({ here, lines }: LocatedSuggestion): boolean {
  const { now, from, startLine } = here;
  const original = linesAt(from.snapshot, from) ?? [];
  const kept = lines.findIndex((_, at) => holdsAt(lines, original, at));
  if (kept < 0 || lines.length === original.length) return false;
  const top = startLine - 1 - kept;
  const oldTop = from.startLine - from.snapshot.first - kept;
  // A like line that was there all along is no trace of the suggestion.
  const fresh = lines.some((_, at) => now[top + at] !== (from.snapshot.lines[oldTop + at] ?? now[top + at]));
  return fresh && lines.every((text, at) => areAlike(text, now[top + at] ?? "\0"));
}
