import { firstPlace } from "../place";
import { blocks, matching, type Tool } from "../tool";

export const unittest: Tool = {
  summary: /^FAILED \((?:failures|errors)=/,
  find: (lines) =>
    blocks(
      lines,
      /^(?:FAIL|ERROR): \w/,
      (line, previous) => /^={70}$/.test(line) || (!previous && /^-{70}$/.test(line)),
    )
      .filter((block) => /^={70}$/.test(lines[block.from - 1] ?? ""))
      .map((block) => ({
        ...block,
        title: block.lines[0],
        place: firstPlace(matching(block.lines, /^\s+File "/).reverse()),
      })),
};
