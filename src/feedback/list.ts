import { jsonLine } from "../base/controls";
import { PrrError } from "../base/errors";
import { ifCounted } from "../base/optional";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import type { Feedback } from "./collect";
import { type Detail, type ItemJson, itemJson } from "./items";
import { findLocally } from "./local";
import { byFile, byUrgency, withRelatedTogether, withUnsureLast } from "./order";
import { findRelated } from "./related";
import { type FeedbackFilters, type Item, select } from "./select";

export interface FeedbackList {
  pr: {
    number: number;
    head: string;
    review_decision?: string;
    milestone?: string;
    /** Only when it is not open. */
    state?: "CLOSED" | "MERGED";
  };
  items: ItemJson[];
  omitted?: {
    resolved?: number;
    noise?: number;
    untrusted?: number;
    filtered?: number;
    hidden?: number;
    dismissed?: number;
    budget?: number;
  };
  untrusted_authors?: string[];
  /** How to get what --max-bytes left out. */
  hint?: string;
}

export interface ListOptions extends Detail {
  byFile?: boolean;
  /** Related items together, and unsure ones after the other open ones. Scripts count on the plain order. */
  forReading?: boolean;
  maxBytes?: number;
  /** Passes over this many of the most severe, to go on after `maxBytes`. */
  skip?: number;
}

export async function listFeedback(
  pull: Pull,
  feedback: Feedback,
  git: Git,
  filters: FeedbackFilters,
  options: ListOptions,
): Promise<FeedbackList> {
  const { number, headRefOid: head, reviewDecision, milestone, state } = feedback.data;
  const { skip = 0, maxBytes } = options;
  const selected = select(feedback, filters);
  const entries = selected.items.map(({ entry }) => entry);
  const local = await findLocally(pull, git, entries, head);
  const related = findRelated(entries);
  const rest = selected.items
    .map((item) => ({
      ...item,
      related: related.get(item.entry),
      gone: local.get(item.entry)?.gone,
    }))
    .sort(byUrgency)
    .slice(skip);
  const shown = new Map<Item, ItemJson>(rest.map((item) => [item, itemJson(item, options, local.get(item.entry))]));

  const listOf = (kept: Item[], count = kept.length): FeedbackList => ({
    pr: {
      number,
      head,
      review_decision: reviewDecision ?? undefined,
      milestone: milestone?.title,
      state: state === "OPEN" ? undefined : state,
    },
    items: arranged(kept, options).map((item) => shown.get(item) as ItemJson),
    omitted: ifCounted({
      ...selected.omitted,
      filtered: selected.omitted.filtered + selected.items.length - rest.length,
      budget: rest.length - count,
    }),
    untrusted_authors: feedback.withheld.authors,
    hint: count === rest.length ? undefined : budgetHint(skip, count),
  });
  const bytes = (value: unknown): number => Buffer.byteLength(jsonLine(value));
  if (maxBytes === undefined || bytes(listOf(rest)) <= maxBytes) return listOf(rest);

  let [count, used] = [0, 0];
  for (const item of shown.values()) {
    used += bytes(item);
    if (used + bytes(listOf([], count + 1)) > maxBytes) break;
    count++;
  }
  const list = listOf(rest.slice(0, count));
  if (bytes(list) <= maxBytes) return list;
  throw new PrrError("usage", `Even an empty list takes ${bytes(list)} bytes.`, "Raise --max-bytes.");
}

function arranged(items: readonly Item[], options: ListOptions): readonly Item[] {
  const sorted = options.byFile ? items.toSorted(byFile) : items;
  if (!options.forReading) return sorted;
  return withUnsureLast(
    withRelatedTogether(sorted, (a, b) => !options.byFile || a.entry.finding.path === b.entry.finding.path),
  );
}

function budgetHint(skipped: number, shown: number): string {
  return shown > 0
    ? `Add --skip ${skipped + shown} for the rest, or --brief.`
    : "Raise --max-bytes, or add --brief or --format compact.";
}
