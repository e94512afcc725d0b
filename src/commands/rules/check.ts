import { idlePatterns, runawayPatterns } from "../../audit/rules/check";
import { readRules } from "../../audit/rules/load";
import { compareText, plural } from "../../base/text";
import { PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { describeProblem, refuseProblems } from "../../input/problems";
import { done } from "../../output/blocks";
import { RULE_SAMPLE, ruleChoice, ruleFlag } from "../shared/rule-flags";

interface CheckedRules {
  /** How many rules were checked. A fault in any is the error `rules_invalid`. */
  checked: number;
}

export default class RulesCheck extends PrrCommand<CheckedRules> {
  static override usage = this.Usage({
    description: "Check the rule files, naming the file and line of each fault",
    details: `
      Finds bad front matter, unknown keys, invalid regexes, missing scripts, and regexes that run away on long
      repetitive lines. It warns of a pattern that fits no file in the repository. It runs no script and no agent.
    `,
    examples: [
      ["Check the project's rules", "$0 rules check"],
      ["Check another directory", "$0 rules check --rules docs/examples/rules"],
    ],
  });

  static sample = RULE_SAMPLE;

  directory = ruleFlag.directory();
  builtin = ruleFlag.builtin();
  only = ruleFlag.only();

  protected async run({ git, system, remarks }: Context): Promise<Result<CheckedRules>> {
    const { rules, faults, doubts } = await readRules(git, ruleChoice(this));
    const problems = [...faults, ...doubts, ...(await runawayPatterns(system, rules))].sort(
      (a, b) => compareText(a.file, b.file) || (a.file_line ?? 0) - (b.file_line ?? 0),
    );
    for (const idle of await idlePatterns(git, rules)) remarks.warn("notice", describeProblem(idle));
    refuseProblems(problems, "Correct the rule files, and check again.", "rules_invalid");
    const kind = rules.every((rule) => rule.builtin) ? "built-in rule" : "rule";
    return { data: { checked: rules.length }, view: () => [done(`No faults in ${plural(rules.length, kind)}.`)] };
  }
}
