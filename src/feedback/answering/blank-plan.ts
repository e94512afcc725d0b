import { ifAny } from "../../base/optional";
import type { Refs } from "../../base/ref";
import { placeLabel } from "../../base/text";
import { forbids } from "../../github/conduct";
import type { Feedback } from "../collect";
import type { Entry } from "../entry";
import { isItemAnswered } from "../order";
import type { Item } from "../select";
import { personIn } from "../select";
import { PLAN_ACTIONS } from "./actions";
import type { PlanEntry } from "./plan";

const LEFT_OPEN = "(answered, still open) ";
const LEGEND = [
  `action: ${PLAN_ACTIONS.join(", ")}`,
  "Add `commit: HEAD` to a fix. Delete what you are not answering.",
  "An id may also be a ref, as shown beside it, or path:line.",
  "Items with no thread are answered in one public comment, even by `resolve`. `dismiss` posts nothing.",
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

/** Leaves out what `feedback respond` would refuse: dismissing a thread, and all that the `people` setting forbids. */
export function permitted(plan: readonly PlanEntry[], { entries, conduct }: Feedback): PlanEntry[] {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const any = (ids: readonly string[], test: (entry: Entry) => unknown): boolean =>
    ids.some((id) => byId.has(id) && test(byId.get(id) as Entry));
  return plan.flatMap((each) => {
    const ids = [each.id, ...(each.duplicates ?? [])];
    if (each.action === "dismiss") return any(ids, ({ thread }) => thread) ? [] : each;
    if (forbids(conduct, "answer") && any(ids, personIn)) return [];
    if (!forbids(conduct, "resolve") || !any(ids, (entry) => entry.thread && personIn(entry))) return each;
    return each.action === "resolve" || each.title?.startsWith(LEFT_OPEN) ? [] : { ...each, resolve: false };
  });
}

/** Each entry keeps its long id, which names its pull request and never clashes. */
export async function planAsYaml(plan: readonly PlanEntry[], refs: Refs): Promise<string> {
  const { stringify } = await import("yaml");
  const entries = plan.map((entry) => {
    const text = stringify([{ ...entry, duplicates: entry.duplicates?.map((id) => refs.of(id)) }], { lineWidth: 0 });
    return text.replace("\n", ` # ${refs.of(entry.id)}\n`);
  });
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
