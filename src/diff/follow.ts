import { diffArrays } from "diff";
import { minBy } from "../base/lists";

const CONTEXT = 5;
const MAX_EDITS = 4000;

/** Lines as they once were: a whole file, or the stretch that a comment's hunk shows. */
export interface Snapshot {
  lines: readonly string[];
  /** The number of `lines[0]`. */
  first: number;
  whole: boolean;
}

/** Where lines are now. When they have changed, it is the stretch that took their place, which may be empty. */
export interface Followed {
  /** Counts from 0. */
  index: number;
  length: number;
  changed: boolean;
}

export function occurrences(lines: readonly string[], block: readonly string[]): number[] {
  const found: number[] = [];
  for (
    let at = lines.indexOf(block[0] ?? "");
    block.length > 0 && at >= 0;
    at = lines.indexOf(block[0] ?? "", at + 1)
  ) {
    if (block.every((text, offset) => lines[at + offset] === text)) found.push(at);
  }
  return found;
}

/** Follows lines of one snapshot into the file as it is now. The alignment is worked out once, however many ask. */
export class Follower {
  private aligned?: (number | undefined)[] | null;

  constructor(
    readonly snapshot: Snapshot,
    private readonly now: readonly string[],
  ) {}

  /** The old text of those lines, when the snapshot has them all. */
  original(startLine: number, line: number): string[] | undefined {
    const { lines, first } = this.snapshot;
    return startLine >= first && line - first < lines.length
      ? lines.slice(startLine - first, line - first + 1)
      : undefined;
  }

  follow(startLine: number, line: number): Followed | undefined {
    const block = this.original(startLine, line);
    if (!block?.length) return undefined;
    const start = startLine - this.snapshot.first;
    const alignment = this.alignment();
    return alignment ? this.byAlignment(alignment, start, block) : this.bySearch(start, block);
  }

  /** For each old line, its index now. */
  private alignment(): (number | undefined)[] | null {
    if (this.aligned !== undefined) return this.aligned;
    const { lines, whole } = this.snapshot;
    const parts = whole ? diffArrays([...lines], [...this.now], { maxEditLength: MAX_EDITS }) : undefined;
    let at = 0;
    this.aligned =
      parts?.flatMap(({ added, removed, count }) => {
        if (!removed) at += count;
        return added ? [] : Array.from({ length: count }, (_, offset) => (removed ? undefined : at - count + offset));
      }) ?? null;
    return this.aligned;
  }

  private byAlignment(alignment: readonly (number | undefined)[], start: number, block: readonly string[]): Followed {
    const { length } = block;
    const index = alignment[start];
    const aligned = index !== undefined && block.every((_, offset) => alignment[start + offset] === index + offset);
    if (aligned && !this.isLookalike(alignment[start - 1], start, index, block))
      return { index, length, changed: false };
    // Code that moved shows as new lines, and brings neighbours along. A copy that was there all along is other code.
    const kept = new Set(alignment.filter((_, old) => old < start || old >= start + length));
    const moved = occurrences(this.now, block).filter(
      (at) => !kept.has(at) && ((length > 2 && isTelling(block)) || isTelling(this.agreeing(start, length, at))),
    );
    const best = this.bestSupported(moved, start, length);
    if (best !== undefined) return { index: best, length, changed: false };
    const from = (alignment.slice(0, start).findLast((at) => at !== undefined) ?? -1) + 1;
    const to = alignment.slice(start + length).find((at) => at !== undefined) ?? this.now.length;
    return { index: from, length: to - from, changed: true };
  }

  /** The alignment may pair a changed line with its copy in new code below. Then the scope ended in between. */
  private isLookalike(above: number | undefined, start: number, index: number, block: readonly string[]): boolean {
    if (above === undefined || isTelling(this.agreeing(start, block.length, index))) return false;
    const indentOf = (text: string): number => text.search(/\S|$/);
    return this.now
      .slice(above + 1, index)
      .some((text) => text.trim() !== "" && indentOf(text) < indentOf(block[0] ?? ""));
  }

  /** With only a hunk to go by, the lines above decide between copies, and mark the place of code that has changed. */
  private bySearch(start: number, block: readonly string[]): Followed | undefined {
    const { length } = block;
    const expected = start + this.snapshot.first - 1;
    const support = (at: number): number => this.support(start, length, at);
    const copies = occurrences(this.now, block);
    const copy = this.bestSupported(copies, start, length) ?? copies.find((at) => at === expected);
    const site =
      minBy([...Array(this.now.length + 1).keys()], (at) => Math.abs(at - expected) / 1e9 - support(at)) ?? 0;
    if (
      copy !== undefined &&
      support(copy) >= support(site) &&
      (support(copy) > 0 || isTelling(block) || copy === expected)
    ) {
      return { index: copy, length, changed: false };
    }
    const evidence = this.agreeing(start, length, site);
    const atTop = expected === 0 && copies.length === 0;
    return isTelling(evidence) || (site === expected && support(site) > 0) || atTop
      ? { index: site, length, changed: !copies.includes(site) }
      : undefined;
  }

  /** The one place whose surroundings agree best; undefined for a tie. */
  private bestSupported(places: readonly number[], start: number, length: number): number | undefined {
    const ranked = places
      .map((at) => ({ at, support: this.support(start, length, at) }))
      .sort((a, b) => b.support - a.support);
    return ranked[0]?.support === ranked[1]?.support ? undefined : ranked[0]?.at;
  }

  private support(start: number, length: number, at: number): number {
    return this.agreeing(start, length, at).length;
  }

  /** The neighbours of the old lines that stand in the same places around `at`. */
  private agreeing(start: number, length: number, at: number): string[] {
    const found: string[] = [];
    for (let step = 1; step <= CONTEXT; step++) {
      for (const offset of [-step, length + step - 1]) {
        const text = this.snapshot.lines[start + offset];
        if (text !== undefined && text === this.now[at + offset]) found.push(text);
      }
    }
    return found;
  }
}

/** Braces and blank lines could be from anywhere. */
function isTelling(lines: readonly string[]): boolean {
  return lines.join("").replace(/[^\p{L}\p{N}]/gu, "").length >= 5;
}
