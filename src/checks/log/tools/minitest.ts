import { firstPlace } from "../place";
import { blocks, type Tool } from "../tool";

export const minitest: Tool = {
  summary: /^\d+ runs, \d+ assertions, (?!0 failures, 0 errors)/,
  find: (lines) =>
    blocks(lines, /^(?: +\d+\) )?(?:Failure|Error):$/, (line) => line === "")
      .filter((block) => /^[A-Z][^#]*#test_/.test(block.lines[1] ?? ""))
      .map((block) => ({ ...block, title: block.lines[1], place: firstPlace(block.lines) })),
};
