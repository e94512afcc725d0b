import { firstPlace } from "../place";
import { matching, type Tool, type ToolFailure } from "../tool";

const RESULT = /^\((?:pass|fail|skip|todo)\) |^##\[group\]|^\S+\.[cm]?[jt]sx?:$/;
const SOURCE = /^ *\d+ \|/;
const FRAME = /^\s+at /;
const CARET = /^ *\^$/;
const UNEXPLAINED_LINES = 10;

/** Bun prints a failure first and the test's name after it. */
export const bun: Tool = {
  summary: /^ [1-9]\d* (?:fail|errors?)$/,
  find(lines): ToolFailure[] {
    const found: ToolFailure[] = [];
    let start = 0;
    let inRecap = false;
    for (const [at, title] of lines.entries()) {
      if (/^\d+ tests? failed:$/.test(title)) inRecap = true;
      else if (/^Ran \d+ tests? /.test(title)) inRecap = false;
      if (!RESULT.test(title)) continue;
      if (title.startsWith("(fail) ") && !inRecap) {
        // On Actions, the error is repeated as an annotation after its stack.
        const printed = lines.slice(start, at);
        const before = printed.slice(0, printed.findLastIndex((line) => FRAME.test(line)) + 1 || undefined);
        const caret = before.findLastIndex((line) => CARET.test(line));
        const skipped = caret > 0 ? caret - 1 : Math.max(0, before.length - UNEXPLAINED_LINES);
        const body = before.slice(skipped).filter((line, index) => !CARET.test(line) && (!index || !SOURCE.test(line)));
        const timeout = matching([lines[at + 1] ?? ""], /^ +\^ /);
        found.push({
          from: start + skipped,
          lines: lines.slice(start + skipped, at + 1),
          title,
          shown: [title, ...body, ...timeout],
          place: firstPlace(matching(body, FRAME)),
        });
      }
      start = at + 1;
    }
    return found;
  },
};
