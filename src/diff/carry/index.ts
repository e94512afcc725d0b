import { perObject } from "../../base/memo";
import type { LineSpan } from "../place";
import { Alignment } from "./align";
import { ExcerptSearch } from "./excerpt";
import { type Guess, guessLine } from "./guess";
import { Proof } from "./proof";
import { type LineRun, Scopes } from "./scopes";
import { IndexedText } from "./text";

export { areAlike } from "./likeness";
export { holdsAt, linesOf } from "./text";

/** How far around its likeliest place an excerpt is aligned. */
const MARGIN = 15;

/** Lines of one version of a file: all of them, or the excerpt that a hunk shows. */
export interface VersionText {
  lines: readonly string[];
  /** The number of `lines[0]`. */
  first: number;
  whole: boolean;
  /** The line that an excerpt's hunk header names, such as the function's first. */
  heading?: string;
}

/**
 * - `exact`: the same lines, unchanged. Only these may be edited or given a suggestion.
 * - `edited`: the same lines, changed.
 * - `approximate`: a best guess.
 * - `gone`: deleted. The span is the line that follows the gap.
 */
export type Fit = "exact" | Guess["fit"];

export interface Carried extends LineSpan {
  fit: Fit;
  /** Of a guess: the same lines stand there, and they are in the same function or have no like in the file. */
  plausible?: true;
}

export function wholeFile(lines: readonly string[]): VersionText {
  return { lines, first: 1, whole: true };
}

/** The text of those lines, when the snapshot has them all. */
export function linesAt({ lines, first }: VersionText, { startLine, line }: LineSpan): string[] | undefined {
  const known = startLine >= first && line >= startLine && line - first < lines.length;
  return known ? lines.slice(startLine - first, line - first + 1) : undefined;
}

const indexed = perObject((lines: readonly string[]) => new IndexedText(lines));

/** Carries line numbers from one version of a file to another. Everything that moves a number does it here. */
export class LineCarrier {
  private readonly same: boolean;
  private alignment?: Alignment;
  private scopes?: Scopes;
  private readonly answers = new Map<string, Carried | undefined>();

  constructor(
    readonly from: VersionText,
    readonly to: readonly string[],
  ) {
    this.same = from.whole && from.lines.length === to.length && from.lines.every((text, at) => text === to[at]);
  }

  /** Undefined when the old version lacks those lines, or nothing of an excerpt is found. */
  carry(span: LineSpan): Carried | undefined {
    const { startLine, line } = span;
    const { from } = this;
    if (startLine < from.first || line < startLine || line - from.first >= from.lines.length) return undefined;
    if (this.same) return { fit: "exact", startLine, line };
    const key = `${startLine}-${line}`;
    const block = { start: startLine - from.first, length: line - startLine + 1 };
    if (!this.answers.has(key)) this.answers.set(key, from.whole ? this.fromWhole(block) : this.fromExcerpt(block));
    return this.answers.get(key);
  }

  private fromWhole(block: LineRun): Carried {
    this.alignment ??= new Alignment(indexed(this.from.lines), indexed(this.to));
    this.scopes ??= new Scopes(this.alignment);
    const proof = new Proof(this.alignment, this.scopes, block);
    const at = proof.find();
    if (at !== undefined) return exactlyAt(at, block);
    const guess = this.guess(this.alignment, block, 0);
    return guess.fit === "approximate" && proof.isPlausible(guess.startLine - 1)
      ? { ...guess, plausible: true }
      : guess;
  }

  private fromExcerpt(block: LineRun): Carried | undefined {
    const old = indexed(this.from.lines);
    const search = new ExcerptSearch(old, indexed(this.to), block, this.from.first - 1);
    const at = search.find(this.from.heading);
    if (at !== undefined) return exactlyAt(at, block);
    const shift = search.likeliestShift();
    if (shift === undefined) return undefined;
    const top = Math.max(0, shift - 2);
    const nearby = new IndexedText(this.to.slice(top, shift + old.length + MARGIN));
    const { fit, ...span } = this.guess(new Alignment(old, nearby), block, top);
    // An excerpt cannot show that its last lines were deleted and not pushed further down.
    return { ...span, fit: fit === "edited" && !search.isAmbiguous() ? fit : "approximate" };
  }

  /** A range runs from the first to the last of its lines that are still there. `top` lines stand above the aligned ones. */
  private guess(alignment: Alignment, { start, length }: LineRun, top: number): Carried {
    const indexes = Array.from({ length }, (_, offset) => start + offset);
    const paired = indexes.filter((index) => (alignment.forward[index] ?? -1) >= 0 && !alignment.old.isBlank(index));
    const ends = [paired[0] ?? start, paired.at(-1) ?? start + length - 1];
    const [first, last] = ends.map((index) => guessLine(alignment, index)) as [Guess, Guess];
    const lineOf = ({ index }: Guess): number => Math.max(1, Math.min(this.to.length, top + index + 1));
    const line = lineOf(last);
    const together = lineOf(first) <= line && line - lineOf(first) < 3 * length + MARGIN;
    const startLine = together ? lineOf(first) : line;
    if (length === 1 || paired.length === 0)
      return { fit: first.fit === last.fit ? last.fit : "approximate", startLine, line };
    const { old } = alignment;
    const unchanged = indexed(this.to).holds(old.lines.slice(start, start + length), startLine - 1);
    const told = paired.filter((index) => old.weight(index) > 0).length;
    const sure = together && !unchanged && told > 0 && paired.length * 2 >= length;
    return { fit: sure ? "edited" : "approximate", startLine, line };
  }
}

const carrierOf = perObject((from: VersionText) => perObject((to: readonly string[]) => new LineCarrier(from, to)));

/** As `LineCarrier.carry`. Two versions are aligned once, however many lines are asked of them. */
export function carryLines(from: VersionText, span: LineSpan, to: readonly string[]): Carried | undefined {
  return carrierOf(from)(to).carry(span);
}

function exactlyAt(index: number, { length }: LineRun): Carried {
  return { fit: "exact", startLine: index + 1, line: index + length };
}
