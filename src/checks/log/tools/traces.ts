import { firstPlace } from "../place";
import { indentOf } from "../tidy";
import { blocks, matching, type Tool } from "../tool";

const TRACEBACK = /^\s*Traceback \(most recent call last\):$/;
const THROWN =
  /^(?:Exception in thread "|Unhandled exception\. |Uncaught |[\w.$]*(?:Error|Exception)(?: \[\w+\])?(?::|$))/;
const FRAME = /^\s+at /;

export const pythonTraceback: Tool = {
  find: (lines) =>
    blocks(lines, TRACEBACK, () => false).map(({ from, lines: [opening = "", ...rest] }) => {
      // The first line back at the margin is the exception. Its message may go on for a line or two.
      const exception = rest.findIndex((line) => line !== "" && indentOf(line) <= indentOf(opening));
      const isOpen = /:$/.test(rest[exception] ?? "");
      const body = exception < 0 ? rest : rest.slice(0, exception + (isOpen ? 4 : 1));
      return { from, lines: [opening, ...body], place: firstPlace(matching(body, /^\s+File "/).reverse()) };
    }),
};

/** Node, the JVM and .NET. */
export const thrownError: Tool = {
  find: (lines) =>
    blocks(lines, THROWN, (line) => !/^(?:\s|Caused by: |Require stack:|- )/.test(line))
      .filter((block) => block.lines.some((line) => FRAME.test(line)))
      .map((block) => ({ ...block, place: firstPlace(matching(block.lines, FRAME)) })),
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
