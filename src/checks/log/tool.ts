import type { SourcePlace } from "./place";

export type Lines = readonly string[];

/** A run of lines; `from` is the index of the first. */
export interface LogBlock {
  from: number;
  lines: Lines;
}

/** One failure, as a tool reported it. */
export interface ToolFailure extends LogBlock {
  /** The lines worth showing, when that is not all of them. */
  shown?: Lines;
  /** The line that names the test. Failures that differ only in it have one cause. */
  title?: string;
  place?: SourcePlace;
}

/** Knows one program's way of reporting failures. `find` must take time linear in the lines. */
export interface Tool {
  find(lines: Lines): ToolFailure[];
  /** Matches the totals printed after a run that failed. */
  summary?: RegExp;
}

/** A block whose end never comes, as when the program was killed, must not hide the rest of the log. */
const BLOCK_LIMIT = 2000;

/** Each run from a line that matches `start` up to the next such line, or the first for which `ends` holds. */
export function blocks(lines: Lines, start: RegExp, ends: (line: string, previous: string) => boolean): LogBlock[] {
  const found: LogBlock[] = [];
  for (let from = 0; from < lines.length; from++) {
    if (!start.test(lines[from] ?? "")) continue;
    const limit = Math.min(lines.length, from + BLOCK_LIMIT);
    let to = from + 1;
    while (to < limit && !start.test(lines[to] ?? "") && !ends(lines[to] ?? "", lines[to - 1] ?? "")) to++;
    found.push({ from, lines: lines.slice(from, to) });
    from = to - 1;
  }
  return found;
}

/** The blocks whose nearest heading above matches `wanted`. */
export function under(lines: Lines, found: readonly LogBlock[], heading: RegExp, wanted: RegExp): LogBlock[] {
  let at = 0;
  let inside = false;
  return found.filter((block) => {
    for (; at < block.from; at++) {
      const line = lines[at] ?? "";
      if (heading.test(line)) inside = wanted.test(line);
    }
    return inside;
  });
}

export function matching(lines: Lines, pattern: RegExp): string[] {
  return lines.filter((line) => pattern.test(line));
}

export function isUnindented(line: string): boolean {
  return /^\S/.test(line);
}

export function isNotIndented(line: string): boolean {
  return !/^\s/.test(line);
}
