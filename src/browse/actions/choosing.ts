import { spanOf } from "../../diff/anchor";
import { type FileDiff, isRemoved, type Row } from "../../diff/model";
import type { Place } from "../../diff/place";
import { shownSide } from "../../diff/sides";
import { codeSpan } from "../../markdown/code-span";
import { fenced } from "../../markdown/fences";
import type { CodeSubject } from "../data/unsent-texts";
import type { OpenPull } from "../state/open-pull";
import { type FileSection, rowOn, sideOf, type UnitOf } from "../state/units";

// Which lines a comment is for, however the code is laid out.

/** From the start of the range to the cursor, or the cursor's line alone. */
export function chosenLines(pull: OpenPull): UnitOf<"line">[] {
  const list = pull.lists.diff;
  const start = pull.rangeStart === undefined ? -1 : list.indexOf(pull.rangeStart);
  const from = start < 0 ? list.cursor : start;
  const first = list.units[from];
  if (pull.tab !== "diff" || first?.kind !== "line") return [];
  // A range does not cross lines that are not shown. Side by side, it keeps to one half.
  const side = sideOf(first, pull.side);
  return list.units
    .slice(Math.min(from, list.cursor), Math.max(from, list.cursor) + 1)
    .filter(
      (unit): unit is UnitOf<"line"> => unit.kind === "line" && unit.hunk === first.hunk && sideOf(unit, side) === side,
    );
}

export function chosenRows(pull: OpenPull): Row[] {
  const lines = chosenLines(pull);
  const side = lines.some((unit) => sideOf(unit, pull.side) !== pull.side) ? undefined : pull.side;
  return lines.map((unit) => rowOn(unit, side ?? sideOf(unit, pull.side)));
}

/** GitHub takes comments only on lines of the pull request's diff. Others are quoted, in a comment on the file. */
export function subjectOf(pull: OpenPull, { path }: FileSection, rows: readonly Row[]): CodeSubject {
  const file = pull.changes.diff.find(path);
  const ordered = file && inDiffOrder(file, rows);
  const kept = rows.filter((row) => !isRemoved(row));
  const place = placeOf(path, ordered ?? kept);
  if (ordered) return { kind: "code", place, commit: pull.head };
  const lines = place.startLine ? `Lines ${place.startLine}-${place.line}` : `Line ${place.line}`;
  const code = fenced(`${kept.map(({ text }) => text).join("\n")}\n`, /\.(\w+)$/.exec(path)?.[1]);
  return { kind: "code", place, commit: pull.head, quote: `${lines} of ${codeSpan(path)}:\n\n${code}` };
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
