import type { Tool, ToolFailure } from "../tool";

export const eslint: Tool = {
  summary: /^✖ \d+ problems? \([1-9]|^ESLint found too many warnings/,
  find(lines): ToolFailure[] {
    const found: ToolFailure[] = [];
    let path: string | undefined;
    for (const [from, line] of lines.entries()) {
      const problem = /^ +(\d{1,8}):\d+ +(error|warning) /.exec(line);
      if (!problem) {
        if (!line.startsWith(" ")) path = line;
      } else if (path && problem[2] === "error") {
        const place = { path, line: Number(problem[1]) || undefined };
        found.push({ from, lines: [line], title: path, shown: [path, line.replace(/ {2,}/g, "  ")], place });
      }
    }
    return found;
  },
};
