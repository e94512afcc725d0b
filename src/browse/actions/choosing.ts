import { spanOf } from "../../diff/anchor";
import { type FileDiff, isRemoved, type Row } from "../../diff/model";
import type { Place } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import { quoteOf } from "../data/quoted-lines";
import type { CodeSubject } from "../data/unsent-texts";
import type { OpenPull } from "../state/open-pull";
import { type FileSection, rowOn, sideOf, type UnitOf } from "../state/units";

// Which lines a comment is for, however the code is laid out.

/** From the start of the range to the cursor, or the cursor's line alone. Side by side, they are all in one half. */
export function chosenLines(pull: OpenPull): { units: UnitOf<"line">[]; rows: Row[]; file?: FileSection } {
  const list = pull.lists.diff;
  const start = pull.rangeStart === undefined ? -1 : list.indexOf(pull.rangeStart);
  const from = start < 0 ? list.cursor : start;
  const first = list.units[from];
  if (pull.tab !== "diff" || first?.kind !== "line") return { units: [], rows: [] };
  const side = sideOf(first, pull.side);
  // A range does not cross lines that are not shown.
  const units = list.units
    .slice(Math.min(from, list.cursor), Math.max(from, list.cursor) + 1)
    .filter(
      (unit): unit is UnitOf<"line"> => unit.kind === "line" && unit.hunk === first.hunk && sideOf(unit, side) === side,
    );
  return { units, rows: units.map((unit) => rowOn(unit, side)), file: first.file };
}

/** GitHub takes comments only on lines of the pull request's diff. Others are quoted, in a comment on the file. */
export function subjectOf(pull: OpenPull, { path }: FileSection, rows: readonly Row[]): CodeSubject {
  const file = pull.changes.diff.find(path);
  const ordered = file && inDiffOrder(file, rows);
  const kept = rows.filter((row) => !isRemoved(row));
  const place = placeOf(path, ordered ?? kept);
  const quote = ordered
    ? undefined
    : quoteOf(
        place,
        kept.map(({ text }) => text),
      );
  return { kind: "code", place, commit: pull.head, quote };
}

function placeOf(path: string, rows: readonly Row[]): Place {
  const [first, last] = [rows[0] as Row, rows.at(-1) as Row];
  const { line, side, startLine, startSide } = spanOf(first, last);
  return first === last ? { path, line, side } : { path, line, side, startLine, startSide };
}

/** Hiding white space changes the order of rows. Undefined if one of them is not in the diff. */
function inDiffOrder(file: FileDiff, rows: readonly Row[]): Row[] | undefined {
  const indexOf = (row: Row): number =>
    shownSide(file, isRemoved(row) ? "LEFT" : "RIGHT").indexes.get(row.right ?? row.left ?? 0) ?? -1;
  return rows.some((row) => indexOf(row) < 0) ? undefined : rows.toSorted((a, b) => indexOf(a) - indexOf(b));
}
