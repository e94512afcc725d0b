import { join } from "node:path";
import { readAnswer } from "../../src/audit/judge/answer";
import { fenced } from "../../src/markdown/fences";
import { git } from "../lib/git";
import { ROOT } from "../lib/root";
import { ask, type Case, type Finding, type Folder } from "./set";

export interface Review {
  findings: Finding[];
  /** Unknown for the plain agent, which reads with its own tools. */
  prompt_bytes?: number;
}

const BINARY = process.env.GH_PRR_BINARY ?? join(ROOT, "gh-prr");

/** What an audit of the checkout's last commit prints. */
export function audit(checkout: string, args: string[], env: Record<string, string> = {}, input = "") {
  const argv = [BINARY, "audit", ...args, "--base", "HEAD~1", "--format", "json"];
  const options = { cwd: checkout, env: { ...process.env, ...env }, stdin: Buffer.from(input) };
  const { stdout, stderr } = Bun.spawnSync(argv, options);
  if (stdout.length === 0) throw new Error(`${checkout}: ${stderr}`);
  return JSON.parse(stdout.toString());
}

function run(folder: Folder, each: Case, flags: string[]) {
  return audit(folder.checkout(each), ["run", ...flags], { AUDIT_CASE: each.name });
}

/** Undefined unless every task was judged. Findings with no place count too, since the report shows them. */
export function auditReview(folder: Folder, each: Case, agent: string, flags: string[]): Review | undefined {
  const { summary, findings, unplaced = [], unreviewed } = run(folder, each, ["--agent", agent, ...flags]);
  return unreviewed ? undefined : { findings: [...findings, ...unplaced], prompt_bytes: summary.prompt_bytes };
}

/** One agent, in the checkout, with no rules. */
export function plainReview(folder: Folder, each: Case, agent: string): Review | undefined {
  const checkout = folder.checkout(each);
  const prompt = `Review this change for bugs. The repository is checked out at the change's commit in ${checkout}. Read \
whatever you need there, but change nothing and run none of its code.

${fenced(git(checkout, "show", "--format=%B", "HEAD"))}

Report what you would tell its author, as one JSON object. Score each finding from 1 (trivial) to 10 (critical):

{"findings": [{"score": <1-10>, "path": <string>, "line": <number>, "comment": <string>}]}
`;
  const output = ask(agent, prompt, checkout, { AUDIT_CASE: each.name, GH_PRR_STEP: "plain" });
  const answer = readAnswer(output ?? "", prompt);
  // The same floor as an audit's.
  return "error" in answer ? undefined : { findings: answer.findings.filter(({ score }) => score >= 5) };
}

/** The first prompts of an audit beside the diff, in bytes. An agent that always fails has them written out. */
export function sizes(folder: Folder, each: Case): { tasks: number; prompts: number; diff: number } {
  const output = join(folder.top, "prompts", each.name);
  const { unreviewed = [] } = run(folder, each, ["--agent", "false", "--output", output]);
  const sizeOf = ({ id }: { id: string }): number => Bun.file(join(output, "tasks", `${id}.prompt.md`)).size;
  return {
    tasks: unreviewed.length,
    prompts: unreviewed.map(sizeOf).reduce((sum: number, size: number) => sum + size, 0),
    diff: Buffer.byteLength(git(folder.checkout(each), "diff", "HEAD~1", "HEAD")),
  };
}
