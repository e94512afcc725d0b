import { blocks, isUnindented, type Tool } from "../tool";

const START = /^(?:(\S.*?)(?:\((\d{1,8}),\d+\):|:(\d{1,8}):\d+ -) )?error TS\d+: /;
const SOURCE = /^\d+ /;

export const tsc: Tool = {
  summary: /^Found [1-9]\d* errors?\b/,
  find: (lines) =>
    // `--pretty` adds the source line, after a blank one.
    blocks(lines, START, (line, previous) => (previous === "" ? !SOURCE.test(line) : isUnindented(line))).map(
      (block) => {
        const [, path, plainLine, prettyLine] = START.exec(block.lines[0] ?? "") ?? [];
        return { ...block, place: path ? { path, line: Number(plainLine ?? prettyLine) } : undefined };
      },
    ),
};
