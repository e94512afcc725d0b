import { firstPlace } from "../place";
import { blocks, isNotIndented, matching, type Tool } from "../tool";

const TRACEBACK = /^Traceback \(most recent call last\):$/;
const THROWN =
  /^(?:Exception in thread "|Unhandled exception\. |Uncaught |[\w.$]*(?:Error|Exception)(?: \[\w+\])?(?::|$))/;
const FRAME = /^\s+at /;

export const pythonTraceback: Tool = {
  find: (lines) =>
    // The first line back at the margin is the exception, and the last of the block.
    blocks(lines, TRACEBACK, (_, previous) => isNotIndented(previous) && !TRACEBACK.test(previous)).map((block) => ({
      ...block,
      place: firstPlace(matching(block.lines, /^\s+File "/).reverse()),
    })),
};

/** Node, the JVM and .NET. */
export const thrownError: Tool = {
  find: (lines) =>
    blocks(lines, THROWN, (line) => !/^(?:\s|Caused by: |Require stack:|- )/.test(line))
      .filter((block) => block.lines.some((line) => FRAME.test(line)))
      .map((block) => ({ ...block, place: firstPlace(matching(block.lines, /^\s+at (?!\S+\.(?:java|kt|scala):)/)) })),
};

export const rustPanic: Tool = {
  find: (lines) =>
    blocks(lines, /^ *thread '.* panicked at /, (line) => /^ *(?:$|note: |stack backtrace:|test )/.test(line)).map(
      (block) => ({
        ...block,
        place: firstPlace(block.lines.slice(0, 1)),
      }),
    ),
};

/** How programs in general announce that they are giving up. */
export const fatalMessage: Tool = {
  find: (lines) =>
    blocks(
      lines,
      /^(?:(?:error|fatal|Error|ERROR|FATAL|FATAL ERROR|E): |npm (?:ERR!|error) code |make(?:\[\d+\])?: \*\*\* |\[ERROR\] Failed to execute goal |CMake Error|Segmentation fault)|: command not found$/,
      (line) => !/^(?:\s|npm (?:ERR!|error))/.test(line),
    ),
};
