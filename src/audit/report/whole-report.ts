import { isRecord } from "../../base/record";
import { numberOf, readClaims } from "../judge/verdict";
import type { Plan } from "../plan/plan";
import type { Task } from "../plan/task";
import type { PlacedClaim } from "./findings";
import { type EarlierReport, UNVERIFIED } from "./report";

type Fields = Record<string, unknown>;

/** What became of each task of a finished report, as a results file would say it, less the findings that were placed. */
export function verdictsInReport({ tasks }: Plan, report: Fields): Map<string, Fields> {
  const gaps = new Map(records(report.unreviewed).map((gap) => [gap.id, gap]));
  const unplaced = Map.groupBy(records(report.unplaced), (each) => each.task);
  const isJudged = ({ id }: Task): boolean => !gaps.has(id) || String(gaps.get(id)?.reason).startsWith(UNVERIFIED);
  const first = tasks.find(isJudged);
  const bytes = isRecord(report.summary) ? report.summary.prompt_bytes : undefined;
  return new Map(
    tasks.map((task): [string, Fields] => {
      const gap = gaps.get(task.id);
      if (gap && !isJudged(task)) return [task.id, { [gap.status === "skipped" ? "skipped" : "error"]: gap.reason }];
      const unverified = gap && String(gap.reason).slice(UNVERIFIED.length);
      // The report has only their sum.
      const prompt_bytes = typeof bytes === "number" && task !== first ? 0 : bytes;
      return [task.id, { findings: unplaced.get(task.id) ?? [], unverified, prompt_bytes }];
    }),
  );
}

/** The findings that a finished report placed, and its counts of those that it left out. */
export function findingsInReport({ selections, change }: Plan, report: Fields): EarlierReport | { error: string } {
  const read = readClaims(report.findings);
  if ("error" in read) return read;
  const rules = new Map<unknown, PlacedClaim["rule"]>(selections.map(({ rule }) => [rule.name, rule]));
  const paths = new Set(change.files.map((file) => file.path));
  const placed: PlacedClaim[] = [];
  for (const [index, claim] of read.findings.entries()) {
    const { rule: name, path, side, also } = records(report.findings)[index] as Fields;
    const rule = rules.get(name);
    // Regexes are run again, and are no part of what identifies a plan.
    if (!rule || (rule.check.kind === "regex" && !also)) continue;
    if (typeof path !== "string" || !paths.has(path) || !claim.line)
      return { error: `finding ${index + 1} is on no line of the change` };
    const lines = { line: claim.line, startLine: claim.start_line, side: side === "LEFT" ? side : undefined } as const;
    placed.push({ rule, path, claim, ...lines, exact: true, also: [also ?? []].flat().map(String) });
  }
  const counts = Object.entries(isRecord(report.omitted) ? report.omitted : {});
  return { placed, omitted: Object.fromEntries(counts.map(([why, count]) => [why, numberOf(count)])) };
}

function records(value: unknown): Fields[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}
