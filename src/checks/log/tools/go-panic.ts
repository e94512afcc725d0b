import { firstPlace } from "../place";
import { blocks, matching, type Tool } from "../tool";

export const goPanic: Tool = {
  find: (lines) =>
    // The first goroutine is the one that panicked; a blank line ends its stack.
    blocks(
      lines,
      /^(?:panic|fatal error): |^WARNING: DATA RACE$/,
      (line, previous) =>
        /^(?:FAIL|ok |exit status|=== |--- )/.test(line) || (line === "" && /\.go:\d+(?: \+0x\w+)?$/.test(previous)),
    )
      .filter((block) => block.lines.slice(0, 30).some((line) => /^goroutine \d+ | by goroutine \d+:$/.test(line)))
      .map((block) => {
        const verdict = matching([lines[block.from - 1] ?? ""], /^ *--- FAIL: /);
        return {
          from: block.from - verdict.length,
          lines: [...verdict, ...block.lines],
          title: verdict[0],
          place: firstPlace(matching(block.lines, /^\s+\S+\.go:\d+/)),
        };
      }),
};
