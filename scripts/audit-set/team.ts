// Grouped tasks beside one plain agent, on changes with planted violations of a team's rules.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { countTokens } from "gpt-tokenizer";
import { GROUP_ANSWER_SHAPE } from "../../src/audit/plan/group-prompt";
import { SCALE } from "../../src/audit/plan/prompt";
import type { Report } from "../../src/audit/report/report";
import { fenced } from "../../src/markdown/fences";
import { git } from "../lib/git";
import { markdownTable } from "../lib/table";
import { audit } from "./judges";
import { isAt, PLANTED, type PlantedCase, plantedCheckout } from "./planted";
import type { Folder } from "./set";

const RULES = join(import.meta.dir, "team-rules");

interface PlannedTask {
  id: string;
  prompt: string;
}

/** One way to have a change judged. `name` is that of a prompt's file, and of its answer's. */
interface Side {
  title: string;
  prompts: { name: string; prompt: string }[];
  /** The rules and the task ids under which `audit report` reads the answers. */
  rules: string;
  ids: string[];
}

function ruleTexts(): [name: string, text: string][] {
  const files = readdirSync(RULES).sort();
  return files.map((file) => [file.replace(/\.md$/, ""), readFileSync(join(RULES, file), "utf8")]);
}

function plan(checkout: string, rules: string, flag: string): PlannedTask[] {
  return audit(checkout, ["plan", flag, "--rules", rules]).tasks;
}

function diffOf(checkout: string): string {
  return git(checkout, "diff", "--no-ext-diff", "--no-color", "HEAD~1", "HEAD");
}

function tokensOf(texts: readonly { prompt: string }[]): number {
  return texts.reduce((sum, { prompt }) => sum + countTokens(prompt), 0);
}

function sidesOf(folder: Folder, each: PlantedCase): Side[] {
  const checkout = plantedCheckout(folder, each);
  const tasks = plan(checkout, RULES, "--group");
  // The plain agent's findings are placed by rules that take every file, so that no filter costs it one.
  const open = join(folder.top, "planted", "open-rules");
  mkdirSync(open, { recursive: true });
  for (const [name] of ruleTexts()) writeFileSync(join(open, `${name}.md`), "---\nfocus_type: change\n---\nAny.\n");
  return [
    {
      title: "`--group`",
      prompts: tasks.map(({ prompt }, index) => ({ name: `${each.name}-part-${index + 1}`, prompt })),
      rules: RULES,
      ids: tasks.map(({ id }) => id),
    },
    {
      title: "A plain agent",
      prompts: [{ name: `${each.name}-whole`, prompt: plainPrompt(checkout) }],
      rules: open,
      ids: plan(checkout, open, "--group").map(({ id }) => id),
    },
  ];
}

function plainPrompt(checkout: string): string {
  const rules = ruleTexts().map(
    ([name, text]) => `# Rule: ${name}\n\n${text.replace(/^(focus_type|grep| {2}any):.*\n/gm, "")}`,
  );
  return `Review this change against the team's rules, and by nothing else. A rule's \`applies_to\` says which files it is \
for. Read to the end: a file may break several rules, and one rule in several places. Report only what the change causes.

${rules.join("\n")}
# The change

${fenced(diffOf(checkout), "diff")}

${SCALE}

# Answer

Answer with one JSON object and nothing else, in this shape:

${GROUP_ANSWER_SHAPE}

\`rule\` is the rule's name. \`line\` is the number of the line at fault in the new file, and \`match\` that line's code, \
copied exactly, without the diff's mark. \`suggestion\` is optional.
`;
}

/** Writes every prompt to `out/prompts`, which holds nothing else, and returns the table of sizes. */
export function writePrompts(folder: Folder, out: string): string {
  for (const name of ["prompts", "answers"]) mkdirSync(resolve(out, name), { recursive: true });
  const rows = PLANTED.map((each) => {
    const sides = sidesOf(folder, each);
    for (const { name, prompt } of sides.flatMap(({ prompts }) => prompts))
      writeFileSync(resolve(out, "prompts", `${name}.md`), prompt);
    const checkout = plantedCheckout(folder, each);
    const diff = countTokens(diffOf(checkout));
    const counts = git(checkout, "diff", "--shortstat", "HEAD~1", "HEAD").match(/\d+(?= (ins|del))/g) ?? [];
    const cost = (tasks: readonly { prompt: string }[]): string =>
      `${tasks.length.toLocaleString("en-US")} task${tasks.length > 1 ? "s" : ""}, ${tokensOf(tasks).toLocaleString("en-US")} tokens (${(tokensOf(tasks) / diff).toFixed(1)}×)`;
    return [
      `${each.repository} ${each.commit.slice(0, 7)}`,
      counts.reduce((sum, count) => sum + Number(count), 0).toLocaleString("en-US"),
      diff.toLocaleString("en-US"),
      cost(sides[0].prompts),
      cost(plan(checkout, RULES, "--no-group")),
    ];
  });
  return markdownTable(["Change", "Changed lines", "The diff's tokens", "With `--group`", "Without"], rows);
}

/** Reads `out/answers/NAME.json` for each prompt. Below the table stands what each side missed. */
export function scoreAnswers(folder: Folder, out: string): string {
  const scored = PLANTED.flatMap((each) => sidesOf(folder, each).map((side) => scoreSide(folder, each, side, out)));
  const head = [
    "Change",
    "Judge",
    "Planted violations found",
    "Other findings",
    "Not placed or dropped",
    "Tasks",
    "Tokens",
  ];
  const table = markdownTable(
    head,
    scored.map(({ row }) => row),
  );
  return [table, ...scored.flatMap(({ notes }) => notes)].join("\n");
}

function scoreSide(folder: Folder, each: PlantedCase, side: Side, out: string): { row: string[]; notes: string[] } {
  const checkout = plantedCheckout(folder, each);
  const files = side.prompts.map(({ name }) => resolve(out, "answers", `${name}.json`));
  const cost = [`${side.prompts.length}`, tokensOf(side.prompts).toLocaleString("en-US")];
  const unscored = (why: string) => ({ row: [each.name, side.title, "incomplete", "", "", ...cost], notes: [why] });
  const missing = files.filter((file) => !existsSync(file));
  if (missing.length > 0) return unscored(`No answer yet: ${missing.join(", ")}`);
  const answers = side.ids.map((id, index) => [id, files[index] ? readFileSync(files[index], "utf8") : []]);
  const results = JSON.stringify(Object.fromEntries(answers));
  const report: Report = audit(checkout, ["report", "--group", "--rules", side.rules, "--results", "-"], {}, results);
  if (report.unreviewed) return unscored(`${each.name}, ${side.title}: ${report.unreviewed[0].reason}`);

  const hits = each.violations.map((violation) =>
    report.findings.filter(
      ({ rule, also = [], path, line }) =>
        path === violation.path && [rule, ...also].includes(violation.rule) && isAt(checkout, each, violation, line),
    ),
  );
  const missed = each.violations.flatMap(({ rule, path }, index) =>
    hits[index].length > 0 ? [] : `${rule} in ${path}`,
  );
  const { outside_diff = 0, outside_rule = 0 } = report.omitted ?? {};
  const found = `${each.violations.length - missed.length} of ${each.violations.length}`;
  const others = report.findings.length - new Set(hits.flat()).size;
  return {
    row: [each.name, side.title, found, `${others}`, `${outside_diff + outside_rule}`, ...cost],
    notes: missed.length > 0 ? [`${each.name}, ${side.title}, missed: ${missed.join("; ")}`] : [],
  };
}
