import { firstPlace, mentionsDependency } from "../place";
import { blocks, type Lines, type LogBlock, matching, type Tool, type ToolFailure, under } from "../tool";
import { gistOf } from "../weight";

const SECTION = /^={3,} \S/;
const TITLE = /^_+ (?!_ )\S.* _+$/;
const FRAME = /^(?:[A-Za-z]:)?[^\s:]+:\d+:(?: |$)/;
const TEST_CODE = /(?:^|\/)(?:tests?\/|_?testing\/|test_|conftest)|_test\.py$/;
const LISTED = /^(?:FAILED|ERROR) ([^\s:]+\.py)(?:::| - |$)/;

export const pytest: Tool = {
  summary: /^(?:=+ )?(?=\d)(?=.*\d (?:failed|error)).* in \d[\d.]*s/,
  find(lines): ToolFailure[] {
    const titled = blocks(lines, TITLE, (line) => SECTION.test(line));
    const reports = under(lines, titled, SECTION, /^=+ (?:FAILURES|ERRORS) =/);
    return reports.length > 0 ? reports.map(readReport) : listedFailures(lines);
  },
};

function readReport(block: LogBlock): ToolFailure {
  const [ruled = "", ...rest] = block.lines;
  const title = ruled.slice(ruled.indexOf(" ") + 1, ruled.lastIndexOf(" "));
  const captured = rest.findIndex((line) => /^-{3,} (?:Captured|coverage|generated)/.test(line));
  const body = captured < 0 ? rest : rest.slice(0, captured);
  const frames = matching(body, /^(?:[A-Za-z]:)?[^\s:]+:\d+:|^\s+File "/);
  const innermost = firstPlace(frames.toReversed());
  // Many tests share a helper, so its line says less than that of the test which called it.
  const calling = firstPlace(frames.filter((frame) => !frame.endsWith(" in <module>")));
  const place = (innermost && TEST_CODE.test(innermost.path) && calling) || innermost;
  const hasMarks = body.some((line) => line.startsWith("E "));
  const printed = rest.slice(body.length);
  const coverage = printed.findIndex((line) => /^-{3,} (?:coverage|generated)/.test(line));
  const output = gistOf(printed.slice(0, coverage < 0 ? undefined : coverage).filter((line) => !/^-{3,} /.test(line)));
  const shown = [
    title,
    ...(hasMarks ? essentials(body) : body),
    ...(output.length > 0 ? ["Captured:", ...output] : []),
  ];
  return { ...block, title, place, shown };
}

/** The message, and the project's frames with the statement each was running. */
function essentials(body: Lines): string[] {
  const kept: string[] = [];
  for (const [at, line] of body.entries()) {
    if (/^>|^E(?: |$)/.test(line)) kept.push(line);
    else if (FRAME.test(line)) addFrame(kept, line, body[at + 1] ?? "");
  }
  return kept;
}

/** The short style, `a.py:1: in f`, names a frame before its source; the long style names it after. */
function addFrame(kept: string[], frame: string, next: string): void {
  const isShort = /:\d+: in /.test(frame);
  if (!mentionsDependency(frame)) {
    kept.push(frame, ...(isShort ? matching([next], /^ /) : []));
    return;
  }
  const statement = kept.findLastIndex((line) => !line.startsWith("E"));
  if (!isShort && kept[statement]?.startsWith(">")) kept.splice(statement, 1);
}

/** With `--tb=no` or `--tb=line`, the closing list is all there is. */
function listedFailures(lines: Lines): ToolFailure[] {
  return blocks(lines, LISTED, () => true).map((block) => {
    const path = LISTED.exec(block.lines[0] ?? "")?.[1];
    return { ...block, place: path ? { path } : undefined };
  });
}
