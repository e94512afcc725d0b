import { isRecord } from "../../base/record";
import { parseDocument } from "../../input/document";
import { Fields } from "../../input/fields";
import type { Problem } from "../../input/problems";
import { type Source, unfenced } from "../../input/source";
import { PLAN_ACTIONS, type PlanAction } from "./actions";

/** One entry of a plan file. */
export interface PlanEntry {
  id: string;
  /** Empty until it is filled in. */
  action: PlanAction | "";
  /** A revision, such as HEAD. It must already be on the pull request. */
  commit?: string;
  body?: string;
  resolve?: boolean;
  /** Other items that get the same answer. */
  duplicates?: string[];
  /** A reminder of what the item is. It is not posted. */
  title?: string;
}

export interface PlanStep {
  id: string;
  action: PlanAction;
  commit?: string;
  body: string;
  resolve: boolean;
  duplicates: string[];
  where: Omit<Problem, "message">;
}

const KEYS = ["id", "action", "commit", "body", "resolve", "duplicates", "title"] satisfies (keyof PlanEntry)[];

/** The sound steps of a plan, and the faults of the others. */
export async function readPlan(source: Source): Promise<{ steps: PlanStep[]; problems: Problem[] }> {
  const document = await parseDocument(unfenced(source));
  const { value } = document;
  const problems: Problem[] = [];
  const entries = Array.isArray(value) ? value : isRecord(value) && "id" in value ? [value] : undefined;
  if (!entries)
    return {
      steps: [],
      problems: [
        { file: source.name, message: "A plan is a list of entries.", hint: "`gh prr feedback plan` prints one." },
      ],
    };
  const steps = entries.flatMap((entry, index) => readStep(new Fields(document, [index], entry, KEYS, problems)) ?? []);
  return { steps, problems };
}

function readStep(fields: Fields): PlanStep | undefined {
  if (!fields.usable) return undefined;
  const [id, action] = [fields.text("id")?.trim(), fields.choice("action", PLAN_ACTIONS)];
  const [body, commit, resolve] = [
    fields.text("body")?.trimEnd() ?? "",
    fields.text("commit")?.trim() || undefined,
    fields.boolean("resolve"),
  ];
  const duplicates = fields.list("duplicates").map(String);
  if (!id) fields.fault("`id` is missing.", "id");
  if (!fields.has("action") || fields.isBlank("action"))
    fields.fault("`action` is not filled in.", "action", `Use one of ${PLAN_ACTIONS.join(", ")}, or delete the entry.`);
  checkAction(fields, action, body, resolve === true);
  return id && action
    ? {
        id,
        action,
        commit,
        body,
        resolve: action !== "dismiss" && (resolve === true || action === "resolve"),
        duplicates,
        where: fields.where,
      }
    : undefined;
}

function checkAction(fields: Fields, action: PlanAction | undefined, body: string, resolve: boolean): void {
  if (action === "reply" && !body) fields.fault("A reply needs a `body`.", "body");
  if (action === "flag" && resolve)
    fields.fault("A flagged thread has to stay open for a person.", "resolve", "Remove `resolve`.");
  if (action === "dismiss" && body)
    fields.fault("Dismissing posts nothing, so the `body` would be lost.", "body", "Remove it, or use `reply`.");
}
