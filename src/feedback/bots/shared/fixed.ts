// A bot's word that a finding is fixed. Taking it wrongly hides a finding, so any reservation undoes it.

import type { CodeMask } from "../../../markdown/code-mask";
import { plainLine } from "../../../markdown/gist";
import { dropComments } from "../../../markdown/html";
import { addressedMark } from "../../../threads/remarks/acknowledgement";
import { isPleasantry } from "../../../threads/remarks/pleasantry";
import { namesFault } from "../../../threads/remarks/requests";
import type { Finding } from "../../finding";
import { asks, HEDGE, sentencesIn } from "../../structure/sentences";
import { remarkAsks } from "./remark";

const EARLIER_FINDING = String.raw`(?:previously (?:flagged|raised|reported|noted|identified)|(?:past|previous|prior|earlier|last) (?:\w+ )?(?:issue|concern|comment|feedback|review|round|finding|suggestion|problem)s?)`;
const FIXED = "(?:resolved|addressed|fixed|corrected|applied|implemented|no longer appl(?:ies|icable))";
/** "The earlier comment has been addressed", "This resolves my earlier concern", "Issue fixed". */
const SAYS_FIXED = new RegExp(
  [
    String.raw`\b${EARLIER_FINDING}\b.{0,60}\b${FIXED}\b`,
    String.raw`\b(?:${FIXED}|resolves|addresses|as suggested in) (?:the|my|our) ${EARLIER_FINDING}\b`,
    String.raw`\b(?:issue|concern|feedback)s? (?:has been |have been |is |now )?${FIXED}\b`,
    String.raw`^\W*(?:LGTM\b|(?:good|great|nice) fix\b|(?:already )?${FIXED}(?= in |\s*(?:[:.!–—]|$)))`,
  ].join("|"),
  "i",
);
const SAYS_FIXED_ABROAD =
  /(?:解消|解決|修正|対応)(?:済み|され(?:ました|ています)|しています)|已(?:修复|解决)|(?:해결|수정|반영)되었습니다|\banterior (?:ha sido |foi |fue )?(?:resuelto|resolvido|corregido|corrigido)\W*$/i;
/** Describes the fix: "The import has been added", "The constant is shared now". */
const TELLS_OF_FIX =
  /\b(?:now|no longer|correctly|properly|looks? good|is fixed|(?:has been|have been|was|were) (?:added|removed|replaced|updated|moved|renamed))\b|^\W*thank(?:s| you) for /i;
const LEAVES_OPEN =
  /\b(?:only|without|despite|persists?|new|another|also|same|more|elsewhere|marked|(?:to|should|must) be)\b|未|が、|ただし|しかし|新た|但|仍|지만|아직/i;
const MENTIONS_EARLIER = new RegExp(String.raw`\b${EARLIER_FINDING}\b|\bno longer\b`, "i");

/** Whether a finding that a bot repeats from an earlier round says, in every sentence, only that it is fixed. */
export function reportsFix(finding: Finding): boolean {
  const sentences = sentencesIn(`${finding.title}\n${finding.body ?? ""}`).flatMap((each) => each.split("; "));
  const saysFixed = (sentence: string): boolean => SAYS_FIXED.test(sentence) || SAYS_FIXED_ABROAD.test(sentence);
  const isSettled = (sentence: string): boolean => {
    if (isPleasantry(sentence) || /^No (?:\w+ ){1,2}needed\W*$/.test(sentence)) return true;
    if (HEDGE.test(sentence) || LEAVES_OPEN.test(sentence) || asks(sentence)) return false;
    // It may name the fault that is gone: "The missing import from the last review has been added."
    const namesNewFault = namesFault(sentence) && !MENTIONS_EARLIER.test(sentence) && !/\bfix(?:ed)?\b/.test(sentence);
    return !namesNewFault && (saysFixed(sentence) || TELLS_OF_FIX.test(sentence));
  };
  return sentences.some(saysFixed) && sentences.every(isSettled) && !remarkAsks({ ...finding, marker: undefined });
}

const TICK = "(?:✅|✔\uFE0F?|:white_check_mark:)";
const IN_COMMIT = String.raw`(?:in|by) (?:(?:commits? )?\x60?[\da-f]{7,40}\x60?|the latest (?:commit|push))`;
const DONE = "(?:addressed|resolved|fixed)";
const THIS_IS_DONE = `this (?:issue |finding |comment )?(?:has been|was|is now) ${DONE}`;
/** A line that says nothing else: "✔️ Fixed in `1a2b3c4`", "This issue has been resolved.", "Status: Resolved". */
const FIXED_LINE = new RegExp(
  `^[> ]*(?:${TICK} )?(?:${DONE} ${IN_COMMIT}|(?:${THIS_IS_DONE}|status: (?:${TICK} )?${DONE})(?: ${IN_COMMIT})?)[.!]?(?: ${TICK})?$`,
  "iu",
);

/** Whether a bot has marked its own finding as fixed. */
export function isMarkedFixed(prose: string, mask: CodeMask): boolean {
  const marked = addressedMark(prose);
  if (marked) return marked === "plain";
  // Further up, a freer note may be about one point among several.
  const text = dropComments(prose).trim();
  const last = text.slice(text.lastIndexOf("\n") + 1);
  return last.length < 400 && FIXED_LINE.test(plainLine(mask.show(last)));
}
