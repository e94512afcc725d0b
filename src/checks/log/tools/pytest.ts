import { firstPlace, mentionsDependency } from "../place";
import { type Block, blocks, type Finding, type Lines, matching, type Tool, under } from "../tool";

const SECTION = /^={3,} \S/;
const TITLE = /^_+ (?!_ )\S.* _+$/;
const FRAME = /^(?:[A-Za-z]:)?[^\s:]+:\d+:(?: |$)/;
const LISTED = /^(?:FAILED|ERROR) ([^\s:]+\.py)(?:::| - |$)/;

export const pytest: Tool = {
  summary: /^(?:=+ )?(?=\d)(?=.*\d (?:failed|error)).* in \d[\d.]*s/,
  find(lines): Finding[] {
    const titled = blocks(lines, TITLE, (line) => SECTION.test(line));
    const reports = under(lines, titled, SECTION, /^=+ (?:FAILURES|ERRORS) =/);
    return reports.length > 0 ? reports.map(readReport) : listedFailures(lines);
  },
};

function readReport(block: Block): Finding {
  const [ruled = "", ...rest] = block.lines;
  const title = ruled.slice(ruled.indexOf(" ") + 1, ruled.lastIndexOf(" "));
  const captured = rest.findIndex((line) => /^-{3,} (?:Captured|coverage|generated)/.test(line));
  const body = captured < 0 ? rest : rest.slice(0, captured);
  const place = firstPlace(matching(body, /^(?:[A-Za-z]:)?[^\s:]+:\d+:|^\s+File "/).reverse());
  const hasMarks = body.some((line) => line.startsWith("E "));
  return { ...block, title, place, shown: [title, ...(hasMarks ? essentials(body) : body)] };
}

/** The message, and the project's frames with the statement each was running. */
function essentials(body: Lines): string[] {
  const kept: string[] = [];
  let statement: string | undefined;
  for (const [at, line] of body.entries()) {
    if (line.startsWith(">")) {
      statement = line;
      kept.push(line);
    } else if (/^E(?: |$)/.test(line)) {
      kept.push(line);
    } else if (FRAME.test(line)) {
      // The long style names a frame after its source; the short style, `a.py:1: in f`, before it.
      const isShort = /:\d+: in /.test(line);
      if (!mentionsDependency(line)) kept.push(line, ...(isShort ? matching([body[at + 1] ?? ""], /^ /) : []));
      else if (statement && !isShort) kept.splice(kept.lastIndexOf(statement), 1);
      statement = undefined;
    }
  }
  return kept;
}

/** With `--tb=no` or `--tb=line`, the closing list is all there is. */
function listedFailures(lines: Lines): Finding[] {
  return blocks(lines, LISTED, () => true).map((block) => {
    const path = LISTED.exec(block.lines[0] ?? "")?.[1];
    return { ...block, place: path ? { path } : undefined };
  });
}
