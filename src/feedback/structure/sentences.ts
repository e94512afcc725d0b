// What a sentence does. These patterns may list a post, and never hide one.

import { CodeMask } from "../../markdown/code-mask";
import { makesRequest, sentencesOf } from "../../threads/remarks/requests";

export const DEMAND = /\b(?:must|before merg(?:e|ing))\b/i;
/** A reservation, a condition or a denial. */
export const HEDGE =
  /\b(?:but|however|although|though|except|unless|until|once(?= \w)|only if|still|yet|remains?|remaining|nothing|not|never|cannot|half|partial\w*)\b|n['’]t\b/i;

const NOT_A_VERB =
  "a|an|the|this|that|all|both|each|half|only|just|now|then|also|and|or|but|so|if|when|while|where|once|since|after|" +
  "before|because|though|although|in|on|at|by|of|to|for|from|with|without|per|under|over|into|via|about|like|than|" +
  "not|is|are|were|have|had|did|can|will|maybe|here|there|how|what|why|which|given|see|note|hope|think|love|" +
  "made|ran|took|kept|went|got|built|wrote|rewrote|left|found|done|sent|yes|yeah|ok|okay|sorry|cc";
const IMPERATIVE = new RegExp(
  String.raw`(?:^[^\p{L}\uE001]{0,9}|[,;:] |@[\w-]{1,40} |\b(?:now|then|so) )(?!(?:${NOT_A_VERB})\b)[a-z]{2,14}(?<!ed|ing|ly|[^s]s) (?:the|an?|it|this|these|those|them|all|your|my|our|both)\b|^(?:now |and )?(?:the )?same (?:for|in|with|goes)\b`,
  "iu",
);

/** The sentences of a cleaned text, without tables, fences, addresses and markup. Code spans are masked. */
export function sentencesIn(text: string): string[] {
  const mask = new CodeMask();
  const prose = mask
    .replaceFences(mask.hide(text), () => "")
    .replace(/^[> ]+/gm, "")
    .replace(/^\|.*/gm, "")
    .replace(/\]\([^()[\s]*\)|https?:\/\/[^\s|]+/g, "")
    .replace(/&nbsp;|\[!\w+\]|:[a-z_]{1,20}:|\*|#(?!\d)|\[/g, "");
  return sentencesOf(prose);
}

/** A request in any form. Any verb counts as an order if an object follows it: "Resolve the conflicts." */
export function asks(sentence: string): boolean {
  return makesRequest(sentence) || IMPERATIVE.test(sentence);
}
