import { ifAny } from "../../base/optional";
import type { Refs } from "../../base/ref";
import { placeLabel } from "../../base/text";
import { isItemAnswered } from "../order";
import type { Item } from "../select";
import { ACTIONS } from "./actions";
import type { PlanEntry } from "./plan";

const LEFT_OPEN = "(answered, still open) ";
const LEGEND = [
  `action: ${ACTIONS.join(", ")}`,
  "Add `commit: HEAD` to a fix. Delete what you are not answering.",
  "An id may also be a ref, as shown beside it, or path:line.",
  "Items with no thread are answered in one public comment, even by `resolve`.",
];

/**
 * An entry for each item that needs one. `filled` is what the user asked to have filled in. Only a plan that is filled
 * in `byHand` has blank entries for answered threads, since a script fills in every entry alike.
 */
export function blankPlan(
  items: readonly Item[],
  filled: Omit<PlanEntry, "id">,
  { all, byHand }: { all: boolean; byHand: boolean },
): PlanEntry[] {
  const { action, resolve } = filled;
  return items.flatMap((item): PlanEntry[] => {
    if (all || action === "resolve" || !isItemAnswered(item)) return [planEntry(item, filled)];
    if (!isLeftOpen(item)) return [];
    // It has its answer, so what is filled in for the others would answer it twice.
    if (resolve) return [planEntry(item, { action: "resolve", body: "", resolve }, LEFT_OPEN)];
    return byHand && !action ? [planEntry(item, { action, body: "", resolve }, LEFT_OPEN)] : [];
  });
}

/** It keeps the long ids, which name their pull request and never clash. */
export async function planAsYaml(plan: readonly PlanEntry[], refs: Refs): Promise<string> {
  const { stringify } = await import("yaml");
  const entries = plan.map((entry) => stringify([entry], { lineWidth: 0 }).replace("\n", ` # ${refs.of(entry.id)}\n`));
  return LEGEND.map((line) => `# ${line}\n`).join("") + (entries.join("") || "[]\n");
}

/** A flagged thread is meant to stay open. */
function isLeftOpen({ entry: { thread, answer } }: Item): boolean {
  return thread?.resolved === false && answer?.action !== "flag";
}

function planEntry({ entry, duplicates }: Item, filled: Omit<PlanEntry, "id">, remark = ""): PlanEntry {
  const { path, line, title } = entry.finding;
  return {
    id: entry.id,
    title: `${remark}${path === undefined ? "" : `${placeLabel(path, line)}: `}${title}`,
    ...filled,
    duplicates: ifAny(duplicates.map(({ id }) => id)),
  };
}
