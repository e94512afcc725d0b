import { ifTrue } from "../../base/optional";
import type { Focus, Rule, RuleCheck } from "./rule";

export interface ListedRule {
  name: string;
  /** Who judges: the agent, a regex or a script. */
  kind: RuleCheck["kind"];
  focus_type: Focus;
  description?: string;
  category?: string;
  model?: string;
  documentation?: string;
  /** Absent for a built-in rule. */
  file?: string;
  builtin?: true;
  /** With --full: the rule's text. */
  body?: string;
}

export function listedRule(rule: Rule, withBody: boolean): ListedRule {
  return {
    name: rule.name,
    kind: rule.check.kind,
    focus_type: rule.focus,
    description: rule.description,
    category: rule.category,
    model: rule.model,
    documentation: rule.documentation,
    file: rule.builtin ? undefined : rule.file,
    builtin: ifTrue(rule.builtin),
    body: (withBody && rule.body) || undefined,
  };
}
