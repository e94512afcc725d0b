import type { Alignment } from "./align";
import { onlyAddsWords } from "./likeness";
import type { LineRun, Scopes } from "./scopes";
import type { IndexedText } from "./text";

// Equal text is no proof that two lines are the same line. This file decides when it is, given both whole versions.

const UP = -1;
const DOWN = 1;
/** With this many equal lines above and below, no other check is made. */
const AMPLE_RUN = 25;
const LONGEST_RUN = 200;
/** When the text stands in more places than this, none of them is taken for exact. */
const MAX_COPIES = 1000;
/** What must have come along with a line that is in another function now. */
const EXTRACTED_RUN = { lines: 3, weight: 6 };

/** A candidate: the block's text at a new place, with the same lines above it (or below it) as at an old place. */
interface PlaceClaim {
  start: number;
  at: number;
  step: typeof UP | typeof DOWN;
}

export class Proof {
  private readonly old: IndexedText;
  private readonly now: IndexedText;
  private readonly text: readonly string[];

  constructor(
    private readonly alignment: Alignment,
    private readonly scopes: Scopes,
    private readonly block: LineRun,
  ) {
    ({ old: this.old, now: this.now } = alignment);
    this.text = this.old.lines.slice(block.start, block.start + block.length);
  }

  /** Where the block surely is now, unchanged. */
  find(): number | undefined {
    const { start } = this.block;
    const aligned = this.alignment.forward[start] ?? -1;
    const stands = this.now.holds(this.text, aligned);
    const ample = stands && ([UP, DOWN] as const).every((step) => this.run({ start, at: aligned, step }) >= AMPLE_RUN);
    if (ample && this.scopes.areSame(this.block, aligned)) return aligned;
    const claims = ([UP, DOWN] as const).flatMap((step) => this.claimFrom(start, step) ?? []);
    const places = [...(stands ? [aligned] : []), ...claims.map(({ at }) => at)];
    return places.find((at) => this.isAt(at, claims));
  }

  /** Less than a proof, for a place that `find` did not give. */
  isPlausible(at: number): boolean {
    return this.now.holds(this.text, at) && (this.scopes.areSame(this.block, at) || this.speaksForItself(at));
  }

  /** Where the block's text stands in that version with the same line beside it on one side as it has at `index` of `other`. */
  private copies(text: IndexedText, other: IndexedText, index: number, step: PlaceClaim["step"]): number[] {
    const { length } = this.block;
    // The rarer of the two lines narrows the search, so that a file full of `}` stays linear.
    const edge = step === UP ? -1 : length;
    const all = text.withKey(this.old.keys[this.block.start] ?? "");
    const beside = other.keys[index + edge];
    const near = beside === undefined ? [step === UP ? -1 : text.length] : text.withKey(beside);
    const starts = near.length < all.length ? near.map((at) => at - edge) : all;
    return starts.length > MAX_COPIES ? [] : starts.filter((at) => text.holds(this.text, at));
  }

  private isAt(at: number, claims: readonly PlaceClaim[]): boolean {
    const own = claims.filter((claim) => claim.at === at);
    if (!this.scopes.areSame(this.block, at))
      return own.length > 0 && this.bringsItsBody(at) && this.rivals(at, claims).length === 0;
    if (!own.some(({ step }) => step === UP) && !this.isIdentified(at)) return false;
    if (own.length === 0) return this.speaksForItself(at);
    return this.rivals(at, claims).every((rival) => own.some((claim) => this.beats(claim, rival)));
  }

  /** Claims that take the block elsewhere, or give this place to another of its old copies. */
  private rivals(at: number, claims: readonly PlaceClaim[]): PlaceClaim[] {
    const { start } = this.block;
    const forPlace = ([UP, DOWN] as const).flatMap((step) => this.claimOn(at, step) ?? []);
    const byNeighbour = ([UP, DOWN] as const).flatMap((step) => this.claimByNeighbour(step) ?? []);
    const elsewhere = [...claims, ...byNeighbour].filter((claim) => claim.at !== at);
    return [...elsewhere, ...forPlace.filter((claim) => claim.start !== start)];
  }

  /** The copy that stands right beside what has become of the line above, or below. */
  private claimByNeighbour(step: PlaceClaim["step"]): PlaceClaim | undefined {
    const { start, length } = this.block;
    const neighbour = step === UP ? start - 1 : start + length;
    const paired = this.alignment.forward[neighbour] ?? -1;
    const at = paired + start - neighbour;
    return paired >= 0 && this.old.weight(neighbour) > 0 && this.now.holds(this.text, at)
      ? { start, at, step }
      : undefined;
  }

  /** When a function is added next to one that ends alike, `}` is claimed from both sides. It stays with its paragraph. */
  private beats(claim: PlaceClaim, rival: PlaceClaim): boolean {
    return this.isWithinParagraph(claim) && this.run(rival) > 0 && !this.isWithinParagraph(rival);
  }

