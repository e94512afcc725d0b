import { firstPlace } from "../place";
import { blocks, isUnindented, matching, type Tool } from "../tool";

const START = /^test at \S+:\d+:\d+$/;

/** An error ends with its stack, or with the properties that follow it. */
function isLast(line: string, next: string): boolean {
  return line === "  }" || (next === "" && /^\s+at /.test(line));
}

/** The closing list of the `spec` reporter of `node --test`. */
export const nodeTest: Tool = {
  summary: /^ℹ fail [1-9]/,
  find: (lines) =>
    blocks(
      lines,
      START,
      (line, previous) => isLast(previous, line) || (isUnindented(line) && !START.test(previous)),
    ).map((block) => ({
      ...block,
      title: block.lines[1],
      place: firstPlace([...matching(block.lines, /^\s+at /), ...block.lines]),
    })),
};
