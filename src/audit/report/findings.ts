import { unique } from "../../base/lists";
import { ifAny } from "../../base/optional";
import { compareText } from "../../base/text";
import { codeSpan } from "../../markdown/code-span";
import { closeOpenFence } from "../../markdown/fences";
import type { Claim } from "../judge/verdict";
import type { Rule } from "../rules/rule";
import type { ClaimLines } from "./place";

export const SEVERITIES = ["critical", "important", "suggestion"] as const;
export type AuditSeverity = (typeof SEVERITIES)[number];

export interface AuditFinding {
  rule: string;
  score: number;
  severity: AuditSeverity;
  path: string;
  line: number;
  comment: string;
  /** Whole lines that replace the finding's. */
  suggestion?: string;
  documentation?: string;
  start_line?: number;
  /** The rule's own description, category and model. */
  description?: string;
  category?: string;
  model?: string;
  /** Other rules that flagged the same line. `comment` ends with what they said. */
  also?: string[];
  /** The file was deleted, and `line` is a line that it had. */
  side?: "LEFT";
}

/** An agent's finding that has no place on the change. It is listed, but neither posted nor held against `--fail-on`. */
export interface Unplaced {
  rule: string;
  score: number;
  severity: AuditSeverity;
  path: string;
  /** As the agent gave them. */
  line?: number;
  start_line?: number;
  match?: string;
  comment: string;
  /** The id of the task that it answers. */
  task: string;
}

/** A claim that has a place in the diff. */
export interface PlacedClaim extends ClaimLines {
  rule: Rule;
  path: string;
  claim: Claim;
  /** The rules that an earlier report merged into it. */
  also?: string[];
}

export function severityOf(score: number): AuditSeverity {
  return score >= 9 ? "critical" : score >= 7 ? "important" : "suggestion";
}

export function reaches({ severity }: AuditFinding, least: AuditSeverity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(least);
}

/** Highest first, one for each line, and within each rule's cap. `sameLine` counts a rule's other findings on a line. */
export function mergeFindings(candidates: readonly PlacedClaim[]): {
  findings: AuditFinding[];
  capped: number;
  sameLine: number;
} {
  const ranked = candidates.toSorted(byRank);
  const distinct = groups(ranked, ({ rule, path, line }) => [rule.name, path, line]).map(([best]) => best);
  const perFile = groups(distinct, ({ rule, path }) => [rule.name, path]).flatMap((same) =>
    same.slice(0, same[0].rule.maxPerFile),
  );
  const allowed = groups(perFile.sort(byRank), ({ rule }) => [rule.name]).flatMap((same) =>
    same.slice(0, same[0].rule.maxInAll),
  );
  const findings = groups(allowed.sort(byRank), ({ path, line }) => [path, line])
    .map((same) => ({ lead: same.find((each) => !asksForTest(each)) ?? same[0], same }))
    .sort((a, b) => byRank(a.lead, b.lead))
    .map(({ lead, same }) =>
      findingOf(
        lead,
        same.filter((each) => each !== lead),
      ),
    );
  const worded = groups(ranked, ({ rule, path, line, claim }) => [rule.name, path, line, claim.comment]);
  return { findings, capped: distinct.length - allowed.length, sameLine: worded.length - distinct.length };
}

function groups(
  candidates: readonly PlacedClaim[],
  key: (candidate: PlacedClaim) => unknown[],
): [PlacedClaim, ...PlacedClaim[]][] {
  return [...Map.groupBy(candidates, (each) => JSON.stringify(key(each))).values()] as [
    PlacedClaim,
    ...PlacedClaim[],
  ][];
}

/** A remark about a missing test never leads a line that has another finding, whatever their scores. */
function asksForTest({ rule }: PlacedClaim): boolean {
  return rule.builtin && rule.name === "tests";
}

function byRank(a: PlacedClaim, b: PlacedClaim): number {
  // In a tie the narrower rule knows more: the project's own, then a built-in specialist, then `code`.
  const breadth = ({ rule }: PlacedClaim): number => Number(rule.builtin) + 2 * Number(rule.name === "code");
  return (
    b.claim.score - a.claim.score ||
    Number(asksForTest(a)) - Number(asksForTest(b)) ||
    compareText(a.path, b.path) ||
    a.line - b.line ||
    breadth(a) - breadth(b) ||
    compareText(a.rule.name, b.rule.name) ||
    compareText(a.claim.comment, b.claim.comment)
  );
}

function commentOf(lead: PlacedClaim, merged: readonly PlacedClaim[]): string {
  return merged.reduce(
    (text, { rule, claim: { score, comment } }) =>
      text.includes(comment)
        ? text
        : `${closeOpenFence(text)}\n\nAlso ${codeSpan(rule.name)} (${score}/10): ${comment}`,
    lead.claim.comment,
  );
}

function findingOf(lead: PlacedClaim, merged: readonly PlacedClaim[]): AuditFinding {
  const { rule, path, claim, line, startLine, exact, side } = lead;
  return {
    rule: rule.name,
    score: claim.score,
    severity: severityOf(claim.score),
    path,
    line,
    comment: commentOf(lead, merged),
    suggestion: exact ? claim.suggestion : undefined,
    documentation: rule.documentation,
    start_line: startLine,
    description: rule.description,
    category: rule.category,
    model: rule.model,
    also: ifAny(unique([...(lead.also ?? []), ...merged.map((other) => other.rule.name)])),
    side,
  };
}
