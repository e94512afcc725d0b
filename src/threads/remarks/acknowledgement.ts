import { CodeMask } from "../../markdown/code-mask";
import { replaceDetails } from "../../markdown/details";
import { dropComments } from "../../markdown/html";
import { isPleasantry } from "./pleasantry";
import { namesHarm } from "./requests";

const OPENING =
  /^(?:`?@[\w-]+`?[\s,:!–—-]{0,4})?(?:thanks|thank you|(?:great|good|nice) (?:fix|work|job)|excellent|looks good|verified|understood|got it|acknowledged|noted|agreed|confirmed|perfect|great|(?:that )?makes sense|fair (?:point|enough)|good point|you(?:['’]re| are) (?:absolutely )?(?:right|correct))\b/i;
const SIGN_OFF = /^(?:🐇|🐰)[\w ]{0,30}$|^-{3,}$/gmu;

const PUSHBACK =
  /\?|```|\b(?:however|still|yet|please|that said|unfortunately|remaining|remains|instead|consider|recommend|suggest|another|separately|also|one (?:more|thing)|before merg\w+)\b/i;
const DOUBT =
  /\b(?:but|though|although|except|unless|until|once|if|only|not|no|never|should|must|needs?|could|would|might|may|worth|missing|wrong|(?:fail|crash|leak|break|hang)(?:ed|ing)|introduces)\b|n['’]t\b|(?:[,;:(–—]|\band) ?(?:just |now )?(?:add|remove|update|fix|rename|use|move|revert|remember|make sure)\b/i;
const ASSENT =
  /\b(?:makes (?:perfect )?sense|correctly|ensures|thank(?:s| you) for|resolving (?:this|the thread)|addresses|resolves|intentional|by design|reasonable|noted|(?:looks|is) (?:good|correct|fine|right)|(?:great|good|nice|clean) (?:fix|work|call)|I['’]ll (?:remember|keep|note|mark)|I (?:misread|missed|conflated|appreciate)|(?:is|are) (?:now )?(?:addressed|resolved|fixed))\b/i;
const WITHDRAWAL =
  /\b(?:(?:finding|comment|suggestion) (?:should be|is) withdrawn|I(?:['’]m| am|['’]ll)? withdraw(?:ing)? (?:this|the|my) \w+)\W*$/i;

const ADDRESSED =
  /^✅ (?:\*\*Resolved\*\*|(?:Addressed|Resolved|Fixed) in (?:commits? )?[\da-f]{7}|Confirmed as addressed|Review thread resolved)/m;
const RESERVATION = /^.*\b(?:but|however|still|partial\w*|except)\b|^.*\n+(?:But|However)\b/i;

const LONGEST = 2000;

/** A bot's own word that its finding is fixed. "✅ Fixed in abc1234, but it still leaks" is `qualified`. */
export function addressedMark(text: string): "plain" | "qualified" | undefined {
  const mark = ADDRESSED.exec(text);
  if (!mark) return undefined;
  return RESERVATION.test(text.slice(mark.index)) ? "qualified" : "plain";
}

/** Whether a bot's reply, as it was posted, only thanks, agrees or confirms a fix. */
export function closesExchange(body: string): boolean {
  const mask = new CodeMask();
  const prose = replaceDetails(dropComments(mask.hide(body)), () => "").replace(/^<su[bp]>.*/gm, "");
  const text = mask.show(prose).trim();
  return addressedMark(text) === "plain" || isPleasantry(text) || isAcknowledgement(text);
}

/**
 * A review bot's reply that accepts an answer. It retells the answer in free words, so each sentence must assent and
 * none may doubt, unless the reply ends by withdrawing the finding.
 */
export function isAcknowledgement(text: string): boolean {
  if (text.length > LONGEST || !OPENING.test(text) || PUSHBACK.test(text) || namesHarm(text)) return false;
  const words = text.replace(SIGN_OFF, "").trim();
  if (WITHDRAWAL.test(words)) return true;
  return words
    .split(/\n+|(?<=[.!;]) /)
    .every(
      (sentence) =>
        !/\p{L}/u.test(sentence) || isPleasantry(sentence) || (ASSENT.test(sentence) && !DOUBT.test(sentence)),
    );
}
