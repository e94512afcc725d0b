import { minBy } from "../../base/lists";
import type { Alignment } from "./align";
import { likeness } from "./likeness";

/** Lines at least this alike are surely one line, edited. Less will do when their neighbours agree. */
const SURE_LIKENESS = 0.62;
const JOINED_LIKENESS = 0.15;
const MAX_COMPARED = 400;

/** Where one line is now, when it cannot be shown to be unchanged. */
export interface Guess {
  fit: "edited" | "approximate" | "gone";
  index: number;
}

export function guessLine(alignment: Alignment, index: number): Guess {
  const { old, now, forward } = alignment;
  const at = forward[index] ?? -1;
  if (at < 0) return guessUnpaired(alignment, index);
  if (old.lines[index] === now.lines[at]) return { fit: "approximate", index: at };
  const beside = [-1, 1].filter((step) => (forward[index + step] ?? at + step) === at + step).length;
  const alike = old.keys[index] === now.keys[at] ? 1 : likeness(old.profile(index), now.profile(at));
  const sure = old.weight(index) > 0 ? alike >= SURE_LIKENESS || beside === 2 : beside > 0;
  return { fit: sure ? "edited" : "approximate", index: at };
}

/** Looks among the new lines that took the place of the stretch that the line was in. */
function guessUnpaired(alignment: Alignment, index: number): Guess {
  const { old, now, backward } = alignment;
  const [above, below] = [boundary(alignment, index, -1), boundary(alignment, index, 1)];
  const size = Math.min(below.now - above.now - 1, MAX_COMPARED);
  const fresh = Array.from({ length: Math.max(0, size) }, (_, offset) => above.now + 1 + offset).filter(
    (at) => backward[at] === -1 && now.isBlank(at) === old.isBlank(index),
  );
  const proportional = above.now + ((index - above.old) * (below.now - above.now)) / (below.old - above.old);
  const alike = (at: number): number => likeness(old.profile(index), now.profile(at));
  const best = minBy(fresh, (at) => Math.abs(at - proportional) / (10 * size) - alike(at));
  if (best !== undefined) return { fit: alike(best) >= 0.8 ? "edited" : "approximate", index: best };
  // It may have been joined to a neighbour, which has then changed too.
  const key = old.keys[index] ?? "";
  const changed = [above, below].filter((pair) => old.lines[pair.old] !== now.lines[pair.now]).map((pair) => pair.now);
  const joined = minBy(
    changed.filter((at) => alike(at) >= JOINED_LIKENESS || (key.length > 3 && now.keys[at]?.includes(key))),
    (at) => -alike(at),
  );
  return joined === undefined ? { fit: "gone", index: above.now + 1 } : { fit: "approximate", index: joined };
}

/** The nearest pair on one side that says something and has not moved, or that end of the file. */
function boundary({ old, now, forward, moved }: Alignment, index: number, step: number): { old: number; now: number } {
  for (let at = index + step; at >= 0 && at < old.length; at += step) {
    const paired = forward[at] ?? -1;
    if (paired >= 0 && !moved.has(at) && !old.isBlank(at)) return { old: at, now: paired };
  }
  return step < 0 ? { old: -1, now: -1 } : { old: old.length, now: now.length };
}
