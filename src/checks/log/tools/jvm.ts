import { firstPlace } from "../place";
import { blocks, type Finding, isNotIndented, isUnindented, type Tool } from "../tool";

// A JVM frame names a file without its directory, so that is all the place of a test failure has.

export const surefire: Tool = {
  summary: /^\[ERROR\] Tests run: .*Skipped: \d+$/,
  find: (lines) =>
    blocks(lines, /^\[ERROR\] (?!Tests run).* <<< (?:FAILURE|ERROR)!$/, (line) => /^\[[A-Z]+\]/.test(line)).map(
      (block) => ({
        ...block,
        title: block.lines[0],
        place: firstPlace(block.lines),
      }),
    ),
};

export const mavenCompiler: Tool = {
  summary: /^\[ERROR\] Failed to execute goal /,
  find(lines): Finding[] {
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
    ...blocks(lines, /^[^\s>]\S* > .* FAILED$/, isUnindented).map((block) => ({
      ...block,
      title: block.lines[0],
      place: firstPlace(block.lines),
    })),
    ...blocks(lines, /^\* What went wrong:$/, (line) => line === ""),
  ],
};
