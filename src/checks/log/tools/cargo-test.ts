import { firstPlace } from "../place";
import { blocks, type Lines, type LogBlock, matching, type Tool, under } from "../tool";
import { gistOf } from "../weight";

const SECTION = /^(?:failures:$|successes:$|test result: )/;
const PANIC = /^ *thread '.* panicked at /;
const BACKTRACE = /^stack backtrace:$|^ +\d+: \S|^note: (?:run with `RUST_BACKTRACE|Some details are omitted)/;

/** `--show-output` prints the same for tests that passed, under a heading of their own. */
function failedOutputs(lines: Lines): LogBlock[] {
  const outputs = blocks(lines, /^---- .* stdout ----$/, (line) => SECTION.test(line));
  const passed = new Set(under(lines, outputs, SECTION, /^successes/));
  return outputs.filter((block) => !passed.has(block));
}

export const cargoTest: Tool = {
  summary: /^test result: FAILED|^ +Summary \[.* failed/,
  find: (lines) =>
    failedOutputs(lines).map((block) => {
      const [title = "", ...body] = block.lines;
      // What the test printed comes before its panic.
      const report = body.slice(
        Math.max(
          0,
          body.findIndex((line) => PANIC.test(line)),
        ),
      );
      return {
        ...block,
        title,
        shown: [
          title,
          ...gistOf(body.slice(0, body.length - report.length)),
          ...report.filter((line) => !BACKTRACE.test(line)),
        ],
        place: firstPlace([...matching(report, PANIC), ...matching(report, /^\s+(?:at|-->) /)]),
      };
    }),
};
