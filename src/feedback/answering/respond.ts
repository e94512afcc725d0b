import { type ErrorReport, PrrError } from "../../base/errors";
import { ifTrue } from "../../base/optional";
import { plural } from "../../base/text";
import { Pace } from "../../github/pace";
import { writeAll } from "../../github/write";
import { postComment } from "../../review/comments";
import { PENDING_REPLY, PUBLISH_HINT, replyWrite } from "../../review/threads/reply";
import { resolveThreads } from "../../review/threads/resolve";
import type { Pull } from "../../target/pull";
import type { Task } from "./check";
import { answerComments } from "./comment";

const REPLIES_A_REQUEST = 10;

export interface StepResult {
  id: string;
  status: "done" | "already_done" | "skipped_resolved" | "failed";
  resolved?: true;
  error?: ErrorReport;
  /** Under --dry-run, what would be posted. */
  body?: string;
}

type Failures = Map<Task, PrrError>;

/** Replies, then the conversation comment, then resolves: never a resolve in the same request as its reply. */
export async function carryOut(pull: Pull, pullId: string, tasks: readonly Task[]): Promise<Failures> {
  const { github } = pull;
  const pace = new Pace(github.system, github.reporter);
  const failures: Failures = new Map();

  const replying = tasks.filter((task) => task.needsAnswer && task.entry.thread);
  const inputs = replying.map(({ entry, text }) => ({ input: { pullRequestReviewThreadId: entry.id, body: text } }));
  const onProgress = (settled: number): void => github.reporter.progress("replies sent", settled, replying.length);
  const replies = await writeAll(github, replyWrite(github), inputs, { size: REPLIES_A_REQUEST, pace, onProgress });
  for (const [index, task] of replying.entries()) {
    const reply = replies[index];
    if (reply instanceof PrrError) failures.set(task, reply);
    else if (reply?.pending) failures.set(task, new PrrError("reply_pending", PENDING_REPLY, PUBLISH_HINT));
  }

  for (const { body, tasks: answered } of answerComments(
    tasks.filter((task) => task.needsAnswer && !task.entry.thread),
  )) {
    await postComment(pull, pullId, body, pace).catch((error) => {
      if (!(error instanceof PrrError)) throw error;
      for (const task of answered) failures.set(task, error);
    });
  }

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
  return failures;
}

/** One result for each step, however many duplicates it covered. */
export function resultsOf(tasks: readonly Task[], failures: Failures, dryRun: boolean): StepResult[] {
  return [...Map.groupBy(tasks, (task) => task.step)].map(([step, own]): StepResult => {
    const error = own.map((task) => failures.get(task)).find(Boolean);
    const worked = own.some((task) => task.needsAnswer || task.needsResolving);
    const status = error
      ? "failed"
      : worked
        ? "done"
        : own.some((task) => task.skipped)
          ? "skipped_resolved"
          : "already_done";
    const resolved =
      !error &&
      status !== "skipped_resolved" &&
      own.some(({ entry, needsResolving }) => needsResolving || entry.thread?.isResolved);
    const body = dryRun ? own.find((task) => task.needsAnswer)?.text || undefined : undefined;
    return {
      id: step.id,
      status,
      resolved: ifTrue(resolved),
      error: error && { code: error.code, message: error.message, hint: error.hint },
      body,
    };
  });
}

/** Ctrl-C and a refused token keep their own exit statuses. */
export function failureOf(failures: Failures, results: readonly StepResult[]): PrrError | undefined {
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
