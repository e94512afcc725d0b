import { type Result, webFlag } from "../../cli/command";
import { PullCommand } from "../../cli/pull-command";
import { type ConversationComment, listComments } from "../../comments/conversation";
import { conversationView } from "../../views/threads";

export default class CommentsList extends PullCommand<ConversationComment[]> {
  static override usage = this.Usage({
    description: "List the comments in the pull request's conversation, oldest first",
    examples: [["Read the conversation", "$0 comments list 42"]],
  });
  override web = webFlag("the conversation");

  protected async run(): Promise<Result<ConversationComment[]>> {
    const comments = await listComments(await this.target().pull());
    return { data: comments, view: () => conversationView(comments) };
  }

  protected override webPages(): Promise<string[]> {
    return this.pullPage();
  }
}
