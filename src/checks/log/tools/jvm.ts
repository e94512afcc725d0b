import { placeInTest } from "../jvm-frame";
import { firstPlace } from "../place";
import { blocks, isNotIndented, isUnindented, type LogBlock, type Tool, type ToolFailure } from "../tool";

function failedTest(block: LogBlock): ToolFailure {
  const [title = "", ...stack] = block.lines;
  return { ...block, title, place: placeInTest(title, stack) ?? firstPlace(stack) };
}

/** Before version 2.20 its lines had no `[ERROR]`. */
export const surefire: Tool = {
  summary: /^(?:\[ERROR\] Tests run: |Tests run: (?!\d+, Failures: 0, Errors: 0)).*Skipped: \d+$/,
  find: (lines) =>
    blocks(lines, /^(?!(?:\[ERROR\] )?Tests run)\S.* <<< (?:FAILURE|ERROR)!$/, (line) =>
      /^(?:\[[A-Z]+\]|Running |Results ?:|Tests run: )/.test(line),
    ).map(failedTest),
};

export const junitConsole: Tool = {
  summary: /^\[ +[1-9]\d* tests failed +\]$/,
  find: (lines) => blocks(lines, /^ {2}JUnit (?:Jupiter|Vintage):/, isNotIndented).map(failedTest),
};

export const mavenCompiler: Tool = {
  summary: /^\[ERROR\] Failed to execute goal /,
  find(lines): ToolFailure[] {
    // Maven says it all again after this line, spelt differently.
    const recap = lines.indexOf("[INFO] BUILD FAILURE");
    const found = blocks(lines, /^\[ERROR\] \S+:\[\d+,\d+\] /, isNotIndented);
    const original = found.filter((block) => block.from < recap);
    return (original.length > 0 ? original : found).map((block) => ({ ...block, place: firstPlace(block.lines) }));
  },
};

export const gradle: Tool = {
  summary: /^\d+ tests? completed, \d+ failed|^BUILD FAILED in /,
  find: (lines) => [
    ...blocks(lines, /^[^\s>].* > .* FAILED$/, isUnindented).map(failedTest),
    ...blocks(lines, /^\* What went wrong:$/, (line) => line === "").map((block) => {
      const where = lines.slice(Math.max(0, block.from - 3), block.from);
      return { ...block, place: where[0] === "* Where:" ? firstPlace(where) : undefined };
    }),
  ],
};
