import { bodyFileFlag, bodyFlag, requiredBody } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { PullCommand } from "../../cli/pull-command";
import { done, refSpan } from "../../output/blocks";
import { type PostedComment, postComment } from "../../review/comments";

export default class CommentsPost extends PullCommand<PostedComment | DryRun> {
  static override usage = this.Usage({
    description: "Add a comment to the pull request's conversation",
    examples: [["Ask for another look", '$0 comments post 42 --body "All addressed; please look again."']],
  });

  body = bodyFlag("The comment");
  bodyFile = bodyFileFlag();
  dryRun = dryRunFlag();

  protected async run({ inputs }: Context): Promise<Result<PostedComment | DryRun>> {
    const body = await requiredBody(this, inputs);
    const pull = await this.target().pull();
    const { id } = await pull.read([], {});
    if (this.dryRun) return wouldDo({ action: "comment on", targets: [pull.label], body });
    const comment = await postComment(pull, id, body);
    return { data: comment, view: () => [done("Commented", refSpan(comment.comment_node_id), comment.url)] };
  }
}
