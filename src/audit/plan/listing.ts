import { clip } from "../../base/text";
import { isAdded, isRemoved, type Row } from "../../diff/model";
import { fenced } from "../../markdown/fences";
import type { Segment } from "../segments/segment";

export const MAX_LINE = 2000;

/** A text that goes into a prompt beside the code. */
export interface Attachment {
  path: string;
  text: string;
  /** The globs of the files that it governs, where it has any. */
  globs?: string[];
}

/** Without `numbered`, it is the same wherever in its file the segment stands. */
export function listing({ rows, file }: Pick<Segment, "rows" | "file">, numbered: boolean): string {
  const markOf = (row: Row): string => (isRemoved(row) ? "-" : !isAdded(row) ? " " : file.moved.has(row) ? "~" : "+");
  const follows = (a: number | undefined, b: number | undefined): boolean => !a || !b || b === a + 1;
  return rows
    .map((row, index) => {
      const previous = rows[index - 1];
      const gap = follows(previous?.right, row.right) && follows(previous?.left, row.left) ? "" : "...\n";
      return `${gap}${numbered ? `${row.right ?? "--"}: ` : ""}${markOf(row)}${asOneRow(row.text)}`;
    })
    .join("\n");
}

/** Only a line feed may start a row, or code could pass for a row of its own making. */
export function asOneRow(text: string, limit = MAX_LINE): string {
  return clip(text, limit).replace(/[\r\v\f\u0085\u2028\u2029]/g, " ");
}

export function attached({ path, text, globs }: Attachment): string {
  return fenced(`File: ${JSON.stringify(path)}${globs ? `, for ${JSON.stringify(globs)}` : ""}\n${text}`, "text");
}

/** At most `limit` lines, and a count of the rest. */
export function firstOf(lines: readonly string[], limit: number): string[] {
  return lines.length > limit ? [...lines.slice(0, limit), `and ${lines.length - limit} more`] : [...lines];
}
