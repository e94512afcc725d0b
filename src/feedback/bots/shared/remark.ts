import { gist } from "../../../markdown/gist";
import { sentencesOf } from "../../../threads/remarks/requests";
import type { Finding } from "../../finding";

const ASKING_TITLE =
  /^(?:verify|confirm|check|clarify|consider|ensure|fix|add|remove|avoid|use|update|document|replace|potential|possible|missing|duplicate|unused|inconsistent|incorrect|(?:critical|major|minor|bug):)(?![\w-])(?!.*\b(?:looks? (?:good|correct)|is (?:correct|fine|appropriate)|resolved|removed))|\b(?:incomplete|question|confirm|verify)\b/i;
const ASKING_TEXT =
  /\b(?:please|consider|recommend|you (?:may|might) want|needs? to be)\b|(?:^|[.!] )(?:verify|confirm|ensure) |^```diff|ください|ご検討|推奨します|追記/im;
const DEMAND = /\bmust be (?:fixed|addressed|reverted|resolved)|\bbefore merg(?:e|ing)\b/i;
const NO_ACTION =
  /\bno (?:further )?(?:action|changes?) (?:is |are )?(?:required|needed)|Likely an incorrect or invalid review comment/i;

/** Whether a remark that a bot filed among its praise asks for something after all. */
export function remarkAsks({ title, body = "", marker, suggestion }: Finding): boolean {
  if (suggestion !== undefined || DEMAND.test(`${title} ${body}`)) return true;
  if (NO_ACTION.test(`${title} ${body}`)) return false;
  return marker !== undefined || ASKING_TITLE.test(title) || ASKING_TEXT.test(`${title}\n${body}`);
}

const PRAISE =
  /^(?:LGTM|Excellent|Great|Good|Nice|Solid|Comprehensive|Well[- ]\w+)\b|\b(?:looks? (?:good|correct)|(?:is|are) (?:correct|acceptable|appropriate))\W*$/;
const WISH = /\b(?:Optional|Nitpick|Suggestion): |\b[Cc]onsider /;

/** A finding that opens with praise and goes on to ask for something is titled by what it asks. */
export function titledByRequest(finding: Finding): Finding {
  const { title, body = "", rawTitle = title } = finding;
  if (!PRAISE.test(title) || /[;—]| - |\b(?:but|however|consider|minor|with one)\b/i.test(title)) return finding;
  const wish = sentencesOf(body.slice(0, 4000)).find((sentence) => WISH.test(sentence));
  if (!wish) return finding;
  const whole = body.includes(title) ? body : `${title}\n\n${body}`;
  return { ...finding, title: gist(wish.replace(/^[^\p{L}`]+|\*\*/gu, "")), body: whole, rawTitle };
}
