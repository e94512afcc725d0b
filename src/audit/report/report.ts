import { PrrError } from "../../base/errors";
import { mapInterruptibly } from "../../base/interruptible";
import { unique } from "../../base/lists";
import { ifAny, ifCounted } from "../../base/optional";
import type { Reporter } from "../../base/system";
import { clip, compareText, placeLabel, plural } from "../../base/text";
import type { Change } from "../change/change";
import type { SkippedFile } from "../change/skip";
import type { Claim, Judgement, Verdict } from "../judge/verdict";
import { firstOf } from "../plan/listing";
import type { Plan } from "../plan/plan";
import { plannedPrompt } from "../plan/planned-task";
import { type Gap, needsAgent, pathOf, type Task } from "../plan/task";
import { spanOf } from "../segments/segment";
import { type AuditFinding, mergeFindings, type PlacedClaim, severityOf, type Unplaced } from "./findings";
import { locatorFor, unchangedFilesNamed } from "./locate";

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
  };
  findings: AuditFinding[];
  scope: Scope;
  /** Findings left out: under `--min-score`, over a rule's cap, not on the change, a rule's second on a line, or refuted. */
  omitted?: { low_score?: number; capped?: number; outside_diff?: number; same_line?: number; refuted?: number };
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
  const { placed, notPlaced } = await placeClaims(plan.change, judged, signal);
  const keyOf = ({ rule, path, line }: PlacedClaim): string => `${rule.name}\0${path}\0${line}`;
  const reported = new Set(earlier.placed.map(keyOf));
  const fresh = [...regexCandidates(plan).filter((each) => !reported.has(keyOf(each))), ...placed];
  const unplaced = notPlaced
    .filter(({ score }) => score >= minScore)
    .sort((a, b) => b.score - a.score || compareText(a.path, b.path));
  if (unplaced.length > 0) {
    const names = unplaced.map(({ rule, score, path, line }) => `${rule} on ${placeLabel(path, line)} (${score}/10)`);
    reporter.warn(
      "notice",
      `Could not place ${plural(names.length, "finding")} on the change: ${firstFew(names, ", ")}.`,
    );
  }
  const { failed = [], skipped = [] } = Object.groupBy(gaps, (gap) => gap.status);
  for (const [reason, same] of Map.groupBy(skipped, (gap) => gap.reason)) {
    const rules = firstFew(unique(same.map((gap) => gap.rule ?? "")), ", ");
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
    },
    findings,
    scope: scopeOf(plan),
    omitted: ifCounted({
      low_score: atLeast("low_score", fresh.filter(isLow).length) + earlier.placed.filter(isLow).length,
      capped: atLeast("capped", capped),
      outside_diff: unplaced.length,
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
): Promise<{ placed: PlacedClaim[]; notPlaced: Unplaced[] }> {
  const [placed, notPlaced]: [PlacedClaim[], Unplaced[]] = [[], []];
  const unchanged = await unchangedFilesNamed(
    change,
    judged.flatMap(({ findings }) => findings),
  );
  const claims = judged.flatMap(({ task, findings }) => {
    const locate = locatorFor(task, unchanged);
    return findings.map((claim) => ({ task, claim, locate }));
  });
  await mapInterruptibly(signal, claims, ({ task, claim, locate }) => {
    const candidate = locate(claim);
    if (candidate) placed.push(candidate);
    else if (needsAgent(task)) notPlaced.push(unplacedOf(task, claim));
  });
  return { placed, notPlaced };
}

/** The error that keeps an incomplete review from passing for a clean one. */
export function incompleteError(gaps: readonly Gap[] | undefined, hint: string): PrrError | undefined {
  const failed = gaps?.filter((gap) => gap.status === "failed") ?? [];
  if (failed.length === 0) return undefined;
  const lines = failed.map(({ rule, path, line, reason }) => {
    const where = [rule, path && placeLabel(path, line)].filter(Boolean).join(" on ");
    return `${where && `${where}: `}${clip(reason, 600)}`;
  });
  const message = `The review is incomplete: ${plural(failed.length, "task")} failed.\n${firstFew(lines, "\n")}`;
  return new PrrError("tasks_failed", message, hint);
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

function unplacedOf({ id, rule, segment }: Task, claim: Claim): Unplaced {
  const { score, path = pathOf(segment), line, start_line, match, comment } = claim;
  return { rule: rule.name, score, severity: severityOf(score), path, line, start_line, match, comment, task: id };
}

function gapOf({ id, rule, segment }: Task, status: Gap["status"], reason: string): Gap {
  return { status, id, rule: rule.name, path: pathOf(segment), line: spanOf(segment)[0], reason };
}
