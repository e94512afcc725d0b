import { PrrError } from "../../base/errors";
import { plural } from "../../base/text";
import { bodyFileFlag, bodyFlag, optionalBody } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PLAN_ACTIONS } from "../../feedback/answering/actions";
import { blankPlan, permitted, planAsYaml } from "../../feedback/answering/blank-plan";
import type { PlanEntry } from "../../feedback/answering/plan";
import { readFeedback } from "../../feedback/collect";
import { select } from "../../feedback/select";
import { FilteredFeedbackCommand } from "../shared/filtered-feedback-command";

export default class FeedbackPlan extends FilteredFeedbackCommand<PlanEntry[]> {
  static override usage = this.Usage({
    description: "Print a plan to fill in and hand to `feedback respond`",
    details:
      "Piped, the plan is JSON; with --format text it is YAML. Answered items are left out, unless the plan resolves; the YAML also offers answered threads that are still open. An item with no thread, such as a finding in a review's body, is answered in a public comment, even by `resolve`, or taken off the list in silence by `dismiss`.",
    examples: [
      ["A plan to edit", "$0 feedback plan 42 --format text > plan.yml"],
      [
        "Resolve one bot's nitpick threads, posting nothing",
        "$0 feedback plan 42 --author coderabbitai --triage skip --type inline --action resolve | $0 feedback respond 42 --input -",
      ],
    ],
  });

  all = flag.switch("--all", "Answered and resolved items and noise too");
  action = flag.choice("--action", "ACTION", PLAN_ACTIONS, "Fill in this action for every item");
  body = bodyFlag("Text to fill in for every item");
  bodyFile = bodyFileFlag();
  commit = flag.string("--commit", "REV", "Fill in this commit for every item");
  resolve = flag.switch("--resolve", "Fill in `resolve: true` for every item");

  protected async run({ inputs, remarks }: Context): Promise<Result<PlanEntry[]>> {
    const { action = "", commit, all, resolve } = this;
    if (action === "flag" && resolve)
      throw new PrrError("usage", "A flagged thread has to stay open for a person.", "Leave out --resolve.");
    const body = (await optionalBody(this, inputs)) ?? "";
    const { pull, filtersFor } = await this.pullAndFilters({ all });
    const feedback = await readFeedback(pull);
    const filled: Omit<PlanEntry, "id"> = { action, commit, body, resolve: resolve || action === "resolve" };
    const byHand = this.format !== "json";
    const whole = blankPlan(select(feedback, await filtersFor(feedback)).items, filled, { all, byHand });
    const plan = permitted(whole, feedback);
    if (plan.length < whole.length) {
      const why =
        action === "dismiss"
          ? "a thread cannot be dismissed"
          : `\`people: ${feedback.conduct.people}\` leaves them to a person`;
      remarks.warn("notice", `The plan leaves out ${plural(whole.length - plan.length, "item")}: ${why}.`);
    }
    feedback.withheld.report(remarks);
    const document = byHand ? await planAsYaml(plan, feedback.refs) : undefined;
    return { data: plan, view: () => [], document };
  }
}
