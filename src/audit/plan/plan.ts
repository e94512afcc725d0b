import type { Reporter, System } from "../../base/system";
import { compareText, digest } from "../../base/text";
import type { Change } from "../change/change";
import { type ChangedFile, sortFiles } from "../change/files";
import { onlyMoved } from "../change/moved";
import type { SkippedFile } from "../change/skip";
import type { RuleSet } from "../rules/load";
import type { Rule } from "../rules/rule";
import { cutFile } from "../segments/cut";
import { prepareGrammars } from "../segments/outline";
import { once, partsOf, rowsFor, type Segment, spanOf } from "../segments/segment";
import { changedTests, readGuidelines } from "./background";
import { listing, type PromptParts, promptOf } from "./prompt";
import { type Selection, select } from "./select";

/** One rule on one segment, for an agent or for the rule's script. */
export interface Task extends PromptParts {
  /** Made of what the judge is given, so it is the same on every machine and differs once the code does. */
  id: string;
  /** Empty for a script. */
  prompt: string;
}

/** Something that should have been reviewed and was not. */
export interface Gap {
  status: "failed" | "skipped";
  /** The task, when it is one. */
  id?: string;
  rule?: string;
  path?: string;
  line?: number;
  reason: string;
}

export interface Plan {
  change: Change;
  tasks: Task[];
  selections: Selection[];
  reviewed: number;
  skipped: SkippedFile[];
  /** Files in which code only moved. */
  moved: string[];
  gaps: Gap[];
}

export async function planAudit(system: System, reporter: Reporter, change: Change, set: RuleSet): Promise<Plan> {
  const parsing = set.rules.filter(needsSyntax);
  prepareGrammars(change.files.flatMap(({ path }) => (parsing.some((rule) => rule.appliesTo(path)) ? path : [])));
  const { files, skipped } = await sortFiles(change, set);
  const { selections, gaps } = await select(system, await candidatesOf(files, set.rules));
  const withheld = skipped.filter(
    ({ path, reason }) => reason === "withheld" && set.rules.some((rule) => rule.appliesTo(path)),
  );
  const reason = "GitHub withholds this file's patch. Run this in a checkout that has the pull request's commits.";
  gaps.push(...withheld.map(({ path }): Gap => ({ status: "failed", path, reason })));
  if (change.incomplete)
    gaps.push({ status: "failed", reason: `${change.incomplete.message} ${change.incomplete.hint}` });
  const tasks = await tasksOf(change, files, selections, reporter);
  const moved = files.filter((file) => onlyMoved(file.diff, file.moved)).map(({ diff }) => diff.path);
  return { change, tasks, selections, reviewed: files.length, skipped, moved, gaps };
}

/** Names the plan as a whole, to tell whether results belong to it. */
export function fingerprintOf({ tasks }: Plan): string {
  return digest(tasks.map((task) => task.id).join()).slice(0, 16);
}

export function needsAgent({ rule }: Task): boolean {
  return rule.check.kind === "agent";
}

function needsSyntax({ check, focus, touches }: Rule): boolean {
  return check.kind !== "regex" || focus === "method" || touches.length > 0;
}

/** For each rule, the segments that pass every test but its regexes. */
async function candidatesOf(files: readonly ChangedFile[], rules: readonly Rule[]): Promise<Map<Rule, Segment[]>> {
  const candidates = new Map(rules.map((rule) => [rule, [] as Segment[]]));
  for (const file of files) {
    const applying = rules.filter((rule) => rule.appliesTo(file.diff.path));
    if (applying.length === 0) continue;
    const segments = await cutFile(file, applying.some(needsSyntax));
    for (const rule of applying) {
      for (const segment of segments[rule.focus]) {
        const touched = rule.touches.length === 0 || rule.touches.some((construct) => segment.touches.has(construct));
        if (touched && rowsFor(rule, segment).length > 0) candidates.get(rule)?.push(segment);
      }
    }
  }
  return candidates;
}

async function tasksOf(
  change: Change,
  files: readonly ChangedFile[],
  selections: readonly Selection[],
  reporter: Reporter,
): Promise<Task[]> {
  const pathOf = (segment: Segment): string => segment.file.diff.path;
  const guided = selections.flatMap(({ rule, segments }) => (rule.background.includes("guidelines") ? segments : []));
  const guidelinesOf = await readGuidelines(change, guided.map(pathOf), reporter);
  const testsOf = changedTests(files);
  const listedParts = once((segment) => partsOf(segment).map((part) => ({ part, code: listing(part, true) })));
  const taskOf = (rule: Rule, segment: Segment, code: string): Task => {
    const parts: PromptParts = {
      rule,
      segment,
      guidelines: rule.background.includes("guidelines") ? guidelinesOf(pathOf(segment)) : [],
      tests: rule.background.includes("tests") ? testsOf(pathOf(segment)) : undefined,
    };
    const prompt = promptOf(parts, code);
    // The letter keeps an id from being read as a number.
    const id = `t${new Bun.CryptoHasher("sha256").update(rule.check.kind).update(prompt).digest("hex").slice(0, 20)}`;
    return { ...parts, id, prompt: rule.check.kind === "agent" ? prompt : "" };
  };
  const tasks = selections.flatMap(({ rule, segments }) =>
    (rule.check.kind === "regex" ? [] : segments)
      .flatMap(listedParts)
      .filter(({ part }) => rowsFor(rule, part).length > 0)
      .map(({ part, code }) => taskOf(rule, part, code)),
  );
  return [...new Map(tasks.map((task) => [task.id, task])).values()].sort(
    (a, b) => compareText(pathOf(a.segment), pathOf(b.segment)) || spanOf(a.segment)[0] - spanOf(b.segment)[0],
  );
}
