import { clip, plural, shortSha } from "../../base/text";
import { present } from "../../output/blocks";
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

/** Narrowest first. */
const WIDTHS: readonly Width[] = [
  { block: 3, margin: 0, opening: 0 },
  { block: 10, margin: 0, opening: 0 },
  { block: 25, margin: 0, opening: 12 },
  { block: 40, margin: 0, opening: 16, lesser: true },
  { block: 50, margin: 12, opening: 24, lesser: true },
  { block: 60, margin: 30, opening: 24, lesser: true },
  { block: 60, margin: 90, opening: 24, lesser: true },
];
/** For the first and last line of the page. */
const FRAME_BYTES = 500;

/** Each file's excerpt is widened in turn, for as long as all of them fit into `bytes`. */
export function compactCode({ commit, files, untracked }: NearbyCode, head: string, bytes: number): CompactPage {
  if (commit === undefined) return { head: "", entries: [], foot: "No code: this is not its checkout." };
  const version = commit === head ? "the head" : `${shortSha(commit)}, which is NOT the head (${shortSha(head)})`;
  const shown = new Map<NearbyFile, string[]>();
  let left = bytes - FRAME_BYTES;
  const sizeOf = (file: NearbyFile, lines: readonly string[] = []): number =>
    lines.length === 0 ? 0 : Buffer.byteLength([groupOf(file), ...lines, ""].join("\n"));
  for (const width of WIDTHS) {
    for (const file of files) {
      const lines = excerptOf(file, width);
      const more = sizeOf(file, lines) - sizeOf(file, shown.get(file));
      if (more <= 0 || more > left) continue;
      shown.set(file, lines);
      left -= more;
    }
  }
  const lacking = files.filter((file) => file.marks.length > 0 && file.lines.length > 0 && !shown.has(file)).length;
  return {
    head: `That code in the working tree, which is on ${version}:`,
    entries: files.flatMap((file) =>
      shown.has(file) ? { group: groupOf(file), lines: () => shown.get(file) ?? [] } : [],
    ),
    foot: present([
      lacking > 0 && `No room for ${plural(lacking, "more file")}.`,
      untracked.length > 0 && `Not in this checkout: ${clip(untracked.map(pathLine).join(" "), LONGEST_LINE)}`,
    ]).join(" "),
  };
}

function groupOf({ path, lines }: NearbyFile): string {
  return `${pathLine(path)} (${plural(lines.length, "line")})`;
}

function excerptOf({ lines, marks, lesserMarks }: NearbyFile, { block, margin, opening, lesser }: Width): string[] {
  const startsBlock = (line: number): boolean => /^[^\s})\]]/.test(lines[line - 1] ?? "") && !lines[line - 2]?.trim();
  const spans = [...marks, ...(lesser ? lesserMarks : [])].map((mark): [number, number] => {
    let [first, last] = [mark, mark];
    while (first > Math.max(1, mark - block) && !startsBlock(first)) first--;
    while (last < Math.min(lines.length, mark + block) && !startsBlock(last + 1)) last++;
    return [first - margin, last + margin];
  });
  // A file that is only mentioned is not going to be edited, so its imports do not matter.
  const top = marks.length === 0 && lesserMarks.length > 0 ? 0 : opening;
  const isShown = (line: number): boolean =>
    line <= top || spans.some(([first, last]) => first <= line && line <= last);
  return lines.flatMap((text, index) => {
    if (!isShown(index + 1)) return index > 0 && isShown(index) ? note("…") : [];
    return quoted(`${index + 1}: ${clip(text, LONGEST_LINE)}`.trimEnd(), Number.POSITIVE_INFINITY);
  });
}
