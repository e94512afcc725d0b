// What people post besides requests: commands to bots, approvals with a test report, measurements and status notes.

import { isPleasantry } from "../../review/remarks/pleasantry";
import { makesRequest, mayAsk, namesFault, sentencesOf } from "../../review/remarks/requests";
import { BOTS } from "../bots";
import { REPORTER_COMMAND } from "../bots/reporters";
import { isFigures, proseOf } from "./notices";

const ADDRESSEES = BOTS.flatMap(({ logins, command }) => [...logins.map((login) => `@${login}`), command ?? []].flat());
const ADDRESSEE = new RegExp(
  String.raw`^(?:(?:${[...ADDRESSEES, REPORTER_COMMAND].join("|")})(?:\[bot\])?,?|/(?!hold$|hold (?!cancel))[a-z][\w-]*)(?= |$)`,
  "i",
);
const ORDER_WORD =
  "please|full|review|re-review|run|rerun|again|summary|summarize|resolve|pause|resume|ignore|help|configuration|" +
  "generate|docstrings|unit|tests|autofix|fix|address|rebase|recreate|squash|and|merge|close|reopen|approve|dismiss|" +
  String.raw`guide|this|that|the|these|all|my|latest|pr|changes?|comments?|feedback|major|minor|version|dependency|cancel|@[\w/-]+`;
const ORDER = new RegExp(`^(?: (?:${ORDER_WORD}))*[.!]?$`, "i");
/** `/kind bug`, `/test pull-e2e` */
const WITH_ARGUMENT = /^\/[a-z][\w-]* [\w/.=-]+$/;

const VERDICT =
  /^(?:(?:re|concept|approach|tested|code review|light)[- ]?){0,2}(?:ut|t|cr)?ACK\b(?: [\da-f]{7,40})?|^LGTM\b/i;
const TEST_REPORT =
  /^\W*(?:I(?:['’]ve| have)? )?(?:also )?(?:(?:re-?)?tested|verified|confirmed|checked|reviewed|ran|built|measured|did(?: not|n['’]t) test|here (?:are|is) (?:\w+ ){0,2}results)\b/i;
const BAD_OUTCOME =
  /\b(?:fail\w*|errors?|\w+Exception|red|worse|slow\w*|stuck|except|only if|unless|although|though|however)\b|→/i;
const GOOD_OUTCOME =
  /\b(?:speed-?ups?|faster|improvements?|(?:seems|looks) (?:fine|good)|no (?:\w+ )?(?:change|difference|regression))\b/i;
const DONE =
  /\b(?:addressed|applied|added|updated|changed|fixed|removed|moved|renamed|refactored|rebased|pushed|resolved|reverted|implemented|merged|squashed|bumped|reworked|dropped|replaced)\b/i;
const ANSWERS_REVIEW =
  /^(?:\w+ and |I(?:['’]ve| have)? )?(?:addressed|applied|fixed|resolved) (?:all|the|your|both)\b.{0,60}\b(?:comments|feedback|suggestions|findings)\b/i;

const DECLINES = /^(?:\P{L}{0,9}@[\w-]+:)?\P{L}{0,9}(?:Won['’]t (?:fix|do)|By design|Deferred|Not an issue)\b/u;

/** Each line is a command to a bot that says nothing of the code. */
export function isCommand(text: string): boolean {
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const isOrder = (line: string): boolean => {
    const addressee = line.length < 100 ? ADDRESSEE.exec(line)?.[0] : undefined;
    return addressee !== undefined && (ORDER.test(line.slice(addressee.length)) || WITH_ARGUMENT.test(line));
  };
  return lines.some(isOrder) && lines.every((line) => isOrder(line) || isPleasantry(line));
}

/** An approval that goes on to say how it was tested, or figures with a good outcome. */
export function isTestReport(text: string): boolean {
  const sentences = ownSentences(text);
  const verdict = VERDICT.exec(sentences[0] ?? "")?.[0];
  if (
    sentences.some((sentence) => mayAsk(sentence) || BAD_OUTCOME.test(sentence.replace(/\bnot (?:\w+ )?worse\b/, "")))
  )
    return false;
  const hasFigures = text.split("\n").some(isFigures) || (text.includes("```") && /\d\.\d|\d%/.test(text));
  if (hasFigures && sentences.some((sentence) => GOOD_OUTCOME.test(sentence))) return true;
  if (!verdict) return false;
  const isCaption = (sentence: string): boolean => hasFigures && /:$|^\(.*\)$/.test(sentence);
  return [sentences[0]?.slice(verdict.length) ?? "", ...sentences.slice(1)].every(
    (sentence) =>
      /^[\s.,!]*$/.test(sentence) || TEST_REPORT.test(sentence) || isCaption(sentence) || isPleasantry(sentence),
  );
}

/** A note that says what was done, and asks for nothing. Only the author or the viewer may word it freely. */
export function isStatusNote(text: string, own: boolean): boolean {
  const sentences = ownSentences(text);
  const opening = sentences.find((sentence) => !isPleasantry(sentence) || DONE.test(sentence)) ?? "";
  const reportsWork = own
    ? DONE.test(opening.split(" ", 8).join(" ")) &&
      !/^@|\b(?:is|are|was|were|be|not|never)\b/.test(opening.split(DONE, 1)[0] ?? "")
    : ANSWERS_REVIEW.test(opening);
  // An answer explains itself in the finding's own terms, faults included.
  if (own && DECLINES.test(opening)) return !/\?|\bplease\b/i.test(text);
  if (!reportsWork) return false;
  return sentences.every((sentence) => {
    const saysFixed = DONE.test(sentence) && !/\b(?:but|still|however|except)\b/i.test(sentence);
    if (makesRequest(sentence.replace(/\bshould (?:now )?be (?:ready|fine|fixed|green)\b/i, ""))) return false;
    return /^If\b.*\bI(?: will|['’]ll)\b/.test(sentence) || saysFixed || !(namesFault(sentence) || mayAsk(sentence));
  });
}

/** A quotation is someone else's words, but an alert is the author's own. */
function ownSentences(text: string): string[] {
  return sentencesOf(proseOf(/^> ?\[!/m.test(text) ? text : text.replace(/^>.*/gm, "")));
}
