import { minBy } from "../../base/lists";
import { findOccurrences, squeeze } from "../../diff/match";
import { isAdded, isRemoved, type Row, rowsOf } from "../../diff/model";
import type { Claim } from "../judge/verdict";
import type { Task } from "../plan/plan";
import { rowsFor } from "../segments/segment";

// What models put after, around and within a quotation.
const REMARK = /\s(\/\/|\/\*|#|--|<-+|[←—–]).*/;
const ELLIPSIS_OR_TICK = /\.{3}|…|`/;
// Shorter pieces recur by chance.
const TELLING = /^(?=.*\w{3}).{5}/;
const MAX_PIECES = 20;

export interface Position {
  line: number;
  startLine?: number;
  /** The lines are just those that the judge meant, so its suggestion can replace them. */
  exact: boolean;
}

/** Where in the diff a claim stands; undefined when it is about code that the change did not touch, or that is not there. */
export function placeClaim({ rule, segment }: Task, claim: Claim): Position | undefined {
  const inDiff = new Set(rowsOf(segment.file.diff));
  const own = rowsFor(rule, segment);
  const isNew = (row: Row): boolean => isAdded(row) && !segment.file.moved.has(row);
  // A script reports on all that it reads. An agent may blame an unchanged line for what the change did to it.
  const addedOnly = rule.newCodeOnly || rule.check.kind === "script";
  const fits = (row: Row): boolean => isNew(row) || (!addedOnly && inDiff.has(row) && !isAdded(row));

  const quoted = claim.match === undefined ? undefined : quotedRows(segment.rows, claim, fits);
  const numbered = numberedRows(segment.rows, claim);
  const unnamed = claim.line === undefined && claim.match === undefined;
  const likeliest = (): Row[] => {
    if (unnamed) return [own.find(isAdded) ?? (own[0] as Row)];
    if (quoted?.some(fits)) return quoted;
    return numbered.some(isNew) ? numbered : (quoted ?? misquotedRows(segment.rows, claim, fits) ?? numbered);
  };
  const rows = likeliest();
  const fitting = rows.filter(fits);
  const kept = rows.filter((row) => !isRemoved(row));
  const [first, last] = [kept[0]?.right, kept.at(-1)?.right];
  if (fitting.length === 0) return undefined;
  if (first && last && kept.length === last - first + 1 && kept.every((row) => inDiff.has(row))) {
    const exact = rows === quoted || (!unnamed && claim.match === undefined);
    return { line: last, startLine: first < last ? first : undefined, exact };
  }
  const row = fitting.find(isAdded) ?? (fitting[0] as Row);
  const shown = segment.rows.filter((each) => inDiff.has(each));
  return { line: nearestLine(shown, row) ?? nearestLine([...inDiff], row) ?? 1, exact: false };
}

function numberedRows(rows: readonly Row[], { line, start_line }: Claim): Row[] {
  if (!line || !rows.some((row) => row.right === line)) return [];
  const first = Math.min(start_line || line, line);
  return rows.filter(({ right = 0 }) => right >= first && right <= line);
}

/** Models copy code more faithfully than they count lines, so the number only chooses among equal quotations. */
function quotedRows(rows: Row[], { match = "", line }: Claim, fits: (row: Row) => boolean): Row[] | undefined {
  const found = findOccurrences([{ header: "", rows }], match).map(({ first, last }) =>
    rows.slice(rows.indexOf(first), rows.indexOf(last) + 1),
  );
  return minBy(found, (span) => {
    const distance = Math.min(...span.map((row) => Math.abs((row.right ?? row.left ?? 0) - (line ?? 0))));
    const rank = span.some(isAdded) ? 0 : span.some(fits) ? 1 : 2;
    return line === undefined ? rank : distance * 3 + rank;
  });
}

/** The rows that hold the longest piece of a quotation that is not there as a whole, or a line that it holds. */
function misquotedRows(rows: Row[], claim: Claim, fits: (row: Row) => boolean): Row[] | undefined {
  if (claim.match === undefined) return undefined;
  const lines = claim.match.split("\n").map((line) => squeeze(line).replace(REMARK, ""));
  const held = rows
    .map((row) => squeeze(row.text).replace(REMARK, "").replace(/[;,]$/, ""))
    .filter((text) => lines.some((line) => line.startsWith(text)));
  const pieces = [...lines.flatMap((line) => line.split(ELLIPSIS_OR_TICK)), ...held]
    .map((piece) => piece.trim())
    .filter((piece) => TELLING.test(piece))
    .sort((a, b) => b.length - a.length);
  const found = pieces.slice(0, MAX_PIECES).flatMap((match) => {
    const span = quotedRows(rows, { ...claim, match }, fits);
    return span ? [span] : [];
  });
  // Of several lines, the changed one is the one at fault.
  return (lines.length > 1 ? found.find((span) => span.some(fits)) : undefined) ?? found[0];
}

/** A removed row has no line in the new file, so the next one that has stands in for it. */
function nearestLine(rows: readonly Row[], row: Row): number | undefined {
  const index = rows.indexOf(row);
  const after = rows.slice(index).find((each) => !isRemoved(each));
  return (after ?? rows.findLast((each) => !isRemoved(each)))?.right;
}
