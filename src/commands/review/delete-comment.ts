import type { Result } from "../../cli/command";
import type { DryRun } from "../../cli/dry-run";
import { deleteChosen } from "../shared/changing-posts";
import { InlineCommentCommand } from "../shared/inline-comment-command";

interface DeletedInline {
  status: "Comment deleted successfully";
  author: string;
  /** What it said, which GitHub no longer has. Empty when its author is not trusted. */
  body: string;
}

type Output = DeletedInline | DryRun;

export default class ReviewDeleteComment extends InlineCommentCommand<Output> {
  static override usage = this.Usage({
    description: "Delete an inline comment",
    details:
      "As `comments delete`, but it also reaches somebody else's comment, named by its own id, ref, number or URL, if GitHub lets you delete it. The author and the deleted text are printed.",
    examples: [["Take a comment back", "$0 review delete-comment kvmtr"]],
  });

  protected async run(): Promise<Result<Output>> {
    return deleteChosen<DeletedInline>(await this.chosen(), this.dryRun, ({ author, body }) => ({
      status: "Comment deleted successfully",
      author,
      body,
    }));
  }
}
