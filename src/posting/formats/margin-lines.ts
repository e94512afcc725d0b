import { CARETS, CODE_FRAME, findingAbove, findingIn, isHeading, LEVEL } from "./finding-line";
import { crashProblem } from "./linter";
import { summaryIn } from "./summaries";

// A line at the margin may go on with the message above it, or come from another tool. It is taken for a part of the
// message only when the message's end is found below.

const MYPY_RULE = /(?:^| )\[[a-z][a-z-]*\]$/;
const PYLINT_CODE = /^[CRWEFI]\d{4}: /;
const PYLINT_RULE = / \((?:[a-z]+(?:-[a-z\d]+)+|fixme)\)$/;
const MOST_WRAPPED_LINES = 20;

/** The whole of a message that goes on at `lines[from]`, and how many more lines it takes. */
export function wholeMessage(
  message: string,
  lines: readonly string[],
  from: number,
): { message: string; details: string[]; taken: number } {
  const isListing = PYLINT_CODE.test(message);
  const rest = lines.slice(from, (isListing ? endOfListing : endOfWrapping)(message, lines, from));
  if (!rest.some((line) => /^\S/.test(line))) return { message, details: [], taken: 0 };
  if (isListing) return { message, details: rest, taken: rest.length };
  return { message: [message, ...rest.map((line) => line.trim())].join(" "), details: [], taken: rest.length };
}

/** Pylint quotes code as it is, and names its rule after the last line. */
function endOfListing(message: string, lines: readonly string[], from: number): number {
  if (/ \([a-z\d-]+\)$/.test(message)) return from;
  for (let at = from; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (PYLINT_CODE.test(findingIn(line)?.message ?? "") || startsAnother(line, lines[at + 1] ?? "")) break;
    if (PYLINT_RULE.test(line)) return at + 1;
  }
  return from;
}

/** A wrapped message ends with its rule, above its quoted code, or where its last bracket closes. */
function endOfWrapping(message: string, lines: readonly string[], from: number): number {
  if (MYPY_RULE.test(message)) return from;
  let [depth, end] = [openBrackets(message), from];
  const hasLevel = LEVEL.test(message);
  for (let at = from; at < from + MOST_WRAPPED_LINES; at++) {
    const [line = "", below = "", further = ""] = lines.slice(at, at + 3);
    if (!isProse(line, below)) break;
    const isAboveCode = /^\s/.test(below) && CARETS.test(further);
    if (hasLevel && (MYPY_RULE.test(line) || isAboveCode)) return at + 1;
    if (depth > 0 && depth + openBrackets(line) === 0) end = at + 1;
    depth += openBrackets(line);
  }
  return end;
}

function isProse(line: string, below: string): boolean {
  const isCode = CARETS.test(line) || CARETS.test(below) || CODE_FRAME.test(line);
  return line !== "" && !isCode && !findingIn(line) && !startsAnother(line, below) && !summaryIn(line);
}

function startsAnother(line: string, below: string): boolean {
  if (!/^\S/.test(line)) return false;
  return Boolean(findingIn(line) ?? findingAbove(line, below) ?? crashProblem(line)) || isHeading(line, below);
}

function openBrackets(text: string): number {
  return text.replace(/[^([]/g, "").length - text.replace(/[^)\]]/g, "").length;
}
