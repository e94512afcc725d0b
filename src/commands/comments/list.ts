import { Refs } from "../../base/ref";
import type { Result } from "../../cli/command";
import { PullCommand } from "../../cli/pull-command";
import { heading, line, nested, prose, refSpan } from "../../output/blocks";
import { type ConversationComment, listComments } from "../../review/comments";

export default class CommentsList extends PullCommand<ConversationComment[]> {
  static override usage = this.Usage({
    description: "List the comments in the pull request's conversation, oldest first",
    examples: [["Read the conversation", "$0 comments list 42"]],
  });

  protected async run(): Promise<Result<ConversationComment[]>> {
    const comments = await listComments(await this.target().pull());
    const refs = new Refs(comments.map((comment) => comment.comment_node_id));
    return {
      data: comments,
      view: () => [
        comments.length === 0 && line("No comments."),
        ...comments.flatMap((comment) => [
          heading(
            2,
            { text: comment.author_login, url: comment.url },
            { time: comment.created_at },
            refSpan(comment.comment_node_id, refs),
          ),
          nested(prose(comment.body)),
        ]),
      ],
    };
  }
}
