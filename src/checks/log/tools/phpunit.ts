import { firstPlace } from "../place";
import { blocks, matching, type Tool, type ToolFailure, under } from "../tool";

const FRAME = /^\S+\.php:\d+$/;
const HEADING = /^There (?:was|were) \d+ .*:$/;

export const phpunit: Tool = {
  summary: /^Tests: \d+, Assertions: \d+, (?:Errors|Failures): /,
  find(lines): ToolFailure[] {
    const numbered = blocks(lines, /^\d+\) \S/, (line) => /^(?:--|FAILURES!|ERRORS!)$/.test(line));
    // Risky, skipped and deprecated tests are numbered in the same way.
    return under(lines, numbered, HEADING, /\d (?:error|failure)s?:$/).map((block) => ({
      ...block,
      title: block.lines[0],
      place: firstPlace(matching(block.lines, FRAME)),
    }));
  },
};
