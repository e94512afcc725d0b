import { firstPlace } from "../place";
import { blocks, isNotIndented, type Tool } from "../tool";

/** A tool whose error is one line that names a place, with any detail indented below it. */
function diagnostic(start: RegExp, summary?: RegExp): Tool {
  return {
    summary,
    find: (lines) => blocks(lines, start, isNotIndented).map((block) => ({ ...block, place: firstPlace(block.lines) })),
  };
}

export const compilers: readonly Tool[] = [
  // gcc, clang, javac, swiftc, mypy
  diagnostic(/^(?:[A-Za-z]:)?[^\s:]+:\d+(?::\d+)?: (?:fatal )?error: /, /^[1-9]\d* errors?(?: generated\.)?$/),
  // ld
  diagnostic(/^\S+ undefined reference to |^Undefined symbols for |^(?:ld\.lld|rust-lld): error: /, /^collect2: error/),
  // go build, go vet, golangci-lint
  diagnostic(/^(?:vet: )?(?:[A-Za-z]:)?[^\s:]+\.go:\d+:\d+: /),
  // flake8, ruff
  diagnostic(/^[^\s:]+\.py:\d+:\d+: [A-Z]+\d+ /),
  // MSBuild: C#, F#, MSVC
  diagnostic(/^ *[^\s(]+\(\d+(?:,\d+)*\): (?:fatal )?error [A-Z]+\d+: /, /^ +[1-9]\d* Error\(s\)$/),
  // kotlinc
  diagnostic(/^e: \S+\.kts?:/),
];
