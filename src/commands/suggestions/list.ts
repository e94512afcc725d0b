import { placeLabel } from "../../base/text";
import type { Result } from "../../cli/command";
import { suggestionBlock } from "../../markdown/suggestion";
import { diffRows, heading, line, nested, place, prose, refSpan, toned } from "../../output/blocks";
import { refsOf } from "../../review/threads/refs";
import type { SuggestionRow } from "../../suggestions/list";
import { SuggestionsCommand } from "../shared/suggestions-command";

export default class SuggestionsList extends SuggestionsCommand<SuggestionRow[]> {
  static override usage = this.Usage({
    description: "List the suggested changes in open threads",
    examples: [["See what reviewers suggest", "$0 suggestions list 42"]],
  });

  protected async run(): Promise<Result<SuggestionRow[]>> {
    const { pull, suggestions } = await this.chosen();
    return {
      data: suggestions.map(({ row }) => row),
      view: () => [
        suggestions.length === 0 && line("No suggestions."),
        ...suggestions.flatMap(({ row, lines }) => [
          heading(
            2,
            place(placeLabel(row.path, row.line, row.start_line)),
            row.author,
            row.outdated && toned("dim", "outdated"),
            refSpan(row.id, refsOf(pull.github)),
          ),
          diffRows(row.code_context),
          nested(prose(suggestionBlock(lines.map((text) => `${text}\n`).join("")))),
        ]),
      ],
    };
  }
}
