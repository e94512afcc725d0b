// A summary mostly describes the change, and may name the faults that the change mends. It is feedback only where
// it passes judgement.

import { makesRequest, mayAsk, namesFault, sentencesOf } from "../../review/remarks/requests";
import type { Bot } from "./bot";
import { FOUND_NOTHING } from "./bulletins";
import { DEMAND } from "./sentences";

const DESCRIBES = /^\W*(?:This|The) (?:pull request|PR)\b/;
const TURNS = /\b(?:but|however|although)\b|しかし|ただし|다만|하지만|但/i;
/** Says that there is something to be done, in words that name no fault. */
const CRITICISES =
  /\b(?:instead of|rather than)\b(?<=\b(?:function|method|loop|check|logic|code) .{0,80})|\b(?:feedback|comments? (?:on|about|regarding|to|for)|suggestions?|my review|the review(?:er)?|areas? (?:for|of)|points? out|could be|opportunit\w+)\b/i;
const NAME = /(?<=`)[\w./-]{3,80}(?=[`(])|\b[A-Za-z][a-z]+(?:[A-Z_][a-z\d]+)+\b/g;

/** The identifiers in those sentences of a verdict that name a fault. Undefined if no sentence does. */
export function faultNamesIn(verdict: string): string[] | undefined {
  return namesIn(sentencesOf(verdict).filter(findsFault));
}

/** The same for a whole walkthrough. Outside its verdict, only a demand or a "however" counts. */
export function faultNamesInWalkthrough(text: string, { verdict }: Bot): string[] | undefined {
  const judged = sentencesOf(verdict?.exec(text)?.[0] ?? "");
  const objections = sentencesOf(text.replace(/^\|.*/gm, "")).filter(
    (sentence) =>
      /^\W*However\b|\. However\b/.test(sentence) || DEMAND.test(sentence.replace(/\bmust (?!be fixed|fix)/g, "")),
  );
  const names = namesIn([...judged, ...objections].filter(findsFault));
  const criticises = (sentence: string): boolean =>
    (CRITICISES.test(sentence) || mayAsk(sentence)) &&
    !DESCRIBES.test(sentence) &&
    !FOUND_NOTHING.test(sentence) &&
    !/\bno\b|\bany\b|ありません/i.test(sentence);
  return names ?? (judged.some(criticises) ? [] : undefined);
}

function findsFault(sentence: string): boolean {
  // "This pull request fixes a leak" describes the change.
  const describes = DESCRIBES.test(sentence) && !TURNS.test(sentence) && !/\b(?:contains|has)\b/i.test(sentence);
  return (
    !describes &&
    (namesFault(sentence) || makesRequest(sentence) || /\b(?:after|once|pending) (?:fix|address)/i.test(sentence))
  );
}

function namesIn(sentences: readonly string[]): string[] | undefined {
  return sentences.length > 0 ? [...new Set(sentences.join(" ").match(NAME))] : undefined;
}
