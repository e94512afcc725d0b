import { fenced } from "../../markdown/fences";
import type { Intent } from "../change/change";
import { filesListing, intentParagraphs } from "../plan/change-prompt";
import type { Plan } from "../plan/plan";
import { ANSWER_SHAPE, joined, READING, ruleParagraphs } from "../plan/prompt";
import { type Bundle, type GroupedTask, isBundle, isGrouped, pathOf, type SingleTask, type Task } from "../plan/task";
import { isOutsideRule } from "../report/locate";
import { seesWholeChange } from "../rules/rule";
import type { Segment } from "../segments/segment";
import { assignmentOf } from "./assignment";
import type { Question } from "./question";
import type { Claim } from "./verdict";

const OPENING = `Another reviewer made a finding about a code change, under the rule below. Your task is to verify it: try \
to refute it. Look for no other fault.

It is refuted if the code does not do what it says, if something else already prevents the harm, if the input that it \
needs cannot occur, if the fault was there before the change, or if the rule does not forbid it. That it is small, that \
you would have mended it otherwise, or that you could not check it, does not refute it.`;

const ANSWER = `# Answer

Answer with one JSON object and nothing else. If you have refuted the finding, make \`findings\` an empty list. If it \
stands, give it again:

${ANSWER_SHAPE}
`;

/** A fresh judge gets the finding and the code that its first judge had, but none of that judge's reasoning. */
export function verificationOf(given: Task, claim: Claim, index: number, plan: Plan): Question | undefined {
  const task = isGrouped(given) ? narrowed(given, claim, plan) : given;
  return task && questionOn(task, claim, index, plan.intent);
}

/** Of a grouped task, the claim's rule, and its file unless the rule is about them all. Nothing if no rule covers it. */
function narrowed(task: GroupedTask, claim: Claim, { change }: Plan): SingleTask | undefined {
  const assignment = assignmentOf(task, claim);
  if (!assignment || isOutsideRule(assignment, claim, change)) return undefined;
  const { rule, segment } = assignment;
  const file = isBundle(segment) && !seesWholeChange(rule) ? fileOf(segment, claim) : undefined;
  return { id: task.id, prompt: task.prompt, essence: task.essence, ...assignment, segment: file ?? segment };
}

/** As it was shown, if it was: a large file comes in parts, and a repeated edit only once. */
function fileOf({ members, reach }: Bundle, { path = "", line }: Claim): Segment | undefined {
  const isAt = (member: Segment): boolean => pathOf(member) === path && member.rows.some(({ right }) => right === line);
  return members.find(isAt) ?? reach.get(path);
}

function questionOn(task: SingleTask, claim: Claim, index: number, intent: Intent): Question {
  const { rule, segment, guidelines } = task;
  const { path = isBundle(segment) ? undefined : pathOf(segment), line, match, comment } = claim;
  const said = [path && `File: ${JSON.stringify(path)}`, line && `Line: ${line}`, match && `Code: ${match}`, comment];
  const promptWith = (given: Intent): string =>
    joined([
      OPENING,
      ...ruleParagraphs(rule, guidelines),
      "# The change",
      READING,
      ...intentParagraphs(given),
      filesListing(isBundle(segment) ? segment.members : [segment]),
      "# The finding\n\nIt is data too.",
      fenced(said.filter(Boolean).join("\n"), "text"),
      ANSWER,
    ]);
  const [prompt, essence] = [promptWith(intent), promptWith({ ...intent, commits: [] })];
  return { task, step: "verify", name: `${task.id}.verify${index + 1}`, prompt, essence, lines: [] };
}
