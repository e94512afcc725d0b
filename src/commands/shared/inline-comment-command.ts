import { dryRunFlag } from "../../cli/command";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import type { GitHub } from "../../github/client";
import { commentId, pullOfNode } from "../../pull/names/ids";

/** What `review edit-comment` and `review delete-comment` share. */
export abstract class InlineCommentCommand<Output> extends PullCommand<Output> {
  commentId = alsoBare(
    flag.required(
      "--comment-id",
      "ID",
      "The inline comment's ref, id, number or URL, or the ref or path:line of a thread in which you have one comment",
    ),
    "needed",
  );
  override dryRun = dryRunFlag();

  protected async comment(): Promise<{ github: GitHub; id: string }> {
    const target = this.target(this.commentId);
    const github = await target.github();
    const id = await commentId(target, this.commentId);
    if (this.dryRun) await pullOfNode(github, id, "PullRequestReviewComment");
    return { github, id };
  }
}
