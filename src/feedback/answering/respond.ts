import { type ErrorReport, PrrError } from "../../base/errors";
import { ifTrue } from "../../base/optional";
import { plural } from "../../base/text";
import { commentWrite } from "../../comments/conversation";
import type { Git } from "../../git/git";
import { Pace } from "../../github/pace";
import { jobOf, runJobs } from "../../github/write";
import { withWriteLock } from "../../github/write-lock";
import type { Problem } from "../../input/problems";
import type { Pull } from "../../pull/pull";
import { confirmPending, PENDING_REPLY, PUBLISH_HINT, replyWrite } from "../../threads/reply";
import { resolveThreads } from "../../threads/resolve";
import { type AnswerTask, checkPlan } from "./check";
import { answerComments, textOf } from "./comment";
import type { PlanStep } from "./plan";

export interface StepResult {
  id: string;
  status: "done" | "already_done" | "skipped_resolved" | "failed";
  resolved?: true;
  error?: ErrorReport;
  /** Under --dry-run, what would be posted. */
  body?: string;
  /** The `id` of the entry that lists this one among its `duplicates`. */
  duplicate_of?: string;
  /** Under --dry-run, what would be done. `comment` is the one conversation comment for items without a thread. */
  would?: "reply" | "reply_and_resolve" | "resolve" | "comment";
}

type Failures = Map<AnswerTask, PrrError>;

interface Outcome {
  failures: Failures;
  /** The conversation comments that were posted. */
  urls: string[];
}

/** Checks a plan and carries out what is left of it. `faults` were found while it was read. */
export async function respond(
  pull: Pull,
  git: Git,
  { steps, problems }: { steps: readonly PlanStep[]; problems: readonly Problem[] },
  dryRun: boolean,
): Promise<{ results: StepResult[]; urls?: string[]; error?: PrrError }> {
  const readAt = Date.now();
  const { pullId, tasks } = await checkPlan(pull, git, steps, problems);
  if (dryRun || !tasks.some((task) => task.needsAnswer || task.needsResolving))
    return { results: resultsOf(tasks, new Map(), dryRun) };
  return withWriteLock(pull.github, pullId, async (lastHeld = 0) => {
    // Another copy of this command may have answered since GitHub was read.
    const due = lastHeld < readAt ? tasks : (await checkPlan(pull, git, steps, problems)).tasks;
    const { failures, urls } = await carryOut(pull, pullId, due);
    const results = resultsOf(due, failures, false);
    return { results, urls, error: failureOf(failures, results) };
  });
}

/** The replies and the conversation comment travel together. */
async function sendAnswers(pull: Pull, pullId: string, tasks: readonly AnswerTask[], pace: Pace): Promise<Outcome> {
  const { github } = pull;
  const [reply, comment] = [replyWrite(github), commentWrite(pull)];
  const replies = tasks
    .filter(({ entry }) => entry.thread)
    .map((task) => ({
      tasks: [task],
      job: jobOf(reply, { input: { pullRequestReviewThreadId: task.entry.id, body: task.text } }),
    }));
  const comments = answerComments(tasks.filter(({ entry }) => !entry.thread)).map(({ body, tasks: answered }) => ({
    tasks: answered,
    job: jobOf(comment, { input: { subjectId: pullId, body } }),
  }));
  const all = [...replies, ...comments];
  const onProgress = (settled: number): void => github.reporter.progress("answers sent", settled, all.length);
  await runJobs(
    github,
    all.map(({ job }) => job),
    { pace, onProgress },
  );
  await confirmPending(
    github,
    replies.flatMap(({ job: { outcome } }) => (outcome instanceof PrrError ? [] : (outcome ?? []))),
  );

  const unpublished = new PrrError("reply_pending", PENDING_REPLY, PUBLISH_HINT);
  const failures = new Map(
    all.flatMap(({ tasks: answered, job: { outcome } }) => {
      const pending = outcome && "pending" in outcome && outcome.pending;
      const error = outcome instanceof PrrError ? outcome : pending && unpublished;
      return error ? answered.map((task): [AnswerTask, PrrError] => [task, error]) : [];
    }),
  );
  return {
    failures,
    urls: comments.flatMap(({ job: { outcome } }) => (outcome instanceof PrrError ? [] : (outcome?.url ?? []))),
  };
}

/** Never a resolve in the same request as its reply: it would run even if the reply failed. */
async function carryOut(pull: Pull, pullId: string, tasks: readonly AnswerTask[]): Promise<Outcome> {
  const { github } = pull;
  const pace = new Pace(github.system, github.reporter);
  const { failures, urls } = await sendAnswers(
    pull,
    pullId,
    tasks.filter((task) => task.needsAnswer),
    pace,
  );
  const resolving = tasks.filter((task) => task.needsResolving && !failures.has(task));
  const resolved = await resolveThreads(
    github,
    resolving.map(({ entry }) => entry.id),
    pace,
  );
  for (const [index, task] of resolving.entries()) {
    const outcome = resolved[index];
    if (outcome instanceof PrrError) failures.set(task, outcome);
  }
  return { failures, urls };
}

/** One result for each step, followed by one for each of its duplicates that takes an answer of its own. */
function resultsOf(tasks: readonly AnswerTask[], failures: Failures, dryRun: boolean): StepResult[] {
  return tasks.map((task, at): StepResult => {
    const { step, entry } = task;
    const isDuplicate = tasks[at - 1]?.step === step;
    const error = failures.get(task);
    const status = error ? "failed" : statusOf(task);
    return {
      id: isDuplicate ? entry.id : step.id,
      status,
      resolved: ifTrue(!error && endsResolved(task)),
      error: error && { code: error.code, message: error.message, hint: error.hint },
      body: dryRun && task.needsAnswer ? textOf(task) : undefined,
      duplicate_of: isDuplicate ? step.id : undefined,
      would: dryRun ? intentionOf(task) : undefined,
    };
  });
}

/** An item without a thread is resolved by the marker in its answer. */
function endsResolved(task: AnswerTask): boolean {
  const { thread } = task.entry;
  return thread ? task.needsResolving || (thread.resolved && statusOf(task) !== "skipped_resolved") : task.step.resolve;
}

function intentionOf({ entry, needsAnswer, needsResolving }: AnswerTask): StepResult["would"] {
  if (!needsAnswer) return needsResolving ? "resolve" : undefined;
  if (!entry.thread) return "comment";
  return needsResolving ? "reply_and_resolve" : "reply";
}

function statusOf({ needsAnswer, needsResolving, skipped }: AnswerTask): StepResult["status"] {
  if (needsAnswer || needsResolving) return "done";
  return skipped ? "skipped_resolved" : "already_done";
}

/** Ctrl-C and a refused token keep their own exit statuses. */
function failureOf(failures: Failures, results: readonly StepResult[]): PrrError | undefined {
  const errors = [...failures.values()];
  const hint = "Run the same command again to finish; nothing is posted twice.";
  const special = errors.find((error) => error.exit !== 1);
  if (special || !errors[0]) return special?.with({}, special.code === "cancelled" ? hint : special.hint);
  const failed = results.filter((result) => result.status === "failed").length;
  return new PrrError(
    "partial_failure",
    `${failed} of ${plural(results.length, "answer")} failed. ${errors[0].message}`,
    `${errors[0].hint ?? ""} ${hint}`.trim(),
  );
}
