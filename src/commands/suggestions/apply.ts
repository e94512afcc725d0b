import { PrrError } from "../../base/errors";
import { ifTrue } from "../../base/optional";
import { plural } from "../../base/text";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { atMostOne } from "../../cli/values";
import { refsOf } from "../../pull/names/refs";
import { type Applied, applySuggestions } from "../../suggestions/apply";
import { appliedView } from "../../views/suggestions";
import { SuggestionsCommand } from "../shared/suggestions-command";

interface Output {
  results: Applied[];
  dry_run?: true;
}

export default class SuggestionsApply extends SuggestionsCommand<Output> {
  static override usage = this.Usage({
    description: "Apply suggested changes to the working tree",
    details:
      "A suggestion is applied only where its original lines are still found. Nothing is committed, and no thread is answered.",
    examples: [
      ["Apply one", "$0 suggestions apply kvmtr"],
      ["Apply all that still fit", "$0 suggestions apply --all"],
    ],
  });

  override dryRun = dryRunFlag();

  protected async run({ git }: Context): Promise<Result<Output>> {
    atMostOne({ "--all": this.all, "--thread-id": this.ids });
    if (!this.all) this.ids = await this.orBareId(this.ids, "thread");
    if (!this.all && !this.ids)
      throw new PrrError("usage", "No suggestion was chosen.", "Give a ref from `gh prr suggestions list`, or --all.");
    await git.requireRoot();
    const { pull, suggestions } = await this.chosen();
    const results = await applySuggestions(pull, git, suggestions, this.dryRun);
    const conflicts = results.filter((result) => result.status === "conflict").length;
    const hint = "Their lines are untouched. Make those changes by hand; `gh prr suggestions list` shows them.";
    return {
      data: { results, dry_run: ifTrue(this.dryRun) },
      view: () => appliedView(results, refsOf(pull.github), this.dryRun),
      error:
        conflicts > 0
          ? new PrrError("suggestion_conflict", `${plural(conflicts, "suggestion")} could not be applied.`, hint)
          : undefined,
    };
  }
}
