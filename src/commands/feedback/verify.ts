import { Exit } from "../../base/errors";
import { ifAny } from "../../base/optional";
import { plural } from "../../base/text";
import { type Check, readChecks } from "../../checks/list";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { readFeedback } from "../../feedback/collect";
import { type ItemJson, isItemAnswered, itemJson } from "../../feedback/items";
import { select } from "../../feedback/select";
import { done, identifier, line, toned } from "../../output/blocks";
import { checksView } from "../../views/checks";
import { itemTable } from "../../views/feedback";
import { untrustedNote } from "../../views/threads";
import { FilteredFeedbackCommand } from "./filters";

interface Verified {
  ok: boolean;
  /** Neither resolved nor answered. */
  items: ItemJson[];
  /** With --checks: those that failed or are still running. */
  checks?: Check[];
  /** The ids of items whose answer is a flag: they pass, but wait for a person. */
  flagged?: string[];
  review_decision?: string;
  omitted?: { untrusted: number };
  untrusted_authors?: string[];
}

export default class FeedbackVerify extends FilteredFeedbackCommand<Verified> {
  static override usage = this.Usage({
    description: "Exit 3 while any item is neither resolved nor answered",
    examples: [
      ["Is everything answered?", "$0 feedback verify"],
      ["Only serious findings, and CI", "$0 feedback verify 42 --severity high --checks"],
    ],
  });

  withChecks = flag.switch("--checks", "Also exit 3 for a failed check, and 8 while one is running");

  protected async run({ remarks }: Context): Promise<Result<Verified>> {
    const { filters } = this;
    const pull = await this.target().pull();
    const feedback = await readFeedback(pull);
    const open = select(feedback, filters).items.filter((item) => item.entry.state === "open");
    const items = open.filter((item) => !isItemAnswered(item)).map((item) => itemJson(item, { brief: true }));
    const flagged = open.filter(({ entry }) => entry.answer?.action === "flag").map(({ entry }) => entry.id);
    const all = this.withChecks ? await readChecks(pull) : undefined;
    if (all?.length === 0)
      remarks.warn("notice", "The head commit has no checks. Just after a push, they may not have started.");
    const checks = (all ?? []).map(({ check }) => check).filter(({ state }) => state === "fail" || state === "pending");
    const exit =
      items.length > 0 || checks.some(({ state }) => state === "fail")
        ? Exit.gate
        : checks.length > 0
          ? Exit.waiting
          : Exit.ok;
    const { count, authors } = feedback.withheld;
    return {
      data: {
        ok: exit === Exit.ok,
        items,
        checks: ifAny(checks),
        flagged: ifAny(flagged),
        review_decision: feedback.data.reviewDecision ?? undefined,
        omitted: count > 0 ? { untrusted: count } : undefined,
        untrusted_authors: authors,
      },
      view: () => [
        items.length > 0
          ? line(toned("bad", `${plural(items.length, "item")} to answer`))
          : done("Everything is resolved or answered."),
        itemTable(items),
        flagged.length > 0 && line(toned("warn", "Flagged for a person:"), ...flagged.map(identifier)),
        ...(checks.length > 0 ? checksView(checks) : []),
        untrustedNote(count, authors),
      ],
      exit,
    };
  }
}
