// Which text between the findings reads like a request. It gets an item of its own, whose stored id rests on these
// patterns. What they miss is listed all the same, in the remainder.

import type { Part } from "../../markdown/outline";
import { makesRequest, mayAsk } from "../../threads/remarks/requests";
import { topicOf } from "./headings";
import { asks } from "./sentences";
import { DONE, type HeadingScope } from "./shapes";

const TURN = /^\W*(?:however|but|that said|one (?:thing|concern|caveat))\b|, (?:but|though|although)\b|\bplease\b/i;
const MARKED_OPEN = /^[\s*]*(?:❌|✗|✘|:x:)/u;
/** A request that only points back at the findings: "Address the issues above before merging." */
const REFERS_TO_FINDINGS =
  /\b(?:issue|concern|finding|suggestion|recommendation|item|comment|point|problem|bug|blocker|fix|change|violation|improvement)(?:e?s)\b|\b(?:above|below|these|those|them|feedback|merg\w+|approv\w+|address\w*|review\w*)\b/i;
const FURTHER_REQUEST = /\b(?:please|(?:can|could) you|also|additionally|separately)\b/i;
/** "I found 3 critical issues that must be fixed" only counts the findings. */
const COUNTS_FINDINGS =
  /\b(?:\d+|two|three|four|five|these|the following|the above|several|some|a few|multiple) (?:[\w-]+ ){0,2}(?:issues|defects|bugs|problems|concerns|findings|violations|suggestions|comments|nits|things|points)\b|^\W*(?:it |this (?:PR|pull request) )?(?:must not|cannot|should not|do not) (?:be )?merge/i;
const GOOD =
  /✅|✓|\b(?:good|great|excellent|nice\w*|clean\w*|clear\w*|solid|well|correct\w*|proper\w*|appropriate\w*|comprehensive|thorough|consistent\w*|efficient\w*|robust|safe\w*|sound|fine|reasonable|follows|improve[sd]|prevents|avoids|no (?:\w+ ){0,3}(?:issues|concerns|impact|changes|risks?|vulnerabilities|implications))\b/i;

/** Whether a part between the findings reads like a request, and in which sentence. */
export function requestIn(
  { prose }: Part,
  sentences: readonly string[],
  { topic, inAspect }: HeadingScope,
): { sentence?: string } | undefined {
  const asking = sentences.filter(
    (sentence) => (mayAsk(sentence) || asks(sentence) || MARKED_OPEN.test(sentence)) && !COUNTS_FINDINGS.test(sentence),
  );
  const sentence = topic === "description" ? asking.find(asksBeyondFindings) : asking[0];
  // Under a heading such as "Security", a plain statement is either praise or a finding.
  const judges = inAspect && !topic && !DONE.test(prose) && sentences.length > 0 && !sentences.some(praises);
  const announces = (each: string): boolean => COUNTS_FINDINGS.test(each) || topicOf(each) === "findings";
  return sentence || judges || (topic === "findings" && !sentences.every(announces)) ? { sentence } : undefined;
}

/** For a sentence of a summary, which mostly restates the findings. */
function asksBeyondFindings(sentence: string): boolean {
  if (MARKED_OPEN.test(sentence)) return !REFERS_TO_FINDINGS.test(sentence);
  return FURTHER_REQUEST.test(sentence) && makesRequest(sentence);
}

/** It obliges, and hardly a word of it stands in the findings: "The migration must run first." */
export function isFreshOrder(sentence: string, findings: string): boolean {
  if (!/\b(?:must|should|needs?|before)\b/.test(sentence) || REFERS_TO_FINDINGS.test(sentence)) return false;
  const stems = (sentence.match(/\b(?!should|before|needs)\p{L}{5}/giu) ?? []).slice(0, 20);
  const known = stems.filter((stem) => findings.includes(stem.slice(1)));
  return stems.length > 0 && known.length * 3 < stems.length && !praises(sentence);
}

/** For a sentence among praise, or under what is done. */
export function turns(sentence: string): boolean {
  return MARKED_OPEN.test(sentence) || (TURN.test(sentence) && mayAsk(sentence));
}

/** It says that something is good, or free of faults, and has no reservations. */
function praises(sentence: string): boolean {
  return GOOD.test(sentence) && !mayAsk(sentence) && !/\b(?:but|however|although|though|except)\b/i.test(sentence);
}
