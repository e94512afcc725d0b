import { compareText } from "../base/text";
import { type Entry, isAnswered } from "./entry";
import type { Item } from "./select";
import { rankOf } from "./triage";

export function isItemAnswered({ entry, duplicates }: Item): boolean {
  return isAnswered(entry) && duplicates.every(isAnswered);
}

/** Open items come first, then stale ones (answered, addressed, or on code that is gone), resolved or dismissed ones, and noise. */
export function tierOf(item: Item): number {
  const { state } = item.entry;
  if (state !== "open") return state === "noise" ? 3 : 2;
  return item.gone || isItemAnswered(item) ? 1 : 0;
}

export function byUrgency(a: Item, b: Item): number {
  return tierOf(a) - tierOf(b) || rankOf(a.severity) - rankOf(b.severity) || byPlace(a, b);
}

/** Keeps the order otherwise. */
export function withUnsureLast(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => tierOf(a) - tierOf(b) || (tierOf(a) === 0 ? Number(a.unsure) - Number(b.unsure) : 0));
}

export function byFile(a: Item, b: Item): number {
  return tierOf(a) - tierOf(b) || byPlace(a, b);
}

/**
 * Moves each item's relatives up behind it, but never out of their tier. `within` may narrow that further. Their own
 * relatives follow only within a file, or one long chain would undo the order by severity.
 */
export function withRelatedTogether(sorted: readonly Item[], within: (a: Item, b: Item) => boolean): Item[] {
  const waiting = new Map(sorted.map((item, at) => [item.entry, { item, at }]));
  return sorted.flatMap((first, at) => {
    if (!waiting.delete(first.entry)) return [];
    const group = [{ item: first, at }];
    for (const { item } of group) {
      const next = (item.related ?? []).flatMap((entry) => waiting.get(entry) ?? []);
      const joining = next.filter(
        (other) =>
          tierOf(other.item) === tierOf(first) &&
          within(first, other.item) &&
          (item === first || other.item.entry.finding.path === item.entry.finding.path),
      );
      for (const other of joining) waiting.delete(other.item.entry);
      group.push(...joining);
    }
    return group.sort((a, b) => a.at - b.at).map(({ item }) => item);
  });
}

function byPlace({ entry: a }: Item, { entry: b }: Item): number {
  const line = ({ finding, thread }: Entry): number => finding.line ?? thread?.written.line ?? 0;
  const last = "\uFFFF";
  return (
    compareText(a.finding.path ?? last, b.finding.path ?? last) ||
    line(a) - line(b) ||
    compareText(a.at, b.at) ||
    // The findings of one post stay in its order.
    (a.post === b.post ? 0 : compareText(a.id, b.id))
  );
}
