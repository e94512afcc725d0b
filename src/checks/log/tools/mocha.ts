import { firstPlace, namedFile } from "../place";
import { blocks, matching, type Tool, type ToolFailure, under } from "../tool";

/** Not Playwright's `at helpers/a.ts:3`, which comes before the stack and is relative to the tests' folder. */
const FRAME = /^\s+at (?![^\s:]+:\d+$)/;
/** A time-out has no stack of its own, and names the test's file instead. */
const TIMED_OUT_IN = /ensure it resolves\. \((\S+)\)$/m;

/** Mocha, and Playwright, which numbers its failures the same way. */
export const mocha: Tool = {
  summary: /^ {2}[1-9]\d* fail(?:ing|ed)$/,
  find(lines): ToolFailure[] {
    const numbered = blocks(lines, /^ {2}\d+\) /, (line, previous) => FRAME.test(previous) && !FRAME.test(line));
    const listed = new Set(under(lines, numbered, /^ {2}\d+ (?:passing|failing)/, /failing/));
    return numbered
      .filter((block) => listed.has(block) || /:\d+:\d+ › /.test(block.lines[0] ?? ""))
      .map((block) => ({
        ...block,
        title: block.lines[0],
        place:
          firstPlace(matching(block.lines, FRAME)) ?? namedFile(TIMED_OUT_IN.exec(block.lines.join("\n"))?.[1] ?? ""),
      }));
  },
};
