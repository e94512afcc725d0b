import { firstPlace } from "../place";
import { blocks, type Tool } from "../tool";

export const dotnetTest: Tool = {
  summary: /^Failed! +- Failed: /,
  find: (lines) =>
    blocks(lines, /^ {2}Failed \S.* \[[^[]*s\]$/, (line) =>
      /^(?: {2}(?:Passed|Skipped|Standard Output) |Failed!|Test Run |Results File)/.test(line),
    ).map((block) => ({
      ...block,
      title: block.lines[0],
      place: firstPlace(
        block.lines.filter((line) => line.includes(":line ")).map((line) => line.replace(":line ", ":")),
      ),
    })),
};
