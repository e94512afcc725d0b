import { digest } from "../../src/base/text";
import { fenced } from "../../src/markdown/fences";
import { git } from "../lib/git";
import type { Review } from "./judges";
import { ask, type Case, type Finding, type Folder } from "./set";

const KINDS = ["known", "true", "test", "false"] as const;

/** `bug` counts from 1, and is set for `known`. */
export interface Grade {
  kind: (typeof KINDS)[number];
  bug?: number;
}

export type Grades = Record<string, Grade>;

export function idOf({ path, line, comment }: Finding): string {
  return `f${digest(`${path}`, `${line}`, comment).slice(0, 6)}`;
}

/** Grades the findings that have no grade yet. Those of all judges are mixed, and do not say whose they are. */
export async function grade(folder: Folder, each: Case, agent: string): Promise<boolean> {
  const known = folder.read<Grades>("grades", each) ?? {};
  const all = folder.judges().flatMap((judge) => folder.read<Review>(`findings/${judge}`, each)?.findings ?? []);
  const open = [...new Map(all.map((finding) => [idOf(finding), finding]))].filter(([id]) => !known[id]);
  if (open.length === 0) return true;
  open.sort(([a], [b]) => a.localeCompare(b));
  const env = { AUDIT_CASE: each.name, GH_PRR_STEP: "grade" };
  const output = ask(agent, promptOf(folder, each, open), folder.checkout(each), env) ?? "";
  const lines = output.matchAll(/\b(f[0-9a-f]{6})\W+(known|true|test|false)\b(?: (\d+))?/g);
  for (const [, id, kind, bug = 1] of lines)
    if (kind !== "known") known[id] = { kind: kind as Grade["kind"] };
    else if (each.bugs[Number(bug) - 1]) known[id] = { kind, bug: Number(bug) };
  await folder.write("grades", each, known);
  return open.every(([id]) => known[id]);
}

function promptOf(folder: Folder, each: Case, findings: [string, Finding][]): string {
  const bugs = each.bugs.map(({ path, what, fix }, index) => {
    const patch = git(folder.clone(each), "show", "--format=%B", fix).slice(0, 6000);
    return `Known bug ${index + 1}, in ${path}: ${what}\n\nIts later fix:\n\n${fenced(patch)}`;
  });
  const listed = findings.map(([id, { path, line, comment }]) => {
    const unsigned = comment.replace(/^Also `[^`]+` \(\d+\/10\):/gm, "Also:");
    return `${id}, at ${path}:${line}\n${fenced(unsigned)}`;
  });
  return `Grade findings that reviewers made about a change. It is the last commit in ${folder.checkout(each)}. Check \
each finding against the code there, but change nothing and run none of it.

${bugs.join("\n\n") || "The change has no known bug."}

# Findings

${listed.join("\n\n")}

# Answer

One line for each finding: its id, one of these, and a short reason.

- \`known N\`: it says that the code is wrong in the way of known bug N, clearly enough for the author to mend it.
- \`true\`: another real fault that the change brings, in its code, comments or documents.
- \`test\`: it only asks for a test, and none covers the case.
- \`false\`: it is wrong, cannot happen, is plainly intended, was so before the change, or is a matter of taste.
`;
}
