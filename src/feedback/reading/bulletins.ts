// A notice of a bot that nothing is known about, told sentence by sentence.

import { makesRequest, mayAsk, namesFault } from "../../threads/remarks/requests";
import { DEMAND, isCourtesy, isData, LINK, POINTS_AT_CODE, sentencesIn, tellsOfProcess } from "./sentences";

/** "No vulnerabilities or license issues found", "… has no comments" */
export const FOUND_NOTHING =
  /\b(?:no|0|zero|any) (?:[\w-]+ ){0,3}(?:issues?|defects|bugs|problems|concerns|findings|comments|suggestions|vulnerabilities|violations|feedback|changes)\b(?: (?:\w+ ){0,9}(?:found|identified|detected|to (?:report|provide))\b|\W*$)/i;
const PURPOSE = String.raw`^\W*(?:(?:to|for|if|when|want|need)\b[^,]{0,80}[,?] ?)?(?:please |just |simply )?`;
/** Where to read on. */
const POINTER = new RegExp(
  String.raw`${PURPOSE}(?:learn|see|view|visit|read|click|check out|contact|email|download|find out)\b(?!.*[:;,] (?:the|it|this) )`,
  "i",
);
/** How to work the bot, if the sentence also names it or one of its controls. */
const DIRECTION = new RegExp(
  String.raw`${PURPOSE}(?:you can|click|select|comment|reply|react|mention|tag|run|try|open|upgrade|get started|catch|review)\b`,
  "i",
);
const CONTROL =
  /\b(?:checkbox|settings?|dashboard|comment(?:ing)?|emoji|react|plugins?|triggers?|select files|details)\b|:$|^\W*Review the following\b/i;
const REPORTS_CLAIM =
  /\b(?:found|noticed|detected|identified|flagged|uncovered|spotted|sees?|thinks?|believes?|recommends?|suggests?)\b|[:;] \S/i;
/** Too common to be taken for the name of a bot. */
const COMMON =
  /^(?:github|agent|assist|quality|scanner|api|actions|code|review|reviewer|bot|robot|app|apps|security|test|google|labs|cloud|build|deploy|lint|release|merge)$/;

/** Every sentence is routine, and at least one of them is more than a caption. */
export function isBulletin(text: string, login: string): boolean {
  const cells = (text.match(/^\|.*/gm) ?? []).flatMap((row) => row.split("|"));
  if (cells.some((cell) => cell.trim().split(" ").length > 4 && mayAsk(cell.replace(/\]\([^()\s]*\)/g, ""))))
    return false;
  const sentences = sentencesIn(text.replace(/^[\s-]{0,9}(?:✅|✓|✔|\[[ x]\]) .{0,200}$/gmu, passedLine));
  const telling = sentences.filter((sentence) => isRoutine(sentence, login));
  const hasResult = /✅|\bsuccess\b|\bpassed\b/i.test(text) && sentences.length > 1;
  return (
    (telling.length > 0 || hasResult) &&
    sentences.every((sentence) => telling.includes(sentence) || isData(sentence) || isCourtesy(sentence))
  );
}

/** The name of a test that passed may be worded like anything: "✅ should reject a broken link". */
function passedLine(line: string): string {
  return /^\s*- (?:✅|✓|✔)/u.test(line) && !/\b(?:but|however|please|must|consider)\b/i.test(line)
    ? "Test passed"
    : line;
}

/** It is about the process or the bot itself, and not about the code. */
export function isRoutine(sentence: string, login: string): boolean {
  if (DEMAND.test(sentence) || /\.[a-z]{1,5}:\d|\b(?:but|however|although|except)\b/i.test(sentence)) return false;
  const clear = sentence.replace(FOUND_NOTHING, "");
  if (clear !== sentence)
    return !mayAsk(clear) && !/[,;:] \p{L}.{15}/u.test(sentence.slice(sentence.search(FOUND_NOTHING)));
  if (tellsOfProcess(sentence)) return true;
  if (namesFault(sentence)) return false;
  if (POINTER.test(sentence) && sentence.includes(LINK)) return true;
  const isNamed = namesItself(sentence, login);
  if (DIRECTION.test(sentence)) return isNamed || CONTROL.test(sentence);
  return (
    isNamed &&
    !REPORTS_CLAIM.test(sentence) &&
    !makesRequest(sentence.replace(/\?$/, "")) &&
    !POINTS_AT_CODE.test(sentence)
  );
}

/** A part of the login stands in the sentence as a proper name. */
function namesItself(sentence: string, login: string): boolean {
  const parts = (login.toLowerCase().match(/[a-z]{4,}/g) ?? []).filter((part) => !COMMON.test(part));
  const names = (sentence.match(/\b[A-Z][A-Za-z]{3,30}/g) ?? []).map((name) => name.toLowerCase());
  return names.some((name) =>
    parts.some((part) => name.startsWith(part) || (!COMMON.test(name) && part.startsWith(name))),
  );
}
