import { firstPlace, namedFile, type SourcePlace } from "./place";
import { indentOf, isFrame, isHeading } from "./tidy";
import { type Lines, matching, type ToolFailure } from "./tool";
import { heaviestOf, UNFORMATTED, Weight, weigh } from "./weight";

const DETAIL_LINES = 10;
const ANNOUNCED_LINES = 3;
const STACK_LINES = 200;
const HEADING_REACH = 60;
/** What follows a message without being indented: a box, quoted source, a diff, a comparison or a further label. */
const DETAIL =
  /^\s*(?:[│|╭╰├┌└>^]|\d+ +[|│]|[-+]|@@|\d+\. |(?:expected|received|actual|got|want|caused by|reason|details?|note|help|hint)\b|(?:current thread|thread|stack trace|call stack)\b)/i;
/** `12:5 error …`, `12 | ERROR | …` or `Line 12: …`, under a heading that names the file. */
const NUMBERED = /^\s*(?:Line |L|:)?(\d{1,8})(?::\d+:? | +\| (?:ERROR|WARNING)|: | {4,}[A-Z])/;
/** Names the place of the message above it, which may itself mention others. */
const POINTER = /^\s*(?:-->|┌─|╭─)/;
const QUOTED_SOURCE = /^\s*(?:(?:> *)?\d* *[|│]|[\^~]+$)/;
/** A file alone on its line, as in a list of those that a formatter would change. */
const LISTED_FILE = /^(?:\[ERROR\])?[\s*-]+([\w.-]+\/[\w./-]+\.\w+)$/;
const FILE_HEADING = /^(?:FILE: |Line +|##\[group\])?\S+\.[A-Za-z]\w{0,9}:?$/;

/** The line at `at`, with the lines around it that belong to the same message, and the place that they name. */
export function inContext(lines: Lines, at: number, isFree: (at: number) => boolean): ToolFailure {
  const to = endOfMessage(lines, at, isFree);
  const [message = "", ...detail] = lines.slice(at, to);
  const own =
    firstPlace([...matching(detail.slice(0, 2), POINTER), message]) ??
    (namesFile(message) ? namedFile(message) : undefined);
  const listed = own ? undefined : underHeading(lines, at);
  const from = (own || listed) && !POINTER.test(message) ? at : startOfMessage(lines, at, isFree);
  const block = lines.slice(from, to);
  return {
    from,
    lines: block,
    shown: listed && [listed.path, ...block],
    place: own ?? listed ?? firstPlace([...detail, ...lines.slice(from, at).reverse()]) ?? listedFile(detail),
  };
}

function listedFile(lines: Lines): SourcePlace | undefined {
  return namedFile(LISTED_FILE.exec(matching(lines, LISTED_FILE)[0] ?? "")?.[1] ?? "");
}

/** The place that one line names, alone or with the heading above it. */
export function placeAt(lines: Lines, at: number): SourcePlace | undefined {
  return firstPlace([lines[at] ?? ""]) ?? underHeading(lines, at);
}

/** Where a tool's reader found no line number, that of the heaviest line which names one. */
export function withPlace(finding: ToolFailure): ToolFailure {
  if (finding.place?.line) return finding;
  const lines = finding.shown ?? finding.lines;
  const heaviest = heaviestOf(lines, Weight.likely).map((at) => lines[at] ?? "");
  return { ...finding, place: firstPlace(heaviest) ?? finding.place ?? listedFile(lines) };
}

/** A tool's reader may stop at a heading. */
export function withAnnounced(finding: ToolFailure, lines: Lines, isFree: (at: number) => boolean): ToolFailure {
  const end = finding.from + finding.lines.length;
  const more = lines.slice(end, pastHeadings(lines, end, isFree));
  return { ...finding, lines: [...finding.lines, ...more], shown: finding.shown && [...finding.shown, ...more] };
}

/** Two lines back, not counting quoted source, since a reason often comes just before the verdict. Only a place is taken from above a blank line. */
function startOfMessage(lines: Lines, at: number, isFree: (at: number) => boolean): number {
  let from = at;
  for (let near = at - 1, count = 0; near >= Math.max(0, at - DETAIL_LINES) && count < 2 && isFree(near); near--) {
    const line = lines[near] ?? "";
    if (line === "") continue;
    const isAdjacent = near === from - 1;
    if (!isAdjacent && !firstPlace([line])) break;
    from = near;
    if (!QUOTED_SOURCE.test(line)) count++;
  }
  return from;
}

function endOfMessage(lines: Lines, at: number, isFree: (at: number) => boolean): number {
  const message = lines[at] ?? "";
  let to = at + 1;
  let room = DETAIL_LINES;
  // A heading, or a bare place, announces what follows.
  let announced = isHeading(message) || /:\d+$/.test(message) ? 3 : Number(!firstPlace([message]));
  for (let next = to; next < Math.min(lines.length, at + STACK_LINES) && room > 0 && isFree(next); next++) {
    const line = lines[next] ?? "";
    if (line === "") continue;
    if (startsAnother(message, lines, next)) break;
    if (!continues(message, line, next === to) && announced-- <= 0) break;
    if (!isFrame(line)) room--;
    to = next + 1;
  }
  return pastHeadings(lines, to, isFree);
}

/** Moves the end of a passage on while its last line is a heading, to take in the paragraph that it announces. */
function pastHeadings(lines: Lines, end: number, isFree: (at: number) => boolean): number {
  let to = end;
  let announced = isHeading(lines[lines[end - 1] === "" ? end - 2 : end - 1] ?? "") ? ANNOUNCED_LINES : 0;
  for (let next = end; announced > 0 && next < Math.min(lines.length, end + DETAIL_LINES) && isFree(next); next++) {
    const line = lines[next] ?? "";
    if (line === "" && announced === ANNOUNCED_LINES) continue;
    if (line === "" || isOwnMessage(line)) break;
    announced = isHeading(line) ? ANNOUNCED_LINES : announced - 1;
    to = next + 1;
  }
  return to;
}

/** As in `would reformat a.py`, `✗ src/a.php` and `a.csproj : error`. Any other line may mention a file that is not at fault. */
function namesFile(message: string): boolean {
  return (
    UNFORMATTED.test(message) ||
    /^\s*[^\s:]+\.\w+ ?: (?:fatal )?error\b/.test(message) ||
    /^\s*(?:[✗✘✖❌⨯✕×]|FAIL(?:ED)?:?) +[^\s/]*\/\S*\.\w+(?: |$)/.test(message)
  );
}

function continues(message: string, line: string, isAdjacent: boolean): boolean {
  const margin = indentOf(message);
  const isSameParagraph = isAdjacent && margin > 0 && indentOf(line) === margin && !firstPlace([message]);
  return isSameParagraph || indentOf(line) > margin || isFrame(line) || DETAIL.test(line);
}

function startsAnother(message: string, lines: Lines, at: number): boolean {
  const line = lines[at] ?? "";
  return isOwnMessage(line) && (indentOf(line) <= indentOf(message) || underHeading(lines, at) !== undefined);
}

function isOwnMessage(line: string): boolean {
  return NUMBERED.test(line) || namesFile(line) || (weigh(line) >= Weight.likely && firstPlace([line]) !== undefined);
}

/** The place of a numbered row in a list that is headed by its file. */
export function underHeading(lines: Lines, at: number): SourcePlace | undefined {
  const line = Number(NUMBERED.exec(lines[at] ?? "")?.[1]);
  if (!line) return undefined;
  const heading = lines.slice(Math.max(0, at - HEADING_REACH), at).findLast((text) => FILE_HEADING.test(text.trim()));
  const file = heading && namedFile(heading.replace("##[group]", ""));
  return file ? { path: file.path, line } : undefined;
}