  private isWithinParagraph(claim: PlaceClaim): boolean {
    const { start, step } = claim;
    const first = step === UP ? start - 1 : start + this.block.length;
    const run = this.run(claim);
    for (let offset = 0; offset < run && !this.old.isBlank(first + offset * step); offset++) {
      if (this.old.weight(first + offset * step) > 0) return !this.old.isBlank(start);
    }
    return false;
  }

  /** Without equal neighbours, the text must stand once in each version, and say enough. */
  private speaksForItself(at: number): boolean {
    const { start, length } = this.block;
    const once = (text: IndexedText): boolean =>
      text.withKey(this.old.keys[start] ?? "").length <= MAX_COPIES && text.occurrences(this.text).length === 1;
    const { forward } = this.alignment;
    const beside = forward[start - 1] === at - 1 || forward[start + length] === at + length;
    const weight = this.old.weightOfRun(start, start + length);
    return weight >= (beside ? 1 : 2) && once(this.old) && once(this.now);
  }

  /** `"admin": false` is told from its like only by the line above, `"user": "alice"`, which must then be the same. */
  private isIdentified(at: number): boolean {
    const { old, now } = this;
    const { start, length } = this.block;
    const [opener = -1] = old.enclosing(start);
    const weight = old.weightOfRun(start, start + length);
    if (old.weight(opener) > 0 || weight >= (opener < 0 ? 2 : 3) || start === 0 || old.isBlank(start - 1)) return true;
    const above = this.alignment.forward[start - 1] ?? -1;
    if (old.weight(start - 1) === 0 || above >= at) return true;
    const replaced = above >= 0 ? above : at - 1;
    const same =
      old.keys[start - 1] === now.keys[replaced] || onlyAddsWords(old.profile(start - 1), now.profile(replaced));
    // The line above may also have been deleted, which leaves this one under a line that was there before.
    return same || (above < 0 && this.alignment.backward[at - 1] !== -1);
  }

  /** Whether enough of the lines around it, inside their block, have come along. */
  private bringsItsBody(at: number): boolean {
    const { old } = this;
    const { start, length } = this.block;
    if (old.continuesBlock(start) && length === 1) return false;
    const inside = (index: number): boolean =>
      old.isBlank(index) || old.indent(index) >= Math.max(1, old.indent(start));
    let [from, to] = [start, start + length];
    for (let left = this.run({ start, at, step: UP }); left > 0 && inside(from - 1); left--) from--;
    for (let left = this.run({ start, at, step: DOWN }); left > 0 && inside(to); left--) to++;
    const telling = Array.from({ length: to - from }, (_, offset) => old.weight(from + offset)).filter(Boolean);
    return telling.length >= EXTRACTED_RUN.lines && old.weightOfRun(from, to) >= EXTRACTED_RUN.weight;
  }

  /** The new place whose lines above (or below) fit this old copy best, if this old copy also fits it best. */
  private claimFrom(start: number, step: PlaceClaim["step"]): PlaceClaim | undefined {
    const claim = this.longest(this.copies(this.now, this.old, start, step).map((at) => ({ start, at, step })));
    return claim && this.claimOn(claim.at, step, false)?.start === start ? claim : undefined;
  }

  private claimOn(at: number, step: PlaceClaim["step"], mutual = true): PlaceClaim | undefined {
    const claim = this.longest(this.copies(this.old, this.now, at, step).map((start) => ({ start, at, step })));
    return !claim || !mutual || this.claimFrom(claim.start, step)?.at === at ? claim : undefined;
  }

  /** The one claim with the longest run, if that run says anything or reaches the end of the file. */
  private longest(claims: readonly PlaceClaim[]): PlaceClaim | undefined {
    let [best, most, tied] = [undefined as PlaceClaim | undefined, 0, false];
    for (const claim of claims) {
      const run = this.run(claim);
      if (run === most) tied = true;
      if (run > most) [best, most, tied] = [claim, run, false];
    }
    if (!best || tied) return undefined;
    const { start, step } = best;
    const { length } = this.block;
    const [from, to] = step === UP ? [start - most, start + length] : [start, start + length + most];
    return most === LONGEST_RUN || this.old.weightOfRun(from, to) >= 2 ? best : undefined;
  }

  /** How many lines are equal on one side. Reaching the end of both versions counts as the longest run. */
  private run({ start, at, step }: PlaceClaim): number {
    const offset = step === UP ? -1 : this.block.length;
    for (let run = 0; run < LONGEST_RUN; run++) {
      const line = this.old.lines[start + offset + run * step];
      if (line !== this.now.lines[at + offset + run * step]) return run;
      if (line === undefined) break;
    }
    return LONGEST_RUN;
  }
}
