import { firstPlace } from "../place";
import { blocks, matching, type Tool } from "../tool";

const POINTER = /^ *--> /;

export const rustc: Tool = {
  summary: /^error: could not compile /,
  find: (lines) =>
    blocks(lines, /^error(?:\[E\d+\])?: /, (line) => !/^(?:[ \d]|\.\.\.|note: |help: )/.test(line))
      .filter((block) => block.lines[0]?.startsWith("error[") || POINTER.test(block.lines[1] ?? ""))
      .map((block) => ({ ...block, place: firstPlace(matching(block.lines, POINTER)) })),
};
