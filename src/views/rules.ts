import type { ListedRule } from "../audit/rules/listed-rule";
import { type Blocks, heading, place, prose, table } from "../output/blocks";

export function rulesView(rules: readonly ListedRule[]): Blocks {
  return [
    table(
      ["Rule", "Judge", "Focus", "From", { title: "Description", shrink: "wrap" }],
      rules.map((rule) => [place(rule.name), rule.kind, rule.focus_type, rule.builtin && "built in", rule.description]),
    ),
    ...rules.flatMap(({ name, body }) => (body ? [heading(1, place(name)), prose(body)] : [])),
  ];
}
