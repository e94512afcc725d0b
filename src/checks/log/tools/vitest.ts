import { firstPlace } from "../place";
import { blocks, type Lines, matching, type Tool } from "../tool";

// Jest's heading for a file also begins with FAIL, but has no ` > test` or ` [ file ]` after the path.
const START = /^ FAIL {2}.* [>[] |^⎯+ (?:Unhandled (?:Rejection|Error)|Uncaught Exception|Startup Error) ⎯/;

export const vitest: Tool = {
  summary: /^ +(?:(?:Test Files|Tests) {2}\d+ failed|Errors {2}\d+ error)/,
  find: (lines) =>
    blocks(lines, START, (line) => /^⎯|^ Test Files /.test(line)).map((block) => ({
      ...block,
      title: block.lines[0],
      shown: withoutSourceContext(block.lines),
      place: firstPlace(matching(block.lines, /^ ❯ /)),
    })),
};

function withoutSourceContext(lines: Lines): Lines {
  return lines.filter((line, at) => !/^\s+\d*\|/.test(line) || /^\s+\|\s+\^/.test(lines[at + 1] ?? ""));
}
