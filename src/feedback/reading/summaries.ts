// A summary mostly describes the change, and may name the faults that the change mends. It is feedback only where
// it passes judgement.

import { unique } from "../../base/lists";
import { makesRequest, mayAsk, namesFault, sentencesOf } from "../../threads/remarks/requests";
import { FOUND_NOTHING } from "./bulletins";
import { DEMAND, praises } from "./sentences";

const DESCRIBES = /^\W*(?:This|The) (?:pull request|PR)\b/;
const TURNS = /\b(?:but|however|although)\b|しかし|ただし|다만|하지만|但/i;
/** Says that there is something to be done, in words that name no fault. */
const CRITICISES =
  /\b(?:instead of|rather than)\b(?<=\b(?:function|method|loop|check|logic|code) .{0,80})|\b(?:feedback|comments? (?:on|about|regarding|to|for)|suggestions?|my review|the review(?:er)?|areas? (?:for|of)|points? out|could be|opportunit\w+)\b/i;
/** A statement about how the code behaves, which may be a fault in any words: "The last page is skipped." */
const STATES_BEHAVIOUR =
  /^(?:The|An?) (?!(?:\S+ ){0,2}(?:changes?|implementation|pull|PR|updates?|additions?|refactor\w*|fix(?:es)?|approach|code|tests?)\b)/;
const NAME = /(?<=`)[\w./-]{3,80}(?=[`(])|\b[A-Za-z][a-z]+(?:[A-Z_][a-z\d]+)+\b/g;

/** The identifiers in those sentences of a verdict that name a fault. Undefined if no sentence does. */
export function faultNamesIn(verdict: string): string[] | undefined {
  return namesIn(sentencesOf(verdict).filter(findsFault));
}

/** What a walkthrough holds against the change. */
export interface Criticism {
  /** Its first sentence. */
  opening: string;
  faultNames: string[];
}

/** Outside a walkthrough's verdict, only a demand or a "however" counts. */
export function criticismIn(walkthrough: string, verdict: RegExp): Criticism | undefined {
  const judged = sentencesOf(verdict.exec(walkthrough)?.[0] ?? "");
  const objections = sentencesOf(walkthrough.replace(/^\|.*/gm, "")).filter(
    (sentence) =>
      /^\W*However\b|\. However\b/.test(sentence) || DEMAND.test(sentence.replace(/\bmust (?!be fixed|fix)/g, "")),
  );
  const faults = [...judged, ...objections].filter(findsFault);
  const isAllClear = judged.some((sentence) => FOUND_NOTHING.test(sentence));
  const opening = faults[0] ?? judged.find(criticises) ?? (isAllClear ? undefined : judged.find(statesBehaviour));
  return opening === undefined ? undefined : { opening, faultNames: namesIn(faults) ?? [] };
}

function criticises(sentence: string): boolean {
  return (
    (CRITICISES.test(sentence) || mayAsk(sentence)) &&
    !DESCRIBES.test(sentence) &&
    !FOUND_NOTHING.test(sentence) &&
    !/\bno\b|\bany\b|ありません/i.test(sentence)
  );
}

function statesBehaviour(sentence: string): boolean {
  return STATES_BEHAVIOUR.test(sentence) && !praises(sentence);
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
  return sentences.length > 0 ? unique(sentences.join(" ").match(NAME) ?? []) : undefined;
}
