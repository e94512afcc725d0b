import { mapInterruptibly } from "../../base/interruptible";
import { isRecord } from "../../base/record";
import { tryJson } from "../../input/document";
import { limitedLines, MAX_ENTRIES, tooManyEntries } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import type { ReviewDocument, ReviewEntry } from "./document";
import { readDiagnostic } from "./rdjson";

/** Several lines, of which the first holds an object and the second starts another. */
export function isJsonLines({ text }: Source): boolean {
  return /^\s*\{[^\n]*\}[ \t]*\n\s*\{/.test(text);
}

/** reviewdog's format of one Diagnostic a line. */
export async function readRdjsonl({ name, text }: Source, signal: AbortSignal): Promise<ReviewDocument> {
  const problems: Problem[] = [];
  const entries: ReviewEntry[] = [];
  let count = 0;
  await mapInterruptibly(signal, limitedLines({ name, text }), (line, at) => {
    if (line.trim() === "") return;
    if (++count > MAX_ENTRIES) throw tooManyEntries(name);
    const where = { file: name, file_line: at + 1, index: entries.length };
    const value = tryJson({ name, text: line })?.value;
    if (isRecord(value)) entries.push(readDiagnostic(value, where, problems));
    else problems.push({ ...where, index: undefined, message: "This line is not a JSON object." });
  });
  return { kind: "linter", entries, problems };
}
