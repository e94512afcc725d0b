import { onlyAddsWords } from "./likeness";
import type { LineRun } from "./scopes";
import type { IndexedText } from "./text";

// The old file may have held a copy outside the excerpt, and that may be what matches now. So `exact` needs more proof.

const CONTEXT = 12;
/** Code found more than this many lines from where it was may well be a copy. */
const FAR = 60;
/** A line that stands more often than this says too little to be worth counting. */
const MAX_COPIES = 200;

/** A shift by which lines of the excerpt are found in the file, and those lines. */
interface Match {
  shift: number;
  lines: number[];
  weight: number;
}

export class ExcerptSearch {
  /** Best first. */
  private readonly matches: Match[];
  /** The lines around the block, and its own, that are not blank. */
  private readonly window: number[];

  constructor(
    private readonly old: IndexedText,
    private readonly now: IndexedText,
    private readonly block: LineRun,
    /** The shift if nothing above has changed. */
    private readonly expected: number,
  ) {
    const from = Math.max(0, block.start - CONTEXT);
    const to = Math.min(old.length, block.start + block.length + CONTEXT);
    this.window = Array.from({ length: to - from }, (_, offset) => from + offset).filter((at) => !old.isBlank(at));
    const shifts = this.window.flatMap((index) => {
      const copies = now.withKey(old.keys[index] ?? "");
      return copies.length > MAX_COPIES ? [] : copies.map((at) => at - index);
    });
    this.matches = [...new Set([expected, ...shifts])]
      .map((shift) => this.matchAt(shift))
      .sort((a, b) => b.weight - a.weight || Math.abs(a.shift - expected) - Math.abs(b.shift - expected));
  }

  /** Where the excerpt most likely is now. Undefined when nothing that says anything is found. */
  likeliestShift(): number | undefined {
    const [best] = this.matches;
    const told = best?.lines.some((index) => this.old.weight(index) > 0);
    return told || (best?.shift === this.expected && best.lines.length > 0) ? best?.shift : undefined;
  }

  /** Whether another place fits about as well as the likeliest. */
  isAmbiguous(): boolean {
    const [best, ...others] = this.matches;
    return best !== undefined && others.some((other) => this.isRival(other, best));
  }

  /** Where the block surely is now, unchanged. `heading` is the line that git names in the hunk's header. */
  find(heading: string | undefined): number | undefined {
    const { old, now, block } = this;
    const [best] = this.matches;
    const at = block.start + (best?.shift ?? 0);
    if (!best || !now.holds(old.lines.slice(block.start, block.start + block.length), at)) return undefined;
    const sure = this.isSupported(best) && !this.isAmbiguous() && this.inSameScope(best.shift, heading);
    return sure ? at : undefined;
  }

  private matchAt(shift: number): Match {
    const lines = this.window.filter((index) => this.old.keys[index] === this.now.keys[index + shift]);
    return { shift, lines, weight: lines.reduce((sum, index) => sum + 0.25 + this.old.weight(index), 0) };
  }

  private isInBlock(index: number): boolean {
    return index >= this.block.start && index < this.block.start + this.block.length;
  }

  private isSupported({ shift, lines }: Match): boolean {
    const { old, now, block, expected } = this;
    const context = this.window.filter((index) => !this.isInBlock(index));
    const equal = lines.filter((index) => old.lines[index] === now.lines[index + shift]);
    const agreeing = equal.filter((index) => !this.isInBlock(index));
    const above = context.findLast((index) => index < block.start);
    if (above !== undefined && !agreeing.includes(above)) return false;
    // At the top of the file there is nothing more that could agree.
    if (expected === 0 && shift === 0 && agreeing.length === context.length) return true;
    const distance = Math.abs(shift - expected);
    const telling = equal.filter((index) => old.weight(index) > 0).length;
    const needed = distance === 0 ? 1 : distance < FAR ? 2 : 4;
    return agreeing.length >= Math.min(2, context.length) && telling >= needed && this.isTiedToContext(distance === 0);
  }

  /** `@Test` after a blank line belongs to what follows, and `}` to an opener that the excerpt may not show. */
  private isTiedToContext(unmoved: boolean): boolean {
    const { old, now } = this;
    const { start, length } = this.block;
    const text = old.lines.slice(start, start + length);
    if (old.weightOfRun(start, start + length) > 0 && now.occurrences(text).length === 1) return true;
    const followed = start + length < old.length && !old.isBlank(start + length);
    const opensParagraph = old.isBlank(start - 1) || old.continuesBlock(start - 1);
    if (opensParagraph && !old.continuesBlock(start) && !followed) return false;
    return unmoved || old.weightOfRun(start, start + length) > 0 || old.enclosing(start).length > 0;
  }

  /** The other place has much of what the best has, or has lines from the excerpt that the best lacks, close by. */
  private isRival(other: Match, best: Match): boolean {
    const telling = other.lines.filter((index) => this.old.weight(index) > 0);
    const shared = telling.filter((index) => best.lines.includes(index));
    const beyondBlock = shared.some((index) => !this.isInBlock(index));
    if (best.lines.length === this.window.length && best.shift === this.expected && !beyondBlock)
      return other.lines.length === best.lines.length;
    return shared.length > 0 && other.weight >= best.weight / 2;
  }

  private inSameScope(shift: number, heading: string | undefined): boolean {
    const { old, now, block } = this;
    const after = now.enclosing(block.start + shift);
    const same = (opener: number, other = -1): boolean =>
      old.keys[opener] === now.keys[other] || onlyAddsWords(old.profile(opener), now.profile(other));
    if (!old.enclosing(block.start).every((opener, level) => same(opener, after[level]))) return false;
    if (!heading) return true;
    // git cuts the heading at 80 bytes.
    const isHeading = (line: string): boolean => line.trimStart().startsWith(heading.slice(0, 40).trim());
    const first = Math.max(0, shift);
    const nearest = now.lines.findLastIndex((line, index) => index < first && /^[A-Za-z_$]/.test(line));
    return [nearest, ...after].some((index) => isHeading(now.lines[index] ?? ""));
  }
}
