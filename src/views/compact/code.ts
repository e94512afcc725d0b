import { clip, shortSha } from "../../base/text";
import { type CompactPage, note, pathLine, quoted } from "../../output/compact";
import type { NearbyCode, NearbyFile } from "../../status/nearby-code";

const LONGEST_LINE = 300;

/** How many lines are shown. */
interface Width {
  /** Of the top-level block that a mark is in, on each side of the mark. */
  block: number;
  /** Around that. */
  margin: number;
  /** At the start of each file, where its imports and constants are. */
  opening: number;
  /** With the lesser marks. */
  lesser?: boolean;
}

/** Widest first. */
const WIDTHS: readonly Width[] = [
  { block: 60, margin: 25, opening: 25, lesser: true },
  { block: 50, margin: 8, opening: 16, lesser: true },
  { block: 30, margin: 0, opening: 12, lesser: true },
  { block: 30, margin: 0, opening: 12 },
  { block: 15, margin: 0, opening: 8 },
  { block: 8, margin: 0, opening: 0 },
  { block: 3, margin: 0, opening: 0 },
];

/** The same code in ever fewer lines. */
export function compactCode({ commit, files, untracked }: NearbyCode, head: string): CompactPage[] {
  if (commit === undefined) return [{ head: "", entries: [], foot: "No code: this is not its checkout." }];
  const version = commit === head ? "the head" : `${shortSha(commit)}, which is NOT the head (${shortSha(head)})`;
  return WIDTHS.map((width) => ({
    head: `That code in the working tree, which is on ${version}:`,
    entries: files
      .filter(
        ({ marks, lesserMarks }) => marks.length > 0 || (lesserMarks.length > 0 ? width.lesser : width.opening > 0),
      )
      .map((file) => {
        const lines = excerptOf(file, width);
        return { group: `${pathLine(file.path)} (${file.lines.length} lines)`, lines: () => lines };
      }),
    foot: untracked.length > 0 ? `Not in this checkout: ${clip(untracked.map(pathLine).join(" "), LONGEST_LINE)}` : "",
    rest: "Open those files yourself.",
  }));
}

function excerptOf({ lines, marks, lesserMarks }: NearbyFile, { block, margin, opening, lesser }: Width): string[] {
  const startsBlock = (line: number): boolean => /^[^\s})\]]/.test(lines[line - 1] ?? "") && !lines[line - 2]?.trim();
  const spans = [...marks, ...(lesser ? lesserMarks : [])].map((mark): [number, number] => {
    let [first, last] = [mark, mark];
    while (first > Math.max(1, mark - block) && !startsBlock(first)) first--;
    while (last < Math.min(lines.length, mark + block) && !startsBlock(last + 1)) last++;
    return [first - margin, last + margin];
  });
  const isShown = (line: number): boolean =>
    line <= opening || spans.some(([first, last]) => first <= line && line <= last);
  return lines.flatMap((text, index) => {
    if (!isShown(index + 1)) return index > 0 && isShown(index) ? note("…") : [];
    return quoted(`${index + 1}: ${clip(text, LONGEST_LINE)}`.trimEnd(), Number.POSITIVE_INFINITY);
  });
}
