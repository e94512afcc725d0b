// JSON.stringify drops undefined, so the `if` functions turn empty values into omitted keys.

export function ifTrue(value: boolean | null | undefined): true | undefined {
  return value ? true : undefined;
}

export function ifAny<T>(items: T[] | undefined): T[] | undefined {
  return items?.length ? items : undefined;
}

/** The counts above zero, or undefined when there is none. */
export function ifCounted<K extends string>(counts: Record<K, number>): Partial<Record<K, number>> | undefined {
  const kept = Object.entries<number>(counts).filter(([, count]) => count > 0);
  return kept.length > 0 ? (Object.fromEntries(kept) as Partial<Record<K, number>>) : undefined;
}

/** For work whose failure does no harm. */
export function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
