import { bodyFileFlag, requiredBody, requiredBodyFlag } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { editAnyComment } from "../../comments/change";
import { readOwnComment } from "../../comments/lookup";
import { done, refSpan } from "../../output/blocks";
import { refsOf } from "../../pull/names/refs";
import { editStart } from "../shared/editor-starts";
import { NamedCommentCommand } from "../shared/named-comment-command";

type Output = { comment_node_id: string; status: "edited" } | DryRun;

export default class CommentsEdit extends NamedCommentCommand<Output> {
  static override usage = this.Usage({
    description: "Replace the text of your comment, reply or review",
    details: "A thread stands for your only comment in it.",
    examples: [
      ["Correct a reply", '$0 comments edit jdwqs --body "Fixed in def5678."'],
      ["Edit the old text in your editor", "$0 comments edit jdwqs"],
    ],
  });

  body = requiredBodyFlag("The new text");
  bodyFile = bodyFileFlag();

  protected async run(context: Context): Promise<Result<Output>> {
    const body = await requiredBody(this, context, () => this.named().then(({ github, id }) => editStart(github, id)));
    const { github, id } = await this.named();
    const comment = await readOwnComment(github, id);
    if (this.dryRun) return wouldDo({ action: "edit", targets: [comment.id], body });
    await editAnyComment(github, comment, body);
    return {
      data: { comment_node_id: comment.id, status: "edited" },
      view: () => [done("Edited", refSpan(comment.id, refsOf(github)))],
    };
  }
}
