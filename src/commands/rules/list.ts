import { type ListedRule, listedRule } from "../../audit/rules/listed-rule";
import { loadRules } from "../../audit/rules/load";
import { PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { rulesView } from "../../views/rules";
import { RULE_SAMPLE, ruleChoice, ruleFlag } from "../shared/rule-flags";

export default class RulesList extends PrrCommand<ListedRule[]> {
  static override usage = this.Usage({
    description: "List the rules that an audit would apply",
    examples: [
      ["The project's rules, or else the built-in ones", "$0 rules list"],
      ["Read a built-in rule", "$0 rules list --builtin --only errors --full"],
    ],
  });

  static sample = RULE_SAMPLE;

  directory = ruleFlag.directory();
  builtin = ruleFlag.builtin();
  only = ruleFlag.only();
  full = flag.switch("--full", "Also show each rule's text");

  protected async run({ git, remarks }: Context): Promise<Result<ListedRule[]>> {
    const { rules } = await loadRules(git, remarks, ruleChoice(this));
    const data = rules.map((rule) => listedRule(rule, this.full));
    return { data, view: () => rulesView(data) };
  }
}
