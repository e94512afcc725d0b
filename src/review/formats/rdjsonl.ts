import { isRecord } from "../../base/record";
import { tryJson } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import type { ReviewDocument, ReviewEntry } from "./document";
import { readDiagnostic } from "./rdjson";

export function isRdjsonl({ name, text }: Source): boolean {
  const first = tryJson({ name, text: text.trimStart().split("\n", 1)[0] ?? "" })?.value;
  return isRecord(first) && ("message" in first || "location" in first);
}

/** reviewdog's format of one Diagnostic a line. */
export function readRdjsonl({ name, text }: Source): ReviewDocument {
  const problems: Problem[] = [];
  const entries: ReviewEntry[] = [];
  for (const [at, line] of text.split("\n").entries()) {
    if (line.trim() === "") continue;
    const where = { file: name, file_line: at + 1, index: entries.length };
    const value = tryJson({ name, text: line })?.value;
    if (isRecord(value)) entries.push(readDiagnostic(value, where, problems));
    else problems.push({ ...where, index: undefined, message: "This line is not a JSON object." });
  }
  return { kind: "linter", entries, problems };
}
