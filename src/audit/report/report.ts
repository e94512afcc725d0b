import { PrrError } from "../../base/errors";
import { mapInterruptibly } from "../../base/interruptible";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { ifAny, ifCounted } from "../../base/optional";
import type { Reporter } from "../../base/system";
import { clip, compareText, placeLabel, plural } from "../../base/text";
import type { Change } from "../change/change";
import type { SkippedFile } from "../change/skip";
import { assignmentOf } from "../judge/assignment";
import type { Claim, Judgement, Verdict } from "../judge/verdict";
import { costOf, type RuleCost } from "../plan/cost";
import { firstOf } from "../plan/listing";
import type { Plan } from "../plan/plan";
import { plannedPrompt } from "../plan/planned-task";
import { type Assignment, type Gap, isGrouped, needsAgent, pathOf, rulesOf, type Task } from "../plan/task";
import { spanOf } from "../segments/segment";
import { type AuditFinding, mergeFindings, type PlacedClaim, severityOf, type Unplaced } from "./findings";
import { isOutsideRule, locatorFor, unchangedFilesNamed } from "./locate";

export const DEFAULT_MIN_SCORE = 5;
/** Begins the reason of a gap whose task was judged, and whose findings are in the report. */
export const UNVERIFIED = "A finding is kept unverified. ";
const REGEX_SCORE = 5;
const LISTED = 5;

export interface Scope {
  /** What was reviewed, in words. */
  change: string;
  /** Changed files that were not skipped. */
  files: number;
  /** The rules that applied to some segment. */
  rules: string[];
  skipped_files?: SkippedFile[];
  /** Those of `files` that no rule saw, because their code only moved. */
  moved_files?: string[];
}

export interface Report {
  /** `tasks` is the sum of the other three. It counts script runs, and whatever could not be planned, too. */
  summary: {
    tasks: number;
    evaluated: number;
    failed?: number;
    skipped?: number;
    /** The size of all the prompts behind the verdicts, cached ones too. */
    prompt_bytes: number;
    /** The five rules that cost most, when several were judged. */
    dearest?: RuleCost[];
  };
  findings: AuditFinding[];
  scope: Scope;
  /** Findings left out: under `--min-score`, over a rule's cap, not on the change, outside their rule's files, a rule's second on a line, or refuted. */
  omitted?: {
    low_score?: number;
    capped?: number;
    outside_diff?: number;
    outside_rule?: number;
    same_line?: number;
    refuted?: number;
  };
  /** The findings that `omitted.outside_diff` counts, highest first. */
  unplaced?: Unplaced[];
  /** What failed or was skipped, and why. */
  unreviewed?: Gap[];
}

export function scopeOf({ change, reviewed, selections, skipped, moved }: Plan): Scope {
  return {
    change: change.label,
    files: reviewed,
    rules: selections.filter(({ segments }) => segments.length > 0).map(({ rule }) => rule.name),
    skipped_files: ifAny(skipped),
    moved_files: ifAny(moved),
  };
}

/** What a finished report hands on when it is opened again. */
export interface EarlierReport {
  placed: PlacedClaim[];
  omitted: NonNullable<Report["omitted"]>;
}

interface ReportOptions {
  minScore?: number;
  earlier?: EarlierReport;
  reporter: Reporter;
  signal: AbortSignal;
}

export async function buildReport(
  plan: Plan,
  verdicts: ReadonlyMap<string, Verdict>,
  { minScore = DEFAULT_MIN_SCORE, earlier = { placed: [], omitted: {} }, reporter, signal }: ReportOptions,
): Promise<Report> {
  const { judged, gaps } = sortVerdicts(plan, verdicts);
  const { placed, notPlaced, outside } = await placeClaims(plan.change, judged, signal);
  const keyOf = ({ rule, path, line }: PlacedClaim): string => `${rule.name}\0${path}\0${line}`;
  const reported = new Set(earlier.placed.map(keyOf));
  const fresh = [...regexCandidates(plan).filter((each) => !reported.has(keyOf(each))), ...placed];
  const unplaced = notPlaced
    .filter(({ score }) => score >= minScore)
    .sort((a, b) => b.score - a.score || compareText(a.path, b.path));
  const warnOf = (lost: readonly Unplaced[], what: (findings: string) => string): void => {
    const names = lost.map(({ rule, score, path, line }) => `${rule} on ${placeLabel(path, line)} (${score}/10)`);
    if (names.length > 0)
      reporter.warn("notice", `${what(plural(names.length, "finding"))}: ${firstFew(names, ", ")}.`);
  };
  warnOf(unplaced, (findings) => `Could not place ${findings} on the change`);
  warnOf(outside, (findings) => `Dropped ${findings} outside the rule's files`);
  const { failed = [], skipped = [] } = Object.groupBy(gaps, (gap) => gap.status);
  for (const [reason, same] of Map.groupBy(skipped, (gap) => gap.reason)) {
    const rules = firstFew(unique(same.flatMap((gap) => gap.rules ?? gap.rule ?? "")), ", ");
    reporter.warn("incomplete", `Skipped ${plural(same.length, "task")} of ${rules}. ${reason}`);
  }

  const isLow = ({ claim }: PlacedClaim): boolean => claim.score < minScore;
  const { findings, capped, sameLine } = mergeFindings([...earlier.placed, ...fresh].filter((each) => !isLow(each)));
  // Regex findings are made again, so adding to an earlier report's count would count them twice.
  const atLeast = (why: keyof EarlierReport["omitted"], count: number): number =>
    Math.max(count, earlier.omitted[why] ?? 0);
  const total = (count: (each: Judged) => number): number => judged.reduce((sum, each) => sum + count(each), 0);
  return {
    summary: {
      tasks: judged.length + gaps.length,
      evaluated: judged.length,
      ...ifCounted({ failed: failed.length, skipped: skipped.length }),
      prompt_bytes: total(
        ({ task, prompt_bytes }) =>
          prompt_bytes ?? (needsAgent(task) ? Buffer.byteLength(plannedPrompt(task, plan.change)) : 0),
      ),
      dearest: costOf(
        judged.map(({ task }) => task),
        plan.change,
      ).dearest,
    },
    findings,
    scope: scopeOf(plan),
    omitted: ifCounted({
      low_score: atLeast("low_score", fresh.filter(isLow).length) + earlier.placed.filter(isLow).length,
      capped: atLeast("capped", capped),
      outside_diff: unplaced.length,
      outside_rule: atLeast("outside_rule", outside.length),
      same_line: atLeast("same_line", sameLine),
      refuted: atLeast(
        "refuted",
        total(({ refuted = [] }) => refuted.length),
      ),
    }),
    unplaced: ifAny(unplaced),
    unreviewed: ifAny(gaps),
  };
}

