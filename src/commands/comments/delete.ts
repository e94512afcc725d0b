import type { Result } from "../../cli/command";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { checkDeletable, deleteAnyComment } from "../../comments/change";
import { readOwnComment } from "../../comments/lookup";
import { done, nested, prose, refSpan } from "../../output/blocks";
import { refsOf } from "../../pull/names/refs";
import { NamedCommentCommand } from "../shared/named-comment-command";

interface Deleted {
  comment_node_id: string;
  status: "deleted";
  /** What it said, which GitHub no longer has. */
  body: string;
}

export default class CommentsDelete extends NamedCommentCommand<Deleted | DryRun> {
  static override usage = this.Usage({
    description: "Delete your comment or reply",
    details: "A thread stands for your only comment in it. The deleted text is printed.",
    examples: [["Take a comment back", "$0 comments delete xbtrn"]],
  });

  protected async run(): Promise<Result<Deleted | DryRun>> {
    const { github, id } = await this.named();
    const comment = await readOwnComment(github, id);
    const { body } = comment;
    checkDeletable(comment);
    if (this.dryRun) return wouldDo({ action: "delete", targets: [comment.id], body });
    await deleteAnyComment(github, comment);
    return {
      data: { comment_node_id: comment.id, status: "deleted", body },
      view: () => [done("Deleted", refSpan(comment.id, refsOf(github))), nested(prose(body))],
    };
  }
}
