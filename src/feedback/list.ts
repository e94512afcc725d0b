import { jsonLine } from "../base/controls";
import { PrrError } from "../base/errors";
import { ifCounted } from "../base/optional";
import type { Git } from "../git/git";
import type { Feedback } from "./collect";
import { type Detail, type ItemJson, itemJson } from "./items";
import { findLocally } from "./local";
import { byPlace, type FeedbackFilters, type Item, select } from "./select";

export interface FeedbackList {
  pr: { number: number; head: string; review_decision?: string; milestone?: string };
  items: ItemJson[];
  omitted?: { resolved?: number; noise?: number; untrusted?: number; filtered?: number; budget?: number };
  untrusted_authors?: string[];
  /** How to get what --max-bytes left out. */
  hint?: string;
}

export interface ListOptions extends Detail {
  byFile?: boolean;
  maxBytes?: number;
  /** Passes over this many of the most severe, to go on after `maxBytes`. */
  skip?: number;
}

export async function listFeedback(
  feedback: Feedback,
  git: Git,
  filters: FeedbackFilters,
  options: ListOptions,
): Promise<FeedbackList> {
  const { number, headRefOid: head, reviewDecision, milestone } = feedback.data;
  const { skip = 0, maxBytes } = options;
  const selected = select(feedback, filters);
  const rest = selected.items.slice(skip);
  const local = await findLocally(
    git,
    rest.map(({ entry }) => entry),
    head,
  );
  const shown = new Map(rest.map((item) => [item, itemJson(item, options, local.get(item.entry))]));

  const listOf = (kept: Item[], count = kept.length): FeedbackList => ({
    pr: { number, head, review_decision: reviewDecision ?? undefined, milestone: milestone?.title },
    items: (options.byFile ? kept.toSorted(byPlace) : kept).map((item) => shown.get(item) as ItemJson),
    omitted: ifCounted({
      ...selected.omitted,
      filtered: selected.omitted.filtered + selected.items.length - rest.length,
      budget: rest.length - count,
    }),
    untrusted_authors: feedback.withheld.authors,
    hint:
      count === rest.length
        ? undefined
        : count > 0
          ? `Add --skip ${skip + count} for the rest, or --brief.`
          : "Raise --max-bytes, or add --brief.",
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
