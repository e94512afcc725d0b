import { bodyFileFlag, requiredBodyFlag } from "../../cli/body";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import type { DryRun } from "../../cli/dry-run";
import { editChosen } from "../shared/changing-posts";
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

  protected run(context: Context): Promise<Result<Output>> {
    const output = (id: string): Output => ({ comment_node_id: id, status: "edited" });
    return editChosen(this, context, () => this.chosen(), output);
  }
}
