import { parseArgs } from "node:util";
import { grade } from "./grade";
import { auditReview, plainReview, type Review, sizes } from "./judges";
import { score } from "./score";
import { CASES, type Case, Folder } from "./set";
import { scoreAnswers, writePrompts } from "./team";

const USAGE = `scripts/measure-audit DIR STEP [--agent CMD] [--name JUDGE] [--case NAME] [-- AUDIT_FLAGS]

  size    The first prompts beside the diffs. It needs no agent.
  audit   Reviews each change with \`audit run\`, and stores the findings under --name.
  plain   The same with one agent that is given the checkout and no rules.
  grade   Has the agent grade the stored findings against the known bugs.
  score   Prints the table.

scripts/measure-audit DIR STEP /PATH/TO/OUT

  team-prompts  Plants violations of a team's rules, writes the prompts to OUT/prompts, and prints their sizes.
  team-score    Grades the answers in OUT/answers.`;

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({ allowPositionals: true, options: { agent: text, name: text, case: text } });
const [top, step, ...flags] = positionals;
const { agent = "", name = step } = values;
const folder = new Folder(top);
const cases = CASES.filter((each) => each.name === (values.case ?? each.name));

async function store(each: Case, review: Review | undefined): Promise<boolean> {
  if (review) await folder.write(`findings/${name}`, each, review);
  return review !== undefined;
}

const WITH_AGENT: Record<string, (each: Case) => Promise<boolean>> = {
  audit: (each) => store(each, auditReview(folder, each, agent, flags)),
  plain: (each) => store(each, plainReview(folder, each, agent)),
  grade: (each) => grade(folder, each, agent),
};

if (step === "score") console.log(score(folder));
else if (step === "team-prompts" && flags[0]) console.log(writePrompts(folder, flags[0]));
else if (step === "team-score" && flags[0]) console.log(scoreAnswers(folder, flags[0]));
else if (step === "size") {
  const rows = cases.map((each) => ({ name: each.name, ...sizes(folder, each) }));
  const sum = (key: "tasks" | "prompts" | "diff") => rows.reduce((total, row) => total + row[key], 0);
  rows.push({ name: "all", tasks: sum("tasks"), prompts: sum("prompts"), diff: sum("diff") });
  console.table(rows.map((row) => ({ ...row, ratio: (row.prompts / row.diff).toFixed(1) })));
} else if (agent && Object.hasOwn(WITH_AGENT, step)) {
  const failed: string[] = [];
  for (const each of cases) if (!(await WITH_AGENT[step](each))) failed.push(each.name);
  if (failed.length > 0) console.error(`Not finished, so run it again: ${failed.join(", ")}`);
  process.exitCode = Math.min(failed.length, 1);
} else {
  console.error(USAGE);
  process.exitCode = 1;
}
