import { diffArrays } from "diff";
import type { Stretch } from "./code-line";

const WORD = /[\p{L}\p{M}\p{N}_]+|\s+|\P{M}[\p{M}\u200d]*|./gsu;
/** Lines that differ by more words than this are different lines, and comparing them is slow. */
const MOST_EDITS = 40;
/** How much of the longer line must stay the same for the rest to be worth marking. */
const LEAST_SHARED = 0.4;

/** What differs in each of two lines, or nothing if they have too little in common. */
export function changedWords(before: string, after: string): [Stretch[], Stretch[]] | undefined {
  // A change of indentation is plain to see.
  const [old, current] = [before.trimStart(), after.trimStart()];
  const parts = diffArrays(old.match(WORD) ?? [], current.match(WORD) ?? [], { maxEditLength: MOST_EDITS });
  if (!parts) return undefined;
  const [removed, added]: [Stretch[], Stretch[]] = [[], []];
  let [left, right, shared] = [before.length - old.length, after.length - current.length, 0];
  for (const part of parts) {
    const text = part.value.join("");
    if (part.removed) mark(removed, before, { start: left, end: left + text.length });
    else if (part.added) mark(added, after, { start: right, end: right + text.length });
    else shared += inkOf(text);
    if (!part.added) left += text.length;
    if (!part.removed) right += text.length;
  }
  return shared >= LEAST_SHARED * Math.max(inkOf(before), inkOf(after)) ? [removed, added] : undefined;
}

function inkOf(text: string): number {
  return text.replaceAll(" ", "").length;
}

/** Changed words with only a space between them are one change. */
function mark(marks: Stretch[], text: string, next: Stretch): void {
  const last = marks.at(-1);
  if (last && text.slice(last.end, next.start).trim() === "") last.end = next.end;
  else marks.push(next);
}
