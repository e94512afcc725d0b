import { type ErrorReport, PrrError } from "../../base/errors";
import { loginKey } from "../../base/login";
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
import { type ResolutionReason, resolveThreads } from "../../threads/resolve";
import { recordDismissals } from "../dismissals";
import type { PlanAction } from "./actions";
import { type AnswerTask, checkPlan } from "./check";
import { answerComments, textOf } from "./comment";
import type { PlanStep } from "./plan";

export interface StepResult {
  id: string;
  status: "done" | "already_done" | "skipped_resolved" | "failed";
  resolved?: true;
  /** Its answer is in a conversation comment, under a link to the item, and not in a thread. */
  in_comment?: true;
  error?: ErrorReport;
  /** Under --dry-run, what would be posted. */
  body?: string;
  /** The `id` of the entry that lists this one among its `duplicates`. */
  duplicate_of?: string;
  /** Under --dry-run, what would be done. `comment` is the one conversation comment for items without a thread. */
  would?: "reply" | "reply_and_resolve" | "resolve" | "comment" | "dismiss";
}

const REASONS: Partial<Record<PlanAction, ResolutionReason>> = {
  fixed: "ADDRESSED",
  wontfix: "WONT_FIX",
  "by-design": "WONT_FIX",
  deferred: "WONT_FIX",
  incorrect: "INVALID",
};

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
  keepDraft = false,
): Promise<{ results: StepResult[]; urls?: string[]; error?: PrrError }> {
  const readAt = Date.now();
  const { pullId, tasks } = await checkPlan(pull, git, steps, problems, keepDraft);
  if (!dryRun)
    recordDismissals(
      pull.github,
      pullId,
      tasks.flatMap(({ dismissing = [] }) => dismissing),
    );
  if (dryRun || !tasks.some((task) => task.needsAnswer || task.needsResolving))
    return { results: resultsOf(tasks, new Map(), dryRun) };
  return withWriteLock(pull.github, pullId, async ({ lastHeld = 0 }) => {
    // Another copy of this command may have answered since GitHub was read.
    const due = lastHeld < readAt ? tasks : (await checkPlan(pull, git, steps, problems, keepDraft)).tasks;
    const { failures, urls } = await carryOut(pull, pullId, due);
    return { results: resultsOf(due, failures, false), urls, error: failureOf(failures, due.length) };
  });
}

/** The replies and the conversation comment travel together. */
async function sendAnswers(pull: Pull, pullId: string, tasks: readonly AnswerTask[], pace: Pace): Promise<Outcome> {
  const { github } = pull;
  const [reply, comment] = [replyWrite(github), commentWrite(pull)];
  const replies = tasks
    .filter(({ inComment }) => !inComment)
    .map((task) => ({
      tasks: [task],
      job: jobOf(reply, { input: { pullRequestReviewThreadId: task.entry.id, body: task.text } }),
    }));
  const comments = answerComments(tasks.filter(({ inComment }) => inComment)).map(({ body, tasks: answered }) => ({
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
    resolving.map(reasonOf),
  );
  for (const [index, task] of resolving.entries()) {
    const outcome = resolved[index];
    if (outcome instanceof PrrError) failures.set(task, outcome);
  }
  return { failures, urls };
}

/** GitHub records a reason for Copilot's threads alone. */
function reasonOf({ entry, step }: AnswerTask): ResolutionReason | undefined {
  return loginKey(entry.post.author) === loginKey("Copilot") ? REASONS[step.action] : undefined;
}

/** Result `i` is that of step `i`. After the last come the duplicates that take an answer of their own. */
function resultsOf(tasks: readonly AnswerTask[], failures: Failures, dryRun: boolean): StepResult[] {
  const steps = [...Map.groupBy(tasks, (task) => task.step)].flatMap(([{ id }, group]) => {
    const [own, ...others] = group.map((task) => resultOf(task, failures.get(task), dryRun));
    if (!own) return [];
    // A script may read only the step's row, so that shows a duplicate's failure or work too.
    const rows = [own, ...others];
    const telling = rows.find(({ error }) => error) ?? rows.find(({ status }) => status === "done") ?? own;
    return { step: { ...telling, id }, duplicates: others.map((row) => ({ ...row, duplicate_of: id })) };
  });
  return [...steps.map(({ step }) => step), ...steps.flatMap(({ duplicates }) => duplicates)];
}

function resultOf(task: AnswerTask, error: PrrError | undefined, dryRun: boolean): StepResult {
  return {
    id: task.entry.id,
    status: error ? "failed" : statusOf(task),
    resolved: ifTrue(!error && endsResolved(task)),
    in_comment: ifTrue(!error && !dryRun && task.inComment && task.needsAnswer),
    error: error && { code: error.code, message: error.message, hint: error.hint },
    body: dryRun && task.needsAnswer ? textOf(task) : undefined,
    would: dryRun ? intentionOf(task) : undefined,
  };
}

/** An item without a thread is resolved by the marker in its answer. */
function endsResolved(task: AnswerTask): boolean {
  const { thread } = task.entry;
  return thread ? task.needsResolving || (thread.resolved && statusOf(task) !== "skipped_resolved") : task.step.resolve;
}

function intentionOf({ inComment, needsAnswer, needsResolving, dismissing }: AnswerTask): StepResult["would"] {
  if (dismissing?.length) return "dismiss";
  if (!needsAnswer) return needsResolving ? "resolve" : undefined;
  if (inComment) return "comment";
  return needsResolving ? "reply_and_resolve" : "reply";
}

function statusOf({ needsAnswer, needsResolving, skipped, dismissing }: AnswerTask): StepResult["status"] {
  if (needsAnswer || needsResolving || dismissing?.length) return "done";
  return skipped ? "skipped_resolved" : "already_done";
}

/** Ctrl-C and a refused token keep their own exit statuses. */
function failureOf(failures: Failures, total: number): PrrError | undefined {
  const errors = [...failures.values()];
  const hint = "Run the same command again to finish; nothing is posted twice.";
  const special = errors.find((error) => error.exit !== 1);
  if (special || !errors[0]) return special?.with({}, special.code === "cancelled" ? hint : special.hint);
  return new PrrError(
    "partial_failure",
    `${errors.length} of ${plural(total, "answer")} failed. ${errors[0].message}`,
    `${errors[0].hint ?? ""} ${hint}`.trim(),
  );
}
