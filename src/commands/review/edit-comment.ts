import { bodyFileFlag, requiredBody, requiredBodyFlag } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { editComment } from "../../comments/edit";
import { done, refSpan } from "../../output/blocks";
import { refsOf } from "../../pull/names/refs";
import { editStart } from "../shared/editor-starts";
import { InlineCommentCommand } from "../shared/inline-comment-command";

type Output = { status: "Comment updated successfully" } | DryRun;

export default class ReviewEditComment extends InlineCommentCommand<Output> {
  static override usage = this.Usage({
    description: "Replace an inline comment's text",
    examples: [["Reword a comment", '$0 review edit-comment kvmtr --body "Use >= here."']],
  });

  body = requiredBodyFlag("The new text");
  bodyFile = bodyFileFlag();

  protected async run(context: Context): Promise<Result<Output>> {
    const body = await requiredBody(this, context, () =>
      this.comment().then(({ github, id }) => editStart(github, id)),
    );
    const { github, id } = await this.comment();
    if (this.dryRun) return wouldDo({ action: "edit", targets: [id], body });
    await editComment(github, id, body);
    return {
      data: { status: "Comment updated successfully" },
      view: () => [done("Edited the comment", refSpan(id, refsOf(github)))],
    };
  }
}
