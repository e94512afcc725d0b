import { isRecord } from "../../base/record";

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

export interface Diagnostic {
  /** Plain text, unless `markdown` is set. */
  message: string;
  markdown?: boolean;
  level?: string;
  tool?: string;
  rule?: string;
  url?: string;
}

export function diagnosticBody({ message, markdown, level, tool, rule, url }: Diagnostic): string {
  const name = rule && `\`${rule.replace(/[`\r\n]/g, "'")}\``;
  const linked = name && url && /^https?:\/\/[^\s()<>]+$/.test(url) ? `[${name}](${url})` : name;
  const source = [tool && inert(tool), level?.toLowerCase(), linked].filter(Boolean).join(" · ");
  const plain = Bun.stripANSI(message).replaceAll("\0", "").trim();
  return [markdown ? plain : inert(plain), source].filter(Boolean).join("\n\n");
}

/** Messages quote code: `<T>` would vanish as a tag, and `@Override` would notify somebody. Code spans are safe already. */
function inert(text: string): string {
  return text.replace(/`[^`\n]*`|<(?=[a-z/!?])|(?<![\w`])@[\w/-]+/gi, (found) =>
    found[0] === "`" ? found : found === "<" ? "\\<" : `\`${found}\``,
  );
}
