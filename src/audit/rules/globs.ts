// Globs as people write them in rules and guidelines.

import { pathMatcher } from "../../base/glob";
import { unique } from "../../base/lists";
import { splitAtCommas } from "./scalars";

const BARE_ENDING = /^\.([mc]?[jt]sx?|py|rb|rs|go|java|kt|swift|cs|php|c|h|cpp|sh|sql|md|json|ya?ml|css|html)$/;

/** `*.js, *.ts`, `*.js *.ts` and `*.js;*.ts` are each two globs. */
export function splitGlobs(text: string): string[] {
  return splitAtCommas(text).flatMap((part) => {
    const words = part.split(/[\s;]+/);
    return words.every((word) => word.includes("*")) ? words : part.replace(/,\s+/g, ",");
  });
}

/** A glob that starts with `!` is an exclusion. */
export function sortGlobs(globs: readonly string[]): { inclusions: string[]; exclusions: string[] } {
  return {
    inclusions: globs.filter((glob) => !glob.startsWith("!")),
    exclusions: globs.flatMap((glob) => (glob.startsWith("!") ? glob.slice(1) : [])),
  };
}

export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  return pathMatcher(globs.flatMap(spellings));
}

/** In PRRadar, `**` crosses directories even within a name (`src/**.ts`), and brackets are plain characters. */
function spellings(pattern: string): string[] {
  const rooted = pattern.replace(/^\//, "");
  return unique([
    rooted,
    rooted.replace(/\*\*(?=[^/])/g, "**/*").replace(/[[\]]/g, "\\$&"),
    rooted.replace(/\\(?=[\w*])/g, "/"),
    BARE_ENDING.test(rooted) ? `*${rooted}` : rooted,
  ]);
}
