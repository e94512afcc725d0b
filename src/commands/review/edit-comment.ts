import { bodyFileFlag, requiredBodyFlag } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import type { DryRun } from "../../cli/dry-run";
import { editChosen } from "../shared/changing-posts";
import { InlineCommentCommand } from "../shared/inline-comment-command";

type Output = { status: "Comment updated successfully" } | DryRun;

export default class ReviewEditComment extends InlineCommentCommand<Output> {
  static override usage = this.Usage({
    description: "Replace an inline comment's text",
    details:
      "As `comments edit`, but it also reaches somebody else's comment, named by its own id, ref, number or URL, if GitHub lets you change it.",
    examples: [["Reword a comment", '$0 review edit-comment kvmtr --body "Use >= here."']],
  });

  body = requiredBodyFlag("The new text");
  bodyFile = bodyFileFlag();

  protected run(context: Context): Promise<Result<Output>> {
    const output = (): Output => ({ status: "Comment updated successfully" });
    return editChosen(this, context, () => this.chosen(), output);
  }
}
