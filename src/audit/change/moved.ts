import { type FileDiff, type Hunk, isAdded, isRemoved, type Row, rowsOf } from "../../diff/model";
import { NOT_CODE, WHOLE_COMMENT } from "../segments/constructs";
import { CLOSER, Order, type Site } from "./order";

// Shorter runs recur by chance.
const MIN_LINES = 2;
const MIN_LETTERS = 20;
const MAX_CANDIDATES = 50;
const INDENTATION_MATTERS = /\.(pyi?|ya?ml|hs|fs|nim|coffee|sass|haml|pug|mk)$|(^|\/)Makefile$/;
const ATTRIBUTE = /^\s*(@\w|#?\[\w.*\]\s*$)/;

interface ChangedRun extends Site {
  /** Consecutive added, or removed, rows without the blank ones. */
  rows: Row[];
  texts: string[];
}

/** The same lines, taken from one run and put in another. */
interface MovedBlock {
  to: ChangedRun;
  from: ChangedRun;
  pairs: [added: Row, removed: Row][];
}

/**
 * The rows, on both sides, of code that only moved: definitions, prose, and code indented where it stood. A copy is
 * new code, and so are statements that now run at another time.
 */
export function movedRows(files: readonly FileDiff[]): Set<Row> {
  const { blocks, paired } = blocksOf(files);
  const order = new Order(paired);
  const moved = new Set<Row>();
  const ragged = new Set<ChangedRun>();
  for (const block of blocks) {
    const { to, from } = block;
    const inPlace = order.staysPut(to, from);
    const pairs = inPlace || NOT_CODE.test(to.path) ? block.pairs : harmless(block, order);
    for (const row of pairs.flat()) moved.add(row);
    if (!inPlace && pairs.length > 0) ragged.add(to).add(from);
  }
  // A diff may pair a moved block's closing bracket with its neighbour's, which leaves one over at each end.
  for (const { rows } of ragged) {
    const rest = rows.filter((row) => !moved.has(row));
    if (rest.every((row) => CLOSER.test(row.text))) for (const row of rest) moved.add(row);
  }
  return moved;
}

/** Whether code moved into or out of the file, and nothing else happened to it. */
export function onlyMoved(file: FileDiff, moved: ReadonlySet<Row>): boolean {
  const changed = rowsOf(file).filter((row) => (isAdded(row) || isRemoved(row)) && row.text.trim() !== "");
  return changed.length > 0 && changed.every((row) => moved.has(row));
}

/** Comments, attributes and closing brackets go the way of the code that they stand with. */
function harmless({ to, from, pairs }: MovedBlock, order: Order): MovedBlock["pairs"] {
  if (pairs.every(([row]) => WHOLE_COMMENT.test(row.text))) return pairs;
  const follows = ({ text }: Row): boolean => WHOLE_COMMENT.test(text) || ATTRIBUTE.test(text) || CLOSER.test(text);
  const whole = new Set(pairs.filter(([now, then]) => !follows(now) && order.movesWhole(to, now, from, then)));
  return whole.size > 0 ? pairs.filter((pair) => whole.has(pair) || follows(pair[0])) : [];
}

function blocksOf(files: readonly FileDiff[]): { blocks: MovedBlock[]; paired: Set<Row> } {
  const blocks: MovedBlock[] = [];
  const paired = new Set<Row>();
  const places = runsOf(files, isRemoved).flatMap((run) => run.texts.map((text, at) => ({ run, at, text })));
  const byText = Map.groupBy(places, (place) => place.text);
  for (const run of runsOf(files, isAdded)) {
    for (let start = 0; start < run.rows.length; start++) {
      const { best, from } = longestSource(run, start, byText.get(run.texts[start] ?? "") ?? [], paired);
      if (best.length < MIN_LINES || letters(best) < MIN_LETTERS) continue;
      const pairs = best.map((row, offset): [Row, Row] => [run.rows[start + offset] as Row, row]);
      for (const row of pairs.flat()) paired.add(row);
      blocks.push({ to: run, from, pairs });
      start += best.length - 1;
    }
  }
  return { blocks, paired };
}

/** Of the `places` where the row at `start` was removed, the one that goes on the same for longest. */
function longestSource(
  run: ChangedRun,
  start: number,
  places: readonly { run: ChangedRun; at: number }[],
  taken: ReadonlySet<Row>,
): { best: Row[]; from: ChangedRun } {
  let [best, from]: [Row[], ChangedRun] = [[], run];
  for (const { run: source, at } of places.slice(0, MAX_CANDIDATES)) {
    const length = commonLength(run, start, source, at, taken);
    if (length > best.length) [best, from] = [source.rows.slice(at, at + length), source];
  }
  return { best, from };
}

function commonLength(run: ChangedRun, start: number, source: ChangedRun, at: number, taken: ReadonlySet<Row>): number {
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

function runsOf(files: readonly FileDiff[], belongs: (row: Row) => boolean): ChangedRun[] {
  return files.flatMap(({ path, hunks }) => hunks.flatMap((hunk) => runsIn(path, hunk, belongs)));
}

function runsIn(path: string, hunk: Hunk, belongs: (row: Row) => boolean): ChangedRun[] {
  const runs: ChangedRun[] = [];
  let [stretch, open] = [0, false];
  for (const row of hunk.rows.filter(({ text }) => text.trim() !== "")) {
    if (!isAdded(row) && !isRemoved(row)) stretch++;
    if (belongs(row) && !open) runs.push({ path, hunk, stretch, rows: [], texts: [] });
    open = belongs(row);
    if (!open) continue;
    runs.at(-1)?.rows.push(row);
    runs.at(-1)?.texts.push(row.text.trim());
  }
  return runs;
}

function letters(rows: readonly Row[]): number {
  return rows.reduce((count, row) => count + row.text.replace(/[^\p{L}\p{N}]/gu, "").length, 0);
}
