// What a sentence does, told from its grammar: it orders, reports an event, or makes a claim. Notices and status
// notes tell of what has happened, and findings of what the code does.

import { CodeMask } from "../../markdown/code-mask";
import { isPleasantry } from "../../threads/remarks/pleasantry";
import { makesRequest, mayAsk, sentencesOf } from "../../threads/remarks/requests";

/** Stands for the address of a link. */
export const LINK = "\uE00F";
export const POINTS_AT_CODE = /\.[a-z]{1,5}:\d|\uE001|\b[\w-]+\.(?!com|io|ai|dev|org|md\b)[a-z]{1,4}\b/;
export const DEMAND = /\b(?:must|before merg(?:e|ing))\b/i;
/** A reservation, a condition or a denial. */
export const HEDGE =
  /\b(?:but|however|although|though|except|unless|until|once(?= \w)|only if|still|yet|remains?|remaining|nothing|not|never|cannot|half|partial\w*)\b|n['’]t\b/i;
export const BAD_OUTCOME =
  /(?<!\b(?:no|0|without) )\b(?:fail\w*|errors?|\w+Exception|red|worse|slow\w*|stuck|conflicts? with)\b|→/i;

const CLAIMS = /\.[a-z]{1,5}:\d|❌|\b(?:no|is|are|has|have|does|can|may(?! \d)|will|next|requested)\b/i;
const GOOD =
  /✅|✓|\b(?:good|great|excellent|nice\w*|clean\w*|clear\w*|solid|well|correct\w*|proper\w*|appropriate\w*|comprehensive|thorough|consistent\w*|efficient\w*|robust|safe\w*|sound|fine|reasonable|follows|improve[sd]|prevents|avoids|no (?:\w+ ){0,3}(?:issues|concerns|impact|changes|risks?|vulnerabilities|implications))\b/i;

const NOT_A_VERB =
  "a|an|the|this|that|all|both|each|half|only|just|now|then|also|and|or|but|so|if|when|while|where|once|since|after|" +
  "before|because|though|although|in|on|at|by|of|to|for|from|with|without|per|under|over|into|via|about|like|than|" +
  "not|is|are|were|have|had|did|can|will|maybe|here|there|how|what|why|which|given|see|note|hope|think|love|" +
  "made|ran|took|kept|went|got|built|wrote|rewrote|left|found|done|sent|yes|yeah|ok|okay|sorry|cc";
const IMPERATIVE = new RegExp(
  String.raw`(?:^[^\p{L}\uE001]{0,9}|[,;:] |@[\w-]{1,40} |\b(?:now|then|so) )(?!(?:${NOT_A_VERB})\b)[a-z]{2,14}(?<!ed|ing|ly|[^s]s) (?:the|an?|it|this|these|those|them|all|your|my|our|both)\b|^(?:now |and )?(?:the )?same (?:for|in|with|goes)\b`,
  "iu",
);

/** What belongs to the handling of a pull request, and not to its code. */
export const PROCESS =
  /\b(?:PRs?|pull[ -]requests?|(?:re-?)?reviews?|analysis|scans?|CI|checks?|builds?|pipelines?|workflows?|runs?|jobs?|sessions?|labels?|commits?|committers|branch|queue|previews?|deployments?|images?|packages|artifacts?|releases?|version|CLA|tests?|lint|changes|reports?|results|summary|comment|logs?)\b/i;
const STEP =
  "(?:re-?)?(?:start|trigger|queu|schedul|complet|finish|end|publish|deploy|releas|upload|approv|merg|clos|pass|" +
  "succeed|cancell?|sign|review|analy[sz]|scann|updat|post|push|assign|label|generat|creat|process)";
const STATE =
  "green|ready|done|built|live|available|successful|in progress|underway|up to date|in the (?:merge )?queue";
/** "Review triggered", "The label has been added", "CI is green", "Starting the review". */
const EVENT = new RegExp(
  String.raw`\b(?:${STEP}ed|${STATE}|(?<=(?:review|request|PR) (?:\w+ ){0,2})(?:skipped|ignored|requested)|(?:has|have) been (?:added|removed)|(?:is|are) (?:now )?(?:detected|passing|running)|will (?:follow|start|begin)|pass(?:es)?)\b|^\W*(?:${STEP}ing|marking)\b`,
  "i",
);
/** The words that may follow an event besides names, figures and those of the process. */
const CIRCUMSTANCE =
  /^(?:an?|the|this|your|my|all|in|on|at|by|of|to|for|with|as|after|and|is|are|now|again|here|soon|shortly|up|everything|successfully|automatically|locally|latest|last|recent|new|running|updates|repository|files?|lines|pull|request|code|seconds|minutes|merge|s)$/;
const LONGEST_SUBJECT = 7;
/** "Ready for another look", "Closing in favour of #4", "Superseded by #4". */
const STATUS =
  /^\W*(?:(?:ready (?:for (?:another |a )?[\w-]+|to \w+)(?: again| now)?|(?:closing|reopening)(?: this)?(?: PR)?|on it)\W*$|it is now in the queue|closing(?: this)?(?: PR)?,? (?:in favou?r of|as|since|[–—-]) |superseded by |(?:rebased|merged|reverted|backported|cherry-picked|landed|released) (?:\w+ ){1,3}(?:#\d+|\uE00F|[\da-f]{7,40})\W*$)/i;
const PROMISE =
  /^\W*(?:[\w ]{0,20}[,;] )?(?:(?:I['’]ll|(?:I )?will) (?:push|fix|update|rebase|address|monitor|report|follow up|get back|post|(?:take a |have a )?look)|I(?:['’]m| am) (?:now )?(?:looking|working|reviewing|on it))\b/i;

/** The sentences of a cleaned text, without tables and markup. Code is masked, and each address is a `LINK`. */
export function sentencesIn(text: string): string[] {
  const prose = new CodeMask()
    .hide(text)
    .replace(/^[> ]+/gm, "")
    .replace(/^\|.*/gm, "")
    .replace(/\]\([^()[\s]*\)|https?:\/\/[^\s|]+/g, LINK)
    .replace(/&nbsp;|\[!\w+\]|:[a-z_]{1,20}:|\*|#(?!\d)|\[(?![A-Z]{8,}\])/g, "");
  return sentencesOf(prose);
}

/** A request in any form. Any verb counts as an order if an object follows it: "Resolve the conflicts." */
export function asks(sentence: string): boolean {
  return makesRequest(sentence) || IMPERATIVE.test(sentence);
}

/** It neither asks, nor names a fault, nor has reservations. */
export function isUntroubled(sentence: string): boolean {
  return !(mayAsk(sentence) || IMPERATIVE.test(sentence) || HEDGE.test(sentence) || BAD_OUTCOME.test(sentence));
}

/** It tells of a step in the handling of the pull request, past or promised, and of nothing else. */
export function tellsOfProcess(sentence: string): boolean {
  return sentence.split("; ").every(tellsOfStep);
}

function tellsOfStep(sentence: string): boolean {
  if (!isUntroubled(sentence.replace(/ if \w+ (?:fails|appears?)\W*$/, ""))) return false;
  if (STATUS.test(sentence) || PROMISE.test(sentence)) return true;
  const event = EVENT.exec(sentence);
  if (!event) return false;
  const subject = wordsOf(sentence.slice(0, event.index).replace(/^.*[\]:] /, ""));
  const rest = wordsOf(sentence.slice(event.index + event[0].length));
  // "The key is uploaded with the build" and "The logs are uploaded to a public bucket" each say something more.
  const isCircumstance = (word: string): boolean =>
    CIRCUMSTANCE.test(word) || PROCESS.test(word) || EVENT.test(word) || /^\p{Lu}/u.test(word);
  const isName = subject.every((word) => /^(?!Th)\p{Lu}/u.test(word) || word === "last");
  const topic = isName ? [...subject, ...rest] : subject;
  return (
    subject.length <= LONGEST_SUBJECT &&
    rest.every(isCircumstance) &&
    (PROCESS.test(topic.join(" ")) || (subject.length <= 1 && /\d/.test(sentence)))
  );
}

/** A caption, a figure or a field, such as "Results", "12 passed" or "Branch: main". It has no verb to claim with. */
export function isData(sentence: string): boolean {
  if (/^\W*(?:title|author|branch|commit|agent|pusher)\b[\w ]{0,12}: /i.test(sentence)) return true;
  if (!isUntroubled(sentence) || CLAIMS.test(sentence)) return false;
  const words = wordsOf(sentence);
  const figures = sentence.match(/\d+|:(?!\w)|\uE00F/g)?.length ?? 0;
  if (/\p{L}[.!]$/u.test(sentence) && !/\d/.test(sentence)) return false;
  const isTitle = words.every((word) => word.length <= 3 || /^\p{Lu}/u.test(word));
  const namesProcess = words.length <= 3 && (PROCESS.test(sentence) || /^\W*files\b/i.test(sentence));
  return isTitle || namesProcess || (figures > 0 && words.length <= 3 + Math.min(figures, 3));
}

/** Without figures, paths and the like. */
function wordsOf(sentence: string): string[] {
  return sentence
    .split(/[^\p{L}\p{N}'’./@_-]+/u)
    .map((word) => word.replace(/\.+$/, ""))
    .filter((word) => /^\p{L}[\p{L}'’-]*$/u.test(word));
}

/** It says that something is good, or free of faults, and has no reservations. */
export function praises(sentence: string): boolean {
  return GOOD.test(sentence) && !mayAsk(sentence) && !/\b(?:but|however|although|though|except)\b/i.test(sentence);
}

export function isCourtesy(sentence: string): boolean {
  return isPleasantry(sentence.replaceAll(LINK, ""));
}

/** A quotation is someone else's words, but an alert is the author's own. */
export function withoutQuotes(text: string): string {
  return /^> ?\[!/m.test(text) ? text : text.replace(/^>.*/gm, "");
}
