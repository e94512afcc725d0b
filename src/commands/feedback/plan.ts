import { PrrError } from "../../base/errors";
import { ifAny } from "../../base/optional";
import { placeLabel } from "../../base/text";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { ACTIONS } from "../../feedback/answering/actions";
import type { PlanEntry } from "../../feedback/answering/plan";
import { readFeedback } from "../../feedback/collect";
import { isItemAnswered } from "../../feedback/items";
import { type Item, select } from "../../feedback/select";
import { FilteredFeedbackCommand } from "../shared/filtered-feedback-command";

const LEFT_OPEN = "(answered, still open) ";

export default class FeedbackPlan extends FilteredFeedbackCommand<PlanEntry[]> {
  static override usage = this.Usage({
    description: "Print a plan to fill in and hand to `feedback respond`",
    details:
      "Piped, the plan is JSON; with --format text it is YAML. Threads that are answered but still open are offered too, to be resolved.",
    examples: [
      ["A plan to edit", "$0 feedback plan 42 --format text > plan.yml"],
      [
        "Resolve every nitpick of one bot",
        "$0 feedback plan 42 --author coderabbitai --triage skip --action resolve | $0 feedback respond 42 --input -",
      ],
    ],
  });

  all = flag.switch("--all", "Answered and resolved items and noise too");
  action = flag.choice("--action", "ACTION", ACTIONS, "Fill in this action for every item");
  body = bodyFlag("Text to fill in for every item");
  bodyFile = bodyFileFlag();
  commit = flag.string("--commit", "REV", "Fill in this commit for every item");
  resolve = flag.switch("--resolve", "Fill in `resolve: true` for every item");

  protected async run({ inputs, remarks }: Context): Promise<Result<PlanEntry[]>> {
    const { action = "", commit, all, resolve } = this;
    if (action === "flag" && resolve)
      throw new PrrError("usage", "A flagged thread has to stay open for a person.", "Leave out --resolve.");
    const body = (await optionalBody(this, inputs)) ?? "";
    const filters = { ...this.filters, all };
    const feedback = await readFeedback(await this.target().pull());
    const filled: Omit<PlanEntry, "id"> = { action, commit, body, resolve: resolve || action === "resolve" };
    const plan = select(feedback, filters).items.flatMap((item): PlanEntry[] => {
      if (all || action === "resolve" || !isItemAnswered(item)) return [planEntry(item, filled)];
      if (!isLeftOpen(item)) return [];
      // It has its answer, so what is filled in for the others would answer it twice.
      if (resolve) return [planEntry(item, { action: "resolve", body: "", resolve }, LEFT_OPEN)];
      return action ? [] : [planEntry(item, { action, body: "", resolve }, LEFT_OPEN)];
    });
    feedback.withheld.report(remarks);
    const legend = `# action: ${ACTIONS.join(", ")}\n# Add \`commit: HEAD\` to a fix. Delete what you are not answering.\n`;
    const document =
      this.format === "json" ? undefined : legend + (await import("yaml")).stringify(plan, { lineWidth: 0 });
    return { data: plan, view: () => [], document };
  }
}

/** A flagged thread is meant to stay open. */
function isLeftOpen({ entry: { thread, answer } }: Item): boolean {
  return thread?.isResolved === false && answer?.action !== "flag";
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
