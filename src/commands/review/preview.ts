import { placeLabel, plural } from "../../base/text";
import type { Result } from "../../cli/command";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated } from "../../cli/values";
import { diffRows, heading, identifier, nested, place, prose } from "../../output/blocks";
import { type Preview, previewDraft } from "../../review/draft/preview";
import { threadIds } from "../../review/threads/ids";

export default class ReviewPreview extends PullCommand<Preview> {
  static override usage = this.Usage({
    description: "Show the comments in your draft review, with their code",
    examples: [["Check the draft before submitting it", "$0 review preview 42"]],
  });

  ids = flag.list("--thread-id", "ID", "Only the comments in this thread");

  protected async run(): Promise<Result<Preview>> {
    const given = commaSeparated(this.ids) ?? [];
    const target = this.target(...given);
    const preview = await previewDraft(await target.pull(), await threadIds(target, given));
    return {
      data: preview,
      view: () => [
        heading(1, `Your draft, with ${plural(preview.comments_count, "comment")}`, identifier(preview.review_id)),
        nested(prose(preview.body)),
        ...preview.comments.flatMap((comment) => [
          heading(2, place(placeLabel(comment.path, comment.line, comment.start_line)), identifier(comment.id)),
          diffRows(comment.code_context),
          nested(prose(comment.body)),
        ]),
      ],
    };
  }
}
