import { perObject } from "../../base/memo";
import type { FileDiff, Row } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { isUnchanged, runsOf } from "../../diff/runs";
import { type Passage, passagesOf } from "./passages";
import type { FileSection, Halves, Unit } from "./units";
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

interface Kept {
  extent?: Extent;
  laidOut: LaidOut;
}

/** How the user has chosen to see the code. A diff may have a hundred thousand rows, so each file's units are kept. */
export class DiffLayout {
  sideBySide = false;
  hidesSpace = false;
  /** Files that go on looking as they did, until there has been time to lay them out anew. */
  postponed = new Set<FileSection>();
  private readonly latest = new WeakMap<FileSection, Kept>();
  private extents = new Map<string, Extent>();
  private readonly known = perObject((_: FileSection) => new Map<string, Kept>());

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
    const [latest, extent] = [this.latest.get(file), this.extents.get(file.path)];
    if (latest && latest.extent === extent && this.postponed.has(file)) return latest.laidOut;
    const laidOut = this.current(file, inPull);
    this.latest.set(file, { extent, laidOut });
    return laidOut;
  }

  private current(file: FileSection, inPull: FileDiff | undefined): LaidOut {
    const extent = this.extents.get(file.path);
    const [hunks, all] = [file.diff?.hunks ?? [], inPull?.hunks ?? []];
    // A new or deleted file would leave half of the window empty.
    const hasTwoSides = hunks.length > 0 && inPull?.status !== "added" && inPull?.status !== "removed";
    const inHalves = this.sideBySide && hasTwoSides;
    const hides = this.hidesSpace && hasTwoSides && all.some((hunk) => withoutSpaceChanges(hunk) !== hunk);
    const [known, mode] = [this.known(file), `${inHalves} ${hides}`];
    const kept = known.get(mode);
    if (kept && kept.extent === extent) return kept.laidOut;
    const passages = passagesOf({
      hunks: hides ? hunks.map(withoutSpaceChanges).filter(({ rows }) => !rows.every(isUnchanged)) : hunks,
      all: hides ? all.map(withoutSpaceChanges) : all,
      lines: hunks.length > 0 || extent?.isWhole || extent?.revealed.length ? extent?.lines : undefined,
      revealed: extent?.isWhole ? WHOLE : (extent?.revealed ?? []),
    });
    const laidOut = layOut(file, passages, inHalves);
    known.set(mode, { extent, laidOut });
    return laidOut;
  }
}

function layOut(file: FileSection, passages: readonly Passage[], inHalves: boolean): LaidOut {
  const last = passages.findLast(({ rows }) => rows.length > 0)?.rows.slice(-50) ?? [];
  const digits = String(Math.max(100, ...last.map(({ left = 0, right = 0 }) => Math.max(left, right)))).length;
  const units: Unit[] = [];
  // By line number, the index of its unit.
  const [old, current]: [number[], number[]] = [[], []];
  const suffix = ` ${file.path}`;
  const add = (hunk: Passage, index: number, halves?: Halves): void => {
    const row = hunk.rows[index] as Row;
    const left = halves?.LEFT === undefined ? row.left : hunk.rows[halves.LEFT]?.left;
    if (left) old[left] = units.length;
    if (row.right) current[row.right] = units.length;
    units.push({ kind: "line", key: (row.right ?? -(left ?? 0)) + suffix, file, hunk, row, index, halves, digits });
  };
  for (const hunk of passages) {
    const { header, hidden, rows } = hunk;
    if (header || hidden) units.push({ kind: "hunk", key: `hunk ${hidden?.line}${suffix}`, file, hunk, digits });
    if (inHalves) halvesOf(rows).forEach((halves) => void add(hunk, halves.RIGHT ?? halves.LEFT ?? 0, halves));
    else rows.forEach((_, index) => void add(hunk, index));
  }
  return { units, indexOfLine: (line) => (line < 0 ? old[-line] : current[line]) ?? -1 };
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
