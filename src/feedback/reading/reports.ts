// What people post besides requests: approvals with a test report, measurements, answers and status notes.

import { makesRequest, mayAsk, namesFault } from "../../threads/remarks/requests";
import { callsForReview } from "./commands";
import { isFigures } from "./notices";
import {
  asks,
  BAD_OUTCOME,
  isCourtesy,
  isData,
  isUntroubled,
  LINK,
  sentencesIn,
  tellsOfProcess,
  withoutQuotes,
} from "./sentences";

const VERDICT =
  /^(?:(?:(?:re|concept|approach|tested|code review|light|post-merge)[- ]?){0,2}(?:ut|t|cr)?ACK\b(?: [\da-f]{7,40})?|LGTM\b|Approv(?:ed|ing)\b|Looks (?:good|great)(?: to me)?|Works for me)/i;
const TESTED =
  /^\W*(?:UPD\W+|additionally |also )?(?:I(?:['’]ve| have)? )?(?:also |only |\w+ly )?(?:(?:re-?)?(?:tested|reviewed|read)|verified|confirmed|checked|ran|built|measured|did(?: not|n['’]t) test|here (?:are|is) (?:\w+ ){0,2}results|(?:the )?only changes? since)/i;
const GOOD_FIGURES =
  /\b(?:speed-?ups?|faster|improvements?|(?:seems|looks) (?:fine|good)|no (?:\w+ )?(?:change|difference|regression))\b/i;
/** It must end its clause: "works by accident" is none. */
const GOOD_OUTCOME =
  /\b(?:(?:seems?|looks?|is|are) (?:all )?(?:fine|good|great|ok|correct|clean|right|green)|works?(?: fine| well)?|pass(?:es|ed)?|no (?:\w+ )?(?:change|difference|regression|issue|problem|error)s?)(?: (?:now|locally|too|as well|as expected|(?:to|for) me|on \w+(?: [\d.]+)?)){0,3}\W*$|\bsuccessfully tested\b/i;
const PRAISE =
  /^\W*(?:(?:very|really) )?(?:(?:nice|great|good|neat|clean|excellent) (?!(?:\w+ )?(?:to(?! see)|if)\b)|thank(?:s| you) for )/i;
const CLAUSE = /[,;] (?!\w+ing )(?:and )?| [–—-] | and (?=(?:I|it|they|the|this|all|everything|got|saw|now)\b)/;

/** After "Tested on arm64", only a clause with a subject of its own can tell of an outcome. */
const OUTCOME =
  /(?:[,;:]| and| but| where| [–—-]) (?=(?:it|they|there|nothing|(?:I )?(?:got|get|saw|see)|the \S+ (?!(?:\S+ )?ha(?:s|ve) been)(?:\S+ )?\w+s)\b)/;
const RESERVATION = /\b(?:except|only if|unless|although|though|however)\b/i;

const WORK =
  "addressed|applied|added|updated|changed(?! my)|fixed|removed|moved|renamed|refactored|rebased|(?:force-)?pushed|resolved|" +
  "reverted|implemented|merged|squashed|bumped|reworked|dropped|replaced|switched|simplified|extracted|rewrote|" +
  "corrected|improved|cleaned|extended|documented|adjusted|restored|rephrased|reworded|kept|went with";
