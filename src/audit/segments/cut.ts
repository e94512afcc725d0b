import { type Hunk, isAdded, isRemoved, type Row } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import { constructsAt } from "./constructs";
import { type Outline, type OutlineNode, outlineOf, WHOLE_DEFINITION_LINES } from "./outline";
import { SEGMENT_LIMITS, type Segment } from "./segment";

const ROWS_AROUND = 15;

export type Cut = Record<"file" | "method", Segment[]>;

/**
 * For `method`, a segment for each changed definition, and for each hunk's changes outside any. For `file`, all of
 * those as one. Without `parse`, or without a grammar, only hunks are left.
 */
export async function cutFile(file: ChangedFile, parse: boolean): Promise<Cut> {
  const { diff, rows, moved } = file;
  const lines = parse && file.whole ? rows.filter((row) => !isRemoved(row)).map((row) => row.text) : undefined;
  const outline = lines && (await outlineOf(diff.path, lines, changedLines(rows)));
  const owners = outline ? ownersOf(rows, outline) : [];
  const hunkOf = new Map(diff.hunks.flatMap((hunk) => hunk.rows.map((row) => [row, hunk] as const)));
  const isChange = (row: Row): boolean => (isAdded(row) || isRemoved(row)) && !moved.has(row) && row.text.trim() !== "";
  const changes = [...rows.keys()].filter((index) => isChange(rows[index] as Row));
  const groups = Map.groupBy(changes, (index) => owners[index] ?? (hunkOf.get(rows[index] as Row) as Hunk));
  const owned = new Set(rows.filter((row, index) => owners[index] && hunkOf.has(row)));
  const inFunction = outline && rowsInFunctions(rows, outline);

  const method = [...groups].map(([group, indexes]): Segment => {
    const owner = "symbol" in group ? group : undefined;
    return {
      file,
      symbol: owner?.symbol,
      head: owner && rows.find((row) => row.right === owner.head),
      inFunction,
      rows: "symbol" in group ? shownOf(group, rows, owners, indexes) : group.rows.filter((row) => !owned.has(row)),
      changed: indexes.map((index) => rows[index] as Row),
      touches: new Set(indexes.flatMap((index) => constructsAt(diff.path, rows, index, outline, owner))),
    };
  });
  if (method.length === 0) return { file: [], method };
  const touched = new Set(changes.flatMap((index) => hunkOf.get(rows[index] as Row) ?? []));
  const shown = new Set([...method, ...touched].flatMap((each) => each.rows));
  const whole: Segment = {
    file,
    inFunction,
    rows: rows.filter((row) => shown.has(row)),
    changed: changes.map((index) => rows[index] as Row),
    touches: new Set(method.flatMap((segment) => [...segment.touches])),
  };
  return { file: [whole], method };
}

/** Every row of a function but its first. One too long for any prompt is left out, so that it is cut between its own. */
function rowsInFunctions(rows: readonly Row[], { definitions }: Outline): Set<Row> {
  const inside: boolean[] = [];
  for (const { kind, first, last } of definitions)
    if (kind === "function" && last - first < SEGMENT_LIMITS.rows)
      for (let line = first + 1; line <= last; line++) inside[line] = true;
  let previous = 0;
  return new Set(
    rows.filter((row) => {
      previous = row.right ?? previous;
      return inside[row.right ?? previous + 1];
    }),
  );
}

/** The added lines, and those on either side of a removal. */
function changedLines(rows: readonly Row[]): Set<number> {
  const lines = new Set<number>();
  let last = 0;
  for (const row of rows) {
    last = row.right ?? last;
    if (isAdded(row)) lines.add(last);
    else if (isRemoved(row)) lines.add(last).add(last + 1);
  }
  return lines;
}

/** The innermost definition around each row. */
function ownersOf(rows: readonly Row[], { definitions }: Outline): (OutlineNode | undefined)[] {
  const byLine: (OutlineNode | undefined)[] = [];
  for (const definition of definitions)
    for (let line = definition.first; line <= definition.last; line++) byLine[line] = definition;
  const owners = rows.map((row) => byLine[row.right ?? 0]);
  for (let start = 0; start < rows.length; start++) {
    if (!isRemoved(rows[start] as Row)) continue;
    let end = start;
    while (rows[end] && isRemoved(rows[end] as Row)) end++;
    owners.fill(ownerOfRemoval(rows, start, end, definitions, byLine), start, end);
    start = end;
  }
  return owners;
}

/** Removed rows are not in the tree. They go with the code that replaces them, or else that stood around them. */
function ownerOfRemoval(
  rows: readonly Row[],
  start: number,
  end: number,
  definitions: readonly OutlineNode[],
  byLine: readonly (OutlineNode | undefined)[],
): OutlineNode | undefined {
  let replacement = end;
  while (rows[replacement]?.text.trim() === "" && isAdded(rows[replacement] as Row)) replacement++;
  const next = rows[replacement];
  if (next && isAdded(next)) return byLine[next.right ?? 0];
  const before = rows[start - 1]?.right ?? 0;
  const indentOf = (row: Row | undefined): number => row?.text.search(/\S/) ?? 0;
  const removed = rows.slice(start, end).filter((row) => row.text.trim() !== "");
  // A body with no closing bracket can lose its last lines, and a definition its decorator.
  const wasItsEnd = ({ head, last }: OutlineNode): boolean =>
    last === before && indentOf(removed[0]) > indentOf(rows.find((row) => row.right === head));
  const wasItsStart = ({ first }: OutlineNode): boolean =>
    first === before + 1 && removed.every((row) => /^\s*[@#/*[]/.test(row.text));
  return definitions.findLast(
    (each) => (each.first <= before && before < each.last) || wasItsEnd(each) || wasItsStart(each),
  );
}

/** All of a definition, or of a long one its opening and the surroundings of each change. */
function shownOf(
  definition: OutlineNode,
  rows: readonly Row[],
  owners: readonly (OutlineNode | undefined)[],
  changes: readonly number[],
): Row[] {
  const [from, to] = [owners.indexOf(definition), owners.lastIndexOf(definition) + 1];
  if (definition.last - definition.first < WHOLE_DEFINITION_LINES) return rows.slice(from, to);
  const near = new Set<number>();
  for (const index of [from, ...changes])
    for (let at = index - ROWS_AROUND; at <= index + ROWS_AROUND; at++) near.add(at);
  return rows.slice(from, to).filter((_, offset) => near.has(from + offset));
}
