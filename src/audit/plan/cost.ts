import { compareText } from "../../base/text";
import type { Change } from "../change/change";
import type { Segment } from "../segments/segment";
import { sizeOf } from "./bundles";
import { plannedPrompt } from "./planned-task";
import { isGrouped, needsAgent, type Task } from "./task";

const DEAREST = 5;

export interface RuleCost {
  rule: string;
  tasks: number;
  /** Of first prompts. A grouped task's are shared out by each rule's text and files. */
  prompt_bytes: number;
}

export interface PlanCost {
  tasks: number;
  prompt_bytes: number;
  /** The five rules that cost most, when there are several. */
  dearest?: RuleCost[];
}

/** What the first prompts of those of `all` that go to an agent come to. */
export function costOf(all: readonly Task[], change: Change): PlanCost {
  const tasks = all.filter(needsAgent).map((task) => ({ task, bytes: Buffer.byteLength(plannedPrompt(task, change)) }));
  const shares = tasks.flatMap(({ task, bytes }) => sharesOf(task, bytes));
  const rules = [...Map.groupBy(shares, ({ rule }) => rule)]
    .map(([rule, same]) => ({ rule, tasks: same.length, prompt_bytes: Math.round(sum(same, ({ bytes }) => bytes)) }))
    .sort((a, b) => b.prompt_bytes - a.prompt_bytes || compareText(a.rule, b.rule));
  return {
    tasks: tasks.length,
    prompt_bytes: sum(tasks, ({ bytes }) => bytes),
    dearest: rules.length > 1 ? rules.slice(0, DEAREST) : undefined,
  };
}

function sharesOf(task: Task, bytes: number): { rule: string; bytes: number }[] {
  if (!isGrouped(task)) return [{ rule: task.rule.name, bytes }];
  const readers = Map.groupBy(
    task.assignments.flatMap(({ segment }) => segment.members),
    (member): Segment => member,
  );
  const prices = new Map([...readers].map(([member, same]) => [member, sizeOf(member) / same.length]));
  const weights = task.assignments.map(({ rule, segment }) => ({
    rule: rule.name,
    weight: rule.body.length + sum(segment.members, (member) => prices.get(member) ?? 0),
  }));
  const total = sum(weights, ({ weight }) => weight);
  return weights.map(({ rule, weight }) => ({ rule, bytes: (bytes * weight) / total }));
}

function sum<T>(items: readonly T[], amountOf: (item: T) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}
