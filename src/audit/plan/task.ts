import { unique } from "../../base/lists";
import type { Rule } from "../rules/rule";
import type { Segment } from "../segments/segment";
import type { Guidelines } from "./guidelines";
import type { Folded } from "./repeats";

/** Related files that one judge sees together. As a segment it has its first file's rows, and the changes of all. */
export interface Bundle extends Segment {
  members: Folded[];
  /** Every changed file that the rule applies to, by path. A judge may find a fault in one from another bundle. */
  reach: ReadonlyMap<string, Segment>;
}

/** One rule on one segment or bundle, for an agent or for the rule's script. */
export interface Task {
  /** Made of the rule and the code, so it is the same on every machine and differs once either does. */
  id: string;
  rule: Rule;
  segment: Segment | Bundle;
  guidelines?: Guidelines;
  /** All but how to get more code, which depends on who judges. Empty for a script. */
  prompt: string;
  /** The prompt, less what may change without calling for a new verdict, such as a segment's line numbers. */
  essence(): string;
}

/** Something that should have been reviewed and was not. */
export interface Gap {
  status: "failed" | "skipped";
  /** The task, when it is one. */
  id?: string;
  rule?: string;
  path?: string;
  line?: number;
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

export function needsAgent({ rule }: Task): boolean {
  return rule.check.kind === "agent";
}

export function taskId({ check }: Rule, text: string): string {
  // The letter keeps an id from being read as a number.
  return `t${new Bun.CryptoHasher("sha256").update(check.kind).update(text).digest("hex").slice(0, 20)}`;
}
