import { bodyFileFlag, requiredBody, requiredBodyFlag } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { PullCommand } from "../../cli/pull-command";
import { type PostedComment, postComment } from "../../comments/conversation";
import { PullHead } from "../../github/generated/selections";
import { done, link, refSpan } from "../../output/blocks";
import { againFlag } from "../shared/posting-flags";

export default class CommentsPost extends PullCommand<PostedComment | DryRun> {
  static override usage = this.Usage({
    description: "Add a comment to the pull request's conversation",
    examples: [["Ask for another look", '$0 comments post 42 --body "All addressed; please look again."']],
  });

  body = requiredBodyFlag("The comment");
  bodyFile = bodyFileFlag();
  again = againFlag();
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<PostedComment | DryRun>> {
    const body = await requiredBody(this, context, async () => {
      const pull = await this.target().pull();
      await pull.read([], {});
      return { what: `your comment on ${pull.label}` };
    });
    const pull = await this.target().pull();
    const data = await pull.read([PullHead], {});
    if (this.dryRun) return wouldDo({ action: "comment on", targets: [pull.label], body });
    const comment = await postComment(pull, data, body, this.again);
    return { data: comment, view: () => [done("Commented", refSpan(comment.comment_node_id)), link(comment.url)] };
  }
}
