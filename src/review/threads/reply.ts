import { PrrError } from "../../base/errors";
import type { GitHub } from "../../github/client";
import { Reply, ThreadReplies } from "../../github/generated/selections";
import type { ReplyMutation, ReplyMutationVariables } from "../../github/generated/types";
import { nodesOf, ofType } from "../../github/selection";
import type { Write } from "../../github/write";
import { landedAmong } from "../landed";

export interface SentReply {
  id: string;
  /** GitHub put it into the viewer's draft, where nobody else can see it. */
  pending: boolean;
}

export const PENDING_REPLY = "The reply went into your draft review, and nobody can see it yet.";
export const PUBLISH_HINT = "Publish the draft with `gh prr review submit`.";

export function replyWrite(github: GitHub): Write<ReplyMutation, ReplyMutationVariables, SentReply> {
  const sent = ({ id, state }: { id: string; state: string }): SentReply => ({ id, pending: state === "PENDING" });
  return {
    mutation: Reply,
    creates: () => 1,
    result({ addPullRequestReviewThreadReply: payload }): SentReply {
      if (payload?.comment) return sent(payload.comment);
      throw new PrrError(
        "github_error",
        "GitHub made no reply, and gave no reason.",
        "The thread may be locked or gone; see `gh prr threads view`.",
      );
    },
    async readBack(inputs, sinceSent): Promise<(SentReply | undefined)[]> {
      const asked = inputs.map(({ input }) => ({ id: input.pullRequestReviewThreadId }));
      const threads = await github.readEach(ThreadReplies, asked, { tolerate: (error) => error.type === "NOT_FOUND" });
      return inputs.map(({ input }, index) => {
        const found = landedAmong(
          nodesOf(ofType(threads[index]?.node)?.comments),
          input.body,
          sinceSent,
          github.reporter,
        );
        return found && sent(found);
      });
    },
  };
}
