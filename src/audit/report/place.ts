import { minBy } from "../../base/lists";
import { findOccurrences, squeeze } from "../../diff/match";
import { type Hunk, isAdded, isRemoved, type Row, rowsOf } from "../../diff/model";
import type { LineRange } from "../../diff/place";
import type { Claim } from "../judge/verdict";
import { type Rule, seesWholeChange } from "../rules/rule";
import { rowsFor, type Segment } from "../segments/segment";

// What models put after, around and within a quotation.
const REMARK = /\s(\/\/|\/\*|#|--|<-+|[←—–]).*/;
const ELLIPSIS_OR_TICK = /\.{3}|…|`/;
// Shorter pieces recur by chance.
const TELLING = /^(?=.*\w{3}).{5}/;
const MAX_PIECES = 20;

export interface ClaimLines extends Pick<LineRange, "line" | "startLine"> {
  /** The lines are just those that the judge meant, so its suggestion can replace them. */
  exact: boolean;
  /** In a deleted file, whose lines have only their old numbers. */
  side?: "LEFT";
}

/** Places one rule's claims on one file's segment. */
export class SegmentPlacer {
  private readonly inDiff: Set<Row>;
  private readonly hunk: Hunk;
  private readonly indexes: Map<Row, number>;
  private readonly placed = new Map<string, ClaimLines | undefined>();

  constructor(
    private readonly rule: Rule,
    private readonly segment: Segment,
  ) {
    this.inDiff = new Set(rowsOf(segment.file.diff));
    this.hunk = { header: "", rows: segment.rows };
    this.indexes = new Map(segment.rows.map((row, index) => [row, index]));
  }

  /** Undefined when the claim is about code that the change did not touch, or that is not there. */
  place(claim: Claim): ClaimLines | undefined {
    const key = JSON.stringify([claim.line, claim.start_line, claim.match]);
    if (!this.placed.has(key)) this.placed.set(key, this.withoutNewLines(claim) ?? this.onRows(claim));
    return this.placed.get(key);
  }

  /** Whether the claim quotes this segment's changed code. */
  holdsQuotation(claim: Claim): boolean {
    return this.quotedRows(claim.match, claim.line)?.some(this.fits) ?? false;
  }

  /** A file that was deleted or only renamed has no new line to stand on. Any claim about it is about the change. */
  private withoutNewLines({ match, line = 1 }: Claim): ClaimLines | undefined {
    if (this.segment.file.diff.status !== "removed")
      return this.inDiff.size === 0 ? { line: 1, exact: false } : undefined;
    const numbered = Number.isInteger(line) && line >= 1 && line <= this.inDiff.size ? line : 1;
    return { line: this.quotedRows(match, line)?.[0]?.left ?? numbered, exact: false, side: "LEFT" };
  }

  private onRows(claim: Claim): ClaimLines | undefined {
    const { inDiff } = this;
    const { rows, exact } = this.likeliestRows(claim);
    const fitting = rows.filter(this.fits);
    if (fitting.length === 0) return undefined;
    const kept = rows.filter((row) => !isRemoved(row));
    const [first, last] = [kept[0]?.right, kept.at(-1)?.right];
    if (first && last && kept.length === last - first + 1 && kept.every((row) => inDiff.has(row)))
      return { line: last, startLine: first < last ? first : undefined, exact };
    const row = fitting.find(isAdded) ?? (fitting[0] as Row);
    const shown = this.segment.rows.filter((each) => inDiff.has(each));
    return { line: nearestLine(shown, row) ?? nearestLine([...inDiff], row) ?? 1, exact: false };
  }

  private likeliestRows(claim: Claim): { rows: Row[]; exact: boolean } {
    const { line, match } = claim;
    if (line === undefined && match === undefined) {
      const own = rowsFor(this.rule, this.segment);
      return { rows: [own.find(isAdded) ?? own[0] ?? []].flat(), exact: false };
    }
    const quoted = this.quotedRows(match, line);
    if (quoted?.some(this.fits)) return { rows: quoted, exact: true };
    const numbered = numberedRows(this.segment.rows, claim);
    const rows = numbered.some(this.isNew) ? numbered : (quoted ?? this.misquotedRows(claim) ?? numbered);
    return { rows, exact: match === undefined };
  }

  /** Only a rule for the whole change reviews moves. */
  private readonly isNew = (row: Row): boolean =>
    isAdded(row) && (seesWholeChange(this.rule) || !this.segment.file.moved.has(row));

  /** A script reports on all that it reads. An agent may blame an unchanged line for what the change did to it. */
  private readonly fits = (row: Row): boolean => {
    const addedOnly = this.rule.newCodeOnly || this.rule.check.kind === "script";
    return this.isNew(row) || (!addedOnly && this.inDiff.has(row) && !isAdded(row));
  };

  /** Models copy code more faithfully than they count lines, so the number only chooses among equal quotations. */
  private quotedRows(match: string | undefined, line: number | undefined): Row[] | undefined {
    if (match === undefined) return undefined;
    const found = findOccurrences([this.hunk], match).map(({ first, last }) =>
      this.segment.rows.slice(this.indexes.get(first), (this.indexes.get(last) ?? 0) + 1),
    );
    return minBy(found, (span) => {
      const distance = Math.min(...span.map((row) => Math.abs((row.right ?? row.left ?? 0) - (line ?? 0))));
      const rank = span.some(isAdded) ? 0 : span.some(this.fits) ? 1 : 2;
      return line === undefined ? rank : distance * 3 + rank;
    });
  }

  /** The rows that hold the longest piece of a quotation that is not there as a whole, or a line that it holds. */
  private misquotedRows({ match, line }: Claim): Row[] | undefined {
    if (match === undefined) return undefined;
    const lines = match.split("\n").map((each) => squeeze(each).replace(REMARK, ""));
    const held = this.segment.rows
      .map((row) => squeeze(row.text).replace(REMARK, "").replace(/[;,]$/, ""))
      .filter((text) => lines.some((each) => each.startsWith(text)));
    const pieces = [...lines.flatMap((each) => each.split(ELLIPSIS_OR_TICK)), ...held]
      .map((piece) => piece.trim())
      .filter((piece) => TELLING.test(piece))
      .sort((a, b) => b.length - a.length);
    const found = pieces.slice(0, MAX_PIECES).flatMap((piece) => {
      const span = this.quotedRows(piece, line);
      return span ? [span] : [];
    });
    // Of several lines, the changed one is the one at fault.
    return (lines.length > 1 ? found.find((span) => span.some(this.fits)) : undefined) ?? found[0];
  }
}

function numberedRows(rows: readonly Row[], { line, start_line }: Claim): Row[] {
  if (!line || !rows.some((row) => row.right === line)) return [];
  const first = Math.min(start_line || line, line);
  return rows.filter(({ right = 0 }) => right >= first && right <= line);
}

/** A removed row has no line in the new file, so the next one that has stands in for it. */
function nearestLine(rows: readonly Row[], row: Row): number | undefined {
  const index = rows.indexOf(row);
  const after = rows.slice(index).find((each) => !isRemoved(each));
  return (after ?? rows.findLast((each) => !isRemoved(each)))?.right;
}
