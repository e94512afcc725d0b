import type { Result } from "../../cli/command";
import type { DryRun } from "../../cli/dry-run";
import { deleteChosen } from "../shared/changing-posts";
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
    return deleteChosen<Deleted>(await this.chosen(), this.dryRun, ({ id, body }) => ({
      comment_node_id: id,
      status: "deleted",
      body,
    }));
  }
}
