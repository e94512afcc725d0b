import { namedFile } from "../place";
import { blocks, matching, type Tool, type ToolFailure } from "../tool";

/** How fixers name a file that they changed. */
const FIXED = /^[\s│]*(?:Fixing|Fixed|[Rr]eformatted|Rewriting) (?:file )?/;

/** A task's output follows its verdict, up to the next line that matches `next`. */
function verdictFirst(failed: RegExp, next: RegExp): Tool {
  return {
    find: (lines) =>
      blocks(lines, failed, (line) => next.test(line)).map((block) => ({
        ...block,
        title: block.lines[0],
        place: namedFile(matching(block.lines, FIXED)[0] ?? ""),
      })),
  };
}

/** A task's output comes before its verdict, from the last line that matches `start`. One alone needs no dividing. */
function verdictLast(failed: RegExp, start: RegExp): Tool {
  return {
    find(lines): ToolFailure[] {
      const found: ToolFailure[] = [];
      let from = 0;
      for (const [at, line] of lines.entries()) {
        if (failed.test(line)) {
          if (from < at) found.push({ from, lines: lines.slice(from, at + 1), title: line });
          from = at + 1;
        } else if (start.test(line)) from = at;
      }
      return found.length > 1 ? found : [];
    },
  };
}

/** Programs that run others, and go on when one fails. A task's `title` is its verdict. */
export const TASK_RUNNERS: readonly Tool[] = [
  // pre-commit and prek, with the diff of `--show-diff-on-failure`
  verdictFirst(
    /^\S.*\.{4}Failed$|^\S.{70,}\.Failed$|^All changes made by hooks:$/,
    /\.(?:Passed|(?:\(.{1,40}\))?Skipped)$|^pre-commit hook\(s\) made changes/,
  ),
  // Overcommit
  verdictFirst(/\.\[\w+\] FAILED$/, /\.\[\w+\] (?:OK|WARNING)$|^✗ One or more /),
  // lint-staged
  verdictFirst(/^✖ (?!\d)\S.*(?::| failed without output \(\w+\)\.)$/, /^husky - /),
  // CTest
  verdictFirst(
    /^ *\d+\/\d+ Test +#\d+: .*\*\*\*(?!Skipped|Not Run \(Disabled)/,
    /^ +Start +\d+: |^ *\d+\/\d+ Test |^\d+% tests passed/,
  ),
  // Bazel
  verdictFirst(/^FAIL: @*\/\/\S+ /, /^={70,}$|^@*\/\/\S+ +(?:\(cached\) )?[A-Z]{4}/),
  // Lefthook
  verdictLast(/^exit status [1-9]\d*$/, /^┃ {2}\S.* ❯|^(?:ok +|FAIL)\t|^ *--- FAIL/),
  // tox
  verdictLast(/^[\w.-]+: exit -?[1-9]\d* \(/, /^[\w.-]+: commands\w*\[\d+\]> /),
  // Nox
  verdictLast(/^nox > Command .* failed with exit code /, /^nox > /),
  // make --keep-going
  verdictLast(/^g?make: \*\*\* \[.*\] Error \d+$/, /^g?make: /),
];
