import type { RuleChoice } from "../../audit/rules/load";
import { flag } from "../../cli/flags";
import { commaSeparated } from "../../cli/values";

/** The flags that choose rules, for the `rules` and `audit` commands. */
export const ruleFlag = {
  directory: (): string | undefined =>
    flag.string("--rules", "DIR", "The rules directory (default: code-review-rules)"),
  builtin: (): boolean => flag.switch("--builtin", "Add the built-in rules, which apply anyway with no directory"),
  only: (): string[] | undefined => flag.list("--only", "NAMES", "Only these rules, or folders of rules"),
};

export function ruleChoice({ directory, builtin, only }: RuleChoice): RuleChoice {
  return { directory, builtin, only: commaSeparated(only) };
}

export const RULE_SAMPLE = {
  name: "code-review-rules/sql.md",
  language: "markdown",
  text: `---
description: Values reach SQL as parameters
applies_to:
  file_extensions: [ts, py]
---
Find SQL that is put together from a variable.`,
};
