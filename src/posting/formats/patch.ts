import { messageOf } from "../../base/errors";
import { mapInterruptibly } from "../../base/interruptible";
import { clip } from "../../base/text";
import type { VersionText } from "../../diff/carry";
import { type FileDiff, lineOn, type Row, type Side } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import { changesOnlyLineEnds, type Edit, editsIn, whyNotSuggestible, widened } from "../../diff/patch-edits";
import { excerptAround, shownSide } from "../../diff/sides";
import { limitedLines } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import type { ReviewDocument, ReviewEntry } from "./document";
import { crashProblem } from "./linter";
import { findingIn } from "./message-lines";

const FILE_HEADER = /^(?:--- .*\n\+\+\+ .*\n@@ -\d|diff --git )/m;

export function isPatch({ text }: Source): boolean {
  return FILE_HEADER.test(Bun.stripANSI(text));
}

/** A formatter's unified diff. Each edit becomes a suggestion, which is placed by the old lines around it. */
export async function readPatch(source: Source, signal: AbortSignal): Promise<ReviewDocument> {
  const problems: Problem[] = [];
  const found = parse(source, problems).flatMap((file): { file: FileDiff; edit?: Edit }[] =>
    whyNotSuggestible(file)
      ? [{ file }]
      : file.hunks.flatMap(({ rows }) => editsIn(rows, () => true)).map((edit) => ({ file, edit })),
  );
  const entries = await mapInterruptibly(signal, found, ({ file, edit }, index): ReviewEntry => {
    const entry = { where: { file: source.name, entry: file.path, index }, path: pathOf(file), body: "" };
    if (!edit) return { ...entry, dismissed: `It is left out: ${whyNotSuggestible(file)}.` };
    const suggested = suggestionOf(edit, file);
    if (!suggested) {
      const hint = "Make the diff with context lines.";
      problems.push({ ...entry.where, message: "An insertion has no line beside it to place it by.", hint });
    }
    const dismissed = changesOnlyLineEnds(edit) ? "A suggestion cannot change only line endings." : undefined;
    return { ...entry, ...suggested, dismissed };
  });
  return { kind: "linter", entries, problems, pathsFromRoot: /^diff --git /m.test(source.text) };
}

function parse({ name, text: given }: Source, problems: Problem[]): FileDiff[] {
  // In a diff without colours, escape codes belong to the file.
  const text = (FILE_HEADER.test(given) ? given : Bun.stripANSI(given)).replace(/^([-+ ])\uFEFF/gm, "$1");
  const fault = limitedLines({ name, text }).map(foreignLineProblem).find(Boolean);
  if (fault) problems.push({ file: name, message: fault });
  try {
    const files = parseWithBlankEnd(text);
    if (files.length === 0 && text.trim()) problems.push({ file: name, message: "This is not a unified diff." });
    return files;
  } catch (error) {
    problems.push({ file: name, message: `The diff is cut short or damaged: ${messageOf(error)}.` });
    return [];
  }
}

/** Headers and summaries around a diff are passed over, but these would be lost without a word. */
function foreignLineProblem(line: string): string | undefined {
  if (/^[-+ @]/.test(line)) return undefined;
  if (/^(?:```|~~~)/.test(line)) return "The diff is in a code fence, with other text around it. Pass only the diff.";
  return (
    crashProblem(line) ?? (findingIn(line) && `There are findings beside the diff. Post each apart: ${clip(line, 200)}`)
  );
}

/** Lines of spaces at the end are either the last hunk's context or an editor's leftovers. */
function parseWithBlankEnd(text: string): FileDiff[] {
  try {
    return parseUnifiedDiff(text);
  } catch {
    const end = text.indexOf("\n", text.trimEnd().length);
    return parseUnifiedDiff(end < 0 ? text : text.slice(0, end + 1));
  }
}

/** Without what isort adds to the new file's name. */
function pathOf({ path }: FileDiff): string {
  return path.replace(/:after$/, "");
}

function suggestionOf(edit: Edit, file: FileDiff): Partial<ReviewEntry> | undefined {
  const { replaced, lines } = widened(edit, () => true);
  const excerpt = around(replaced, file, "LEFT");
  if (!excerpt) return undefined;
  const neighbours = [edit.before, ...edit.added, edit.after].filter((row) => row !== undefined);
  return {
    startLine: replaced[0]?.left,
    line: replaced.at(-1)?.left,
    suggestion: lines.map((row) => `${row.text}\n`).join(""),
    excerpt,
    applied: around(neighbours, file, "RIGHT"),
  };
}

function around(rows: readonly Row[], file: FileDiff, side: Side): VersionText | undefined {
  const [startLine, line] = [rows[0], rows.at(-1)].map((row) => row && lineOn(row, side));
  return startLine && line ? excerptAround(shownSide(file, side), { startLine, line }) : undefined;
}
