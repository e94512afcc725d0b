import type { Result } from "../../cli/command";
import { PullCommand } from "../../cli/pull-command";
import { heading, identifier, line, nested, prose } from "../../output/blocks";
import { type ConversationComment, listComments } from "../../review/comments";

export default class CommentsList extends PullCommand<ConversationComment[]> {
  static override usage = this.Usage({
    description: "List the comments in the pull request's conversation, oldest first",
    examples: [["Read the conversation", "$0 comments list 42"]],
  });

  protected async run(): Promise<Result<ConversationComment[]>> {
    const comments = await listComments(await this.target().pull());
    return {
      data: comments,
      view: () => [
        comments.length === 0 && line("No comments."),
        ...comments.flatMap((comment) => [
          heading(
            2,
            { text: comment.author_login, url: comment.url },
            { time: comment.created_at },
            identifier(comment.comment_node_id),
          ),
          nested(prose(comment.body)),
        ]),
      ],
    };
  }
}
