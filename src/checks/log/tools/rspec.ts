import { firstPlace } from "../place";
import { blocks, isUnindented, matching, type Tool, type ToolFailure, under } from "../tool";

const FRAME = /^\s*# \S+:\d+/;

export const rspec: Tool = {
  summary: /^\d+ examples?, (?:[1-9]\d* failures?|.* errors? occurred)/,
  find(lines): ToolFailure[] {
    // Pending examples are printed exactly like failures, under a heading of their own.
    const examples = under(
      lines,
      blocks(lines, /^ {2}\d+\) /, isUnindented),
      /^(?:Failures:$|Pending:|Finished in )/,
      /^Failures/,
    );
    const outside = blocks(
      lines,
      /^An error occurred (?:while loading|in an? `)/,
      (line, previous) => /^Finished in /.test(line) || (FRAME.test(previous) && !FRAME.test(line)),
    );
    return [...outside, ...examples].map((block) => ({
      ...block,
      title: block.lines[0],
      place: firstPlace(matching(block.lines, FRAME)),
    }));
  },
};
