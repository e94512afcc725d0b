import { cancelled } from "./errors";

const LONGEST_STRETCH_MS = 50;

/** Like `items.map(work)`, for work that may take seconds. It stops now and then, so that Ctrl-C is noticed. */
export async function mapInterruptibly<T, R>(
  signal: AbortSignal,
  items: readonly T[],
  work: (item: T, index: number) => R,
): Promise<R[]> {
  const results: R[] = [];
  let since = performance.now();
  for (const [index, item] of items.entries()) {
    results.push(work(item, index));
    if (performance.now() - since < LONGEST_STRETCH_MS) continue;
    await Bun.sleep(1);
    if (signal.aborted) throw cancelled();
    since = performance.now();
  }
  return results;
}
