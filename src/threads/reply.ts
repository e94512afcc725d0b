import { hasCode, PrrError } from "../base/errors";
import type { GitHub } from "../github/client";
import { CommentState, Reply, ThreadReplies } from "../github/generated/selections";
import type { ReplyMutation, ReplyMutationVariables } from "../github/generated/types";
import { landedAmong } from "../github/landed";
import { Pace } from "../github/pace";
import { nodesOf, ofType } from "../github/selection";
import type { Write } from "../github/write";
import { writeUnlessRepeated } from "../github/write-unless-repeated";
import { threadNotFound } from "../pull/names/ids";
import { resolveThreads } from "./resolve";

export interface SentReply {
  id: string;
  /** GitHub put it into the viewer's draft, where nobody else can see it. */
  pending: boolean;
  /** It is said to be pending, but in a review that was made for it, as published replies are. */
  unsure?: boolean;
}

const SAME_MOMENT_MS = 2000;

/** GitHub might call a reply pending in its answer and publish it a moment later, so unsure ones are read again. */
export async function confirmPending(github: GitHub, replies: readonly SentReply[]): Promise<void> {
  const unsure = replies.filter((reply) => reply.unsure);
  // The replies are written, so a failed look must not fail the command.
  const states = await github
    .readEach(
      CommentState,
      unsure.map(({ id }) => ({ id })),
    )
    .catch(() => []);
  for (const [index, reply] of unsure.entries()) reply.pending = ofType(states[index]?.node)?.state !== "SUBMITTED";
}

export const PENDING_REPLY = "The reply went into your draft review, and nobody can see it yet.";
export const PUBLISH_HINT = "Publish the draft with `gh prr review submit`.";

/** `draftId` puts the reply into that draft review. */
export async function sendReply(
  github: GitHub,
  threadId: string,
  body: string,
  { draftId, again }: { draftId?: string; again?: boolean } = {},
): Promise<SentReply> {
  const input = { pullRequestReviewThreadId: threadId, pullRequestReviewId: draftId, body };
  const reply = await writeUnlessRepeated(github, replyWrite(github), { input }, { again }).catch((error) => {
    throw hasCode(error, "not_found") && error.message.includes(threadId) ? threadNotFound(threadId) : error;
  });
  if (!draftId) await confirmPending(github, [reply]);
  return reply;
}

export function replyWrite(github: GitHub): Write<ReplyMutation, ReplyMutationVariables, SentReply> {
  const sent = ({ id, state }: { id: string; state: string }): SentReply => ({ id, pending: state === "PENDING" });
  return {
    mutation: Reply,
    creates: () => 1,
    result({ addPullRequestReviewThreadReply: payload }): SentReply {
      if (payload?.comment) {
        const { state, createdAt, pullRequestReview: review } = payload.comment;
        const alone = review?.comments.totalCount === 1;
        const madeForIt = alone && Date.parse(createdAt) - Date.parse(review.createdAt) <= SAME_MOMENT_MS;
        return { ...sent(payload.comment), unsure: state === "PENDING" && madeForIt };
      }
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

/**
 * Resolves a thread once its reply is published, or says why not. A reply silently joins the viewer's draft:
 * https://github.com/EveryInc/compound-engineering-plugin/issues/1196
 */
export async function resolveAfter(github: GitHub, threadId: string, reply: SentReply): Promise<PrrError | undefined> {
  const later = `Then run \`gh prr threads resolve --thread-id ${threadId}\`.`;
  if (reply.pending)
    return new PrrError("reply_pending", `${PENDING_REPLY} The thread was left open.`, `${PUBLISH_HINT} ${later}`);
  const [outcome] = await resolveThreads(github, [threadId], new Pace(github.system, github.reporter));
  if (!(outcome instanceof PrrError)) return undefined;
  return outcome.with(
    {},
    ["The reply is posted: do not send it again.", outcome.hint, later].filter(Boolean).join(" "),
  );
}
