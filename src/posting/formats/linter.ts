import { showInline } from "../../base/controls";
import { isRecord } from "../../base/record";
import { clip } from "../../base/text";
import { inertLine, inertText } from "../../markdown/inert";

// Linter reports carry many keys that are no concern of ours, so these read them leniently.

export function recordAt(value: unknown, ...keys: (string | number)[]): Record<string, unknown> {
  let found = value;
  for (const key of keys)
    found = typeof found === "object" && found !== null ? (found as Record<string, unknown>)[key] : undefined;
  return isRecord(found) ? found : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** A count from 1 up. Protobuf's JSON writes "none" as 0, and may write a number as a string. */
export function countOf(value: unknown): number | undefined {
  const number = typeof value === "string" || typeof value === "number" ? Number(value) : 0;
  return Number.isInteger(number) && number > 0 ? number : undefined;
}

/** A line number that is there but unreadable must not pass for "no line". */
export function lineProblem(value: unknown): string | undefined {
  const none = value === undefined || value === null || value === 0;
  return none || countOf(value) ? undefined : `${JSON.stringify(value).slice(0, 40)} is not a line number.`;
}

/** The lines of a span whose end is exclusive: one that ends in column 1 does not touch that line. */
export function spanLines(
  startLine: number | undefined,
  endLine: number | undefined,
  endColumn: number | undefined,
): { line?: number; startLine?: number } {
  if (startLine === undefined) return {};
  const line = Math.max(startLine, (endLine ?? startLine) - (endColumn === 1 ? 1 : 0));
  return { line, startLine: line > startLine ? startLine : undefined };
}

// GitHub would refuse a longer one, and with it the whole report.
const LONGEST_MESSAGE = 60_000;
const CLIPPED_MESSAGE = 10_000;

export interface Diagnostic {
  /** Plain text, unless `markdown` is set. */
  message: string;
  markdown?: boolean;
  level?: string;
  tool?: string;
  rule?: string;
  url?: string;
}

/** A report quotes the code under review and is posted under the user's name, so every part of it stays text. */
export function diagnosticBody({ message, markdown, level, tool, rule, url }: Diagnostic): string {
  const name = rule && `\`${showInline(rule.replace(/[`\r\n]/g, "'"))}\``;
  const linked = name && url && /^https?:\/\/[^\s()<>]+$/.test(url) ? `[${name}](${url})` : name;
  const words = [tool, level?.toLowerCase()].map((word) => word && inertLine(Bun.stripANSI(word)));
  const whole = Bun.stripANSI(message).replaceAll("\0", "").trim();
  const plain = whole.length > LONGEST_MESSAGE ? clip(whole, CLIPPED_MESSAGE) : whole;
  return [inertText(plain, markdown), [...words, linked].filter(Boolean).join(" · ")].filter(Boolean).join("\n\n");
}

const CRASH =
  /^(?:Traceback \(most recent call last\)|Oops! Something went wrong|panic: |Exception in thread |thread '.{0,80} panicked at|FATAL ERROR: |Segmentation fault|Killed$|Node\.js v\d|\S{1,400}:\d+:in [`']|.{0,200}(?:internal compiler error|error: INTERNAL ERROR))/;

/** Findings before a crash are only a part of the report. */
export function crashProblem(line: string): string | undefined {
  return CRASH.test(line) ? `The tool crashed, so its report is not whole: ${clip(line, 200)}` : undefined;
}

const GAVE_UP =
  /\b(?:syntax|pars(?:e|ing))[ -]?error|invalid[ -]syntax|\b(?:cannot|could not|couldn't|failed to|unable to) (?:be )?(?:parse|read|open|load)|parsing failed|expected '[^']+', found |\bfatal\b|too many errors|\b(?:E999|E902|F000\d|TS1\d{3}|SC107[23]|typecheck)\b|Lint\/Syntax|`parse`|\((?:syntax|compile)\)/i;

/** A tool that cannot read a file says so in one finding, and leaves out the file's others. */
export function saysToolGaveUp(body: string): boolean {
  return GAVE_UP.test(body);
}
