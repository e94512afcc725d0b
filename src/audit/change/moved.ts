import { type FileDiff, type Hunk, isAdded, isRemoved, type Row } from "../../diff/model";

// Shorter runs recur by chance.
const MIN_LINES = 2;
const MIN_LETTERS = 20;
const MAX_CANDIDATES = 50;
const INDENTATION_MATTERS = /\.(pyi?|ya?ml|hs|fs|nim|coffee|sass|haml|pug|mk)$|(^|\/)Makefile$/;

interface Run {
  path: string;
  hunk: Hunk;
  /** Consecutive added, or removed, rows without the blank ones. */
  rows: Row[];
  texts: string[];
}

/** The rows, on both sides, of code that was taken from one place and put in another. A copy is new code. */
export function movedRows(files: readonly FileDiff[]): Set<Row> {
  const moved = new Set<Row>();
  const [added, removed] = [runsOf(files, isAdded), runsOf(files, isRemoved)];
  const places = removed.flatMap((run) => run.texts.map((text, at) => ({ run, at, text })));
  const byText = Map.groupBy(places, (place) => place.text);
  for (const run of added) {
    for (let start = 0; start < run.rows.length; start++) {
      let best: Row[] = [];
      for (const { run: source, at } of byText.get(run.texts[start] ?? "")?.slice(0, MAX_CANDIDATES) ?? []) {
        const length = commonLength(run, start, source, at, moved);
        if (length > best.length) best = source.rows.slice(at, at + length);
      }
      if (best.length < MIN_LINES || letters(best) < MIN_LETTERS) continue;
      for (const row of [...best, ...run.rows.slice(start, start + best.length)]) moved.add(row);
      start += best.length - 1;
    }
  }
  // A diff may pair a moved block's closing bracket with its neighbour's, which leaves one over at each end.
  for (const { rows } of [...added, ...removed]) {
    const rest = rows.filter((row) => !moved.has(row));
    if (rest.length < rows.length && rest.every((row) => /^\s*([\])};,]+|end)\s*$/.test(row.text)))
      for (const row of rest) moved.add(row);
  }
  return moved;
}

function commonLength(run: Run, start: number, source: Run, at: number, taken: ReadonlySet<Row>): number {
  const shiftAt = (offset: number): number =>
    (run.rows[start + offset]?.text.search(/\S/) ?? 0) - (source.rows[at + offset]?.text.search(/\S/) ?? 0);
  // Where indentation is syntax, a block must keep its shape, and indenting it in place changes what it does.
  const shift = !INDENTATION_MATTERS.test(run.path) ? undefined : run.hunk === source.hunk ? 0 : shiftAt(0);
  let length = 0;
  for (let row = source.rows[at]; row && !taken.has(row); row = source.rows[at + ++length]) {
    if (run.texts[start + length] !== source.texts[at + length] || (shift ?? shiftAt(length)) !== shiftAt(length))
      break;
  }
  return length;
}

function runsOf(files: readonly FileDiff[], belongs: (row: Row) => boolean): Run[] {
  const runs: Run[] = [];
  for (const { path, hunks } of files) {
    for (const hunk of hunks) {
      let open: Run | undefined;
      for (const row of hunk.rows) {
        const text = row.text.trim();
        if (text === "") continue;
        if (!belongs(row)) open = undefined;
        else {
          if (!open) {
            open = { path, hunk, rows: [], texts: [] };
            runs.push(open);
          }
          open.rows.push(row);
          open.texts.push(text);
        }
      }
    }
  }
  return runs;
}

function letters(rows: readonly Row[]): number {
  return rows.reduce((count, row) => count + row.text.replace(/[^\p{L}\p{N}]/gu, "").length, 0);
}
