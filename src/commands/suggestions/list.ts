import { type Result, webFlag } from "../../cli/command";
import { commaSeparated } from "../../cli/values";
import { refsOf } from "../../pull/names/refs";
import type { SuggestionRow } from "../../suggestions/list";
import { suggestionsView } from "../../views/suggestions";
import { SuggestionsCommand } from "../shared/suggestions-command";

export default class SuggestionsList extends SuggestionsCommand<SuggestionRow[]> {
  static override usage = this.Usage({
    description: "List the suggested changes in open threads",
    examples: [["See what reviewers suggest", "$0 suggestions list 42"]],
  });
  override web = webFlag("the threads");

  protected async run(): Promise<Result<SuggestionRow[]>> {
    const { pull, suggestions } = await this.chosen();
    return {
      data: suggestions.map(({ row }) => row),
      view: () => suggestionsView(suggestions, refsOf(pull.github)),
    };
  }

  protected override async webPages(): Promise<string[]> {
    return this.threadPages(await this.orBareId(commaSeparated(this.ids), "thread"));
  }
}