interface Judged extends Judgement {
  task: Task;
}

function sortVerdicts(plan: Plan, verdicts: ReadonlyMap<string, Verdict>): { judged: Judged[]; gaps: Gap[] } {
  const [judged, gaps]: [Judged[], Gap[]] = [[], [...plan.gaps]];
  for (const task of plan.tasks) {
    const verdict = verdicts.get(task.id) ?? { error: "No result gives a verdict for it." };
    if ("error" in verdict) gaps.push(gapOf(task, "failed", verdict.error));
    else if ("skipped" in verdict) gaps.push(gapOf(task, "skipped", verdict.skipped));
    else {
      judged.push({ task, ...verdict });
      if (verdict.unverified) gaps.push(gapOf(task, "failed", `${UNVERIFIED}${verdict.unverified}`));
    }
  }
  return { judged, gaps };
}

async function placeClaims(
  change: Change,
  judged: readonly Judged[],
  signal: AbortSignal,
): Promise<{ placed: PlacedClaim[]; notPlaced: Unplaced[]; outside: Unplaced[] }> {
  const [placed, notPlaced, outside]: [PlacedClaim[], Unplaced[], Unplaced[]] = [[], [], []];
  const unchanged = await unchangedFilesNamed(
    change,
    judged.flatMap(({ findings }) => findings),
  );
  const locatorOf = perObject((assignment: Assignment) => locatorFor(assignment, unchanged));
  const claims = judged.flatMap(({ task, findings }) => findings.map((claim) => ({ task, claim })));
  await mapInterruptibly(signal, claims, ({ task, claim }) => {
    const assignment = assignmentOf(task, claim);
    const isOutside = isGrouped(task) && assignment && isOutsideRule(assignment, claim, change);
    const candidate = assignment && !isOutside && locatorOf(assignment)(claim);
    if (candidate) placed.push(candidate);
    else if (needsAgent(task)) (isOutside ? outside : notPlaced).push(unplacedOf(task, assignment, claim));
  });
  return { placed, notPlaced, outside };
}

/** The error that keeps an incomplete review from passing for a clean one. */
export function incompleteError(gaps: readonly Gap[] | undefined, hint: string): PrrError | undefined {
  const failed = gaps?.filter((gap) => gap.status === "failed") ?? [];
  if (failed.length === 0) return undefined;
  const lines = failed.map((gap) => {
    const { rule, path } = subjectOf(gap);
    const where = [rule, path && placeLabel(path, gap.line)].filter(Boolean).join(" on ");
    return `${where && `${where}: `}${clip(gap.reason, 600)}`;
  });
  const message = `The review is incomplete: ${plural(failed.length, "task")} failed.\n${firstFew(lines, "\n")}`;
  return new PrrError("tasks_failed", message, hint);
}

/** A gap's rules and files, each in a few words. */
export function subjectOf({ rule, path, rules, paths }: Gap): Pick<Gap, "rule" | "path"> {
  const brief = (names: readonly string[]): string => firstOf(names, 1).join(" ");
  return { rule: rules ? brief(rules) : rule, path: paths ? brief(paths) : path };
}

function firstFew(items: readonly string[], separator: string): string {
  return firstOf(items, LISTED).join(separator);
}

function regexCandidates({ selections }: Plan): PlacedClaim[] {
  return selections.flatMap(({ rule, violations }) =>
    violations.map(({ segment, row }) => ({
      rule,
      path: pathOf(segment),
      claim: { score: REGEX_SCORE, comment: rule.message },
      line: row.right ?? 0,
      exact: true,
    })),
  );
}

/** A claim under a rule that its task does not have keeps the name that the judge gave. */
function unplacedOf(task: Task, assignment: Assignment | undefined, claim: Claim): Unplaced {
  const { score, line, start_line, match, comment } = claim;
  const rule = assignment?.rule.name ?? claim.rule ?? "";
  const path = claim.path ?? (assignment ? pathOf(assignment.segment) : "");
  return { rule, score, severity: severityOf(score), path, line, start_line, match, comment, task: task.id };
}

function gapOf(task: Task, status: Gap["status"], reason: string): Gap {
  if (isGrouped(task))
    return { status, id: task.id, rules: rulesOf(task).map(({ name }) => name), paths: task.paths, reason };
  const { id, rule, segment } = task;
  return { status, id, rule: rule.name, path: pathOf(segment), line: spanOf(segment)[0], reason };
}
