import { unique } from "../../base/lists";
import type { System } from "../../base/system";
import type { Problem } from "../../input/problems";
import { searchAll } from "../regex/search";
import type { Rule } from "./rule";

const RUN_LENGTH = 64;
// A sound regex takes microseconds. JavaScriptCore rescues some bad ones, but only after most of a second.
const LIMIT_MS = 200;

/** Tries each regex on short runs of one character, where nested quantifiers explode. Passing proves nothing. */
export async function runawayPatterns(system: System, rules: readonly Rule[]): Promise<Problem[]> {
  const searches = rules.flatMap((rule) =>
    [...rule.grepAll, ...rule.grepAny, ...(rule.check.kind === "regex" ? [rule.check.pattern] : [])].map((pattern) => ({
      rule,
      pattern,
      texts: unique(`aA0 ${pattern.written}`).map((character) => `${character.repeat(RUN_LENGTH)}\u0001`),
      limitMs: LIMIT_MS,
    })),
  );
  const results = await searchAll(system, searches);
  return searches.flatMap(({ rule, pattern, texts }, index) => {
    const result = results[index];
    if (!result || "hits" in result) return [];
    const run = JSON.stringify([...(texts[result.stuckAt] ?? "")][0]);
    const message = `The regex \`${pattern.written}\` runs away on a line that repeats ${run}.`;
    return { file: rule.file, file_line: pattern.line, message, hint: "Remove its nested or repeated quantifiers." };
  });
}
