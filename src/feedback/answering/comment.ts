import { placeLabel } from "../../base/text";
import { FULLEST_BODY } from "../../github/body";
import { codeSpan } from "../../markdown/code-span";
import { inertLine, inertLink } from "../../markdown/inert";
import { paragraphs } from "../../posting/draft/comment-text";
import type { Action } from "./actions";
import type { AnswerTask } from "./check";
import { answerMarker, textDigest } from "./markers";

/** The conversation comment that answers items without a thread: one, unless they cannot fit. */
export function answerComments(tasks: readonly AnswerTask[]): { body: string; tasks: AnswerTask[] }[] {
  const introduction = tasks.some(({ entry }) => entry.thread)
    ? "Answers to feedback:"
    : "Answers to feedback that has no thread:";
  const comments: { body: string; tasks: AnswerTask[] }[] = [];
  for (const task of tasks) {
    const section = sectionOf(task);
    const last = comments.at(-1);
    const joined = last && paragraphs(last.body, section);
    if (last && joined && joined.length <= FULLEST_BODY)
      Object.assign(last, { body: joined, tasks: [...last.tasks, task] });
    else comments.push({ body: paragraphs(introduction, section), tasks: [task] });
  }
  return comments;
}

/** A bare `resolve` has no words, but without a thread something has to be said. */
export function textOf({ text }: AnswerTask): string {
  return text || "Resolved.";
}

function sectionOf(task: AnswerTask): string {
  const { step, entry, text } = task;
  const { path, line, startLine, title } = entry.finding;
  const marker = answerMarker({
    id: entry.id,
    action: step.action as Action,
    text: textDigest(text),
    resolved: step.resolve,
  });
  const about = [
    `**${inertLink(title, entry.post.url)}**`,
    path && codeSpan(placeLabel(path, line, startLine)),
    `(${inertLine(entry.post.author)})`,
  ];
  return paragraphs(marker, about.filter(Boolean).join(" "), textOf(task));
}
