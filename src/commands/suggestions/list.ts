import { placeLabel } from "../../base/text";
import type { Result } from "../../cli/command";
import { suggestionBlock } from "../../markdown/suggestion";
import { diffRows, heading, identifier, line, nested, place, prose, toned } from "../../output/blocks";
import type { SuggestionRow } from "../../suggestions/list";
import { SuggestionsCommand } from "./chosen";

export default class SuggestionsList extends SuggestionsCommand<SuggestionRow[]> {
  static override usage = this.Usage({
    description: "List the suggested changes in open threads",
    examples: [["See what reviewers suggest", "$0 suggestions list 42"]],
  });

  protected async run(): Promise<Result<SuggestionRow[]>> {
    const { suggestions } = await this.chosen();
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
            identifier(row.id),
          ),
          diffRows(row.code_context),
          nested(prose(suggestionBlock(lines.map((text) => `${text}\n`).join("")))),
        ]),
      ],
    };
  }
}
