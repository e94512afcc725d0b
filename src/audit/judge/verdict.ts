import { isRecord } from "../../base/record";
import { clip } from "../../base/text";

const MAX_COMMENT = 8000;
const MAX_SUGGESTION = 20_000;
const MAX_PATH = 1000;

/** A finding as its judge gave it, not yet checked against the diff. */
export interface Claim {
  /** From 1 to 10. */
  score: number;
  line?: number;
  start_line?: number;
  /** The code at fault, quoted. */
  match?: string;
  comment: string;
  /** Whole lines that replace those at fault. */
  suggestion?: string;
  /** The file, for a rule with `focus_type: change` and in a grouped task. */
  path?: string;
  /** The rule that is broken, in a grouped task. */
  rule?: string;
}

export interface Judgement {
  findings: Claim[];
  /** Findings that a second judge refuted. */
  refuted?: Claim[];
  /** Set when some of `findings` should have had a second judge and did not: why not. */
  unverified?: string;
  /** The size of the prompts that led to it. */
  prompt_bytes?: number;
}

export type JudgementOrError = Judgement | { error: string };

export type Verdict = JudgementOrError | { skipped: string };

/** One faulty finding spoils the answer: leaving it out would make the code look cleaner than it was judged. */
export function readClaims(value: unknown): JudgementOrError {
  if (!Array.isArray(value)) return { error: "`findings` is not a list" };
  const findings: Claim[] = [];
  for (const [index, item] of value.entries()) {
    const fields = isRecord(item) ? item : {};
    const [score, comment] = [numberOf(fields.score), textOf(fields.comment)];
    if (score === undefined || score < 1 || score > 10)
      return { error: `finding ${index + 1} has no score from 1 to 10` };
    if (comment === undefined) return { error: `finding ${index + 1} has no comment` };
    const suggestion = textOf(fields.suggestion);
    findings.push({
      score: Math.round(score),
      line: numberOf(fields.line),
      start_line: numberOf(fields.start_line),
      match: textOf(fields.match)?.slice(0, MAX_SUGGESTION),
      comment: clip(comment.trim(), MAX_COMMENT),
      // Half a replacement would break the code.
      suggestion: suggestion && suggestion.length <= MAX_SUGGESTION ? suggestion : undefined,
      path: textOf(fields.path ?? fields.file)
        ?.trim()
        .slice(0, MAX_PATH),
      rule: textOf(fields.rule)?.trim().slice(0, MAX_PATH),
    });
  }
  return { findings };
}

export function distinctClaims(claims: readonly Claim[]): Claim[] {
  return [...new Map(claims.map((claim) => [JSON.stringify(claim), claim])).values()];
}

export function numberOf(value: unknown): number | undefined {
  const number = typeof value === "string" ? Number.parseFloat(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

/** Models fill optional keys with empty text. */
export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value.trim() !== "" ? value.toWellFormed().replaceAll("\0", "") : undefined;
}
