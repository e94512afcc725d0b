import type { FileDiff, Row } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { isUnchanged, runsOf } from "../../diff/runs";
import { type Passage, passagesOf } from "./passages";
import type { FileSection, Halves, Unit, UnitOf } from "./units";
import { withoutSpaceChanges } from "./white-space";

const WHOLE: LineSpan[] = [{ startLine: 1, line: Number.POSITIVE_INFINITY }];

/** How much of one file is shown beyond its hunks. */
interface Extent {
  lines: readonly string[];
  revealed: LineSpan[];
  isWhole: boolean;
}

/** A file's code as units. */
export interface LaidOut {
  units: Unit[];
  /** Its place among the units, or -1. A negative line is in the old file. */
  indexOfLine(line: number): number;
}

/** How the user has chosen to see the code. A diff may have a hundred thousand rows, so each file's units are kept. */
export class DiffLayout {
  sideBySide = false;
  hidesSpace = false;
  private extents = new Map<string, Extent>();
  private readonly known = new WeakMap<FileSection, { mode: string; extent?: Extent; laidOut: LaidOut }>();

  /** The file's text, if it has been read. */
  linesOf(path: string): readonly string[] | undefined {
    return this.extents.get(path)?.lines;
  }

  isWhole(path: string): boolean {
    return this.extents.get(path)?.isWhole === true;
  }

  reveal(path: string, lines: readonly string[], spans: readonly LineSpan[]): void {
    const revealed = [...(this.extents.get(path)?.revealed ?? []), ...spans];
    this.extents.set(path, { lines, revealed, isWhole: this.isWhole(path) });
  }

  /** Going back shows the hunks alone. */
  showWhole(path: string, lines: readonly string[], isWhole: boolean): void {
    this.extents.set(path, { lines, revealed: [], isWhole });
  }

  /** For another head. */
  forgetFiles(): void {
    this.extents = new Map();
  }

  /** `inPull` is the file in the pull request's whole diff, of which the section may show a part. */
  of(file: FileSection, inPull: FileDiff | undefined): LaidOut {
    const [mode, extent] = [`${this.sideBySide} ${this.hidesSpace}`, this.extents.get(file.path)];
    const known = this.known.get(file);
    if (known?.mode === mode && known.extent === extent) return known.laidOut;
    const [hunks, all] = [file.diff?.hunks ?? [], inPull?.hunks ?? []];
    const passages = passagesOf({
      hunks: this.hidesSpace ? hunks.map(withoutSpaceChanges).filter(({ rows }) => !rows.every(isUnchanged)) : hunks,
      all: this.hidesSpace ? all.map(withoutSpaceChanges) : all,
      lines: hunks.length > 0 || extent?.isWhole || extent?.revealed.length ? extent?.lines : undefined,
      revealed: extent?.isWhole ? WHOLE : (extent?.revealed ?? []),
    });
    // A new or deleted file would leave half of the window empty.
    const inHalves = this.sideBySide && hunks.length > 0 && inPull?.status !== "added" && inPull?.status !== "removed";
    const laidOut = withLineIndex(unitsOf(file, passages, inHalves));
    this.known.set(file, { mode, extent, laidOut });
    return laidOut;
  }
}

function unitsOf(file: FileSection, passages: readonly Passage[], inHalves: boolean): Unit[] {
  const last = passages.findLast(({ rows }) => rows.length > 0)?.rows.slice(-50) ?? [];
  const digits = String(Math.max(100, ...last.flatMap(({ left = 0, right = 0 }) => [left, right]))).length;
  const units: Unit[] = [];
  for (const hunk of passages) {
    const add = (index: number, halves?: Halves): void => {
      const row = hunk.rows[index] as Row;
      const key = `${row.right ?? -(row.left ?? 0)} ${file.path}`;
      units.push({ kind: "line", key, file, hunk, row, index, halves, digits });
    };
    const key = `hunk ${hunk.hidden?.line ?? 0} ${file.path}`;
    if (hunk.header || hunk.hidden) units.push({ kind: "hunk", key, file, hunk, digits });
    const pairs = inHalves ? halvesOf(hunk.rows) : undefined;
    for (const at of (pairs ?? hunk.rows).keys()) add(pairs?.[at]?.RIGHT ?? pairs?.[at]?.LEFT ?? at, pairs?.[at]);
  }
  return units;
}

/** Removed lines stand beside those that replace them. */
function halvesOf(rows: readonly Row[]): Halves[] {
  const halves: Halves[] = [];
  for (const { start, firstRemoved, firstAdded, end } of runsOf(rows)) {
    for (let at = start; at < firstRemoved; at++) halves.push({ LEFT: at, RIGHT: at });
    for (let old = firstRemoved, now = firstAdded; old < firstAdded || now < end; old++, now++)
      halves.push({ LEFT: old < firstAdded ? old : undefined, RIGHT: now < end ? now : undefined });
  }
  return halves;
}

function withLineIndex(units: Unit[]): LaidOut {
  const found = new Map<number, number>();
  const oldLineOf = ({ hunk, halves, row }: UnitOf<"line">): number | undefined =>
    halves ? hunk.rows[halves.LEFT ?? -1]?.left : row.left;
  const holds = (unit: Unit, line: number): boolean =>
    unit.kind === "line" && (line < 0 ? oldLineOf(unit) === -line : unit.row.right === line);
  return {
    units,
    indexOfLine(line: number): number {
      if (!found.has(line))
        found.set(
          line,
          units.findIndex((unit) => holds(unit, line)),
        );
      return found.get(line) ?? -1;
    },
  };
}
