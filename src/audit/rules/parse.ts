import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { fileChoice } from "./applies-to";
import { hasFrontMatter, readFrontMatter } from "./front-matter";
import { BACKGROUNDS, CONSTRUCTS, FOCUS_TYPES, type Rule, type RuleCheck } from "./rule";
import { FrontMatterMapping } from "./section";

const KEYS = [
  "description",
  "category",
  "model",
  "documentation",
  "documentation_link",
  "applies_to",
  "grep",
  "focus_type",
  "new_code_lines_only",
  "violation_regex",
  "violation_message",
  "violation_script",
  "max_comments_per_file",
  "max_comments",
  "touches",
  "context",
  // PRRadar reads this one; it has no meaning here.
  "relevantClaudeSkill",
];
// The model's name reaches the agent's command line, where it must not pass for a flag or a second word.
const MODEL = /^\w[\w.:/@+[\]-]*$/;

export interface ParsedRule {
  rule: Rule;
  /** With any of these the rule cannot be applied. */
  faults: Problem[];
  /** These fail `rules check`, but an audit only warns. */
  doubts: Problem[];
}

export function parseRule(name: string, source: Source, builtin = false): ParsedRule {
  const faults: Problem[] = [];
  const { document, body } = readFrontMatter(source, faults);
  const doubts = unmarkedSettings(source);
  const top = new FrontMatterMapping(document, [], document.value, KEYS, faults, doubts);
  const files = top.section("applies_to", ["file_extensions", "file_patterns", "exclude_patterns"]);
  const grep = top.holdsTexts("grep") ? undefined : top.section("grep", ["all", "any"]);
  const text = (key: string): string | undefined => top.fields.text(key)?.trim() || undefined;

  const [description, model] = [text("description"), text("model")];
  if (model && !MODEL.test(model)) top.fields.fault("`model` is not a model's name.", "model", "Write it as one word.");
  const check = checkOf(top);
  if (check.kind === "agent" && !body && !description && faults.length === 0)
    faults.push({ file: source.name, file_line: 1, message: "The rule is empty.", hint: "Say what to look for." });
  const rule: Rule = {
    name,
    file: source.name,
    builtin,
    body,
    description,
    category: text("category"),
    model,
    documentation: text("documentation") ?? text("documentation_link"),
    message: text("violation_message") ?? description ?? `Breaks the rule ${name}.`,
    focus: top.fields.choice("focus_type", FOCUS_TYPES) ?? "file",
    newCodeOnly: top.fields.boolean("new_code_lines_only") ?? false,
    maxPerFile: top.fields.number("max_comments_per_file"),
    maxInAll: top.fields.number("max_comments"),
    ...fileChoice(files),
    grepAll: grep?.patterns("all") ?? [],
    grepAny: grep?.patterns("any") ?? top.patterns("grep"),
    touches: top.choices("touches", CONSTRUCTS),
    background: top.choices("context", BACKGROUNDS),
    check,
  };
  return { rule, faults, doubts };
}

function checkOf(top: FrontMatterMapping): RuleCheck {
  const { fields } = top;
  for (const key of ["violation_regex", "violation_script"].filter((each) => fields.isBlank(each)))
    fields.fault(`\`${key}\` is empty.`, key, "Fill it in, in quotes if it starts with #, or remove it.");
  const [pattern] = fields.text("violation_regex") ? top.patterns("violation_regex") : [];
  const path = fields.text("violation_script");
  if (pattern?.written.includes("\n") && /^[^[|]*\n(?![*?])[^|]*$/.test(pattern.source))
    top.doubt(
      "`violation_regex` sees one line at a time, so it cannot match a line break.",
      "violation_regex",
      "Use `grep` and a judge.",
    );
  if (pattern && path)
    fields.fault("A rule cannot have both a regex and a script.", "violation_script", "Make two rules of it.");
  return pattern ? { kind: "regex", pattern } : path ? { kind: "script", path } : { kind: "agent" };
}

/** Without its `---` lines, a regex rule would go to the agent as prose. */
function unmarkedSettings({ name, text }: Source): Problem[] {
  const key = hasFrontMatter(text) ? undefined : /^[\s+`-]*(?:yaml\n)?(\w+) ?[:=]/.exec(text)?.[1];
  if (!key || !KEYS.includes(key)) return [];
  const hint = "Put a line of `---` before and after the settings.";
  return [{ file: name, file_line: 1, message: `\`${key}\` is read as the rule's text, not as a setting.`, hint }];
}
