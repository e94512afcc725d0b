import type { Cost } from "../audit/judge/agent-judge";
import type { PlanCost } from "../audit/plan/cost";
import type { PlannedTask } from "../audit/plan/planned-task";
import type { Gap } from "../audit/plan/task";
import { type AuditFinding, type AuditSeverity, SEVERITIES, type Unplaced } from "../audit/report/findings";
import { type Report, type Scope, subjectOf } from "../audit/report/report";
import { placeLabel, plural } from "../base/text";
import { inertText } from "../markdown/inert";
import {
  type Blocks,
  code,
  done,
  heading,
  identifier,
  line,
  nested,
  place,
  present,
  prose,
  type Tone,
  table,
  toned,
} from "../output/blocks";

const GROUPS: Record<AuditSeverity, { title: string; tone?: Tone }> = {
  critical: { title: "Critical", tone: "bad" },
  important: { title: "Important", tone: "warn" },
  suggestion: { title: "Suggestions" },
};
const OMISSIONS = {
  low_score: "under the lowest score",
  capped: "over a rule's cap",
  outside_diff: "not placed on the change",
  outside_rule: "outside the rule's files",
  same_line: "on a line that the same rule already flagged",
  refuted: "refuted by a second judge",
};
const BYTES_A_TOKEN = 4;

export function costSentence({ step, tasks, cached, prompt_bytes }: Cost): string {
  const what = step === "review" ? `Judging ${plural(tasks, "task")}` : `Verifying ${plural(tasks, "finding")}`;
  const spared = cached > 0 ? ` (${cached} more in the cache)` : "";
  return `${what}${spared}: ${sizeOf(prompt_bytes)} of prompts, and more if a judge asks for code.`;
}

export function groupingAdvice(single: PlanCost, grouped: PlanCost): string {
  const [now, then] = [single, grouped].map((cost) => `${plural(cost.tasks, "task")}, ${sizeOf(cost.prompt_bytes)}`);
  return `This audit has ${now}. With --group it has ${then}.`;
}

function dearestView({ dearest }: Pick<PlanCost, "dearest">): Blocks {
  const rules = dearest?.map(({ rule, prompt_bytes }) => `${rule} (${Math.ceil(prompt_bytes / 1000)} kB)`);
  return [rules && line(toned("dim", `Dearest rules: ${rules.join(", ")}.`))];
}

function sizeOf(bytes: number): string {
  const tokens = Number((bytes / BYTES_A_TOKEN).toPrecision(2)).toLocaleString("en-US");
  return `about ${tokens} tokens (${Math.ceil(bytes / 1000)} kB)`;
}

export function planView(tasks: readonly PlannedTask[], scope: Scope, cost: PlanCost): Blocks {
  return [
    ...scopeView(scope),
    tasks.length > 0 &&
      table(
        ["Task", "Rule", { title: "Place", shrink: "start" }, "Symbol"],
        tasks.map((task) => {
          const files = task.paths?.[1] && plural(task.paths.length, "file");
          if ("rule" in task) {
            const where = files || place(placeLabel(task.path, task.line, task.start_line));
            return [identifier(task.id), task.rule, where, task.symbol];
          }
          const rules = task.rules[1] ? plural(task.rules.length, "rule") : task.rules[0];
          return [identifier(task.id), rules, files || place(task.paths[0] ?? "")];
        }),
      ),
    !isEmpty(scope) &&
      line(
        `${plural(tasks.length, "task")} for an agent${tasks.length > 0 ? `, ${sizeOf(cost.prompt_bytes)}. --json prints the prompts` : ""}.`,
      ),
    ...dearestView(cost),
  ];
}

export function reportView(report: Report, cached: number): Blocks {
  const { findings, scope, unplaced = [], unreviewed = [] } = report;
  if (isEmpty(scope) && unreviewed.length === 0) return scopeView(scope);
  return [
    ...scopeView(scope),
    ...SEVERITIES.flatMap((severity) => {
      const group = findings.filter((finding) => finding.severity === severity);
      const { title, tone } = GROUPS[severity];
      return group.length > 0
        ? [heading(2, toned(tone, `${title} (${group.length})`)), ...group.flatMap(findingView)]
        : [];
    }),
    ...unplacedView(unplaced),
    ...gapsView(unreviewed),
    ...outcomeView(report, cached),
  ];
}

