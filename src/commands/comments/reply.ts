import { ifTrue } from "../../base/optional";
import { bodyFileFlag, requiredBody, requiredBodyFlag } from "../../cli/body";
import { dryRunFlag, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { type DryRun, wouldDo } from "../../cli/dry-run";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import type { GitHub } from "../../github/client";
import { refuseForbidden } from "../../github/conduct";
import { done, refSpan } from "../../output/blocks";
import { pullOfNode, reviewId, threadIds } from "../../pull/names/ids";
import { refsOf } from "../../pull/names/refs";
import { PENDING_REPLY, PUBLISH_HINT, resolveAfter, sendReply } from "../../threads/reply";
import { replyStart } from "../shared/editor-starts";
import { againFlag } from "../shared/posting-flags";

interface Replied {
  comment_node_id: string;
  /** The reply is in your draft review, where nobody else can see it. */
  pending?: true;
  is_resolved?: true;
}

export default class CommentsReply extends PullCommand<Replied | DryRun> {
  static override usage = this.Usage({
    description: "Reply to a review thread",
    details: "While you have a draft review, GitHub puts the reply into it. The output then says `pending`.",
    examples: [
      ["Reply and resolve", '$0 comments reply kvmtr --body "Fixed in abc1234." --resolve'],
      ["Reply in your editor, with the thread shown", "$0 comments reply src/cache.ts:15"],
      [
        "Reply to a link, from a file",
        "$0 comments reply --thread-id 'https://github.com/owner/repo/pull/42#discussion_r123' --body-file reply.md",
      ],
    ],
  });

  threadId = alsoBare(
    flag.required("--thread-id", "ID", "A thread's ref, id or path:line, or the id, number or URL of a comment in it"),
    "needed",
  );
  body = requiredBodyFlag("The reply");
  bodyFile = bodyFileFlag();
  reviewId = flag.string("--review-id", "ID", "Put the reply into this draft review");
  resolve = flag.switch("--resolve", "Resolve the thread once the reply is published");
  again = againFlag();
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Replied | DryRun>> {
    const target = this.target(this.threadId, this.reviewId);
    const body = await requiredBody(this, context, () => replyStart(target, this.threadId));
    const github = await target.github();
    const [id = ""] = await threadIds(target, [this.threadId]);
    const review = this.reviewId && (await reviewId(target, this.reviewId));
    if (this.resolve) await refuseForbidden(github, [{ act: "resolve", id }]);
    if (this.dryRun) return this.wouldReply(github, id, body, review);
    const reply = await sendReply(github, id, body, { draftId: review, again: this.again });
    context.typedText?.sent();
    if (reply.pending && !this.resolve) context.remarks.warn("reply_pending", `${PENDING_REPLY} ${PUBLISH_HINT}`);
    const error = this.resolve ? await resolveAfter(github, id, reply) : undefined;
    const data = {
      comment_node_id: reply.id,
      pending: ifTrue(reply.pending),
      is_resolved: ifTrue(this.resolve && !error),
    };
    const said = data.pending ? "Added the reply to your draft" : data.is_resolved ? "Replied and resolved" : "Replied";
    return {
      data,
      view: () => [done(said, refSpan(reply.id, refsOf(github)))],
      error: error?.with({ comment_node_id: reply.id }),
    };
  }

  private async wouldReply(github: GitHub, id: string, body: string, review?: string): Promise<Result<DryRun>> {
    await pullOfNode(github, id, "PullRequestReviewThread");
    if (review) await pullOfNode(github, review, "PullRequestReview");
    await refuseForbidden(github, [{ act: "answer", id }]);
    return wouldDo({ action: this.resolve ? "reply to and resolve" : "reply to", targets: [id], body }, refsOf(github));
  }
}
