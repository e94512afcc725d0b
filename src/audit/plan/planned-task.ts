import { spanOf } from "../segments/segment";
import type { Task } from "./plan";

/** A task as `audit plan` prints it. */
export interface PlannedTask {
  id: string;
  rule: string;
  path: string;
  start_line: number;
  line: number;
  /** The function or type, for a rule with `focus_type: method`. */
  symbol?: string;
  /** All that a judge needs. */
  prompt: string;
  /** The rule's own description, category, model and link. */
  description?: string;
  category?: string;
  model?: string;
  documentation?: string;
}

export function plannedTask({ id, rule, segment, prompt }: Task): PlannedTask {
  const [start_line, line] = spanOf(segment);
  const { description, category, model, documentation } = rule;
  const place = { path: segment.file.diff.path, start_line, line, symbol: segment.symbol };
  return { id, rule: rule.name, ...place, prompt, description, category, model, documentation };
}
