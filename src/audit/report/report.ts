import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { ifAny, ifCounted } from "../../base/optional";
import type { Reporter } from "../../base/system";
import { clip, compareText, placeLabel, plural } from "../../base/text";
import type { SkippedFile } from "../change/skip";
import type { Claim, Verdict } from "../judge/verdict";
import type { Gap, Plan, Task } from "../plan/plan";
import { spanOf } from "../segments/segment";
import { type Candidate, type Finding, mergeFindings, severityOf, type Unplaced } from "./findings";
import { placeClaim } from "./place";

export const DEFAULT_MIN_SCORE = 5;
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
  summary: { tasks: number; evaluated: number; failed?: number; skipped?: number };
  findings: Finding[];
  scope: Scope;
  /** Findings left out: under `--min-score`, over a rule's cap, not on the change, or a rule's second on a line. */
  omitted?: { low_score?: number; capped?: number; outside_diff?: number; same_line?: number };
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

export function buildReport(
  plan: Plan,
  verdicts: ReadonlyMap<string, Verdict>,
  minScore: number,
  reporter: Reporter,
): Report {
  const gaps = [...plan.gaps];
  const candidates = regexCandidates(plan);
  const unplaced: Unplaced[] = [];
  let evaluated = 0;
  for (const task of plan.tasks) {
    const verdict = verdicts.get(task.id) ?? { error: "No result gives a verdict for it." };
    if (!("findings" in verdict)) {
      gaps.push("error" in verdict ? gapOf(task, "failed", verdict.error) : gapOf(task, "skipped", verdict.skipped));
      continue;
    }
    evaluated++;
    const { rule, segment } = task;
    const { path } = segment.file.diff;
    for (const claim of verdict.findings) {
      const position = placeClaim(task, claim);
      if (position) candidates.push({ rule, path, claim, ...position });
      else if (rule.check.kind === "agent" && claim.score >= minScore) unplaced.push(unplacedOf(task, claim));
    }
  }
  unplaced.sort((a, b) => b.score - a.score || compareText(a.path, b.path));
  if (unplaced.length > 0) {
    const names = unplaced.map(({ rule, score, path, line }) => `${rule} on ${placeLabel(path, line)} (${score}/10)`);
    reporter.warn("notice", `Could not place ${plural(names.length, "finding")} on the change: ${some(names, ", ")}.`);
  }
  const { failed = [], skipped = [] } = Object.groupBy(gaps, (gap) => gap.status);
  for (const [reason, same] of Map.groupBy(skipped, (gap) => gap.reason)) {
    const rules = some(unique(same.map((gap) => gap.rule ?? "")), ", ");
    reporter.warn("incomplete", `Skipped ${plural(same.length, "task")} of ${rules}. ${reason}`);
  }

  const high = candidates.filter(({ claim }) => claim.score >= minScore);
  const { findings, capped, sameLine } = mergeFindings(high);
  return {
    summary: {
      tasks: evaluated + gaps.length,
      evaluated,
      ...ifCounted({ failed: failed.length, skipped: skipped.length }),
    },
    findings,
    scope: scopeOf(plan),
    omitted: ifCounted({
      low_score: candidates.length - high.length,
      capped,
      outside_diff: unplaced.length,
      same_line: sameLine,
    }),
    unplaced: ifAny(unplaced),
    unreviewed: ifAny(gaps),
  };
}

/** The error that keeps an incomplete review from passing for a clean one. */
export function incompleteError(gaps: readonly Gap[] | undefined, hint: string): PrrError | undefined {
  const failed = gaps?.filter((gap) => gap.status === "failed") ?? [];
  if (failed.length === 0) return undefined;
  const lines = failed.map(({ rule, path, line, reason }) => {
    const where = [rule, path && placeLabel(path, line)].filter(Boolean).join(" on ");
    return `${where && `${where}: `}${clip(reason, 600)}`;
  });
  const message = `The review is incomplete: ${plural(failed.length, "task")} failed.\n${some(lines, "\n")}`;
  return new PrrError("tasks_failed", message, hint);
}

function some(items: readonly string[], separator: string): string {
  const more = items.length > LISTED ? [`and ${items.length - LISTED} more`] : [];
  return [...items.slice(0, LISTED), ...more].join(separator);
}

function regexCandidates({ selections }: Plan): Candidate[] {
  return selections.flatMap(({ rule, violations }) =>
    violations.map(({ segment, row }) => ({
      rule,
      path: segment.file.diff.path,
      claim: { score: REGEX_SCORE, comment: rule.message },
      line: row.right ?? 0,
      exact: true,
    })),
  );
}

function unplacedOf({ id, rule, segment }: Task, { score, line, start_line, match, comment }: Claim): Unplaced {
  const { path } = segment.file.diff;
  return { rule: rule.name, score, severity: severityOf(score), path, line, start_line, match, comment, task: id };
}

function gapOf({ id, rule, segment }: Task, status: Gap["status"], reason: string): Gap {
  return { status, id, rule: rule.name, path: segment.file.diff.path, line: spanOf(segment)[0], reason };
}
