import { hasCode, PrrError } from "../../base/errors";
import { placeLabel, sameText } from "../../base/text";
import { squeeze } from "../../diff/match";
import { type FileDiff, lineOn } from "../../diff/model";
import type { LineRange } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import { AddThread, OpenedThreads } from "../../github/generated/selections";
import type { AddThreadMutation, AddThreadMutationVariables, OpenedThreadFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import type { Write } from "../../github/write";
import type { Pull } from "../../pull/pull";
import { codeOf, siteOf } from "../../pull/thread";

/** A comment ready to be sent. Without a range, it is on the whole file. */
export interface NewThread {
  path: string;
  range?: LineRange;
  body: string;
  /** The range's last line and up to two above it, to check where the comment lands. */
  code?: string[];
}

export function threadOn(file: FileDiff, range: LineRange | undefined, body: string): NewThread {
  const lines = range && shownSide(file, range.side).lines;
  const code = [2, 1, 0].flatMap((above) => lines?.get((range?.line ?? 0) - above) ?? []);
  return { path: file.path, range, body, code };
}

/** Whether the draft and the pull request were both at `head` when the thread was made, so that its lines are that commit's. */
export function isMadeAt({ pullRequest, origin }: OpenedThreadFragment, head: string): boolean {
  return pullRequest.headRefOid === head && (nodesOf(origin)[0]?.pullRequestReview?.commit?.oid ?? head) === head;
}

/**
 * Whether GitHub read the lines against another commit than `head`, where they hold other code. It is reported to use
 * the newest head, whatever commit the draft is on: https://github.com/microsoft/vscode-pull-request-github/issues/8648
 */
export function isMisplaced(thread: OpenedThreadFragment, { range, code = [] }: NewThread, head: string): boolean {
  if (!range || isMadeAt(thread, head)) return false;
  const { above, rows } = codeOf(siteOf(thread));
  const landed = [...above, ...rows].filter((row) => lineOn(row, range.side) !== undefined).slice(-code.length);
  return code.length > 0 && landed.some((row, at) => squeeze(row.text) !== squeeze(code.at(at - landed.length) ?? ""));
}

/** Whether GitHub refused a comment for where it is, and not for what it says. */
export function isAboutThePlace(error: unknown): boolean {
  // https://github.com/drew-council/code-review-sandbox/pull/4 and https://github.com/octokit/octokit.rb/issues/1324
  const place = /could not be resolved|part of the (diff|same hunk)|diff (is )?too large|is too big/i;
  return hasCode(error, "line_not_in_diff") || (hasCode(error, "github_error") && place.test(error.message));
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
      // GitHub refuses a place with no thread and no error: https://github.com/drew-council/code-review-sandbox/pull/2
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