/** In "Removed files appear in the list", the first word describes the files and reports no work. */
const SUBJECT_AND_VERB = String.raw` \w+s (?:are|do|have|get|keep|stay|show|appear|break|render|cause|lose|fail|crash|return|(?:do|are)n['’]t)\b`;
/** "Rebased.", "Good point, I went with the second.", "Follow-up: added a test." */
const ACCOUNT = new RegExp(
  String.raw`(?:^\W*|^.{0,80}[,:—] \W{0,4}|\bI(?:['’]ve| have)? )(?:(?:all|also|just|now|nevertheless|\w+ly) |\w+ and )?(?:(?:review )?(?:comments|feedback|issues|findings) (?:are |is |ha(?:s|ve) been )?)?(?:${WORK})\b(?!${SUBJECT_AND_VERB})`,
  "i",
);
const ANSWERS_REVIEW =
  /^\W*(?:(?:FIXED|DONE|RESOLVED|ADDRESSED):|all (?:\w+ ){0,3}(?:comments|feedback|findings) (?:are |is |ha(?:s|ve) been )?(?:addressed|fixed|resolved)\b|(?:rebased|squashed) (?:on|and added)|(?:\w+ and |I(?:['’]ve| have)? )?(?:addressed|applied|fixed|resolved) (?:all|the|your|both)\b.{0,60}\b(?:review|comments|feedback|suggestions|findings)\b)/i;
const DECLINES = /^(?:\P{L}{0,9}@[\w-]+:)?\P{L}{0,9}(?:Won['’]t (?:fix|do)|By design|Deferred|Not an issue)\b/iu;
/** In an answer any verb will do: "Logging: Unified the two helpers." Elsewhere, "Hardcoded path" is a finding. */
const ANY_ACCOUNT = /^(?:[^:]{0,60}: |\W*)(?!Un[^i]|Hardcoded|Duplicated)(?:\p{Lu}\p{Ll}+ed|Made) /u;
const RESPONDS = /^\W*(?:yes|yeah|yep|true|right|indeed|ok(?:ay)?|sure|good (?:point|catch))\b|\bACKNOWLEDGED\b/i;
const LEFT_OVER =
  /\b(?:but|still|however|except|remains|nothing|next|over to you|(?:is|are) (?:open|yours))\b|\b(?:is|are) (?:now )?(?:red|failing|broken)\b/i;
/** A "should" that expects, and does not ask. */
const EXPECTS = /\bshould (?:now )?(?:be (?:ready|fine|fixed|green)|work|pass|help)\b/i;
/** Says what the work just reported has brought about. */
const EXPLAINS = /^\W*(?:this|that|these)\b|\b(?:now|no longer|instead)\b/i;
/** "Let me know if you want more", "If it fails, I'll look." */
const OFFER = /^\W*(?:if\b.*\bI(?: will| can|['’]ll)\b|(?:please )?let me know\b|happy to\b|feel free to\b)/i;
/** Thanks, approval and "fixed" in the other languages that reviews are often written in. */
const COURTESY_ABROAD =
  /^(?:[\s\p{P}👍🙏🎉]|です|で|(?:レビュー|ご?(?:指摘|対応|確認)|修正)?ありがとうございま(?:す|した)|(?:修正|対応|確認|承知)(?:いた)?しました|良さそう|(?:확인|수정|반영)(?:했|하였)습니다|(?:리뷰 )?감사합니다|(?:수고|고생)하셨습니다|看起来不错|谢谢|感谢|已修[复改]|gracias|obrigad[oa]|merci|danke|спасибо|исправлено|corrigido|corregido)+$/iu;

export function isCourtesyAbroad(text: string): boolean {
  const words = text.length > 100 ? "" : text.replace(/@[\w-]+|\b[\da-f]{7,40}\b|LGTM|GJ/g, "");
  return /\p{L}/u.test(words) && !/[?？]/.test(words) && COURTESY_ABROAD.test(words);
}

/** An approval that goes on to say how it was tested or what is good about it, or figures with a good outcome. */
export function isTestReport(text: string): boolean {
  const sentences = sentencesIn(withoutQuotes(text));
  const outcomes = sentences.map((sentence) => sentence.replace(/\b(?:but \S+ )?not (?:\w+ )?worse\b/, ""));
  if (outcomes.some((outcome) => mayAsk(outcome) || BAD_OUTCOME.test(outcome) || RESERVATION.test(outcome)))
    return false;
  const hasFigures = text.split("\n").some(isFigures) || (text.includes("```") && /\d\.\d|\d%/.test(text));
  if (hasFigures && sentences.some((sentence) => GOOD_FIGURES.test(sentence))) return true;
  const isCaption = (sentence: string): boolean => hasFigures && /:$|^\(.*\)$/.test(sentence);
  return (
    sentences.some((sentence) => VERDICT.test(sentence) || (TESTED.test(sentence) && GOOD_OUTCOME.test(sentence))) &&
    sentences.every(
      (sentence) =>
        isCaption(sentence) ||
        isCourtesy(sentence) ||
        approves(sentence.replace(VERDICT, "").replace(/^ on /, "Tested on ")),
    )
  );
}

function approves(sentence: string): boolean {
  const isGood = (clause: string): boolean =>
    (GOOD_OUTCOME.test(clause) || PRAISE.test(clause)) && isUntroubled(clause);
  return sentence
    .split(TESTED.test(sentence) ? OUTCOME : CLAUSE)
    .every(
      (clause) =>
        /^[\s.,!:]*$|^[\da-f]{7,40}$/.test(clause) ||
        isCourtesy(clause) ||
        (TESTED.test(clause) && !asks(clause)) ||
        isGood(clause),
    );
}

/** It turns a finding down, and explains itself in the finding's own terms, faults included. */
function declines(text: string): boolean {
  const [opening = ""] = sentencesIn(withoutQuotes(text.slice(0, 2000)));
  return DECLINES.test(opening) && !/\?(?!\w)|\bplease\b/i.test(text);
}

/** It quotes somebody and answers them. What it quotes is listed in its own right. */
function answersQuote(text: string): boolean {
  if (!/^(?:@[\w-]+\s+)?>(?! ?\[!)/.test(text)) return false;
  const sentences = sentencesIn(withoutQuotes(text));
  const isAnswer = (sentence: string): boolean => !(asks(sentence) || mayAsk(sentence) || LEFT_OVER.test(sentence));
  // An owner may also quote the code, and say what is wrong with it.
  const responds = (sentence: string): boolean =>
    isCourtesy(sentence) || ACCOUNT.test(sentence) || RESPONDS.test(sentence);
  return sentences.some(responds) && sentences.every(isAnswer);
}

/** A note that says what was done, and asks for nothing. Only the author or the viewer may word it freely. */
export function isStatusNote(text: string, own: boolean): boolean {
  if (own && (declines(text) || answersQuote(text))) return true;
  const lines = withoutQuotes(text).replace(/^\|.*\b(?:fixed|done|resolved|addressed)\b.*/gim, "Fixed.");
  const sentences = sentencesIn(lines).filter((sentence) => !OFFER.test(sentence) && !callsForReview(sentence));
  const reports = (sentence: string): boolean =>
    tellsOfProcess(sentence) ||
    ANSWERS_REVIEW.test(sentence) ||
    (own && ACCOUNT.test(sentence) && !/^@\S+ (?!I\b)/.test(sentence));
  const opening = sentences.find(
    (sentence) => reports(sentence) || !(isCourtesy(sentence) || (own && isData(sentence))),
  );
  if (
    opening === undefined ||
    !reports(opening) ||
    hasOpenRow(text) ||
    /^(?:#+ |\*\*)\W*(?:new|remaining|open|outstanding)\b/im.test(text)
  )
    return false;
  const answers =
    ANSWERS_REVIEW.test(opening) || (own && /\b(?:fixed|addressed|resolved|applied|feedback)\b/i.test(opening));
  return sentences.every((sentence) => {
    if (isData(sentence) || isCourtesy(sentence) || tellsOfProcess(sentence)) return true;
    return (own || answers) && isPartOfAccount(sentence, answers);
  });
}

/** An account may name the fault that it mended, but none that is left. `answers`: it is of work that was asked for. */
function isPartOfAccount(sentence: string, answers: boolean): boolean {
  if (asks(sentence.replace(EXPECTS, "").replace(/\bas (?:recommend|suggest)ed\b/g, ""))) return false;
  if (ACCOUNT.test(sentence) || (answers && ANY_ACCOUNT.test(sentence))) return !LEFT_OVER.test(sentence);
  if (mayAsk(sentence.replace(EXPECTS, ""))) return false;
  if (approves(sentence)) return true;
  if (answers || EXPLAINS.test(sentence)) return !LEFT_OVER.test(sentence);
  // Any other statement may be an owner's report of a bug: "The dialog stays open."
  return (sentence.includes(LINK) || sentence.endsWith(":")) && isUntroubled(sentence);
}

function hasOpenRow(text: string): boolean {
  const rows = text.match(/^\|.*/gm) ?? [];
  return rows.some(
    (row) =>
      !/✅|\b(?:fixed|done|resolved|addressed)\b/i.test(row) &&
      (namesFault(row) || makesRequest(row) || /\|\W*open\W*\|/i.test(row)),
  );
}
