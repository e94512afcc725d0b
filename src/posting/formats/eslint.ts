import { mapInterruptibly } from "../../base/interruptible";
import { perObject } from "../../base/memo";
import { linesOf, wholeFile } from "../../diff/carry";
import { positionsIn } from "../../diff/edits";
import type { Document } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { ReviewDocument, ReviewEntry } from "./document";
import { countOf, diagnosticBody, lineProblem, listOf, recordAt, spanLines, textOf } from "./linter";

type EslintJson = Record<string, unknown>;

const LEVELS = new Map<unknown, string>([
  [1, "warning"],
  [2, "error"],
]);

/** `json-with-metadata` has the same list under `results`. */
function filesIn(value: unknown): unknown {
  return Array.isArray(value) ? value : recordAt(value).results;
}

function isFile(value: unknown): boolean {
  const { filePath, messages } = recordAt(value);
  return typeof filePath === "string" && Array.isArray(messages);
}

export function isEslint({ value }: Document): boolean {
  return listOf(filesIn(value)).some(isFile);
}

/** The output of `eslint --format json`. */
export async function readEslint({ name, value }: Document, signal: AbortSignal): Promise<ReviewDocument> {
  const files = filesIn(value);
  const problems: Problem[] = [];
  if (!Array.isArray(files) || !files.every(isFile))
    problems.push({ file: name, message: "ESLint's JSON is a list of files, each with `filePath` and `messages`." });
  const found = listOf(files).flatMap((file, at) =>
    listOf(recordAt(file).messages).map((message, index) => ({
      file: recordAt(file),
      message: recordAt(message),
      entry: `[${at}].messages[${index}]`,
    })),
  );
  const entries = await mapInterruptibly(signal, found, ({ file, message, entry }, index) => {
    const where = { file: name, entry, index };
    const fault = textOf(message.message) ? lineProblem(message.line) : "It has no `message`.";
    if (fault) problems.push({ ...where, message: fault });
    return { where, ...readMessage(message, file) };
  });
  const incomplete = found.some(({ message }) => message.fatal === true) ? "ESLint could not parse a file" : undefined;
  return { kind: "linter", entries, problems, incomplete };
}

function readMessage(message: EslintJson, file: EslintJson): Omit<ReviewEntry, "where"> {
  const [text = "", rule] = [textOf(message.message), textOf(message.ruleId)];
  const span = spanLines(countOf(message.line), countOf(message.endLine), countOf(message.endColumn));
  return {
    path: textOf(file.filePath),
    ...span,
    body: diagnosticBody({ message: text, level: LEVELS.get(countOf(message.severity)), tool: "ESLint", rule }),
    dismissed: !rule && text.startsWith("File ignored") ? "ESLint ignored this file." : undefined,
    ...fixAndExcerpt(recordAt(message, "fix"), file),
  };
}

/** The text that was linted. After `--fix`, the remaining messages count in `output`. */
const lintedText = perObject((file: EslintJson) => {
  const text = (textOf(file.output) ?? textOf(file.source))?.replace(/^\uFEFF/, "");
  return text === undefined ? undefined : { snapshot: wholeFile(linesOf(text)), positionAt: positionsIn(text) };
});

/** Only `fix` is what `--fix` would do. A message's `suggestions` may change what the code means. */
function fixAndExcerpt({ range, text }: EslintJson, file: EslintJson): Pick<ReviewEntry, "edits" | "excerpt"> {
  const [from, to] = listOf(range);
  const linted = lintedText(file);
  const excerpt = linted?.snapshot;
  if (typeof from !== "number" || typeof to !== "number" || typeof text !== "string" || from < 0) return { excerpt };
  if (!linted) return { edits: [{ from, to, text }] };
  return { excerpt, edits: [{ start: linted.positionAt(from), end: linted.positionAt(to), text, unit: "utf-16" }] };
}
