import { type Hunk, isAdded, type Row } from "../../diff/model";
import type { LineSpan } from "../../diff/place";
import { isUnchanged } from "../../diff/runs";

/** git's, after which a hunk ends unless the file has. */
const CONTEXT = 3;

/** Rows that follow one another on screen: a hunk, with any lines revealed around it and the hunks that those reach. */
export interface Passage extends Hunk {
  /** The lines that are left out above it. The last passage may have only these, and no end to them yet. */
  hidden?: LineSpan;
  /** The first rows of hunks whose header has gone. */
  starts: Set<Row>;
}

export interface FileParts {
  /** The hunks to show. */
  hunks: readonly Hunk[];
  /** All hunks of the pull request's diff, which say what each line was in the old file. */
  all: readonly Hunk[];
  /** The file at the head, once it has been read. */
  lines?: readonly string[];
  revealed: readonly LineSpan[];
}

export function passagesOf({ hunks, all, lines, revealed }: FileParts): Passage[] {
  const passages: Passage[] = [];
  const rowAt = rowFinder(all, lines ?? []);
  let [next, hidden]: [number, LineSpan | undefined] = [1, undefined];
  const passageFor = (header: string): Passage => {
    const last = passages.at(-1);
    if (last && !hidden) return last;
    passages.push({ header, rows: [], hidden, starts: new Set() });
    hidden = undefined;
    return passageFor(header);
  };
  const fillUpTo = (last: number): void => {
    while (next <= last) {
      const isShown = revealed.some(({ startLine, line }) => startLine <= next && next <= line);
      if (isShown) passageFor("").rows.push(rowAt(next++));
      else {
        const end = Math.min(last, ...revealed.map(({ startLine }) => startLine - 1).filter((line) => line >= next));
        hidden = { startLine: next, line: end };
        next = end + 1;
        if (end === last) return;
      }
    }
  };
  for (const { header, rows } of hunks) {
    fillUpTo((rows.find(({ right }) => right)?.right ?? next) - 1);
    const passage = passageFor(header);
    if (passage.rows.length > 0 && rows[0]) passage.starts.add(rows[0]);
    passage.rows = passage.rows.length > 0 ? passage.rows.concat(rows) : rows.slice();
    next = (rows.findLast(({ right }) => right)?.right ?? next - 1) + 1;
  }
  fillUpTo(lines?.length ?? (hunks.length > 0 && mayGoOn(all, next) ? Number.POSITIVE_INFINITY : 0));
  if (hidden) passageFor("");
  return passages;
}

function mayGoOn(all: readonly Hunk[], line: number): boolean {
  const ending = all.at(-1)?.rows.slice(-CONTEXT) ?? [];
  const isContext = (row: Row): boolean => isUnchanged(row) && row.ending !== "none";
  return ending.some(({ right = 0 }) => right >= line) || (ending.length === CONTEXT && ending.every(isContext));
}

/** For lines that are asked for in rising order. An addition that is not among the hunks shown has been reviewed before. */
function rowFinder(all: readonly Hunk[], lines: readonly string[]): (line: number) => Row {
  let rows: Row[] | undefined;
  let [at, shift] = [0, 0];
  return (line) => {
    rows ??= all.flatMap((hunk) => hunk.rows);
    for (let row = rows[at]; row; row = rows[++at]) {
      if (row.right === line) return isAdded(row) ? { ...row, left: 0 } : row;
      // A removed row is above the line if its place in the new file is.
      if ((row.right ?? (row.left ?? 0) - shift - 1) >= line) break;
      shift += Number(row.right === undefined) - Number(isAdded(row));
    }
    return { left: line + shift, right: line, text: lines[line - 1] ?? "" };
  };
}
