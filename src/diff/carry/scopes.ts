import { perText } from "../../base/memo";
import type { Alignment } from "./align";
import { onlyAddsWords } from "./likeness";

/** Lines of the old version, counted from 0. */
export interface LineRun {
  start: number;
  length: number;
}

/** Tells whether the functions, classes and other blocks around a line are the same ones in both versions. */
export class Scopes {
  /** For `old now`, two openers: how many telling lines the old block has, and how many of them are in the new one. */
  private readonly bodies = perText((openers) => {
    const { old, now, forward } = this.alignment;
    const [before = 0, after = 0] = openers.split(" ").map(Number);
    const [oldEnd, end] = [old.endOfBlock(before), now.endOfBlock(after)];
    let [telling, kept] = [0, 0];
    for (let index = before + 1; index < oldEnd; index++) {
      const at = forward[index] ?? -1;
      if (old.weight(index) === 0) continue;
      telling++;
      if (at > after && at < end && old.keys[index] === now.keys[at]) kept++;
    }
    return { telling, kept };
  });

  constructor(private readonly alignment: Alignment) {}

  /** `at` is where the block's text stands now. */
  areSame(block: LineRun, at: number): boolean {
    const { old, now } = this.alignment;
    let offset = 0;
    while (offset < block.length - 1 && old.isBlank(block.start + offset)) offset++;
    const [before, after] = [old.enclosing(block.start + offset), now.enclosing(at + offset)];
    return (
      before.length === after.length && before.every((opener, level) => this.isSame(opener, after[level] ?? 0, block))
    );
  }

  /** An opener that has changed is the same one if the rest of its body says so. */
  private isSame(before: number, after: number, { start, length }: LineRun): boolean {
    const { old, now, forward } = this.alignment;
    if (old.keys[before] === now.keys[after]) return forward[before] === after || length > 1;
    const stillThere = (forward[before] ?? -1) >= 0 && old.keys[before] === now.keys[forward[before] ?? 0];
    if (stillThere && old.weight(before) > 0) return false;
    const own = Array.from({ length }, (_, offset) => old.weight(start + offset)).filter(Boolean).length;
    const body = this.bodies(`${before} ${after}`);
    const [telling, kept] = [body.telling - own, body.kept - own];
    if (onlyAddsWords(old.profile(before), now.profile(after))) return telling <= 0 || kept > 0;
    return kept * 2 >= telling && (kept + own >= 3 || (kept > 0 && old.weightOfRun(start, start + length) >= 3));
  }
}
