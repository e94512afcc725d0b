import { unique } from "../../base/lists";
import type { Rule, RuleCheck } from "../rules/rule";
import type { Segment } from "../segments/segment";
import type { Guidelines } from "./guidelines";
import type { Folded } from "./repeats";

/** Related files that one judge sees together. As a segment it has its first file's rows, and the changes of all. */
export interface Bundle extends Segment {
  members: Folded[];
  /** Every changed file that the rule applies to, by path. A judge may find a fault in one from another bundle. */
  reach: ReadonlyMap<string, Segment>;
}

/** One rule, and the code that is judged by it. */
export interface Assignment {
  rule: Rule;
  segment: Segment | Bundle;
  guidelines?: Guidelines;
}

interface TaskText {
  /** Made of the rules and the code, so it is the same on every machine and differs once either does. */
  id: string;
  /** All but how to get more code, which depends on who judges. Empty for a script. */
  prompt: string;
  /** The prompt, less what may change without calling for a new verdict, such as a segment's line numbers. */
  essence(): string;
}

/** One rule, for an agent or for the rule's script. */
export interface SingleTask extends TaskText, Assignment {}

/** One bundle, with every rule that applies to some of it. They all name the same model, or none. */
export interface GroupedTask extends TaskText {
  assignments: (Assignment & { segment: Bundle })[];
  paths: string[];
}

export type Task = SingleTask | GroupedTask;

/** Something that should have been reviewed and was not. */
export interface Gap {
  status: "failed" | "skipped";
  /** The task, when it is one. */
  id?: string;
  rule?: string;
  path?: string;
  line?: number;
  /** For a grouped task, in place of `rule` and `path`. */
  rules?: string[];
  paths?: string[];
  reason: string;
}

export function isBundle(segment: Segment): segment is Bundle {
  return "members" in segment;
}

export function pathOf(segment: Segment): string {
  return segment.file.diff.path;
}

export function pathsOf(segment: Segment): string[] {
  return isBundle(segment) ? unique(segment.members.map(pathOf)) : [pathOf(segment)];
}

export function isGrouped(task: Task): task is GroupedTask {
  return "assignments" in task;
}

export function rulesOf(task: Task): Rule[] {
  return isGrouped(task) ? task.assignments.map(({ rule }) => rule) : [task.rule];
}

export function modelOf(task: Task): string | undefined {
  return rulesOf(task)[0]?.model;
}

export function needsAgent(task: Task): boolean {
  return isGrouped(task) || task.rule.check.kind === "agent";
}

export function taskId(kind: RuleCheck["kind"] | "group", text: string): string {
  // The letter keeps an id from being read as a number.
  return `t${new Bun.CryptoHasher("sha256").update(kind).update(text).digest("hex").slice(0, 20)}`;
}
