// An entry was posted before only if an earlier comment has its key or its words, and is about the same place.
// Where that cannot be known it is new: a duplicate can be seen, and a lost finding cannot.

import { mapInterruptibly } from "../../base/interruptible";
import type { Carried } from "../../diff/carry";
import type { LineSpan } from "../../diff/place";
import { spanAt } from "../../diff/place";
import type { Sources } from "../../pull/versions/to-head";
import type { Numbering } from "../lines/numbering";
import type { Placed } from "../lines/place-entry";
import type { Policy } from "../policy";
import type { Earlier } from "./earlier";
import type { Pairing, PairTest } from "./pairs";
import { Pairs } from "./pairs";
import { carryEarlier } from "./places";
import { carriesInto, carriesTo, isOnSameSide, isPlainlyThere, isThereByTwoSigns, startsAlike } from "./same-place";
import { withStaleNumbers } from "./stale-numbers";
import { finderByWords, isWordedAlike } from "./words";

/** Pairs entries with the comments that an earlier run made of them. Files are read only for what GitHub cannot tell. */
export async function pairWithEarlier(
  sources: Sources,
  entries: readonly Placed[],
  all: readonly Earlier[],
  policy: Policy,
  numbering: Numbering,
): Promise<Pairing> {
  if (all.length === 0) return { earlier: new Map(), stale: [] };
  const { signal } = sources.git.system;
  const find = finderByWords(all, policy);
  const alike = await mapInterruptibly(signal, entries, (placed) => [placed, find(placed)] as const);
  const pairs = new Pairs(signal, new Map(alike.filter(([, some]) => some.length > 0)));
  const onAllItsLines =
    (test: PairTest, lines: (earlier: Earlier) => LineSpan | undefined): PairTest =>
    (placed, earlier) =>
      test(placed, earlier) && startsAlike(placed, earlier, lines(earlier), policy);
  await pairs.add(onAllItsLines(isPlainlyThere, ({ thread }) => thread && spanAt(thread.place)));

  const open = pairs.candidatesOf(pairs.unpaired());
  if (open.length === 0) return { earlier: pairs.earlier, stale: [] };
  const atHead = await carryEarlier(sources, open, { commit: sources.diff.head });
  const carried = (earlier: Earlier): Carried | undefined => atHead.get(earlier);
  await pairs.add(onAllItsLines((placed, earlier) => carriesTo(placed, earlier, carried(earlier)), carried));
  if (policy.narrows) await pairs.add((placed, earlier) => carriesInto(placed, earlier, carried(earlier)));
  await pairs.add(onAllItsLines((placed, earlier) => isThereByTwoSigns(placed, earlier, carried(earlier)), carried));
  await pairWhereWritten(sources, pairs);
  if (pairs.candidatesOf(pairs.unpaired()).length === 0) return { earlier: pairs.earlier, stale: [] };
  return withStaleNumbers(sources, pairs, atHead, policy, numbering);
}

/** For entries that were carried to the head: the head may have lost their lines, so the comments are carried back. */
async function pairWhereWritten(sources: Sources, pairs: Pairs): Promise<void> {
  for (const [version, entries] of Map.groupBy(pairs.unpaired(), ({ entry }) => entry.written?.version)) {
    if (!version) continue;
    const there = await carryEarlier(sources, pairs.candidatesOf(entries), version);
    await pairs.add((placed, earlier) => {
      const [{ written }, carried] = [placed.entry, there.get(earlier)];
      if (written?.version !== version || carried?.line !== written.line || !isOnSameSide(placed, earlier))
        return false;
      // A comment that was posted after a push may have been put on edited lines from the start.
      return (
        carried.fit === "exact" || (carried.fit === "edited" && "commit" in version && isWordedAlike(placed, earlier))
      );
    });
  }
}
