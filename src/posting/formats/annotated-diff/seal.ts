import { showInline } from "../../../base/controls";
import { plural } from "../../../base/text";
import type { Problem } from "../../../input/problems";

// Words typed into one of our own lines would be dropped with it. A row can be checked against the diff, but a note
// cannot, so the file ends with a short hash of each.

const SEAL = /^│ seal((?: [\w-]{4})*)[ \t\r]*$/m;
const FAULT = "│ #!";
// Vim takes settings from a file's last five lines, so none of those may be the pull request's.
const CLOSING = [
  "",
  "│ # The diff ends here.",
  "│ # The next line lets gh prr notice words that were typed into one of",
  "│ # its own lines, so that they are not lost.",
];

export function isSeal(line: string): boolean {
  return SEAL.test(line);
}

function isNote(line: string): boolean {
  return /^│\s*(#|┆|@@)/.test(line);
}

function hashOf(line: string): string {
  return Bun.CryptoHasher.hash("sha256", line.replace(/\s/g, ""), "base64url").slice(0, 4);
}

export function sealed(content: readonly string[]): string {
  const lines = [...content, ...CLOSING];
  return [...lines, ["│ seal", ...new Set(lines.filter(isNote).map(hashOf))].join(" "), ""].join("\n");
}

/** The numbers of the notes that are not as they were written. */
export function alteredNotes(text: string): number[] {
  const hashes = SEAL.exec(text)?.[1];
  if (hashes === undefined) return [];
  const known = new Set(hashes.split(" "));
  return text.split("\n").flatMap((line, index) => (isNote(line) && !known.has(hashOf(line)) ? [index + 1] : []));
}

/**
 * Marks each fault under its line, and lists them under the header, in place of the marks of the round before. A mark
 * that was typed into holds the reviewer's words, and stays. `line` is where the first fault now stands.
 */
export function withFaults(text: string, problems: readonly Problem[]): { text: string; line?: number } {
  const altered = new Set(alteredNotes(text));
  const byLine = Map.groupBy(problems, ({ file_line }) => file_line ?? 1);
  const lines: string[] = [];
  const marks: string[] = [];
  const faulty: number[] = [];
  let listAt = -1;
  for (const [index, line] of text.split("\n").entries()) {
    if (line.startsWith(FAULT) && !altered.has(index + 1)) continue;
    const number = lines.push(line);
    if (listAt < 0) listAt = lines.push("") - 1;
    const here = (byLine.get(index + 1) ?? []).map((problem) => markOf(problem, number));
    if (here.length > 0) faulty.push(number);
    lines.push(...here);
    marks.push(...here);
  }
  const list = `${FAULT} ${plural(problems.length, "fault")}, at line${faulty.length > 1 ? "s" : ""} ${faulty.join(", ")}. Close without a change to give up.`;
  lines[listAt] = list;
  const hashes = [list, ...marks].map(hashOf).join(" ");
  return { text: lines.join("\n").replace(SEAL, (_, known) => `│ seal${known} ${hashes}`), line: faulty[0] };
}

function markOf({ message, hint = "" }: Problem, line: number): string {
  return `${FAULT} Line ${line}: ${showInline(`${message} ${hint}`)}`.trimEnd();
}
