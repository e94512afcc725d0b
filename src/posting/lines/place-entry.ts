import type { ErrorCode } from "../../base/error-codes";
import { PrrError } from "../../base/errors";
import { type Anchor, anchorIn } from "../../diff/anchor";
import type { Replacement } from "../../diff/edits";
import { type FileDiff, isRemoved } from "../../diff/model";
import { shownSide } from "../../diff/sides";
import { fenced } from "../../markdown/fences";
import type { PullDiff } from "../../pull/changes/patches";
import {
  checkSuggestion,
  paragraphs,
  withoutSuggestions,
  withPlainSuggestion,
  withSuggestion,
} from "../draft/comment-text";
import type { Policy } from "../policy";
import type { EntryAtHead } from "./entry-at-head";

/** An entry against today's diff. With neither `anchor` nor `error`, it is on the whole file. */
export interface Placed {
  index: number;
  entry: EntryAtHead;
  file?: FileDiff;
  anchor?: Anchor;
  error?: PrrError;
  /** The comment as it would stand in its own place. */
  text: string;
}

export function placeEntry(entry: EntryAtHead, index: number, policy: Policy, diff: PullDiff): Placed {
  const { body, suggestion } = entry;
  // A suggestion was written for the lines as they were, and would undo whatever has changed in them.
  const text =
    entry.fit === "exact"
      ? withSuggestion(body, suggestion)
      : withPlainSuggestion(withoutSuggestions(body), suggestion);
  const placed: Placed = { index, entry, text };
  try {
    const file = fileOf(entry, diff);
    placed.file = file;
    if (entry.lost) throw entry.lost;
    if (entry.line !== undefined || entry.match !== undefined)
      Object.assign(placed, policy.narrows ? placeDiagnostic(entry, file, text) : { anchor: anchorIn(file, entry) });
    if (entry.unindented && entry.fit === "exact" && placed.anchor)
      placed.text = withSuggestion(body, indentedLike(placed.anchor, suggestion ?? ""));
    checkSuggestion(body, suggestion, placed.anchor);
    if (policy.refusesMarkup && suggestion && placed.anchor) refuseMarkup(suggestion, placed.anchor, file);
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    placed.error = error;
  }
  return placed;
}

/** A suggestion is code alone. These two forms are told from code by the lines that they would replace. */
function refuseMarkup(suggestion: string, { rows }: Anchor, { path }: FileDiff): void {
  const old = rows.map(({ text }) => text.trim());
  const [first = "", ...rest] = suggestion.trim().split("\n");
  const isDiff = first[0] === "-" && first.slice(1).trim() === old[0] && rest.some((line) => line.trim()[0] === "+");
  const isSpan =
    /^`[^`\n]+`$/.test(suggestion.trim()) && !/[`"']/.test(old.join("")) && !/\.(mdx?|markdown)$/i.test(path);
  if (!isDiff && !isSpan) return;
  const message = `The suggestion is ${isDiff ? "a diff" : "in backticks"}, which would end up in the file.`;
  throw new PrrError("invalid_input", message, "Give only the new lines.");
}

function indentedLike({ rows }: Anchor, code: string): string {
  const first = rows.find((row) => !isRemoved(row) && row.text.trim() !== "")?.text ?? "";
  const indentation = /^[ \t]*/.exec(first)?.[0] ?? "";
  return code.replace(/^(?=.)/gm, indentation);
}

/** Whether `--on-unplaced` applies: the entry is sound, but the diff has no place for it. */
export function isUnplaced(code: ErrorCode): boolean {
  return ["line_not_in_diff", "path_not_in_diff", "match_not_found", "match_ambiguous", "diff_incomplete"].includes(
    code,
  );
}

function fileOf({ path, ambiguousPaths }: EntryAtHead, diff: PullDiff): FileDiff {
  if (path === undefined) throw new PrrError("path_not_in_diff", "It names no file.");
  if (ambiguousPaths)
    throw new PrrError(
      "path_not_in_diff",
      `${path} could be ${ambiguousPaths.slice(0, 5).join(" or ")}.`,
      "Run this from the directory that the report's paths start in.",
    );
  const file = diff.find(path);
  if (file) return file;
  throw diff.incomplete() ?? new PrrError("path_not_in_diff", `The pull request does not change ${path}.`);
}

function placeDiagnostic(entry: EntryAtHead, file: FileDiff, text: string): Pick<Placed, "anchor" | "text"> {
  const { body, fix, suggestion, side = "RIGHT" } = entry;
  const [first = 0, last = 0] = [entry.startLine ?? entry.line, entry.line];
  const { ranges, lines } = shownSide(file, side);
  const near = fix && side === "RIGHT" && fix.startLine <= last + 1 && fix.line >= first - 1;
  if (near && fix.exact && lines.has(fix.startLine) && lines.has(fix.line)) {
    const code = fix.lines.map((line) => `${line}\n`).join("");
    return { anchor: anchorIn(file, { ...fix, side: "RIGHT" }), text: withSuggestion(body, code) };
  }
  // A finding about a whole function goes on the part of it that the diff shows.
  const [from = first, to = last] = ranges.find(([start, end]) => start <= last && end >= first) ?? [];
  const anchor = anchorIn(file, { startLine: Math.max(from, first), line: Math.min(to, last), side });
  if (fix) return { anchor, text: paragraphs(body, fixInWords(fix)) };
  const narrowed = from > first || to < last;
  return { anchor, text: narrowed ? withPlainSuggestion(body, suggestion) : text };
}

function fixInWords({ startLine, line, lines }: Replacement): string {
  const where = startLine === line ? `line ${line}` : `lines ${startLine}-${line}`;
  return lines.length > 0
    ? `To fix it, replace ${where} with:\n\n${fenced(lines.join("\n"))}`
    : `To fix it, delete ${where}.`;
}
