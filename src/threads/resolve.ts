import { hasCode, PrrError } from "../base/errors";
import type { GitHub } from "../github/client";
import { Resolve, Unresolve } from "../github/generated/selections";
import type { PullRequestReviewThreadResolutionReason } from "../github/generated/types";
import type { Pace } from "../github/pace";
import { writeAll } from "../github/write";
import { threadNotFound } from "../pull/names/ids";

export const REASONS = [
  "ADDRESSED",
  "WONT_FIX",
  "INVALID",
] as const satisfies PullRequestReviewThreadResolutionReason[];

export type ResolutionReason = (typeof REASONS)[number];

export interface Resolution {
  thread_node_id: string;
  is_resolved: boolean;
}

/** Gives a result or an error for each thread, in order. */
export async function resolveThreads(
  github: GitHub,
  ids: readonly string[],
  pace: Pace,
  reasons: readonly (ResolutionReason | undefined)[] = [],
): Promise<(Resolution | PrrError)[]> {
  const outcomes = await writeAll(
    github,
    { mutation: Resolve, readBack: "harmless", result: (data) => resolution(data.resolveReviewThread?.thread) },
    ids.map((threadId, index) => ({ input: { threadId, resolutionReason: reasons[index] } })),
    { pace },
  );
  if (
    !reasons.some(Boolean) ||
    !outcomes.some((outcome) => outcome instanceof PrrError && outcome.message.includes("resolutionReason"))
  )
    return explained(outcomes, ids);
  github.reporter.warn(
    "unsupported",
    "This host does not record why a thread was resolved, so the reason is left out.",
  );
  return resolveThreads(github, ids, pace);
}

export async function unresolveThreads(
  github: GitHub,
  ids: readonly string[],
  pace: Pace,
): Promise<(Resolution | PrrError)[]> {
  const outcomes = await writeAll(
    github,
    { mutation: Unresolve, readBack: "harmless", result: (data) => resolution(data.unresolveReviewThread?.thread) },
    ids.map((threadId) => ({ input: { threadId } })),
    { pace },
  );
  return explained(outcomes, ids);
}

function resolution(thread: { id: string; isResolved: boolean } | null | undefined): Resolution {
  if (thread) return { thread_node_id: thread.id, is_resolved: thread.isResolved };
  throw new PrrError(
    "github_error",
    "GitHub did not change the thread, and gave no reason.",
    "See `gh prr threads view`.",
  );
}

function explained(outcomes: (Resolution | PrrError)[], ids: readonly string[]): (Resolution | PrrError)[] {
  return outcomes.map((outcome, index) => {
    if (hasCode(outcome, "not_found")) return threadNotFound(ids[index] ?? "");
    if (!hasCode(outcome, "forbidden")) return outcome;
    // https://github.com/github/gh-aw/issues/35726
    const hint =
      "It takes write access, or being the pull request's author. App tokens and GITHUB_TOKEN also need `contents: write`.";
    return new PrrError("cannot_resolve", `This token may not resolve or reopen the thread: ${outcome.message}`, hint);
  });
}

/** The threads that were changed, and the first failure. With `listFailures`, that error names every one. */
export function sortOutcomes(
  outcomes: readonly (Resolution | PrrError)[],
  ids: readonly string[],
  listFailures: boolean,
): { changed: Resolution[]; error?: PrrError } {
  const changed = outcomes.filter((outcome): outcome is Resolution => !(outcome instanceof PrrError));
  const failed = outcomes.flatMap((outcome, index) =>
    outcome instanceof PrrError ? [{ thread_node_id: ids[index], code: outcome.code, message: outcome.message }] : [],
  );
  const error = outcomes.find((outcome) => outcome instanceof PrrError);
  return { changed, error: listFailures ? error?.with({ failed }) : error };
}
