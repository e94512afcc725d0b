import { isRecord } from "../../base/record";
import type { Plan } from "../plan/plan";
import { isBundle, pathOf, type Task } from "../plan/task";
import { spanOf } from "../segments/segment";
import { UNVERIFIED } from "./report";

type Fields = Record<string, unknown>;

/** Deals a finished report's findings back to the tasks of its plan, as the verdicts that a results file would hold. */
export function verdictsInReport({ tasks }: Plan, report: Fields): Map<string, Fields> {
  const records = (value: unknown): Fields[] => (Array.isArray(value) ? value.filter(isRecord) : []);
  const gaps = new Map(records(report.unreviewed).map((gap) => [gap.id, gap]));
  const strays = Map.groupBy(records(report.unplaced), (each) => each.task);
  const isJudged = ({ id }: Task): boolean => !gaps.has(id) || isUnverified(gaps.get(id));
  const judged = tasks.filter(isJudged);
  // Any bundle of a rule can place a finding in any of its files.
  const bundles = new Map<unknown, Task>(
    judged.flatMap((task) => (isBundle(task.segment) ? [[task.rule.name, task]] : [])),
  );
  const byFile = Map.groupBy(judged, ({ rule, segment }) => `${rule.name}\0${pathOf(segment)}`);
  const ownersOf = ({ rule, path, line }: Fields): Task[] => {
    const near = byFile.get(`${rule}\0${path}`) ?? [];
    const bundle = bundles.get(rule);
    return bundle ? [bundle] : near.filter((task) => spans(task, Number(line)));
  };
  const owned = Map.groupBy(
    records(report.findings).flatMap((finding) => ownersOf(finding).map((task) => ({ task, finding }))),
    ({ task }) => task,
  );
  const bytes = isRecord(report.summary) ? report.summary.prompt_bytes : undefined;
  return new Map(
    tasks.map((task): [string, Fields] => {
      const gap = gaps.get(task.id);
      if (gap && !isJudged(task)) return [task.id, { [gap.status === "skipped" ? "skipped" : "error"]: gap.reason }];
      const findings = [...(owned.get(task) ?? []).map(({ finding }) => finding), ...(strays.get(task.id) ?? [])];
      const unverified = gap && String(gap.reason).slice(UNVERIFIED.length);
      // The report has only their sum.
      const prompt_bytes = typeof bytes === "number" && task !== judged[0] ? 0 : bytes;
      return [task.id, { findings, unverified, prompt_bytes }];
    }),
  );
}

function isUnverified(gap: Fields | undefined): boolean {
  return String(gap?.reason).startsWith(UNVERIFIED);
}

function spans({ segment }: Task, line: number): boolean {
  const [first, last] = spanOf(segment);
  return line >= first && line <= last;
}
