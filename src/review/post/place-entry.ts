import { showControls } from "../../base/controls";
import type { ErrorCode } from "../../base/error-codes";
import { PrrError } from "../../base/errors";
import { type Anchor, anchorIn, validRanges, type Wanted } from "../../diff/anchor";
import { type Replacement, shownLines, type TextEdit, toReplacement } from "../../diff/edits";
import type { FileDiff } from "../../diff/model";
import { relocate } from "../../diff/relocate";
import { fenced } from "../../markdown/fences";
import type { PullDiff } from "../changes/patches";
import { checkSuggestion, paragraphs, withSuggestion } from "../draft/comment-text";
import type { ReviewDocument, ReviewEntry } from "../formats/document";

/** An entry against today's diff. With neither `anchor` nor `error`, it is on the whole file. */
export interface Placed {
  index: number;
  entry: ReviewEntry;
  file?: FileDiff;
  anchor?: Anchor;
  error?: PrrError;
  /** The comment as it would stand in its own place. */
  text: string;
}

export function placeEntry(entry: ReviewEntry, index: number, review: ReviewDocument, diff: PullDiff): Placed {
  const placed: Placed = { index, entry, text: withSuggestion(entry.body, entry.suggestion) };
  try {
    if (entry.path === undefined) throw new PrrError("path_not_in_diff", "It names no file.");
    // Listing the nearest paths is slow, and a linter's report may hold thousands of other files.
    const file = review.kind === "linter" && diff.unlisted === 0 ? diff.find(entry.path) : diff.require(entry.path);
    if (!file) throw new PrrError("path_not_in_diff", `The pull request does not change ${entry.path}.`);
    placed.file = file;
    if (entry.line !== undefined || entry.match !== undefined) {
      Object.assign(
        placed,
        review.kind === "linter"
          ? placeDiagnostic(entry, file)
          : { anchor: anchorIn(file, wantedNow(entry, review, file, diff.head)) },
      );
    }
    checkSuggestion(entry.body, entry.suggestion, placed.anchor);
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    placed.error = error;
  }
  return placed;
}

/** Whether `--on-unplaced` applies: the entry is sound, but the diff has no place for it. */
export function isUnplaced(code: ErrorCode): boolean {
  return ["line_not_in_diff", "path_not_in_diff", "match_not_found", "match_ambiguous", "diff_incomplete"].includes(
    code,
  );
}

/** After a push, a file that repeats the diff is placed by its code and not by its numbers. */
function wantedNow(entry: ReviewEntry, { commit, rows }: ReviewDocument, file: FileDiff, head: string): Wanted {
  if (!entry.rows || commit === head) return entry;
  const wanted = relocate(rows?.get(entry.path ?? "") ?? [], entry.rows.first, entry.rows.last, file, (row) =>
    showControls(row.text),
  );
  if (wanted) return wanted;
  const message = `The code at line ${entry.line} of ${file.path} has changed since this file was written.`;
  throw new PrrError("match_not_found", message, "Move the comment into a new draft file.");
}

function placeDiagnostic(entry: ReviewEntry, file: FileDiff): Pick<Placed, "anchor"> & Partial<Placed> {
  const [first = 0, last = 0] = [entry.startLine ?? entry.line, entry.line];
  const edits = entry.edits?.filter((edit): edit is TextEdit => "start" in edit);
  const fix =
    edits?.length && edits.length === entry.edits?.length ? toReplacement(edits, shownLines(file)) : undefined;
  if (fix && fix.startLine <= last + 1 && fix.line >= first - 1) {
    const suggestion = fix.lines.map((line) => `${line}\n`).join("");
    return { anchor: anchorIn(file, { ...fix, side: "RIGHT" }), text: withSuggestion(entry.body, suggestion) };
  }
  // A finding about a whole function goes on the part of it that the diff shows.
  const [from = first, to = last] =
    validRanges(file, "RIGHT").find(([start, end]) => start <= last && end >= first) ?? [];
  const anchor = anchorIn(file, { startLine: Math.max(from, first), line: Math.min(to, last), side: "RIGHT" });
  return fix ? { anchor, text: paragraphs(entry.body, distantFix(fix)) } : { anchor };
}

function distantFix({ startLine, line, lines }: Replacement): string {
  const where = startLine === line ? `line ${line}` : `lines ${startLine}-${line}`;
  return lines.length > 0
    ? `To fix it, replace ${where} with:\n\n${fenced(lines.join("\n"))}`
    : `To fix it, delete ${where}.`;
}
