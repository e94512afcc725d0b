import { messageOf } from "../../base/errors";
import { pathMatcher } from "../../base/glob";
import { findChoice, suggest } from "../../base/nearest";
import { isRecord } from "../../base/record";
import type { Document } from "../../input/document";
import { Fields } from "../../input/fields";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { translate } from "../regex/translate";
import { readFrontMatter } from "./front-matter";
import { BACKGROUNDS, type Check, CONSTRUCTS, FOCUS_TYPES, type Rule, type RulePattern } from "./rule";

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
  const doubts: Problem[] = [];
  const top = new Section(document, [], document.value, KEYS, faults, doubts);
  const files = top.section("applies_to", ["file_extensions", "file_patterns", "exclude_patterns"]);
  const grep = top.section("grep", ["all", "any"]);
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
    appliesTo: fileTest(files),
    grepAll: grep.patterns("all"),
    grepAny: grep.patterns("any"),
    touches: top.choices("touches", CONSTRUCTS),
    background: top.choices("context", BACKGROUNDS),
    check,
  };
  return { rule, faults, doubts };
}

function checkOf(top: Section): Check {
  const { fields } = top;
  for (const key of ["violation_regex", "violation_script"].filter((each) => fields.isBlank(each)))
    fields.fault(`\`${key}\` is empty.`, key, "Fill it in, in quotes if it starts with #, or remove it.");
  const [pattern] = fields.text("violation_regex") ? top.patterns("violation_regex") : [];
  const path = fields.text("violation_script");
  if (pattern && path)
    fields.fault("A rule cannot have both a regex and a script.", "violation_script", "Make two rules of it.");
  return pattern ? { kind: "regex", pattern } : path ? { kind: "script", path } : { kind: "agent" };
}

function fileTest(files: Section): (path: string) => boolean {
  const endings = files.texts("file_extensions").map((ending) => ending.replace(/^\*?\.?/, ".").toLowerCase());
  const globs = (key: string): string[] => files.texts(key).flatMap(spellings);
  const patterns = globs("file_patterns");
  const [included, excluded] = [pathMatcher(patterns), pathMatcher(globs("exclude_patterns"))];
  const hasEnding = (path: string): boolean => endings.some((ending) => path.toLowerCase().endsWith(ending));
  return (path) => (endings.length + patterns.length === 0 || hasEnding(path) || included(path)) && !excluded(path);
}

/** In PRRadar, `**` crosses directories even within a name (`src/**.ts`), and brackets are plain characters. */
function spellings(pattern: string): string[] {
  const rooted = pattern.replace(/^\//, "");
  return [...new Set([rooted, rooted.replace(/\*\*(?=[^/])/g, "**/*").replace(/[[\]]/g, "\\$&")])];
}

/** One mapping of the front matter. */
class Section {
  readonly fields: Fields;
  private readonly record: Record<string, unknown>;

  constructor(
    private readonly document: Document,
    private readonly path: string[],
    value: unknown,
    keys: readonly string[],
    private readonly faults: Problem[],
    private readonly doubts: Problem[],
  ) {
    this.record = isRecord(value) ? value : {};
    // Unknown keys are only doubts, since PRRadar passes over them.
    new Fields(document, path, this.record, keys, doubts);
    this.fields = new Fields(document, path, value ?? {}, isRecord(value) ? Object.keys(value) : keys, faults);
  }

  section(key: string, keys: readonly string[]): Section {
    return new Section(this.document, [key], this.record[key], keys, this.faults, this.doubts);
  }

  /** A list, or a single value in its place. */
  texts(key: string): string[] {
    const items = [this.record[key] ?? []].flat();
    if (items.every((item): item is string => typeof item === "string" && item !== "")) return items;
    return this.fields.fault(`\`${key}\` is not a list of texts.`, key, "Put each entry in quotes.") ?? [];
  }

  choices<T extends string>(key: string, choices: readonly T[]): T[] {
    return this.texts(key).flatMap(
      (text) =>
        findChoice(text, choices) ??
        this.fields.fault(`\`${key}\` cannot be "${text}".`, key, suggest(text, choices)) ??
        [],
    );
  }

  patterns(key: string): RulePattern[] {
    return this.texts(key).flatMap((written, index) => {
      const line = this.document.lineOf([...this.path, key, index]);
      try {
        return { ...translate(written), written, line };
      } catch (error) {
        const message = `\`${written}\` is not a valid regex: ${messageOf(error).replace(/^Invalid regular expression: /, "")}.`;
        const hint = "Put a backslash before a symbol that stands for itself.";
        this.faults.push({ file: this.document.name, file_line: line, message, hint });
        return [];
      }
    });
  }
}
