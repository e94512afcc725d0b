/** Edit distance in which swapping two neighbours counts as one edit. */
export function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = (last[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        replace,
        (last[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        swap ? (beforeLast[j - 2] ?? 0) + 1 : replace,
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** The candidate that `word` is most likely a misspelling or a shortening of. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const bare = (text: string): string => text.slice(0, 64).toLowerCase().replace(/[-_]/g, "");
  const typed = bare(word);
  let best: string | undefined;
  let lowest = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = bare(candidate);
    const partial = Math.min(typed.length, known.length) >= 3 && (known.startsWith(typed) || typed.startsWith(known));
    const distance = Math.min(editDistance(typed, known), partial ? 1.5 : lowest);
    if (distance < lowest) [best, lowest] = [candidate, distance];
  }
  return best;
}

/** "Did you mean …?" when a candidate is near, otherwise the whole list. */
export function suggest(word: string, candidates: readonly string[]): string {
  const near = nearestWord(word, candidates);
  return near ? `Did you mean \`${near}\`?` : `Use one of: ${candidates.join(", ")}.`;
}

/** The choice that `word` spells, whatever its letter case and whether it uses `-`, `_` or a space. */
export function findChoice<T extends string>(word: string, choices: readonly T[]): T | undefined {
  const plain = (text: string): string => text.trim().toLowerCase().replace(/[_ ]/g, "-");
  return choices.find((choice) => plain(choice) === plain(word));
}
