import { PrrError } from "../../base/errors";
import { placeLabel, sameText } from "../../base/text";
import type { LineRange } from "../../diff/anchor";
import { AddThread, OpenedThreads } from "../../github/generated/selections";
import type { AddThreadMutation, AddThreadMutationVariables, OpenedThreadFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import type { Write } from "../../github/write";
import type { Pull } from "../../target/pull";

/** A comment ready to be sent. Without a range, it is on the whole file. */
export interface NewThread {
  path: string;
  range?: LineRange;
  body: string;
}

export function lineInput({ path, range, body }: NewThread): { path: string; body: string } & Partial<LineRange> {
  return { path, body, line: range?.line, side: range?.side, startLine: range?.startLine, startSide: range?.startSide };
}

export function threadInput(reviewId: string, thread: NewThread): AddThreadMutationVariables {
  return {
    input: { pullRequestReviewId: reviewId, ...lineInput(thread), subjectType: thread.range ? undefined : "FILE" },
  };
}

/** `pull` is called only to read a lost write back. */
export function threadWrite(
  pull: () => Promise<Pull>,
): Write<AddThreadMutation, AddThreadMutationVariables, OpenedThreadFragment> {
  return {
    mutation: AddThread,
    creates: () => 1,
    result({ addPullRequestReviewThread: payload }, { input }): OpenedThreadFragment {
      if (payload?.thread) return payload.thread;
      // This is how GitHub refuses a place: no thread, and no error.
      const place = placeLabel(input.path ?? "", input.line ?? undefined, input.startLine ?? undefined);
      throw new PrrError(
        "line_not_in_diff",
        `GitHub would not place a comment on ${place}.`,
        "Use a line that `gh prr diff view` shows.",
      );
    },
    async readBack(inputs): Promise<(OpenedThreadFragment | undefined)[]> {
      const threads = nodesOf((await (await pull()).read([OpenedThreads], {}, { ownWords: true })).reviewThreads);
      return inputs.map(({ input }) =>
        threads.findLast((thread) => {
          const [opener] = nodesOf(thread.opener);
          const line = thread.subjectType === "FILE" ? undefined : (thread.originalLine ?? thread.line);
          const samePlace =
            thread.path === input.path && line === input.line && (!line || thread.diffSide === input.side);
          return (
            samePlace &&
            opener?.pullRequestReview?.id === input.pullRequestReviewId &&
            sameText(opener?.body ?? "", input.body)
          );
        }),
      );
    },
  };
}
