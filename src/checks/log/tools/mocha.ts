import { firstPlace } from "../place";
import { blocks, type Finding, matching, type Tool, under } from "../tool";

/** Not Playwright's `at helpers/a.ts:3`, which comes before the stack and is relative to the tests' folder. */
const FRAME = /^\s+at (?![^\s:]+:\d+$)/;

/** Mocha, and Playwright, which numbers its failures the same way. */
export const mocha: Tool = {
  summary: /^ {2}[1-9]\d* fail(?:ing|ed)$/,
  find(lines): Finding[] {
    const numbered = blocks(lines, /^ {2}\d+\) /, (line, previous) => FRAME.test(previous) && !FRAME.test(line));
    const listed = new Set(under(lines, numbered, /^ {2}\d+ (?:passing|failing)/, /failing/));
    return numbered
      .filter((block) => listed.has(block) || /:\d+:\d+ › /.test(block.lines[0] ?? ""))
      .map((block) => ({ ...block, title: block.lines[0], place: firstPlace(matching(block.lines, FRAME)) }));
  },
};
