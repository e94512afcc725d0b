import { PrrError } from "../../base/errors";
import { listComments, updateComment } from "../../comments/conversation";
import { checkPlan } from "../../feedback/answering/check";
import { answerComments } from "../../feedback/answering/comment";
import type { PlanStep } from "../../feedback/answering/plan";
import { respond } from "../../feedback/answering/respond";
import { lengthProblem } from "../../github/body";
import { withWriteLock } from "../../github/write-lock";
import { paragraphs } from "../../posting/draft/comment-text";
import type { OpenPull } from "../state/open-pull";

/**
 * Publishes an answer to an item without a thread. The first of a sitting is a conversation comment, and the later
 * ones are added to it. Tells whether it was added.
 */
export async function publishAnswer(pull: OpenPull, step: PlanStep): Promise<boolean> {
  const { answersUrl, description } = pull;
  if (answersUrl && (await withWriteLock(pull.pull.github, description.id, () => append(pull, answersUrl, step))))
    return true;
  const { results, urls, error } = await respond(pull.pull, pull.target.git, { steps: [step], problems: [] }, false);
  if (error) throw new PrrError(error.code, results[0]?.error?.message ?? error.message, results[0]?.error?.hint);
  pull.answersUrl = urls?.at(-1) ?? answersUrl;
  return false;
}

async function append({ pull, target }: OpenPull, url: string, step: PlanStep): Promise<boolean> {
  const [{ tasks }, comments] = await Promise.all([checkPlan(pull, target.git, [step], []), listComments(pull)]);
  const due = tasks.filter(({ needsAnswer }) => needsAnswer);
  if (due.length === 0) return true;
  // Under a later comment the answer would not be seen, and one that is dated before its finding does not count.
  const last = comments.at(-1);
  if (last?.url !== url || due.some(({ entry }) => (entry.post.editedAt ?? entry.at) > last.created_at)) return false;
  const sections = answerComments(due).map(({ body }) => body.slice(body.indexOf("<!-- prr:answer ")));
  const body = paragraphs(last.body, ...sections);
  if (lengthProblem(body)) return false;
  await updateComment(pull, last.comment_node_id, body);
  return true;
}
