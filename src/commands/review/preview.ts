import { placeLabel, plural } from "../../base/text";
import type { Result } from "../../cli/command";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { commaSeparated } from "../../cli/values";
import { diffRows, heading, nested, place, prose, refSpan } from "../../output/blocks";
import { type Preview, previewDraft } from "../../review/draft/preview";
import { threadIds } from "../../review/threads/ids";
import { refsOf } from "../../review/threads/refs";

export default class ReviewPreview extends PullCommand<Preview> {
  static override usage = this.Usage({
    description: "Show the comments in your draft review, with their code",
    examples: [["Check the draft before submitting it", "$0 review preview 42"]],
  });

  ids = alsoBare(flag.list("--thread-id", "ID", "Only the comments in this thread"), "optional");

  protected async run(): Promise<Result<Preview>> {
    const given = (await this.orBareId(commaSeparated(this.ids), "thread")) ?? [];
    const target = this.target(...given);
    const preview = await previewDraft(await target.pull(), await threadIds(target, given));
    const refs = refsOf(await target.github()).add(preview.comments.map(({ id }) => id));
    return {
      data: preview,
      view: () => [
        heading(1, `Your draft, with ${plural(preview.comments_count, "comment")}`, refSpan(preview.review_id)),
        nested(prose(preview.body)),
        ...preview.comments.flatMap((comment) => [
          heading(2, place(placeLabel(comment.path, comment.line, comment.start_line)), refSpan(comment.id, refs)),
          diffRows(comment.code_context),
          nested(prose(comment.body)),
        ]),
      ],
    };
  }
}
