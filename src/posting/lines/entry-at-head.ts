import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { shortSha } from "../../base/text";
import { anchorIn, type RequestedPlace, rangeOf, spanOf } from "../../diff/anchor";
import { type Carried, carryLines, type Fit, type VersionText } from "../../diff/carry";
import { type Position, positionsIn, type Replacement, type TextEdit, toReplacement } from "../../diff/edits";
import type { FileDiff, Side } from "../../diff/model";
import type { LineRange, LineSpan } from "../../diff/place";
import { spanAt } from "../../diff/place";
import { agreesInPlace, shownSide, withGaps } from "../../diff/sides";
import type { LinesToHead, Sources } from "../../pull/versions/to-head";
import type { Version } from "../../pull/versions/version";
import type { ReviewEntry } from "../formats/document";

const CONTEXT = 12;
const LONGEST_JOINED = 20_000;

/** An entry whose numbers have been carried to the head. Only such an entry can be placed. */
export interface EntryAtHead extends Omit<ReviewEntry, "edits" | "offsets" | "excerpt" | "applied" | "parts"> {
  /** How well its lines were found. `unknown`: nothing says which version they count in. */
  fit: Fit | "unknown";
  /** A linter's fix. Only an exact one may become a suggestion. */
  fix?: Replacement & { exact: boolean };
  /** Set when it had to be carried: its last line as it was written, and where. An excerpt's version is unknown. */
  written?: { line: number; code?: string; version?: Version };
  /** Why it has no place at the head. */
  lost?: PrrError;
  /** Why it must not be posted on the strength of its number. */
  doubt?: PrrError;
}

export function hasPlace({ line, match, offsets, position, dismissed }: ReviewEntry): boolean {
  return !dismissed && (line ?? match ?? offsets ?? position) !== undefined;
}

export function filesOf({ diff }: Sources, entries: readonly ReviewEntry[]): FileDiff[] {
  return unique(entries.flatMap(({ path }) => diff.find(path ?? "") ?? []));
}

/** Carries the entries of one review. */
export class EntryCarrier {
  private readonly positions = perObject((file: FileDiff) => {
    const text = this.lines.text(file);
    return text === undefined ? undefined : positionsIn(text.replace(/^\uFEFF/, ""));
  });

  constructor(private readonly lines: LinesToHead) {}

  atHead(given: ReviewEntry, file: FileDiff | undefined): EntryAtHead {
    const { edits, offsets, excerpt, applied, parts, ...rest } = given;
    if (!file) return { ...rest, fit: "exact" };
    if (isApplied(given, file)) return { ...rest, fit: "exact", dismissed: "The pull request has this edit already." };
    const joined = parts && this.joined(parts, file);
    if (joined) return { ...rest, ...joined, body: "", fit: "exact" };
    const place = this.placeOf(given, file);
    if (place instanceof PrrError) return { ...rest, fit: "unknown", lost: place };
    const entry = { ...rest, ...place };
    const fix = this.fixOf(given, file);
    const unplaced = entry.line === undefined && entry.match === undefined;
    const range = unplaced || !(excerpt || this.lines.differs(file)) ? undefined : this.rangeAsWritten(entry, file);
    if (!range) return { ...entry, fit: "exact", fix };
    return this.carried({ ...entry, fix }, given, file, range);
  }

  /** The parts and the head's lines between them as one suggestion, if all are surely there and the diff shows its ends. */
  private joined(
    parts: NonNullable<ReviewEntry["parts"]>,
    file: FileDiff,
  ): (LineSpan & { suggestion: string }) | undefined {
    const head = this.lines.atHead(file);
    let whole: (LineSpan & { suggestion: string }) | undefined;
    for (const { suggestion = "", excerpt, ...place } of parts) {
      const span = spanAt(place);
      const found = span && excerpt && this.lines.carryExcerpt(file, "RIGHT", excerpt, span);
      if (!head || found?.fit !== "exact" || found.startLine <= (whole?.line ?? 0)) return undefined;
      const between = whole ? head.slice(whole.line, found.startLine - 1).map((text) => `${text}\n`) : [];
      const text = [whole?.suggestion ?? "", ...between, suggestion].join("");
      whole = { startLine: whole?.startLine ?? found.startLine, line: found.line, suggestion: text };
    }
    const { lines } = shownSide(file, "RIGHT");
    const fits = whole && lines.has(whole.startLine) && lines.has(whole.line);
    return fits && whole && whole.suggestion.length <= LONGEST_JOINED ? whole : undefined;
  }

  /** The lines of an entry that gives offsets or a position in their stead. */
  private placeOf({ offsets, position }: ReviewEntry, file: FileDiff): RequestedPlace | PrrError {
    const positionAt = this.positions(file);
    if (offsets && positionAt) return spanOfOffsets(offsets, positionAt);
    if (position === undefined) return {};
    const old = this.lines.oldDiff(file);
    const row = old && rowsByPosition(old)[position];
    if (row) return spanOf(row, row);
    const message = `Position ${position} is not a line of code in the patch of ${file.path}.`;
    return new PrrError("line_not_in_diff", message, "Give `line`: `position` counts rows below the first @@ line.");
  }

  private carried(entry: Omit<EntryAtHead, "fit">, given: ReviewEntry, file: FileDiff, range: LineRange): EntryAtHead {
    const version = given.excerpt ? undefined : this.lines.version;
    const written = { line: range.line, code: this.textOf(given, file, range.side, range.line), version };
    const carried = this.carryRange(given, file, range);
    if (carried?.fit === "exact" || carried?.fit === "edited") {
      const startLine = range.startLine === undefined ? undefined : carried.startLine;
      return { ...entry, ...range, ...carried, startLine, match: undefined, written };
    }
    // Its number means nothing at the head, so wherever it is moved to, it names its code.
    const match = entry.match ?? (written.code?.trim() || undefined);
    const place = match === undefined ? {} : { match, line: undefined, startLine: undefined };
    return {
      ...entry,
      side: range.side,
      ...place,
      fix: undefined,
      fit: carried?.fit ?? "unknown",
      written,
      lost: this.lost(file, range, carried, given),
    };
  }

