import type { Excerpt } from "./excerpt";

/** What differs between two runs of one failure: times, the count of other tests, and lines that a change has moved. */
const INCIDENTAL = [
  /\b\d{4}-\d\d-\d\d[T ][\d:.,]+Z?/,
  /\b\d\d:\d\d:\d\d(?:[.,]\d+)?/,
  /(?<=\(|\bin |\b(?:Time|duration_ms):? +)\d+(?:\.\d+)? ?(?:ms|s|sec|seconds)?(?=\)|$)(?<=s|duration_ms:? [\d.]+)/,
  /\b\d+(?= (?:passed|passing|total|skipped)\b)/,
  /(?<=^# (?:tests|pass) |^not ok )\d+/,
  /(?<=\.[a-z]{1,5}):\d+(?::\d+)?/,
];
const ANY_INCIDENTAL = new RegExp(INCIDENTAL.map(({ source }) => source).join("|"), "g");

/** Whether `other` holds every line of `excerpts`, as many times. A value that differs makes another failure. */
export function isSameFailure(excerpts: readonly Excerpt[], other: readonly Excerpt[]): boolean {
  const [own, others] = [linesOf(excerpts), linesOf(other)];
  return own.size > 0 && [...own].every(([line, times]) => times.length <= (others.get(line)?.length ?? 0));
}

function linesOf(excerpts: readonly Excerpt[]): Map<string, string[]> {
  const lines = excerpts.flatMap(({ text }) => text.split("\n").flatMap((line) => line.trim() || []));
  return Map.groupBy(lines, (line) => line.replace(ANY_INCIDENTAL, ""));
}
