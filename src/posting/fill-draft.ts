import { hasCode, PrrError } from "../base/errors";
import { shortSha } from "../base/text";
import { deleteComment } from "../comments/edit";
import type { Pace } from "../github/pace";
import { nodesOf } from "../github/selection";
import { writeAll } from "../github/write";
import { describeProblem } from "../input/problems";
import { headMoved } from "../pull/versions/version";
import { isAboutThePlace, isMisplaced, type NewThread, threadInput, threadWrite } from "./draft/add-thread";
import { problemsOf, type ReviewPlan } from "./plan";
import { outOfPlace, type PlannedEntry } from "./planned-entry";

/**
 * Adds threads to a draft. One whose place GitHub refuses is treated as any other that has no place, and its entry is
 * changed to say so. Returns the texts that have to go into the review's body for that reason.
 */
export async function fillDraft(
  plan: ReviewPlan,
  reviewId: string,
  entries: readonly PlannedEntry[],
  total: number,
  pace: Pace,
): Promise<string[]> {
  const changed = new Set<PlannedEntry>();
  // At most twice more: from its lines to its file, and from there into the body.
  for (let due = entries; due.length > 0; ) {
    const refused = await send(plan, reviewId, due, total, pace);
    for (const [entry, error] of refused) {
      const cause = isAboutThePlace(error) ? new PrrError("line_not_in_diff", error.message) : error;
      const next = outOfPlace(entry.placed, cause, plan, entry.thread?.range !== undefined);
      changed.add(Object.assign(entry, { thread: undefined }, next));
    }
    due = [...refused.keys()].filter(({ thread }) => thread);
  }
  const problems = problemsOf([...changed], plan);
  if (problems.length === 0) return [...changed].flatMap(({ inBody }) => inBody ?? []);
  const hint = "Correct or remove those entries, or pass --on-unplaced move or skip.";
  throw new PrrError("partial_failure", problems.map(describeProblem).join("\n"), hint, { problems });
}

/** Returns GitHub's refusals of single entries, and throws any other failure. */
async function send(
  { pull, state }: ReviewPlan,
  reviewId: string,
  entries: readonly PlannedEntry[],
  total: number,
  pace: Pace,
): Promise<Map<PlannedEntry, PrrError>> {
  const { github } = pull;
  const threads = entries.map(({ thread }) => thread as NewThread);
  const onProgress = (settled: number): void =>
    github.reporter.progress("comments sent", total - entries.length + settled, total);
  onProgress(0);
  const inputs = threads.map((thread) => threadInput(reviewId, thread));
  const write = threadWrite(async () => pull);
  const outcomes = await writeAll(github, write, inputs, { pace, onProgress });

  const read = state.headRefOid;
  const misplaced = outcomes.flatMap((outcome, index) =>
    !(outcome instanceof PrrError) && isMisplaced(outcome, threads[index] as NewThread, read) ? outcome : [],
  );
  for (const { origin } of misplaced) await deleteComment(github, nodesOf(origin)[0]?.id ?? "");
  if (misplaced[0]) {
    const consequence =
      "The push came while the comments were being sent, and those that missed their code were removed.";
    throw headMoved(
      read,
      misplaced[0].pullRequest.headRefOid,
      consequence,
      `Add --commit ${shortSha(read)} unless the review names a commit.`,
    );
  }

  const errors = outcomes.filter((outcome) => outcome instanceof PrrError);
  const fatal = errors.find((error): boolean => !hasCode(error, "line_not_in_diff", "github_error"));
  if (fatal) throw fatal.with({ sent: total - errors.length, total });
  return new Map(
    entries.flatMap((entry, index) => {
      const outcome = outcomes[index];
      return outcome instanceof PrrError ? [[entry, outcome]] : [];
    }),
  );
}
