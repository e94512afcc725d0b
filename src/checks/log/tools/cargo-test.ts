import { firstPlace } from "../place";
import { blocks, matching, type Tool } from "../tool";
import { gistOf } from "../weight";

const PANIC = /^ *thread '.* panicked at /;
const BACKTRACE = /^stack backtrace:$|^ +\d+: \S|^note: (?:run with `RUST_BACKTRACE|Some details are omitted)/;

export const cargoTest: Tool = {
  summary: /^test result: FAILED|^ +Summary \[.* failed/,
  find: (lines) =>
    blocks(lines, /^---- .* stdout ----$/, (line) => /^(?:failures:$|successes:$|test result: )/.test(line)).map(
      (block) => {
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
      },
    ),
};
