export const SIDES = ["LEFT", "RIGHT"] as const;
export type Side = (typeof SIDES)[number];

/** One line of a patch. Added rows have no `left` number and removed rows no `right` one. */
export interface Row {
  left?: number;
  right?: number;
  /** Without its mark or a trailing CR. */
  text: string;
  /** Set when the line does not end in a plain LF. */
  ending?: "crlf" | "none";
}

export interface Hunk {
  header: string;
  rows: Row[];
}

export type FileStatus = "added" | "removed" | "modified" | "renamed" | "copied" | "changed" | "unchanged";

export interface LineCounts {
  additions: number;
  deletions: number;
}

export interface FileDiff {
  path: string;
  status: FileStatus;
  previousPath?: string;
  /** Empty for a binary file, a pure rename, or a patch that GitHub withheld. */
  hunks: Hunk[];
  binary?: boolean;
  /** The file has changed lines, but its patch could not be had. */
  withheld?: boolean;
  /** GitHub gave no patch because of the file's size. It may then refuse comments on its lines too. */
  tooLarge?: boolean;
  /** GitHub's counts, for a file without hunks. */
  counts?: LineCounts;
  /** The id of the new content, where known. */
  blob?: string;
}

export function isAdded(row: Row): boolean {
  return row.left === undefined;
}

export function isRemoved(row: Row): boolean {
  return row.right === undefined;
}

export function lineOn(row: Row, side: Side): number | undefined {
  return side === "LEFT" ? row.left : row.right;
}

export function rowsOf(file: FileDiff): Row[] {
  return file.hunks.flatMap((hunk) => hunk.rows);
}

export function countLines(file: FileDiff): LineCounts {
  const rows = rowsOf(file);
  return file.counts ?? { additions: rows.filter(isAdded).length, deletions: rows.filter(isRemoved).length };
}

/** `12: +code`, `9: -code` or `13: code`: the number is the one GitHub accepts for a comment on that row. */
export function formatRow(row: Row): string {
  return `${row.right ?? row.left}: ${isAdded(row) ? "+" : isRemoved(row) ? "-" : ""}${row.text}`;
}

/** Numbers the marked lines of a hunk. */
export function numberRows(lines: readonly string[], firstLeft: number, firstRight: number): Row[] {
  let [left, right] = [firstLeft, firstRight];
  const rows: Row[] = [];
  for (const line of lines) {
    if (line[0] === "\\") {
      Object.assign(rows.at(-1) ?? {}, { ending: "none" });
      continue;
    }
    const text = line.slice(1, line.endsWith("\r") ? -1 : undefined);
    if (line[0] === "+") rows.push({ right: right++, text });
    else if (line[0] === "-") rows.push({ left: left++, text });
    else rows.push({ left: left++, right: right++, text });
    if (line.endsWith("\r")) Object.assign(rows.at(-1) ?? {}, { ending: "crlf" });
  }
  return rows;
}
