// What any bot posts besides findings: notices about its own work, and reports on builds.

import { makesRequest, mayAsk, namesFault } from "../../threads/remarks/requests";
import type { SignalKind } from "../finding";
import { isRoutine } from "./bulletins";
import { DEMAND, HEDGE, isCourtesy, isData, LINK, POINTS_AT_CODE, PROCESS, sentencesIn } from "./sentences";

/** Up to four words that name the bot. "The retry loop" does not. */
const NAME = String.raw`^\W{0,9}(?!(?:The|This|That|A|An|It)\b)(?:\p{Lu}[\w.-]{0,30} ){1,4}`;
const END = String.raw`(?=\s*(?:$|[.!…:,(–—-]|for\b|in\b|on\b|because\b|due\b|across\b|\P{ASCII}))`;

/** In order: a limit is often worded as a failure, and a failure as a skip. */
const SHAPES = (
  [
    [
      "rate_limited",
      String.raw`\b(?:rate|usage|review|monthly|daily|weekly|plan|quota|credit) limit (?:has been |was )?(?:exceeded|reached|hit)${END}|\b(?:reached|exceeded|hit|used(?: up| all)?) (?:your|the|its) (?:[\w-]+ ){0,4}(?:limits?|quota|credits)\b|\bquota (?:exceeded|exhausted)|\bout of credits|\b(?:review|was|been) rate[- ]limited`,
    ],
    [
      "failed",
      String.raw`\b(?:review|analysis) (?:has )?(?:failed|timed out)${END}|\b(?:encountered|ran into|hit) an? (?:\w+ )?error|^\W*(?:failed|unable) to (?:generate|complete|run|review|analy[sz]e)\b|\b(?:could ?n[o'’]t|was unable to) (?:complete|finish|finalize|review|run)\b|^\W*something went wrong`,
    ],
    [
      "skipped",
      String.raw`\b(?:reviews?|analysis) (?:was |is |are |has been )?(?:skipped|paused|disabled)|^\W*skipp(?:ed|ing)(?:${END}| (?:\w+ ){0,2}(?:reviews?|analysis|PR|pull request)\b)|\b(?:trial|subscription) (?:has )?(?:expire[ds]|ended)|\btoo (?:large|big|many files) (?:\w+ ){0,3}review|\bno (?:reviewable files|files to review)`,
    ],
    [
      "clean",
      String.raw`(?:^\W*|: )no (?:\w+ ){0,2}(?:issues|bugs|problems|findings|concerns|comments|suggestions)(?: were)? (?:found|detected|identified|generated)${END}|\b(?:found no|did(?: not|n['’]t) find any) (?:\w+ ){0,2}(?:issues|bugs|problems)${END}`,
    ],
    [
      "working",
      String.raw`\b(?:review|analysis) (?:is )?(?:in progress|started|queued|underway)${END}|^\W*(?:reviewing|analy[sz]ing|scanning) (?:your|this|the) (?:code|PR|pull request|changes)`,
    ],
  ] as const
).map(([kind, source]) => [kind, new RegExp(source, "iu")] as const);
const WORKING = new RegExp(
  String.raw`${NAME}is (?:now |currently |busy )?(?:reviewing|running|working|analy[sz]ing|thinking)(?:[\w' ]{0,40}\b(?:review|PR|request|changes|code|it|this|commit))?${END}`,
  "u",
);
const FINISHED = new RegExp(
  String.raw`${NAME}(?:has )?finished\b|(?:^\W*|${NAME})(?:[Cc]ode )?[Rr]eview (?:is )?[Cc]ompleted?${END}`,
  "u",
);
const GREETING =
  /^\W*(?:\[[A-Z]{8,}\]|Welcome\b|(?:(?:Hi|Hello|Hey)\b.{0,40})?Thank(?:s| you) for (?:opening|submitting|your (?:first )?(?:contribution|PR|pull request))|👋|.{1,40} can help (?:you )?with |This (?:PR|pull request) (?:is included in|has been (?:released|deployed|labell?ed))\b)/u;
/** The subjects of reports, as their first line names them. */
const REPORT =
  /\b(?:coverage|benchmarks?|deploy(?:ment|ing|ed)?|previews?|quality gate|up to standards|bundle|lighthouse|changeset|artifacts?|(?:tests?|build|size|performance|lint|CI|scan|analysis|accessibility|plan) (?:report|results?|summary|status|changes?|succeeded|passed|failed)|report|metrics|comparison|diagram|(?:execution|session|build|draft) logs?)\b/i;

