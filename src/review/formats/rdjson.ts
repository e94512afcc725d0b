import { isRecord } from "../../base/record";
import type { TextEdit } from "../../diff/edits";
import type { Document } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { ReviewDocument, ReviewEntry } from "./document";
import { countOf, diagnosticBody, lineProblem, listOf, recordAt, spanLines, textOf } from "./linter";

const SEVERITIES = [undefined, "error", "warning", "info"];

/** A clean run leaves `diagnostics` out, and has only its `source`. */
export function isRdjson({ value }: Document): boolean {
  return isRecord(value) && ("diagnostics" in value || (isRecord(value.source) && !("message" in value)));
}

/** reviewdog's DiagnosticResult. */
export function readRdjson({ name, value }: Document): ReviewDocument {
  const report = recordAt(value);
  const problems: Problem[] = [];
  if (report.diagnostics != null && !Array.isArray(report.diagnostics))
    problems.push({ file: name, message: "`diagnostics` is not a list." });
  const entries = listOf(report.diagnostics).map((diagnostic, index) =>
    readDiagnostic(diagnostic, { file: name, entry: `diagnostics[${index}]`, index }, problems, report),
  );
  return { kind: "linter", entries, problems };
}

export function readDiagnostic(
  value: unknown,
  where: ReviewEntry["where"],
  problems: Problem[],
  defaults: Record<string, unknown> = {},
): ReviewEntry {
  const diagnostic = recordAt(value);
  const message = textOf(diagnostic.message);
  if (!message) problems.push({ ...where, message: "The diagnostic has no `message`." });
  const [start, end] = [
    recordAt(diagnostic, "location", "range", "start"),
    recordAt(diagnostic, "location", "range", "end"),
  ];
  const badLine = lineProblem(start.line);
  if (badLine) problems.push({ ...where, message: badLine });
  const severity = diagnostic.severity ?? defaults.severity;
  const edits = listOf(diagnostic.suggestions).map(editOf);
  return {
    where,
    path: textOf(recordAt(diagnostic, "location").path),
    ...spanLines(countOf(start.line), countOf(end.line), countOf(end.column)),
    body: diagnosticBody({
      message: message ?? "",
      level:
        typeof severity === "number"
          ? SEVERITIES[severity]
          : SEVERITIES.find((level) => level === String(severity).toLowerCase()),
      tool: textOf(recordAt(diagnostic.source ?? defaults.source).name),
      rule: textOf(recordAt(diagnostic, "code").value),
      url: textOf(recordAt(diagnostic, "code").url),
    }),
    edits: edits.length > 0 && edits.every((edit) => edit !== undefined) ? withoutAlternatives(edits) : undefined,
  };
}

/** Columns count UTF-8 bytes. With no columns, whole lines are replaced, and empty text deletes them. */
function editOf(suggestion: unknown): TextEdit | undefined {
  const [start, end] = [recordAt(suggestion, "range", "start"), recordAt(suggestion, "range", "end")];
  const line = countOf(start.line);
  if (!line) return undefined;
  const text = textOf(recordAt(suggestion).text) ?? "";
  const [column, endLine, endColumn] = [countOf(start.column), countOf(end.line) ?? line, countOf(end.column)];
  if (!column && !endColumn)
    return {
      start: { line },
      end: { line: endLine + 1 },
      text: text === "" ? "" : text.replace(/\n?$/, "\n"),
      unit: "byte",
    };
  return {
    start: { line, column },
    end: endColumn || !countOf(end.line) ? { line: endLine, column: endColumn ?? column } : { lastLine: endLine },
    text,
    unit: "byte",
  };
}

/** Suggestions that start at one place are alternatives; the first is taken. */
function withoutAlternatives(edits: TextEdit[]): TextEdit[] {
  const starts = new Set(edits.map(({ start }) => `${start.line}:${start.column}`));
  return starts.size === edits.length ? edits : edits.slice(0, 1);
}
