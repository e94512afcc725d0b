import { unique } from "../../base/lists";
import type { System } from "../../base/system";
import type { Git } from "../../git/git";
import type { Problem } from "../../input/problems";
import { workingSnapshot } from "../change/snapshot";
import { searchAll } from "../regex/search";
import type { Rule } from "./rule";

const RUN_LENGTH = 64;
// A sound regex takes microseconds. JavaScriptCore rescues some bad ones, but only after most of a second.
const LIMIT_MS = 200;

/** The patterns that fit none of the checkout's files. That is no fault: the files may be yet to come. */
export async function idlePatterns(git: Git, rules: readonly Rule[]): Promise<Problem[]> {
  const own = rules.filter(({ builtin, filePatterns }) => !builtin && filePatterns.length > 0);
  const root = own.length > 0 ? await git.root() : undefined;
  if (root === undefined) return [];
  const { paths } = await workingSnapshot(git, root).list([""]);
  return own.flatMap(({ file, filePatterns }) =>
    filePatterns
      .filter(({ fits }) => !paths.some(fits))
      .map(({ key, written, line }) => ({
        file,
        file_line: line,
        message: `\`${written}\` in \`${key}\` fits no file in this repository.`,
        hint: written.includes("/")
          ? "A pattern with a / starts at the top: begin it with **/ for any folder."
          : "Check its spelling.",
      })),
  );
}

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
