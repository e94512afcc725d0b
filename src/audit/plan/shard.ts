import { PrrError } from "../../base/errors";
import type { Plan } from "./plan";

export interface Shard {
  /** Counts from 1. */
  index: number;
  count: number;
}

export function readShard(text: string): Shard | undefined {
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

export function parseShard(text: string): Shard {
  const shard = readShard(text);
  if (shard) return shard;
  throw new PrrError("usage", `--shard: "${text}" is not a shard.`, "Write I/N, with I from 1 to N, such as 2/4.");
}

/** Deals the tasks out in turn. The regex findings go to the first shard, so that each is reported once. */
export function shardOf(plan: Plan, shard: Shard | undefined): Plan {
  if (!shard) return plan;
  return {
    ...plan,
    tasks: plan.tasks.filter((_, position) => position % shard.count === shard.index - 1),
    selections: plan.selections.map((selection) => (shard.index === 1 ? selection : { ...selection, violations: [] })),
  };
}

/** The shards of a split that are not among `seen`. */
export function missingShards(seen: readonly Shard[]): string[] {
  const splits = [...Map.groupBy(seen, (shard) => shard.count)].map(([count, shards]) =>
    Array.from({ length: count }, (_, at) => at + 1)
      .filter((index) => !shards.some((shard) => shard.index === index))
      .map((index) => `${index}/${count}`),
  );
  return splits.some((missing) => missing.length === 0) ? [] : splits.flat();
}
