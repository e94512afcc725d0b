import { dryRunFlag } from "../../cli/command";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { resolveName } from "../../pull/names/ids";
import type { ChosenPost } from "./changing-posts";

/** What `review edit-comment` and `review delete-comment` share. */
export abstract class InlineCommentCommand<Output> extends PullCommand<Output> {
  commentId = alsoBare(
    flag.required(
      "--comment-id",
      "ID",
      "The inline comment's ref, id, number or URL, or the ref, id or path:line of a thread in which you have one comment",
    ),
    "needed",
  );
  override dryRun = dryRunFlag();

  protected async chosen(): Promise<ChosenPost> {
    const target = this.target(this.commentId);
    const github = await target.github();
    const named = await resolveName(target, this.commentId, "inline comment", { withWords: true });
    return { github, named, reach: { kind: "inline comment", others: true } };
  }
}
