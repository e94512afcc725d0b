import { messageOf } from "../../base/errors";
import { mapInterruptibly } from "../../base/interruptible";
import type { VersionText } from "../../diff/carry";
import { type FileDiff, lineOn, type Row, type Side } from "../../diff/model";
import { parseUnifiedDiff } from "../../diff/parse";
import { changesOnlyLineEnds, type Edit, editsIn, whyNotSuggestible, widened } from "../../diff/patch-edits";
import { excerptAround, shownSide } from "../../diff/sides";
import { limitedLines } from "../../input/limits";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { fenced } from "../../markdown/fences";
import type { ReviewDocument, ReviewEntry } from "./document";
import { plainLines, readLines } from "./message-lines";

const FILE_HEADER = /^(?:--- .*\n\+\+\+ .*\n@@ -\d|diff --git )/m;
const FILE_START = /^--- .*\n\+\+\+ .*\n@@ -\d/;
const HUNK_HEADER = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const LIKE_A_ROW = /^(?!--- |-- ?$)[-+\\]/;
const GIT_HEADER =
  /^(?:index |(?:old|new|new file|deleted file) mode |(?:dis)?similarity index |(?:rename|copy) (?:from|to) |Binary files |GIT binary patch|={5,}$)/;
/** What formatters put before the name of a file that they print a diff of. */
const NAMES_A_FILE = /^(?:would reformat:?|reformatted|fixing) /i;

export function isPatch({ text }: Source): boolean {
  return FILE_HEADER.test(Bun.stripANSI(text));
}

/** A formatter's unified diff. Each edit becomes a suggestion, which is placed by the old lines around it. */
export async function readPatch(source: Source, signal: AbortSignal): Promise<ReviewDocument> {
  const { name } = source;
  const problems: Problem[] = [];
  // In a diff without colours, escape codes belong to the file.
  const text = (FILE_HEADER.test(source.text) ? source.text : Bun.stripANSI(source.text)).replace(
    /^([-+ ])\uFEFF/gm,
    "$1",
  );
  const lines = limitedLines({ name, text });
  const inDiff = linesOfDiff(lines);
  const files = parse({ name, text: lines.filter((_, at) => inDiff[at]).join("\n") }, problems);
  const found = files.flatMap((file): { file: FileDiff; edit?: Edit }[] =>
    whyNotSuggestible(file) ? [{ file }] : editsIn(file, () => true).map((edit) => ({ file, edit })),
  );
  const edits = await mapInterruptibly(signal, found, ({ file, edit }, index): ReviewEntry => {
    const entry = { where: { file: name, entry: file.path, index }, path: pathOf(file), body: "" };
    if (!edit) return { ...entry, dismissed: `It is left out: ${whyNotSuggestible(file)}.` };
    const suggested = edit.parts ? inWords(edit.parts, file) : suggestionOf(edit, file);
    if (!suggested) {
      const hint = "Make the diff with context lines.";
      problems.push({ ...entry.where, message: "An insertion has no line beside it to place it by.", hint });
    }
    const dismissed = changesOnlyLineEnds(edit) ? "A suggestion cannot change only line endings." : undefined;
    return { ...entry, ...suggested, dismissed };
  });
  const paths = new Set(files.map((file) => pathOf(file).replace(/^new\//, "")));
  const beside = plainLines({ name, text }).map((line, at) =>
    inDiff[at] || paths.has(line.replace(NAMES_A_FILE, "")) ? "" : line,
  );
  if (beside.some((line) => /^(?:```|~~~)/.test(line)))
    problems.push({
      file: name,
      message: "The diff is in a code fence, with other text around it. Pass only the diff.",
    });
  const review = await readLines(name, beside, signal, edits);
  if (files.length === 0 && problems.length === 0 && review.entries.length > 0)
    problems.push({ file: name, message: "This is not a unified diff." });
  // Findings beside the diff name their files from where the tool ran.
  const pathsFromRoot = /^diff --git /m.test(text) && review.entries.length === edits.length;
  return { ...review, problems: problems.length > 0 ? problems : review.problems, pathsFromRoot };
}

/** Which lines are the diff's own. */
function linesOfDiff(lines: readonly string[]): boolean[] {
  const inDiff = lines.map(() => false);
  for (let at = 0; at < lines.length; ) {
    const end = endOfPart(lines, at);
    inDiff.fill(true, at, end);
    at = Math.max(end, at + 1);
  }
  return inDiff;
}

/** Where the header or hunk that starts at that line ends. A damaged hunk keeps its stray lines, for the parser to refuse. */
function endOfPart(lines: readonly string[], start: number): number {
  const first = lines[start] ?? "";
  if (FILE_START.test(lines.slice(start, start + 3).join("\n"))) return start + 2;
  const [hunk, old = "1", fresh = "1"] = HUNK_HEADER.exec(first) ?? [];
  if (!hunk && !/^(?:diff|Index:) /.test(first)) return start;
  let [at, left, right] = [start + 1, Number(old), Number(fresh)];
  for (; hunk && (left > 0 || right > 0) && at < lines.length; at++) {
    left -= Number(!/^[+\\]/.test(lines[at] ?? ""));
    right -= Number(!/^[-\\]/.test(lines[at] ?? ""));
  }
  while ((hunk ? LIKE_A_ROW : GIT_HEADER).test(lines[at] ?? "")) at++;
  return at;
}

function parse({ name, text }: Source, problems: Problem[]): FileDiff[] {
  try {
    return parseUnifiedDiff(text);
  } catch (error) {
    problems.push({ file: name, message: `The diff is cut short or damaged: ${messageOf(error)}.` });
    return [];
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

/** One suggestion for each part could be applied by half. These words stand if they cannot be joined into one. */
function inWords(parts: readonly Edit[], file: FileDiff): Partial<ReviewEntry> | undefined {
  const shown = parts.map(({ before, removed, added, after }) => {
    const marked = (mark: string, rows: (Row | undefined)[]): string[] =>
      rows.flatMap((row) => (row ? mark + row.text : []));
    return [marked(" ", [before]), marked("-", removed), marked("+", added), marked(" ", [after])].flat().join("\n");
  });
  const each = parts.map((part) => suggestionOf(part, file));
  const place = each.find(Boolean);
  const body = `This moves lines, so make these edits together:\n\n${fenced(shown.join("\n@@\n"), "diff")}`;
  return place && { ...place, suggestion: undefined, body, parts: each.map((part) => part ?? {}) };
}

function around(rows: readonly Row[], file: FileDiff, side: Side): VersionText | undefined {
  const [startLine, line] = [rows[0], rows.at(-1)].map((row) => row && lineOn(row, side));
  return startLine && line ? excerptAround(shownSide(file, side), { startLine, line }) : undefined;
}
