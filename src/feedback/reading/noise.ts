import { Shelf } from "../../markdown/shelf";
import type { Finding, Post } from "../finding";

const APPROVAL =
  "thanks thank thx ty cheers lgtm sgtm ack utack tack crack reack conceptack approved approve approving nice great good " +
  "awesome excellent perfect cool neat lovely love fine ok okay agree agreed done fixed addressed resolved updated " +
  "changed modified implemented rebased merged merging ship sense better";
const FILLER =
  "a all again and approach catch change changes cleanup code concept everything fix for i idea improvement is it job lot " +
  "looking looks look lots makes me much now overall pr re really review so sounds stuff tested testing that the this " +
  "to very well work yes you your";
const APPROVAL_WORDS = new Set(APPROVAL.split(" "));
const HARMLESS_WORDS = new Set(`${APPROVAL} ${FILLER}`.split(" "));

/** Clauses in which people report on their own work; on a line of code the same words may be a finding. */
const REPORT =
  /^(?:thanks?(?: you)? for|(?:i |i ve |just )?(?:tested|verified|rebased|squashed|pushed|addressed)\b|(?:fixed|done|updated|resolved) (?:in|with|as|all|per)\b|no (?:further |more |other )?(?:comments|concerns|objections)(?: from me)?$)/;
const DOUBT =
  /\?|\b(?:but|however|though|although|except|once|after|before|if|unless|please|should|could|would|needs?|must|still|only|not|nit|missing|wrong|fail\w*|crash\w*|break\w*|broke\w*|hangs?|errors?|bugs?)\b|n['’]t\b/i;

const COMMAND =
  /^(?:@(?:coderabbitai|codex|claude|cursor|copilot|dependabot|greptile\w*|sourcery-ai|cubic[\w-]*|gemini[\w-]*|devin[\w-]*)(?:\[bot\])? [^\n?]{1,60}|\/[a-z][\w-]*(?: [\w-]+){0,3}|(?:bugbot|cursor) (?:run|review))$/i;

/** Bots that report on builds, previews and coverage, which `checks` covers. */
const REPORTERS =
  /^(?:vercel|netlify|codecov(?:-commenter)?|coveralls|sonar(?:qube)?cloud|changeset-bot|cla-?assistant|dependabot|renovate|linear|cloudflare-workers-and-pages|render|railway-app|pkg-pr-new)$/;
const STATUS =
  /^[^\n]{0,120}?\b(?:is (?:reviewing|running|working)|finished (?:reviewing|running)|rate limit exceeded|reached your .{0,30}limits?|(?:trial|subscription) (?:has )?(?:expire|ended)|unable to review|(?:deploy(?:ment)? preview|preview deployment)|coverage report)/i;
const ALL_CLEAR = /^\W*(?:#+ [^\n]{1,40}\s+)?no (?:new )?(?:issues|bugs|problems)(?: were)? found\b[^\n]{0,100}$/i;
const DECLINED_REPLY = /^\W*(?:Skipped: comment is from another|Rate Limit Exceeded\n)/i;

const ASKING_TITLE =
  /^(?:verify|confirm|check|clarify|consider|ensure|fix|add|remove|avoid|use|update|document|replace|potential|possible|missing|duplicate|unused|inconsistent|incorrect|(?:critical|major|minor|bug):)(?![\w-])(?!.*\b(?:looks? (?:good|correct)|is (?:correct|fine|appropriate)|resolved|removed))|\b(?:incomplete|question|confirm|verify)\b/i;
const ASKING_TEXT =
  /\b(?:please|consider|recommend|you (?:may|might) want|needs? to be)\b|(?:^|[.!] )(?:verify|confirm|ensure) |^```diff|ください|ご検討|推奨します|追記/im;
const NO_ACTION =
  /\bno (?:further )?(?:action|changes?) (?:is |are )?(?:required|needed)|Likely an incorrect or invalid review comment/i;

/** Pure thanks, approval, a report of work done, or an order to a bot. Every clause must be harmless. */
export function isPleasantry(text: string, kind: Post["kind"]): boolean {
  if (kind !== "inline" && COMMAND.test(text)) return true;
  const shelf = new Shelf();
  const own = shelf.hide(text).replace(/^>.*/gm, "").trim();
  if (own === "" || shelf.fences(own).length > 0 || DOUBT.test(own) || /👎|❌|😕|:-1:/.test(own)) return false;
  if (/^\W{0,4}praise\W{0,2}:.*$/i.test(own)) return true;
  const clauses = own
    .toLowerCase()
    .replace(/@[\w-]+(?:\[bot\])?|\b[\da-f]{7,40}\b|:(?:\+1|shipit|tada|rocket|heart):|^\+1\b/g, " ")
    .split(/[.!,;:\n]| - | and /)
    .map((clause) => clause.match(/[\p{L}\p{N}]+/gu) ?? [])
    .filter((words) => words.length > 0);
  if (clauses.length === 0) return /👍|🎉|🚀|❤|💯|✅|🙏|👌|\+1|:(?:shipit|tada|rocket|heart):/.test(own);
  const reports = (words: string[]): boolean => kind !== "inline" && REPORT.test(words.join(" "));
  return (
    clauses.every((words) => reports(words) || words.every((word) => HARMLESS_WORDS.has(word))) &&
    clauses.some((words) => reports(words) || words.some((word) => APPROVAL_WORDS.has(word))) &&
    !clauses.some((words) => /^(?:fix|change|review|cleanup|look at|is) /.test(words.join(" ")))
  );
}

/** A notice that any bot may post about itself or about a build. */
export function isBotStatus(text: string, login: string, kind: Post["kind"]): boolean {
  if (kind === "inline" || kind === "reply") return DECLINED_REPLY.test(text);
  return REPORTERS.test(login) || ALL_CLEAR.test(text) || (text.length < 1500 && STATUS.test(text));
}

/** Whether a remark that a bot filed among its praise asks for something after all. */
export function remarkAsks({ title, body = "", marker, suggestion }: Finding): boolean {
  if (suggestion !== undefined) return true;
  if (NO_ACTION.test(`${title} ${body}`)) return false;
  return marker !== undefined || ASKING_TITLE.test(title) || ASKING_TEXT.test(`${title}\n${body}`);
}
