import { version } from "../../../package.json";
import { unique } from "../../base/lists";
import type { AuditFinding, AuditSeverity } from "./findings";
import type { Report } from "./report";

const LEVELS: Record<AuditSeverity, string> = { critical: "error", important: "warning", suggestion: "note" };

/** SARIF 2.1.0, as GitHub code scanning and `review post` read it. */
export function toSarif({ findings, scope, summary, unplaced = [], unreviewed = [] }: Report): string {
  const names = unique([...scope.rules, ...findings.map((finding) => finding.rule)]);
  const rules = names.map((id) => {
    const { description, documentation, category } = findings.find((finding) => finding.rule === id) ?? {};
    return {
      id,
      shortDescription: description ? { text: description } : undefined,
      helpUri: documentation && URL.parse(documentation)?.href,
      properties: category ? { tags: [category] } : undefined,
    };
  });
  const notifications = unreviewed.map(({ status, rule, path, rules, paths, reason }) => ({
    level: status === "failed" ? "error" : "warning",
    message: { text: [rules?.join(", ") ?? rule, paths?.join(", ") ?? path, reason].filter(Boolean).join(": ") },
  }));
  for (const { rule, path, score, comment } of unplaced) {
    const text = `${rule}: ${path}: A finding of score ${score} has no place on the change. ${comment}`;
    notifications.push({ level: "warning", message: { text } });
  }
  const run = {
    tool: { driver: { name: "gh prr audit", version, rules } },
    invocations: [{ executionSuccessful: !summary.failed, toolExecutionNotifications: notifications }],
    results: findings.map((finding) => resultOf(finding, names.indexOf(finding.rule))),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function resultOf(
  { rule, score, severity, path, line, start_line, comment, suggestion }: AuditFinding,
  ruleIndex: number,
): object {
  const artifactLocation = { uri: path.split("/").map(encodeURIComponent).join("/") };
  // With no columns, a region is its whole lines without the last line break.
  const region = { startLine: start_line ?? line, endLine: line };
  const replacements = [{ deletedRegion: region, insertedContent: { text: suggestion?.replace(/\n$/, "") } }];
  return {
    ruleId: rule,
    ruleIndex,
    level: LEVELS[severity],
    message: { text: comment },
    locations: [{ physicalLocation: { artifactLocation, region } }],
    fixes: suggestion === undefined ? undefined : [{ artifactChanges: [{ artifactLocation, replacements }] }],
    properties: { score, severity },
  };
}
