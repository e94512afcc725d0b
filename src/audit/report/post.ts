import type { FileDiff } from "../../diff/model";
import type { Git } from "../../git/git";
import { codeSpan } from "../../markdown/code-span";
import { inertText } from "../../markdown/inert";
import type { PostOptions } from "../../posting/decide";
import { type PostedReview, postReview } from "../../posting/deliver";
import { paragraphs } from "../../posting/draft/comment-text";
import { keyMarker } from "../../posting/earlier";
import type { ReviewEntry } from "../../posting/formats/document";
import { planReview } from "../../posting/plan";
import type { Pull } from "../../pull/pull";
import { type AuditFinding, type AuditSeverity, SEVERITIES } from "./findings";
import type { Report } from "./report";

// A body that changed with the counts would be posted on every run.
const INCOMPLETE = "This audit was incomplete: some of its tasks failed, so part of the change was not reviewed.";

/** Posts the findings as one review. After a push they follow their code from `head`, the commit that was judged. */
export async function postFindings(
  { pull, head }: { pull: Pull; head: string },
  files: readonly FileDiff[],
  git: Git,
  { findings, summary }: Report,
  options: PostOptions & { dryRun: boolean },
): Promise<PostedReview> {
  const body = summary.failed ? INCOMPLETE : undefined;
  const lineless = new Set(files.flatMap((file) => (file.hunks.length === 0 ? file.path : [])));
  const entries = findings.map((finding, index) => entryOf(finding, index, lineless.has(finding.path)));
  const plan = await planReview(pull, git, { kind: "linter", body, commit: head, entries, problems: [] });
  return postReview(plan, options);
}

/** `onFile` is for a file that was only renamed, which has no line to comment on. */
function entryOf(finding: AuditFinding, index: number, onFile: boolean): ReviewEntry {
  const { rule, severity, score, documentation } = finding;
  const url = /^https?:\/\//i.test(documentation ?? "") ? URL.parse(documentation ?? "")?.href : undefined;
  const link = url ? `[Documentation](<${url}>)` : documentation && codeSpan(documentation);
  const title = `**${severity.charAt(0).toUpperCase()}${severity.slice(1)}** (${score}/10) · ${codeSpan(rule)}`;
  const keyOf = (level: AuditSeverity): string => `${rule} ${level}`;
  // A comment also answers for its rule's milder findings on that code, so only a graver one is posted after it.
  const milder = SEVERITIES.slice(SEVERITIES.indexOf(severity) + 1).map((level) => keyMarker(keyOf(level)));
  return {
    where: { file: "findings", index },
    path: finding.path,
    line: onFile ? undefined : finding.line,
    side: onFile ? undefined : finding.side,
    startLine: finding.start_line,
    body: paragraphs(title, inertText(finding.comment, true), link, ...milder),
    suggestion: finding.suggestion,
    key: keyOf(severity),
  };
}
