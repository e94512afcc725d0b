import { kindOfId, kindOfRef } from "../base/ref";

const PLACE = /^([^#]+):(?:(\d+)-)?(\d+)$/;
/** A link to a comment or a review, or its number, which is longer than any pull request's. */
const POINTER = /#(?:discussion_r|r|pullrequestreview-|issuecomment-)\d+$|^\d{8,}$/;

/** The flags that `src/a.ts:10-12` stands for. */
export function placeFlags(word: string): Record<string, string | undefined> | undefined {
  const [, path, start, line] = (word.includes("://") ? undefined : PLACE.exec(word)) ?? [];
  return path ? { "--path": path, "--start-line": start, "--line": line } : undefined;
}

/** A ref could also be a branch, and `path:line` an `owner:branch`. */
export function isIdOrBranch(word: string): boolean {
  return kindOfRef(word) !== undefined || placeFlags(word) !== undefined;
}

/**
 * The bare arguments that are ids; any other names the pull request. Where the command can do without an id, a lone
 * word that could be either is left for `PullCommand.orBareId` to look up.
 */
export function bareIds(words: readonly string[], needed: boolean, pullNamed: boolean): string[] {
  const alone = !needed && !pullNamed && words.length === 1;
  return words.filter((word) => kindOfId(word) !== "other" || (!alone && (isIdOrBranch(word) || POINTER.test(word))));
}
