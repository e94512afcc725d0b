// A summary mostly describes the change, and may name the faults that the change mends.

import { unique } from "../../base/lists";
import { makesRequest, namesFault, sentencesOf } from "../../threads/remarks/requests";

const DESCRIBES = /^\W*(?:This|The) (?:pull request|PR)\b/;
const TURNS = /\b(?:but|however|although)\b|しかし|ただし|다만|하지만|但/i;
const NAME = /(?<=`)[\w./-]{3,80}(?=[`(])|\b[A-Za-z][a-z]+(?:[A-Z_][a-z\d]+)+\b/g;

/** The identifiers in those sentences of a summary that name a fault. */
export function faultNamesIn(summary: string): string[] {
  return unique(sentencesOf(summary).filter(findsFault).join(" ").match(NAME) ?? []);
}

/** "This pull request fixes a leak" holds nothing against it. */
export function describesChange(sentence: string): boolean {
  return DESCRIBES.test(sentence) && !TURNS.test(sentence) && !/\b(?:contains|has)\b/i.test(sentence);
}

export function findsFault(sentence: string): boolean {
  return (
    !describesChange(sentence) &&
    (namesFault(sentence) || makesRequest(sentence) || /\b(?:after|once|pending) (?:fix|address)/i.test(sentence))
  );
}
