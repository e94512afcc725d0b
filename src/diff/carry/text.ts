import { keyOf, type LineProfile, profileOf, weightOf } from "./likeness";

const CONTINUES_BLOCK = /^\s*([)\]}]|\{\s*$|<\/|(end|fi|done|esac|else|elif|elsif|except|catch|finally)\b)/;

// Comments and `#ifdef` often stand at the margin, and neither open nor close a block.
const ASIDE = /^\s*(#|\/\/|\/\*|--\s)/;
const SECTION = /^\[.*\]\s*$/;

export function linesOf(text: string): string[] {
  if (text === "") return [];
  return text
    .replace(/^\uFEFF/, "")
    .replace(/\r?\n$/, "")
    .split(/\r?\n/);
}

/** Whether `block` stands in `lines` from index `at` on, letter for letter. */
export function holdsAt(lines: readonly string[], block: readonly string[], at: number): boolean {
  return at >= 0 && block.every((text, offset) => lines[at + offset] === text);
}

/** One version of a file, with what is worked out about its lines. Indexes count from 0. */
export class IndexedText {
  readonly keys: string[];
  private readonly weights: number[] = [];
  private readonly profiles: LineProfile[] = [];
  private byKey?: Map<string, number[]>;
  private openers?: number[];

  constructor(readonly lines: readonly string[]) {
    this.keys = lines.map(keyOf);
  }

  get length(): number {
    return this.lines.length;
  }

  isBlank(index: number): boolean {
    return this.lines[index]?.trim() === "";
  }

  indent(index: number): number {
    return this.lines[index]?.search(/\S|$/) ?? 0;
  }

  weight(index: number): number {
    if (index < 0 || index >= this.length) return 0;
    this.weights[index] ??= weightOf(this.lines[index] ?? "");
    return this.weights[index];
  }

  /** The weight of the lines from `from` up to, but without, `to`. */
  weightOfRun(from: number, to: number): number {
    let sum = 0;
    for (let index = from; index < to; index++) sum += this.weight(index);
    return sum;
  }

  profile(index: number): LineProfile {
    this.profiles[index] ??= profileOf(this.lines[index] ?? "");
    return this.profiles[index];
  }

  withKey(key: string): readonly number[] {
    this.byKey ??= Map.groupBy(this.keys.keys(), (index) => this.keys[index] ?? "");
    return this.byKey.get(key) ?? [];
  }

  holds(block: readonly string[], at: number): boolean {
    return holdsAt(this.lines, block, at);
  }

  /** Where `block` stands, letter for letter. */
  occurrences(block: readonly string[]): number[] {
    return this.withKey(keyOf(block[0] ?? "")).filter((at) => this.holds(block, at));
  }

  /** Whether the line belongs to the block above it although it is not indented, as `}` and `else:` do. */
  continuesBlock(index: number): boolean {
    return CONTINUES_BLOCK.test(this.lines[index] ?? "");
  }

  /** The lines that open the blocks around a line, innermost first. Indentation alone tells, so any language works. */
  enclosing(index: number): number[] {
    this.openers ??= this.findOpeners();
    const chain: number[] = [];
    for (let at = this.openers[index] ?? -1; at >= 0 && chain.length < 12; at = this.openers[at] ?? -1) {
      if (!this.continuesBlock(at)) chain.push(at);
    }
    return chain;
  }

  /** The end, exclusive, of the block that a line opens. */
  endOfBlock(opener: number): number {
    let end = opener + 1;
    const inside = (index: number): boolean =>
      this.isBlank(index) ||
      this.isAside(index) ||
      this.continuesBlock(index) ||
      this.depth(index) > this.depth(opener);
    while (end < this.length && inside(end)) end++;
    return end;
  }

  private isAside(index: number): boolean {
    return ASIDE.test(this.lines[index] ?? "");
  }

  /** `[section]` in a settings file holds the lines below it, although they are not indented. */
  private depth(index: number): number {
    return SECTION.test(this.lines[index] ?? "") ? -1 : this.indent(index);
  }

  private findOpeners(): number[] {
    const open: number[] = [];
    return this.lines.map((_, index) => {
      if (this.isBlank(index)) return -1;
      const depth = this.depth(index);
      if (this.isAside(index)) return open.findLast((at) => this.depth(at) < depth) ?? -1;
      const deepest = this.continuesBlock(index) ? depth : depth - 1;
      while (open.length > 0 && this.depth(open.at(-1) ?? 0) > deepest) open.pop();
      const opener = open.at(-1) ?? -1;
      // A line such as `} else {` leaves the `if` as the opener of what follows.
      if (opener < 0 || this.depth(opener) < depth) open.push(index);
      return opener;
    });
  }
}
