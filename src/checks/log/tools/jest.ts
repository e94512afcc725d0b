import { firstPlace } from "../place";
import { blocks, isUnindented, matching, type Tool, type ToolFailure } from "../tool";

/** Jest puts the same bullet before captured output and before its own advice. */
const NOT_A_FAILURE =
  /^ {2}● +(?:Console$|Cannot log after tests|(?:Validation|Deprecation) Warning|[A-Z]+WRAP$|Timeout$)/;
const SOURCE_CONTEXT = /^\s+\d* \|/;

export const jest: Tool = {
  summary: /^(?:Test Suites|Tests|Snapshots): +\d+ failed|^Jest: .*threshold/,
  find(lines): ToolFailure[] {
    let at = 0;
    let file: string | undefined;
    return blocks(lines, /^ {2}● /, (line) => isUnindented(line) || /^ (?:PASS|FAIL) |^ {2}console\.\w+$/.test(line))
      .filter((block) => !NOT_A_FAILURE.test(block.lines[0] ?? ""))
      .map((block) => {
        for (; at < block.from; at++)
          file = /^ ?FAIL +(?:\S+ +)??(\S+\.\w+)(?: \(|$)/.exec(lines[at] ?? "")?.[1] ?? file;
        return {
          ...block,
          title: block.lines[0],
          shown: block.lines.filter((line) => !SOURCE_CONTEXT.test(line)),
          place: firstPlace(matching(block.lines, /^\s+at /)) ?? (file ? { path: file } : undefined),
        };
      });
  },
};
