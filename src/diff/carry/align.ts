import { diffArrays } from "diff";
import { likeness } from "./likeness";
import type { IndexedText } from "./text";

/** Lines less alike than this are not paired. */
export const LEAST_LIKENESS = 0.42;
// These three bound the work for each line, so that time grows with the file and not with its square.
const MAX_CELLS = 40_000;
const MAX_EDITS = 1000;
const MAX_DEPTH = 6;
const LEAST_MOVED_WEIGHT = 3;

type Pair = [old: number, now: number];

/** Lines of both versions that are not yet paired, in order, and that lie between the same two pairs. */
interface UnpairedRun {
  olds: number[];
  news: number[];
}

/**
 * Pairs the lines of two versions. Lines that stand once in each go first, with their neighbours, whether or not they
 * have moved. What lies between those is paired by likeness.
 */
export class Alignment {
  /** For each old line its index now, or -1. */
  readonly forward: Int32Array;
  readonly backward: Int32Array;
  /** The old lines that are paired out of order. */
  readonly moved = new Set<number>();

  constructor(
    readonly old: IndexedText,
    readonly now: IndexedText,
  ) {
    this.forward = new Int32Array(old.length).fill(-1);
    this.backward = new Int32Array(now.length).fill(-1);
    this.fill({ olds: [...old.keys.keys()], news: [...now.keys.keys()] }, 0);
  }

  private fill(gap: UnpairedRun, depth: number): void {
    if (gap.olds.length === 0 || gap.news.length === 0) return;
    const unique = depth < MAX_DEPTH ? this.uniquePairs(gap) : [];
    if (unique.length === 0) return void this.pairRest(gap);
    const inOrder = longestInOrder(unique);
    const ordered = new Set(inOrder);
    const moved = depth === 0 ? unique.filter((pair) => !ordered.has(pair) && this.isMovedBlock(pair)) : [];
    for (const pair of inOrder) this.pair(pair);
    for (const pair of moved) this.pair(pair, true);
    // Downwards first: a closing line belongs to what is above it.
    for (const step of [1, -1]) for (const pair of [...inOrder, ...moved]) this.extend(pair, step);
    for (const inner of this.split(gap, this.orderedPairsIn(gap))) this.fill(inner, depth + 1);
  }

  private pair([old, now]: Pair, moved = false): void {
    this.forward[old] = now;
    this.backward[now] = old;
    if (moved) this.moved.add(old);
  }

  private uniquePairs({ olds, news }: UnpairedRun): Pair[] {
    const inOld = Map.groupBy(olds, (index) => this.old.keys[index]);
    const inNow = Map.groupBy(news, (index) => this.now.keys[index]);
    return [...inOld].flatMap(([key, [old = 0, second]]): Pair[] => {
      const [now, other] = inNow.get(key) ?? [];
      return second === undefined && now !== undefined && other === undefined && this.old.weight(old) > 0
        ? [[old, now]]
        : [];
    });
  }

  /** A short line may turn up elsewhere by chance. One that has moved brings neighbours along, or says a lot itself. */
  private isMovedBlock([old, now]: Pair): boolean {
    const neighbours = [-2, -1, 1, 2].filter(
      (step) => this.old.keys[old + step] && this.old.keys[old + step] === this.now.keys[now + step],
    );
    return this.old.weight(old) + neighbours.length >= LEAST_MOVED_WEIGHT;
  }

  /** Pairs equal neighbours up to a blank line, while their indentation has changed as the first line's did. */
  private extend([old, now]: Pair, step: number): void {
    const shift = this.now.indent(now) - this.old.indent(old);
    for (
      let [i, j] = [old + step, now + step];
      this.forward[i] === -1 && this.backward[j] === -1;
      i += step, j += step
    ) {
      const alike = this.old.keys[i] === this.now.keys[j] && this.now.indent(j) - this.old.indent(i) === shift;
      if (!alike || this.old.isBlank(i)) return;
      this.pair([i, j], this.moved.has(old));
    }
  }

  private orderedPairsIn({ olds }: UnpairedRun): Pair[] {
    return olds.flatMap((old): Pair[] => {
      const now = this.forward[old] ?? -1;
      return now < 0 || this.moved.has(old) ? [] : [[old, now]];
    });
  }

