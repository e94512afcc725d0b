import { toLf } from "../../base/text";
import { type FileDiff, type Row, rowsOf } from "../../diff/model";

/**
 * The patch's own rows with the rest of the file around them, so that a segment can show more than the hunks do.
 * Undefined when `text` is not the file that the patch leaves.
 */
export function wholeFileRows(file: FileDiff, text: string | undefined): Row[] | undefined {
  if (file.status === "added") return rowsOf(file);
  if (text === undefined) return undefined;
  const lines = toLf(text).split("\n");
  if (lines.at(-1) === "") lines.pop();
  const rows: Row[] = [];
  let [next, shift] = [1, 0];
  const fillTo = (line: number): void => {
    for (; next < line; next++) rows.push({ left: next - shift, right: next, text: lines[next - 1] ?? "" });
  };
  const bare = (line: string | undefined): string | undefined => line?.replace(/^\uFEFF/, "");
  for (const row of rowsOf(file)) {
    const line = row.right ?? (row.left ?? 0) + shift;
    if (line < next || line > lines.length + 1) return undefined;
    if (row.right !== undefined && lines[line - 1] !== row.text && bare(lines[line - 1]) !== bare(row.text))
      return undefined;
    fillTo(line);
    rows.push(row);
    if (row.right !== undefined) next++;
    shift += Number(row.left === undefined) - Number(row.right === undefined);
  }
  fillTo(lines.length + 1);
  return rows;
}
