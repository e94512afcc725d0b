import type { Git } from "../../git/git";
import { codeSpan } from "../../markdown/code-span";
import { inertText } from "../../markdown/inert";
import type { PostOptions } from "../../posting/decide";
import { type PostedReview, postReview } from "../../posting/deliver";
import { paragraphs } from "../../posting/draft/comment-text";
import type { ReviewEntry } from "../../posting/formats/document";
import { keyMarker, markersIn } from "../../posting/markers";
import type { PlanOptions } from "../../posting/plan";
import { planReview } from "../../posting/plan";
import type { Pull } from "../../pull/pull";
import type { Thread } from "../../pull/thread";
import type { Plan } from "../plan/plan";
import { type AuditFinding, type AuditSeverity, SEVERITIES } from "./findings";
import type { Report } from "./report";

// A body that changed with the counts would be posted on every run.
const INCOMPLETE = "This audit was incomplete: some of its tasks failed, so part of the change was not reviewed.";

/** Posts the findings as one review. After a push they follow their code from `head`, the commit that was judged. */
export async function postFindings(
  { pull, head }: { pull: Pull; head: string },
  audit: Plan,
  git: Git,
  report: Report,
  options: PostOptions & Pick<PlanOptions, "supersede"> & { dryRun: boolean },
): Promise<PostedReview> {
  const { findings, summary } = report;
  const body = summary.failed ? INCOMPLETE : undefined;
  const lineless = new Set(audit.change.files.flatMap((file) => (file.hunks.length === 0 ? file.path : [])));
  const entries = findings.map((finding, index) => entryOf(finding, index, lineless.has(finding.path)));
  const plan = await planReview(
    pull,
    git,
    { kind: "audit", body, commit: head, entries, problems: [], incomplete: gapIn(report), covers: coverageOf(audit) },
    { supersede: options.supersede },
  );
  return postReview(plan, options);
}

/** A rule that was left out, or a file that was skipped, says nothing of its earlier findings. */
function coverageOf({ selections, skipped }: Plan): (thread: Thread) => boolean {
  const keys = new Set(selections.flatMap(({ rule }) => SEVERITIES.map((level) => keyMarker(keyOf(rule.name, level)))));
  const unseen = new Set(skipped.map(({ path }) => path));
  return ({ place, posts }) => !unseen.has(place.path) && markersIn(posts[0].body).some((marker) => keys.has(marker));
}

function keyOf(rule: string, level: AuditSeverity): string {
  return `${rule} ${level}`;
}

/** Why a finding that is not in the report may still hold. */
function gapIn({ summary, omitted }: Report): string | undefined {
  if (summary.failed || summary.skipped) return "some of the audit's tasks have no verdict";
  if (omitted?.capped) return "some were over their rule's cap";
  return omitted?.outside_diff ? "some could not be placed" : undefined;
}

/** `onFile` is for a file that was only renamed, which has no line to comment on. */
function entryOf(finding: AuditFinding, index: number, onFile: boolean): ReviewEntry {
  const { rule, severity, score, documentation } = finding;
  const url = /^https?:\/\//i.test(documentation ?? "") ? URL.parse(documentation ?? "")?.href : undefined;
  const link = url ? `[Documentation](<${url}>)` : documentation && codeSpan(documentation);
  const title = `**${severity.charAt(0).toUpperCase()}${severity.slice(1)}** (${score}/10) · ${codeSpan(rule)}`;
  // It carries the keys of the milder levels too, so that a score which wavers between runs posts nothing new.
  const milder = SEVERITIES.slice(SEVERITIES.indexOf(severity) + 1).map((level) => keyMarker(keyOf(rule, level)));
  return {
    where: { file: "findings", index },
    path: finding.path,
    line: onFile ? undefined : finding.line,
    side: onFile ? undefined : finding.side,
    startLine: finding.start_line,
    body: paragraphs(title, inertText(finding.comment, true), link, ...milder),
    suggestion: finding.suggestion,
    key: keyOf(rule, severity),
  };
}