  /** What is left of a gap between pairs that are in order. */
  private split({ olds, news }: UnpairedRun, pairs: readonly Pair[]): UnpairedRun[] {
    let [i, j] = [0, 0];
    return [...pairs, [this.old.length, this.now.length] as Pair].flatMap(([old, now]) => {
      const [fromOld, fromNow] = [i, j];
      while ((olds[i] ?? old) < old) i++;
      while ((news[j] ?? now) < now) j++;
      const inner = {
        olds: olds.slice(fromOld, i).filter((index) => this.forward[index] === -1),
        news: news.slice(fromNow, j).filter((index) => this.backward[index] === -1),
      };
      return inner.olds.length > 0 && inner.news.length > 0 ? [inner] : [];
    });
  }

  private pairRest(gap: UnpairedRun): void {
    const fits = ({ olds, news }: UnpairedRun): boolean => olds.length * news.length <= MAX_CELLS;
    if (fits(gap)) return void this.pairByLikeness(gap);
    const pairs = this.equalPairs(gap);
    for (const pair of pairs) this.pair(pair);
    for (const inner of this.split(gap, pairs).filter(fits)) this.pairByLikeness(inner);
  }

  private equalPairs({ olds, news }: UnpairedRun): Pair[] {
    const parts = diffArrays(
      olds.map((index) => this.old.keys[index]),
      news.map((index) => this.now.keys[index]),
      { maxEditLength: MAX_EDITS },
    );
    let [i, j] = [0, 0];
    return (parts ?? []).flatMap(({ added, removed, count }) => {
      const equal = added || removed ? 0 : count;
      const pairs = Array.from({ length: equal }, (_, at): Pair => [olds[i + at] ?? 0, news[j + at] ?? 0]);
      [i, j] = [added ? i : i + count, removed ? j : j + count];
      return pairs;
    });
  }

  /** The pairs, in order, whose scores add up to the most. */
  private pairByLikeness({ olds, news }: UnpairedRun): void {
    const width = news.length + 1;
    const best = new Float64Array((olds.length + 1) * width);
    const at = (i: number, j: number): number => best[i * width + j] ?? 0;
    for (let i = olds.length - 1; i >= 0; i--) {
      for (let j = news.length - 1; j >= 0; j--) {
        const paired = this.score(olds[i] ?? 0, news[j] ?? 0) + at(i + 1, j + 1);
        best[i * width + j] = Math.max(paired, at(i + 1, j), at(i, j + 1));
      }
    }
    for (let [i, j] = [0, 0]; i < olds.length && j < news.length; ) {
      const pair: Pair = [olds[i] ?? 0, news[j] ?? 0];
      const score = this.score(...pair);
      if (score > 0 && at(i, j) === score + at(i + 1, j + 1)) {
        this.pair(pair);
        [i, j] = [i + 1, j + 1];
      } else if (at(i, j) === at(i + 1, j)) i++;
      else j++;
    }
  }

  private score(i: number, j: number): number {
    const { old, now } = this;
    if (old.keys[i] !== now.keys[j]) {
      const alike = likeness(old.profile(i), now.profile(j));
      return alike >= LEAST_LIKENESS ? alike * alike : 0;
    }
    // Among equal lines, those that continue a run win, and more so a run from above.
    const run = (old.lines[i - 1] === now.lines[j - 1] ? 0.15 : 0) + (old.lines[i + 1] === now.lines[j + 1] ? 0.1 : 0);
    const own = old.isBlank(i) ? 0.05 : 0.3 + 0.4 * old.weight(i);
    return own + run + (old.lines[i] === now.lines[j] ? 0.15 : 0);
  }
}

/** The longest selection of `pairs`, which are in old order, that is in new order too. */
function longestInOrder(pairs: readonly Pair[]): Pair[] {
  interface Link {
    pair: Pair;
    before?: Link;
  }
  const ends: Link[] = [];
  for (const pair of pairs) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.pair[1] ?? 0) < pair[1]) low = middle + 1;
      else high = middle;
    }
    ends[low] = { pair, before: ends[low - 1] };
  }
  const chosen: Pair[] = [];
  for (let link = ends.at(-1); link; link = link.before) chosen.push(link.pair);
  return chosen.reverse();
}
