import type { Result } from "../../cli/command";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { deleteComment } from "../../comments/edit";
import { done, refSpan } from "../../output/blocks";
import { refsOf } from "../../pull/names/refs";
import { InlineCommentCommand } from "../shared/inline-comment-command";

type Output = { status: "Comment deleted successfully" } | DryRun;

export default class ReviewDeleteComment extends InlineCommentCommand<Output> {
  static override usage = this.Usage({
    description: "Delete an inline comment",
    examples: [["Take a comment back", "$0 review delete-comment kvmtr"]],
  });

  protected async run(): Promise<Result<Output>> {
    const { github, id } = await this.comment();
    if (this.dryRun) return wouldDo({ action: "delete", targets: [id] });
    await deleteComment(github, id);
    return {
      data: { status: "Comment deleted successfully" },
      view: () => [done("Deleted the comment", refSpan(id, refsOf(github)))],
    };
  }
}
