import { mapInterruptibly } from "../../base/interruptible";
import { unique } from "../../base/lists";
import type { Placed } from "../lines/place-entry";
import type { Earlier } from "./earlier";

export interface Pairing {
  earlier: Map<Placed, Earlier>;
  /** The entries that were posted before only if their numbers are those of an earlier commit. */
  stale: Placed[];
}

export type PairTest = (placed: Placed, earlier: Earlier) => boolean;

/** Each earlier comment answers for one entry at most. */
export class Pairs {
  readonly earlier = new Map<Placed, Earlier>();
  private readonly taken = new Set<Earlier>();

  constructor(
    private readonly signal: AbortSignal,
    /** By entry, the earlier comments with its words. */
    readonly alike: ReadonlyMap<Placed, readonly Earlier[]>,
  ) {}

  async add(test: PairTest): Promise<void> {
    await mapInterruptibly(this.signal, this.unpaired(), (placed) => {
      const found = this.alike.get(placed)?.find((earlier) => !this.taken.has(earlier) && test(placed, earlier));
      if (found) this.earlier.set(placed, found);
      if (found) this.taken.add(found);
    });
  }

  unpaired(): Placed[] {
    return [...this.alike.keys()].filter((placed) => !this.earlier.has(placed));
  }

  /** The earlier comments that one of those entries may yet turn out to be. */
  candidatesOf(entries: readonly Placed[]): Earlier[] {
    const lists = unique(entries.map((placed) => this.alike.get(placed) ?? []));
    return unique(lists.flat()).filter((earlier) => !this.taken.has(earlier));
  }
}
