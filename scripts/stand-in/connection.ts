export interface PageArguments {
  first?: number;
  last?: number;
  after?: string;
  before?: string;
}

/** One page of `items`. Cursors name an item, so they hold when others are added or removed. */
export function connection<T>(items: T[], { first, last, after, before }: PageArguments, view: (item: T) => unknown) {
  const cursorAt = (index: number) => btoa(`cursor:v2:${(items[index] as { id?: string }).id ?? index}`);
  const indexOf = (cursor: string) => {
    const key = atob(cursor).slice("cursor:v2:".length);
    return /^\d+$/.test(key) ? Number(key) : items.findIndex((item) => (item as { id?: string }).id === key);
  };
  let [start, end] = [after ? indexOf(after) + 1 : 0, before ? indexOf(before) : items.length];
  if (first != null) end = Math.min(end, start + first);
  if (last != null) start = Math.max(start, end - last);
  return {
    totalCount: items.length,
    nodes: () => items.slice(start, end).map(view),
    pageInfo: {
      hasNextPage: end < items.length,
      hasPreviousPage: start > 0,
      startCursor: () => (start < end ? cursorAt(start) : null),
      endCursor: () => (start < end ? cursorAt(end - 1) : null),
    },
  };
}
