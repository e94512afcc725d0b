import { type Column, filledColumns, type Table } from "../blocks";
import { paint, type Screen } from "../screen";
import { drawLink, drawSpans, wrap } from "./spans";

const GAP = "  ";
// Narrower than these, a column stops being readable.
const LEAST = { wrap: 28, start: 22 };

/** Fits a table to the width. When columns cannot fit side by side, each row becomes a short paragraph. */
export function drawTable(table: Table, screen: Screen, width: number): string[] {
  const { columns, rows } = filledColumns(table);
  const cells = rows.map((row) => row.map((cell) => drawSpans([cell], screen)));
  const widths = fit(columns, cells, width);
  const draw = (row: string[]): string[] => (widths ? sideBySide(columns, row, widths) : stacked(columns, row, width));
  const titles = columns.map((column) => paint(screen, "dim", column.title.toUpperCase()));
  return [
    ...(widths ? draw(titles) : []),
    ...cells.flatMap((row, at) => {
      const url = table.links?.[at];
      return url ? [...draw(row), GAP + drawLink(url, screen)] : draw(row);
    }),
  ];
}

function sideBySide(columns: readonly Column[], row: readonly string[], widths: readonly number[]): string[] {
  const lines = row.map((cell, index) => within(cell, widths[index] ?? 0, columns[index]));
  return Array.from({ length: Math.max(...lines.map((each) => each.length)) }, (_, at) =>
    lines
      .map((each, index) => padded(each[at] ?? "", widths[index] ?? 0))
      .join(GAP)
      .trimEnd(),
  );
}

function fit(columns: readonly Column[], cells: readonly string[][], width: number): number[] | undefined {
  const natural = columns.map((column, index) =>
    cells.reduce((most, row) => Math.max(most, Bun.stringWidth(row[index] ?? "")), column.title.length),
  );
  const total = (widths: number[]): number => widths.reduce((sum, each) => sum + each + GAP.length, -GAP.length);
  if (total(natural) <= width) return natural;
  const widths = natural.map((each, index) =>
    Math.min(each, LEAST[columns[index]?.shrink as keyof typeof LEAST] ?? each),
  );
  let spare = width - total(widths);
  if (spare < 0) return undefined;
  for (let index = 0; spare > 0; index = (index + 1) % widths.length) {
    if ((widths[index] ?? 0) === natural[index]) continue;
    widths[index] = (widths[index] ?? 0) + 1;
    spare--;
  }
  return widths;
}

function within(cell: string, width: number, column: Column | undefined): string[] {
  const excess = Bun.stringWidth(cell) - width;
  if (excess <= 0 || column?.shrink !== "start") return wrap(cell, width);
  // One column more where the cut would fall inside a wide character.
  const tail = Bun.sliceAnsi(cell, excess + 1);
  return [`…${Bun.stringWidth(tail) < width ? tail : Bun.sliceAnsi(cell, excess + 2)}`];
}

function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - Bun.stringWidth(text)));
}

function stacked(columns: readonly Column[], row: readonly string[], width: number): string[] {
  const head = row.filter((cell, index) => cell && !columns[index]?.shrink).join(GAP);
  const rest = row.flatMap((cell, index) =>
    cell && columns[index]?.shrink ? within(cell, width - GAP.length, columns[index]) : [],
  );
  return [...wrap(head, width), ...rest.map((text) => GAP + text)];
}
