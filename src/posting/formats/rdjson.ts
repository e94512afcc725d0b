import { mapInterruptibly } from "../../base/interruptible";
import { isRecord } from "../../base/record";
import type { ColumnUnit, TextEdit } from "../../diff/edits";
import type { Document } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { ReviewDocument, ReviewEntry } from "./document";
import { countOf, diagnosticBody, lineProblem, listOf, recordAt, spanLines, textOf } from "./linter";

const SEVERITIES = [undefined, "error", "warning", "info"];
const DIAGNOSTIC_KEYS = [
  "message",
  "location",
  "severity",
  "source",
  "code",
  "suggestions",
  "original_output",
  "originalOutput",
  "related_locations",
  "relatedLocations",
];

// The format asks for columns in UTF-8 bytes, but these tools count characters, and others may.
const COUNTS_CHARACTERS = /^(?:biome|ruff)$/i;
const ANY_UNIT: ColumnUnit[] = ["byte", "code-point", "utf-16"];

/** A clean run leaves `diagnostics` out, and has only its `source`. */
export function isRdjson({ value }: Pick<Document, "value">): boolean {
  return (
    isRecord(value) &&
    ("diagnostics" in value ||
      (isRecord(value.source) && Object.keys(value).every((key) => key === "source" || key === "severity")))
  );
}

/** reviewdog's DiagnosticResult. */
export async function readRdjson({ name, value }: Document, signal: AbortSignal): Promise<ReviewDocument> {
  const report = recordAt(value);
  const problems: Problem[] = [];
  if (!isRdjson({ value })) problems.push({ file: name, message: "This is not rdjson: it has no `diagnostics`." });
  if (report.diagnostics != null && !Array.isArray(report.diagnostics))
    problems.push({ file: name, message: "`diagnostics` is not a list." });
  const entries = await mapInterruptibly(signal, listOf(report.diagnostics), (diagnostic, index) =>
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
  const badLine = lineProblem(start.line) ?? (countOf(start.line) ? undefined : unreadPlace(diagnostic));
  if (badLine) problems.push({ ...where, message: badLine });
  const severity = diagnostic.severity ?? defaults.severity;
  const tool = textOf(recordAt(diagnostic.source ?? defaults.source).name);
  const unit = COUNTS_CHARACTERS.test(tool ?? "") ? "code-point" : ANY_UNIT;
  const edits = listOf(diagnostic.suggestions).map((suggestion) => editOf(suggestion, unit));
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
      tool,
      rule: textOf(recordAt(diagnostic, "code").value),
      url: textOf(recordAt(diagnostic, "code").url),
    }),
    edits: edits.length > 0 && edits.every((edit) => edit !== undefined) ? withoutAlternatives(edits) : undefined,
  };
}

/** A diagnostic with no line and with keys of another format probably has its place in those. */
function unreadPlace(diagnostic: Record<string, unknown>): string | undefined {
  const others = (value: unknown, known: string[]): string[] =>
    Object.keys(recordAt(value)).filter((key) => !known.includes(key));
  const { location } = diagnostic;
  const { path, range } = recordAt(location);
  const keys = [
    ...others(diagnostic, DIAGNOSTIC_KEYS),
    ...others(location, ["path", "range"]),
    ...others(range, ["start", "end"]),
  ];
  const misshapen =
    (location != null && !isRecord(location)) ||
    (path != null && typeof path !== "string") ||
    (range != null && !isRecord(range));
  if (keys.length === 0 && !misshapen) return undefined;
  const found = misshapen ? "`location` has another shape" : `Unknown key \`${keys.slice(0, 5).join("`, `")}\``;
  return `${found}. In rdjson, the place is in \`location.path\` and \`location.range.start.line\`.`;
}

/** With no columns, whole lines are replaced, and empty text deletes them. */
function editOf(suggestion: unknown, unit: TextEdit["unit"]): TextEdit | undefined {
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
      unit,
    };
  return {
    start: { line, column },
    end: endColumn || !countOf(end.line) ? { line: endLine, column: endColumn ?? column } : { lastLine: endLine },
    text,
    unit,
  };
}

/** Suggestions that start at one place are alternatives; the first is taken. */
function withoutAlternatives(edits: TextEdit[]): TextEdit[] {
  const starts = new Set(edits.map(({ start }) => `${start.line}:${start.column}`));
  return starts.size === edits.length ? edits : edits.slice(0, 1);
}