  /** A quotation is looked for in the diff that was read. One that is not there is left for the head's. */
  private rangeAsWritten(entry: ReviewEntry, file: FileDiff): LineRange | undefined {
    const old = this.lines.oldDiff(file);
    const side = entry.side ?? (file.status === "removed" ? "LEFT" : undefined);
    try {
      if (entry.match === undefined) return rangeOf({ ...entry, line: entry.line ?? 0, side });
      if (!old) return undefined;
      const { rows: _, ...range } = anchorIn(old, entry);
      return range;
    } catch (error) {
      // Placing the entry meets the same fault, and reports it.
      if (error instanceof PrrError) return undefined;
      throw error;
    }
  }

  private carryRange(entry: ReviewEntry, file: FileDiff, range: LineRange): Carried | undefined {
    const { line, side, startLine = line, startSide = side } = range;
    if (startSide === side) return this.carry(entry, file, side, { startLine, line });
    const first = this.carry(entry, file, startSide, { startLine, line: startLine });
    const last = this.carry(entry, file, side, { startLine: line, line });
    return first && last && { ...last, startLine: first.line, fit: first.fit === "exact" ? last.fit : "approximate" };
  }

  private carry({ excerpt }: ReviewEntry, file: FileDiff, side: Side, span: LineSpan): Carried | undefined {
    if (!excerpt) return this.lines.carry(file, side, span);
    if (!excerpt.whole) return this.lines.carryExcerpt(file, side, excerpt, span);
    const head = this.lines.differs(file) ? undefined : this.lines.atHead(file);
    return head ? carryLines(excerpt, span, head) : this.lines.carryExcerpt(file, side, around(excerpt, span), span);
  }

  private textOf({ excerpt }: ReviewEntry, file: FileDiff, side: Side, line: number): string | undefined {
    return excerpt ? excerpt.lines[line - excerpt.first] : this.lines.lineText(file, side, line);
  }

  /** Columns and offsets count in the linter's own version, so the fix is made there and then carried as whole lines. */
  private fixOf(entry: ReviewEntry, file: FileDiff): EntryAtHead["fix"] {
    const position = this.positions(file);
    const edits = (entry.edits ?? []).map((edit): TextEdit | undefined =>
      "from" in edit
        ? position && { start: position(edit.from), end: position(edit.to), text: edit.text, unit: "utf-16" }
        : edit,
    );
    if (edits.length === 0 || !edits.every((edit) => edit !== undefined)) return undefined;
    const fix = toReplacement(edits, (line) => this.textOf(entry, file, "RIGHT", line));
    const carried = fix && this.carry(entry, file, "RIGHT", fix);
    if (!fix || (carried?.fit !== "exact" && carried?.fit !== "edited")) return undefined;
    const credible = !entry.vagueFix || sharesAWord(this.textOf(entry, file, "RIGHT", fix.startLine) ?? "", fix.lines);
    return { ...carried, lines: fix.lines, exact: carried.fit === "exact" && credible };
  }

  private lost(file: FileDiff, { line }: LineRange, carried: Carried | undefined, entry: ReviewEntry): PrrError {
    const { version } = this.lines;
    const named = "commit" in version ? `at ${shortSha(version.commit)}` : "in the working tree";
    const where = `Line ${line} of ${file.path} ${entry.excerpt ? "in the input" : named}`;
    const cause =
      carried === undefined
        ? "could not be read, or is not in the head"
        : carried.fit === "gone"
          ? "is not in the head"
          : "has changed too much to be found in the head";
    const hint = "See the code with `gh prr diff view`, and quote it with `match`.";
    return new PrrError(entry.match === undefined ? "line_not_in_diff" : "match_not_found", `${where} ${cause}.`, hint);
  }
}

/** Every line of a patch has a position, also a hunk's header and the note about a missing line break. */
const rowsByPosition = perObject(({ hunks }: FileDiff) =>
  hunks.flatMap(({ rows }) => [
    undefined,
    ...rows.flatMap((row) => (row.ending === "none" ? [row, undefined] : [row])),
  ]),
);

function around({ lines }: VersionText, { startLine, line }: LineSpan): VersionText {
  const first = Math.max(1, startLine - CONTEXT);
  return { lines: lines.slice(first - 1, line + CONTEXT), first, whole: false };
}

function isApplied({ excerpt, applied }: ReviewEntry, file: FileDiff): boolean {
  if (!excerpt || !applied) return false;
  const head = withGaps(shownSide(file, "RIGHT"));
  const known = applied.first + applied.lines.length - 1 <= head.length;
  const longer = applied.lines.length > excerpt.lines.length;
  // A fix that appends to a file leaves the old lines matching too. The longer match then decides.
  return agreesInPlace(applied, head) && (!agreesInPlace(excerpt, head) || (longer && known));
}

function sharesAWord(old: string, lines: readonly string[]): boolean {
  const wordsOf = (text: string): Set<string> => new Set(text.match(/[\p{L}_]+/gu));
  return !wordsOf(old).isDisjointFrom(wordsOf(lines.join("\n")));
}

function spanOfOffsets({ from, to }: { from: number; to: number }, position: (offset: number) => Position): LineSpan {
  return { startLine: position(from).line, line: position(Math.max(from, to - 1)).line };
}
