import { PrrError } from "../base/errors";
import { editDistance } from "../base/nearest";
import { clip } from "../base/text";
import { findOccurrences, type Occurrence, squeeze } from "./match";
import { type FileDiff, formatRow, isRemoved, lineOn, type Row, rowsOf, type Side } from "./model";
import type { LineRange, Place } from "./place";
import { shownSide } from "./sides";

/** Where a caller asks for a comment. With neither `line` nor `match`, it is on the whole file. */
export interface RequestedPlace extends Omit<Place, "path"> {
  match?: string;
}

export interface Anchor extends LineRange {
  /** The code under the comment. */
  rows: Row[];
}

const LISTED = 20;

/** Applies the defaults to a range given by numbers, and refuses one that runs backwards. */
export function rangeOf({
  line,
  startLine,
  side = "RIGHT",
  startSide = side,
}: RequestedPlace & { line: number }): LineRange {
  if (startLine === undefined || (startLine === line && startSide === side)) return { line, side };
  if (startSide === side && startLine > line) throw backwards(startLine, line);
  return { line, side, startLine, startSide };
}

/** The place of a run of rows, each end by the number that `diff view` shows for it. */
export function spanOf(first: Row, last: Row): RequestedPlace {
  const sideOf = (row: Row): Side => (isRemoved(row) ? "LEFT" : "RIGHT");
  return {
    startLine: first.right ?? first.left,
    startSide: sideOf(first),
    line: last.right ?? last.left,
    side: sideOf(last),
  };
}

/** Turns a line number or quoted code into an anchor, or throws an error that says how to get it right. */
export function anchorIn(file: FileDiff, wanted: RequestedPlace): Anchor {
  // A deleted file has only one side.
  const side = wanted.side ?? (file.status === "removed" && wanted.match === undefined ? "LEFT" : undefined);
  const range =
    wanted.match === undefined
      ? rangeOf({ ...wanted, line: wanted.line ?? 0, side })
      : matched(file, wanted.match, wanted);
  const indexOf = (line: number, on: Side): number => {
    const index = shownSide(file, on).indexes.get(line);
    if (index === undefined) throw lineNotInDiff(file, line, on);
    return index;
  };
  const end = indexOf(range.line, range.side);
  const start = range.startLine === undefined ? end : indexOf(range.startLine, range.startSide ?? range.side);
  if (start > end) throw backwards(range.startLine ?? 0, range.line);
  return { ...range, rows: shownSide(file, range.side).rows.slice(start, end + 1) };
}

/** GitHub applies a suggestion to the new file, so it has nothing to replace on the old side. */
export function refuseSuggestionOn(range: LineRange): void {
  if (range.side === "RIGHT" && range.startSide !== "LEFT") return;
  const message = "A suggestion cannot be made on removed lines: they are no longer in the file.";
  throw new PrrError(
    "suggestion_on_removed_lines",
    message,
    "Put it on a line that remains, or show the code in a plain fence.",
  );
}

function matched(file: FileDiff, quote: string, { line, side }: RequestedPlace): LineRange {
  const all = findOccurrences(file.hunks, quote, side);
  if (all.length === 0) throw matchNotFound(file, quote, side);
  const rangeFor = (found: Occurrence): LineRange =>
    rangeOf({
      line: lineOn(found.last, found.side) ?? 0,
      startLine: lineOn(found.first, found.startSide),
      side: found.side,
      startSide: found.startSide,
    });
  const score = (found: Occurrence): number => {
    const span = rangeFor(found);
    const distance = line === undefined ? 0 : Math.max(0, (span.startLine ?? span.line) - line, line - span.line);
    return distance + (found.whole ? 0 : 0.5);
  };
  const lowest = all.reduce((least, found) => Math.min(least, score(found)), Number.POSITIVE_INFINITY);
  const [best, rival] = all.filter((found) => score(found) === lowest);
  if (best && !rival) return rangeFor(best);

  const candidates = all.slice(0, LISTED).map((found) => {
    const span = rangeFor(found);
    return { line: span.line, start_line: span.startLine, side: span.side, code: clip(formatRow(found.first), 200) };
  });
  const hint = `Add the line, one of ${candidates.map((candidate) => candidate.line).join(", ")}, or quote more.`;
  throw new PrrError("match_ambiguous", `The quoted code is in ${all.length} places in ${file.path}.`, hint, {
    path: file.path,
    candidates,
  });
}

function matchNotFound(file: FileDiff, quote: string, side: Side | undefined): PrrError {
  const message = `The quoted code is not in the diff of ${file.path}${side ? ` on the ${side} side` : ""}.`;
  const sought = squeeze(quote.trim().split("\n", 1)[0] ?? "").slice(0, 80);
  const nearest = rowsOf(file)
    .slice(0, 5000)
    .map((row) => ({ row, distance: editDistance(sought, squeeze(row.text).slice(0, 80)) }))
    .filter(({ distance }) => distance < sought.length * 0.6)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ row }) => clip(formatRow(row), 200));
  const hint = nearest[0] ? `The nearest line is \`${nearest[0]}\`.` : "Quote a line that `gh prr diff view` shows.";
  return new PrrError("match_not_found", message, noLinesHint(file) ?? hint, { path: file.path, nearest });
}

function lineNotInDiff(file: FileDiff, line: number, side: Side): PrrError {
  const valid_ranges = shownSide(file, side).ranges;
  const listed = valid_ranges.slice(0, LISTED).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  const other = side === "LEFT" ? "RIGHT" : "LEFT";
  const elsewhere = shownSide(file, other).lines.has(line) ? ` Line ${line} is in the diff on the ${other} side.` : "";
  const hint = `${listed.length > 0 ? `Use lines ${listed.join(", ")}, or comment` : "Comment"} on the whole file.${elsewhere}`;
  const message = `Line ${line} of ${file.path} is not in the diff on the ${side} side.`;
  return new PrrError("line_not_in_diff", message, noLinesHint(file) ?? hint, {
    path: file.path,
    line,
    side,
    valid_ranges,
  });
}

function noLinesHint(file: FileDiff): string | undefined {
  if (file.withheld)
    return "GitHub withholds this file's patch. Fetch the pull request's commits, or comment on the whole file.";
  return file.hunks.length === 0 ? "It has no changed lines; comment on the whole file." : undefined;
}

function backwards(startLine: number, line: number): PrrError {
  return new PrrError(
    "usage",
    `The range starts at line ${startLine}, after its end at line ${line}.`,
    "Swap the start line and the line.",
  );
}