/** These look at the code itself, so their results are findings. */
const INSPECTION = /\b(?:security|scan|analysis|review|audit) (?:report|results?|summary)\b/i;
const FAILED_LINE = /^[\s>*-]{0,9}(?:❌|✗|✘|🚫|⛔|⚠|:x:|:warning:)\D*$|^\|\D*\| *(?:❌|:x:) *\|\D*$/u;

/** A sentence with one of these is about the bot's service, and not about the code. */
const SERVICE =
  /\b(?:review\w*|analy[sz]\w+|approv\w+|PRs?|pull[ -]requests?|comments?|commands?|bots?|jobs?|tasks?|plans?|upgrade|trial|quota|limits?|credits|billing|usage|account|settings|dashboard|admin|subscription|try again|wait|minutes?|hours?|request id|\d+ files?|findings will|contribut\w+|guide\w*|documentation|welcome|thanks?|free|shar(?:e|ing)|prompts?|experiment|get back to you|I['’](?:ll|m|ve)|I will)\b/i;
/** What a template asks of every reader. */
const COURTESY =
  /\b(?:please |you (?:can|may want to) )?(?:see|note|refer to|read|visit|follow|click|wait|try again|check back|upgrade|contact|review|assign|subscribe|do not (?:be afraid|hesitate)|let us know|can make mistakes|validate suggestions)\b/gi;

const ALL_CLEAR =
  /\bno (?:\w+ ){0,3}(?:issues|defects|bugs|problems|concerns) (?:\w+ ){0,2}(?:found|identified|detected)|\b(?:is|are) (?:ready|safe) (?:to|for) merge/i;

/** A full sentence about something, as opposed to a caption. */
const CLAIM = /^(?:The|This|These|An?|It|There|Your)\b.*\.$/;

const LONGEST_NOTICE = 6000;

/** What the opening of any bot's post says of its review, going by the wording alone. */
export function signalByShape(text: string): SignalKind | undefined {
  const opening = sentencesIn(text.slice(0, 2000))
    .slice(0, 3)
    .map((sentence) => sentence.replaceAll(LINK, "").slice(0, 300));
  const shape = SHAPES.find(([, pattern]) => opening.some((sentence) => pattern.test(sentence)));
  return shape?.[0] ?? (WORKING.test(opening[0] ?? "") ? "working" : undefined);
}

/** A note on the bot's own work, with no sentence on anything else. `isKnown`: the bot's file says that it is one. */
export function isNotice(text: string, isKnown: boolean, login: string): boolean {
  if (text.length > LONGEST_NOTICE) return false;
  const signal = signalByShape(text);
  // A progress note lists what the bot has yet to do.
  const sentences = sentencesIn(signal === "working" ? text.replace(/^ {0,9}- \[[ x]\] .*/gm, "") : text);
  const opening = sentences[0] ?? "";
  if (!isKnown && !signal && !FINISHED.test(opening) && !GREETING.test(opening)) return false;
  if (pointsAtLine(text) || /^\s*(?:```|~~~)/m.test(text)) return false;
  // A bot that opens by saying that it did not review may go on about plans and prices in any words.
  const refused = ["rate_limited", "skipped"].includes(signalByShape(opening) ?? "");
  const isHarmless = (sentence: string): boolean =>
    refused &&
    !/^(?:The|An?) /.test(sentence) &&
    !POINTS_AT_CODE.test(sentence) &&
    !namesFault(sentence) &&
    !DEMAND.test(sentence);
  return sentences.every((sentence) => isAboutService(sentence) || isRoutine(sentence, login) || isHarmless(sentence));
}

/** A report on tests, coverage, sizes or a deployment. Its tables and logs are data; its sentences must ask nothing. */
export function isReport(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const [first = ""] = lines;
  const rows = lines.filter(isFigures).length;
  const isTitled = REPORT.test(first.slice(0, 200)) && (/^[^\w\n]/.test(first) || /\d/.test(first));
  if (!(isTitled || (rows >= 2 && rows * 3 >= lines.length)) || pointsAtLine(text)) return false;
  if (INSPECTION.test(first.slice(0, 200)) && listsFindings(lines.slice(1))) return false;
  return sentencesIn(text).every((sentence) => {
    if (isRoutine(sentence, "")) return true;
    if (
      CLAIM.test(sentence) &&
      !(REPORT.test(sentence) || PROCESS.test(sentence) || SERVICE.test(sentence) || /[\d\uE00F]/.test(sentence))
    )
      return false;
    const words = sentence
      .replace(COURTESY, "")
      .replace(/\b(?:missing|regressions?|fails|slower)\b/gi, (word) => (/\d/.test(sentence) ? "" : word));
    if (sentence.split(" ").length <= 3 && !POINTS_AT_CODE.test(sentence)) return !DEMAND.test(sentence);
    return !mayAsk(words) && !(POINTS_AT_CODE.test(sentence) && /^no\b|\bnot\b/i.test(sentence));
  });
}

/**
 * A check is marked as failed, as in "❌ Changelog", in a post that reports no failure. Its workflow may well have
 * passed, so nothing else would tell of it.
 */
export function marksUnreportedFailure(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.length < 200);
  const isMarked = (line: string): boolean => FAILED_LINE.test(line) && /\p{L}/u.test(line);
  return lines.slice(1).some(isMarked) && !/(?<!\b(?:0|no) )\bfail(?:ed|ing|ures?)\b/i.test(text);
}

/** A row names a file, or a line says something in words alone. */
function listsFindings(lines: readonly string[]): boolean {
  if (lines.some((line) => line.startsWith("|") && /\w\/[\w-]+\.[a-z]{1,4}\b/.test(line.replace(/https?:\S+/g, ""))))
    return true;
  const said = lines.filter((line) => !/^(?:#|\*\*[^*]*\*\*:?$)|✅/.test(line));
  const isField = (sentence: string): boolean =>
    isData(sentence) && !(sentence.endsWith(".") && POINTS_AT_CODE.test(sentence));
  return sentencesIn(said.join("\n")).some(
    (sentence) => !(isRoutine(sentence, "") || isField(sentence) || isCourtesy(sentence) || sentence.includes(LINK)),
  );
}

/** A longer review that says that it found nothing, and in which no sentence asks or hedges. */
export function isAllClear(text: string): boolean {
  const sentences = sentencesIn(text);
  const isClear = (sentence: string): boolean => ALL_CLEAR.test(sentence);
  if (sentences.length < 4 || /^\|/m.test(text) || !sentences.some(isClear)) return false;
  return !sentences.some(
    (sentence) => mayAsk(sentence) || HEDGE.test(sentence) || /\b(?:note|worth|could)\b/i.test(sentence),
  );
}

/** A table row with a number in a cell of its own. */
export function isFigures(line: string): boolean {
  return /\|[\s*`~+-]{0,40}\d[\d.,]{0,20} ?(?:%|[a-zA-Zµ]{1,3})?[\s*`]{0,40}\|/.test(line);
}

function pointsAtLine(text: string): boolean {
  return /^\|.{0,400}?\b(?:critical|high|error|warning)\b.{0,400}?\.[a-z]{1,5}:\d/im.test(text);
}

function isAboutService(sentence: string): boolean {
  if (DEMAND.test(sentence) || /, but\b|;/.test(sentence.replace(/&\w+;/g, "")))
    return SERVICE.test(sentence) && !POINTS_AT_CODE.test(sentence) && !mayAsk(sentence.replace(/^.*(?:, but|;)/, ""));
  const isSignal =
    SHAPES.some(([, pattern]) => pattern.test(sentence)) || WORKING.test(sentence) || FINISHED.test(sentence);
  if (/\bfound\b.*, (?:the|it) /.test(sentence)) return false;
  if (isSignal || /^Checked for [\w ,.-]{1,80}$/.test(sentence) || isCourtesy(sentence)) return true;
  if (namesFault(sentence) || /\.[a-z]{1,5}:\d/.test(sentence)) return false;
  if (makesRequest(sentence.replace(COURTESY, "").replace(/\?$/, ""))) return false;
  if (SERVICE.test(sentence) || /\b(?:I|me|releases?)\b|^You can [\w ]{1,30}!/.test(sentence)) return true;
  return isData(sentence.replace(/[.!?]+$/, ""));
}
