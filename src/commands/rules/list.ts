import { loadRules } from "../../audit/rules/load";
import type { Check, Focus } from "../../audit/rules/rule";
import { ifTrue } from "../../base/optional";
import { PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { heading, place, prose, table } from "../../output/blocks";
import { RULE_SAMPLE, ruleChoice, ruleFlag } from "../shared/rule-flags";

interface ListedRule {
  name: string;
  /** Who judges: the agent, a regex or a script. */
  kind: Check["kind"];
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
    const data = rules.map(
      (rule): ListedRule => ({
        name: rule.name,
        kind: rule.check.kind,
        focus_type: rule.focus,
        description: rule.description,
        category: rule.category,
        model: rule.model,
        documentation: rule.documentation,
        file: rule.builtin ? undefined : rule.file,
        builtin: ifTrue(rule.builtin),
        body: (this.full && rule.body) || undefined,
      }),
    );
    return {
      data,
      view: () => [
        table(
          ["Rule", "Judge", "Focus", "From", { title: "Description", shrink: "wrap" }],
          data.map((rule) => [
            place(rule.name),
            rule.kind,
            rule.focus_type,
            rule.builtin && "built in",
            rule.description,
          ]),
        ),
        ...data.flatMap(({ name, body }) => (body ? [heading(1, place(name)), prose(body)] : [])),
      ],
    };
  }
}
