import { firstPlace } from "./place";
import { indentOf } from "./tidy";
import type { Lines } from "./tool";
import { UNFORMATTED } from "./weight";

const PASSED =
  /^(?:##\[group\])?\W{0,12}(?:[✓✔√✅]|PASS\b|\(pass\)|ok \d|OK \]|Passed )|\bPASSED\b|(?:\.\.\. ?|^)ok(?: \(.*\))?$|^Test [Cc]ase .* passed |Tests run: \d+, Failures: 0, Errors: 0/;
const FAILED =
  /^(?:##\[group\])?\W{0,12}(?:[✗✘✖❌⨯✕×] |\(fail\)|not ok |Failed \S+ \[)|\bFAIL(?:ED)?\b|\.\.\. ?ERROR$|^ +\d+\) \S|^Test [Cc]ase .* failed |<<< (?:FAILURE|ERROR)!| \[E\]$|^Failure:$/;
/** Dart's runner says no more of a test that passed than the next one's name, after `00:03 +4 -1: `. */
const STARTED = /^=== (?:RUN|CONT|NAME) |^\[ RUN +\]|^Test [Cc]ase .* started|^\d\d:\d\d \+\d+(?: [~-]\d+)*: /;
const LOGGED = /\d\d:\d\d:\d\d|panicked at|^\s|\b(?:ERROR|WARN\w*) /;
const DETAIL_LINES = 12;

/**
 * The indexes of the lines that tests printed and got past, in a run where some test failed. A runner may put a
 * failure's details on either side of its verdict, so lines beside one count only if its own details follow it.
 */
export function printedByPassingTests(lines: Lines): Set<number> {
  const passing = new Set<number>();
  if (!lines.some((line) => FAILED.test(line) && !PASSED.test(line))) return passing;
  let from = 0;
  let followsFailure = false;
  for (const [at, line] of lines.entries()) {
    const hasPassed = PASSED.test(line);
    const hasFailed = !hasPassed && FAILED.test(line);
    if (!hasPassed && !hasFailed && !STARTED.test(line)) continue;
    // A verdict that opens a group comes before its test's output.
    const isOfNext = hasFailed && !line.startsWith("##[group]") && !hasOwnPlace(lines, at);
    if (!followsFailure && !isOfNext) for (; from < at; from++) passing.add(from);
    from = at + 1;
    followsFailure = hasFailed;
  }
  return passing;
}

function hasOwnPlace(lines: Lines, at: number): boolean {
  const [verdict = "", ...after] = lines.slice(at, at + DETAIL_LINES);
  const end = after.findIndex((line) => line !== "" && indentOf(line) <= indentOf(verdict));
  return firstPlace(end < 0 ? after : after.slice(0, end)) !== undefined;
}

/** Whether it reads as a running program's: with a time, a level, or a stack for its place. A linter's finding has none. */
export function mayBeLogged(line: string): boolean {
  return !FAILED.test(line) && (LOGGED.test(line) || !(firstPlace([line]) || UNFORMATTED.test(line)));
}