function isEmpty({ files, skipped_files }: Scope): boolean {
  return files === 0 && !skipped_files;
}

function scopeView(scope: Scope): Blocks {
  const { change, files, rules, skipped_files = [], moved_files } = scope;
  const title = heading(1, `Audit of ${change}`);
  if (isEmpty(scope)) return [title, line("There are no changes to review.")];
  return [
    title,
    line(`Scope: ${plural(files, "changed file")}. Rules applied: ${rules.join(", ") || "none"}.`),
    ...[...Map.groupBy(skipped_files, (file) => file.reason)].map(([reason, same]) =>
      line(toned("dim", `Skipped (${reason}):`), ...same.map((file) => identifier(file.path))),
    ),
    moved_files && line(toned("dim", "Set aside (only moved):"), ...moved_files.map(identifier)),
  ];
}

function findingView(finding: AuditFinding): Blocks {
  const { path, rule, score, also, suggestion, documentation } = finding;
  return [
    heading(
      3,
      place(placeLabel(path, finding.line, finding.start_line)),
      finding.side && toned("dim", "(deleted)"),
      rule,
      toned("dim", `${score}/10${also ? `, also ${also.join(", ")}` : ""}`),
    ),
    nested(
      prose(inertText(finding.comment, true)),
      suggestion !== undefined && line("Fix:"),
      code(suggestion?.replace(/\n$/, "").split("\n")),
      documentation !== undefined && line("Documentation:", { text: documentation, url: documentation }),
    ),
  ];
}

function unplacedView(unplaced: readonly Unplaced[]): Blocks {
  if (unplaced.length === 0) return [];
  return [
    heading(2, toned("warn", `Not placed (${unplaced.length})`)),
    line("These name code that the change did not touch, or that is not there. Check them yourself."),
    ...unplaced.flatMap((each) => [
      heading(3, place(placeLabel(each.path, each.line)), each.rule, toned("dim", `${each.score}/10`)),
      nested(prose(inertText(each.comment, true)), code(each.match?.split("\n"))),
    ]),
  ];
}

/** One row for each rule and reason: a broken agent fails every task alike. */
function gapsView(gaps: readonly Gap[]): Blocks {
  const rows = [...Map.groupBy(gaps, (gap) => `${subjectOf(gap).rule} ${gap.reason}`).values()].map((same) => {
    const { status, line, reason } = same[0] as Gap;
    const { rule, path } = subjectOf(same[0] as Gap);
    const where = same.length > 1 ? plural(same.length, "task") : path && place(placeLabel(path, line));
    return [toned(status === "failed" ? "bad" : "warn", status), rule, where, reason];
  });
  const columns = ["Status", "Rule", { title: "Place", shrink: "start" }, { title: "Why", shrink: "wrap" }] as const;
  return gaps.length > 0 ? [heading(2, "Not reviewed"), table(columns, rows)] : [];
}

function outcomeView({ summary, findings, scope, unplaced = [], omitted = {} }: Report, cached: number): Blocks {
  const { tasks, evaluated } = summary;
  if (tasks === 0 && scope.rules.length === 0)
    return [line(toned("warn", "Nothing was reviewed:"), "no rule applies to these changes.")];
  const clean = findings.length + unplaced.length === 0;
  const count =
    unplaced.length > 0
      ? toned("warn", `${plural(findings.length + unplaced.length, "finding")}, ${unplaced.length} not placed.`)
      : `${clean ? "No findings" : plural(findings.length, "finding")}.`;
  const judged =
    tasks > 0 && `${evaluated} of ${plural(tasks, "task")} judged${cached > 0 ? `, ${cached} from the cache` : ""}.`;
  const left = present(Object.entries(omitted).map(([why, n]) => `${n} ${OMISSIONS[why as keyof typeof OMISSIONS]}`));
  return [
    evaluated < tasks
      ? line(toned("bad", "Incomplete:"), judged, !clean && count)
      : (clean ? done : line)(count, judged),
    left.length > 0 && line(toned("dim", `Left out: ${left.join(", ")}.`)),
    ...dearestView(summary),
  ];
}
