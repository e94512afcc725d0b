import type { Reporter, System } from "../../base/system";
import { digest } from "../../base/text";
import type { Change, Intent } from "../change/change";
import { type ChangedFile, type SortedFiles, sortFiles, withSkipped } from "../change/files";
import { onlyMoved } from "../change/moved";
import type { SkippedFile } from "../change/skip";
import type { RuleSet } from "../rules/load";
import type { Rule } from "../rules/rule";
import { cutFile } from "../segments/cut";
import { prepareGrammars } from "../segments/outline";
import { candidatesOf, cutsOf, needsSyntax } from "./candidates";
import { ChangedTests } from "./changed-tests";
import { groupedTasksOf } from "./groups";
import { readGuidelines } from "./guidelines";
import { type RuleSegments, select, withoutFiles } from "./select";
import { type Gap, isBundle, pathsOf, type Task } from "./task";
import { tasksOf } from "./tasks";

export interface Plan {
  change: Change;
  /** Empty unless some rule sees the whole change. */
  intent: Intent;
  tasks: Task[];
  /** Whether an agent's rules share their tasks. */
  grouped: boolean;
  /** The same audit, grouped if this one is not, and else not grouped. */
  otherWay(): Plan;
  selections: RuleSegments[];
  reviewed: number;
  skipped: SkippedFile[];
  /** Files that no rule saw, because their code only moved. */
  moved: string[];
  gaps: Gap[];
}

/** The steps of planning that an earlier release did otherwise. */
export interface Planner {
  cut: typeof cutFile;
  readGuidelines: typeof readGuidelines;
  tests(files: readonly ChangedFile[]): ChangedTests;
}

const PLANNER: Planner = { cut: cutFile, readGuidelines, tests: (files) => new ChangedTests(files) };

export async function planAudit(
  system: System,
  reporter: Reporter,
  change: Change,
  set: RuleSet,
  { grouped = false, planner = PLANNER }: { grouped?: boolean; planner?: Planner },
): Promise<Plan> {
  const parsing = set.rules.filter(needsSyntax);
  prepareGrammars(change.files.flatMap(({ path }) => (parsing.some((rule) => rule.appliesTo(path)) ? path : [])));
  const sorted = await sortFiles(change, set);
  const cuts = await cutsOf(sorted.files, set.rules, planner.cut);
  const { selections, gaps } = await select(system, candidatesOf(sorted, set.rules, cuts));
  const guided = selections.flatMap(({ rule, segments }) => (rule.background.includes("guidelines") ? segments : []));
  const bundles = selections.flatMap(({ segments }) => segments.filter(isBundle));
  const [guidelinesFor, intent] = await Promise.all([
    guided.length > 0 ? planner.readGuidelines(change, guided.flatMap(pathsOf), reporter) : undefined,
    bundles.length > 0 ? change.intent() : {},
  ]);
  const planned = (grouped: boolean): Plan => {
    const generated = grouped ? sorted.generated() : new Set<ChangedFile>();
    const files = withSkipped(sorted, generated);
    const kept = selections.map((each) => (generated.size > 0 ? withoutFiles(each, generated) : each));
    const materials = { change, intent, guidelinesFor, tests: planner.tests(files.files) };
    return {
      change,
      intent,
      tasks: grouped ? groupedTasksOf(kept, cuts, materials) : tasksOf(kept, materials),
      grouped,
      otherWay: () => planned(!grouped),
      selections: kept,
      ...coverageOf(files, new Set(bundles.flatMap(pathsOf))),
      gaps: [...gaps, ...missingCode(change, sorted.skipped, set.rules)],
    };
  };
  return planned(grouped);
}

/** Names the plan as a whole, to tell whether results belong to it. */
export function fingerprintOf({ tasks }: Plan): string {
  return digest(tasks.map((task) => task.id).join()).slice(0, 16);
}

/** A deleted, renamed or moved file counts as reviewed once it is in a bundle, unless some of its change is not shown. */
function coverageOf(
  { files, gone, skipped }: SortedFiles,
  bundled: ReadonlySet<string>,
): Pick<Plan, "reviewed" | "skipped" | "moved"> {
  const shown = new Set(gone.flatMap(({ diff }) => (bundled.has(diff.path) && !diff.withheld ? diff.path : [])));
  const isSeen = ({ path, reason }: SkippedFile): boolean =>
    shown.has(path) && (reason === "deleted" || reason === "unchanged");
  return {
    reviewed: new Set([...files.map(({ diff }) => diff.path), ...skipped.filter(isSeen).map(({ path }) => path)]).size,
    skipped: skipped.filter((file) => !isSeen(file)),
    moved: files.flatMap(({ diff, moved }) => (!bundled.has(diff.path) && onlyMoved(diff, moved) ? diff.path : [])),
  };
}

function missingCode({ incomplete }: Change, skipped: readonly SkippedFile[], rules: readonly Rule[]): Gap[] {
  const reason = "GitHub withholds this file's patch. Run this in a checkout that has the pull request's commits.";
  const gaps = skipped
    .filter((file) => file.reason === "withheld" && rules.some((rule) => rule.appliesTo(file.path)))
    .map(({ path }): Gap => ({ status: "failed", path, reason }));
  return incomplete ? [...gaps, { status: "failed", reason: `${incomplete.message} ${incomplete.hint}` }] : gaps;
}
