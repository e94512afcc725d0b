import { CodeMask } from "../../markdown/code-mask";
import { namesHarm } from "./requests";

// Phrases and not single words, since harmless words make up requests too: "better fix that".
const anyOf = (list: string): string => `(?:${list.replaceAll(", ", "|")})`;

const DEGREE = `(?:${anyOf("really, very, much, so, super, pretty, all")} ){0,2}`;
const GOOD = anyOf(
  "good, great, nice, fine, ok, okay, awesome, excellent, perfect, cool, neat, lovely, clean, solid, correct, amazing, fantastic",
);
const NOUN = anyOf(
  "pr, pull request, patch, fix, change, code, diff, work, job, catch, idea, stuff, approach, cleanup, refactor, " +
    "improvement, update, review, feedback, comment, suggestion, nit, test, doc, contribution, turnaround, response, " +
    "reply, explanation, clarification, context, help, effort, budget, pointer, heads up, follow up, point, find",
);
const WHICH = anyOf(
  "quick, fast, speedy, thorough, detailed, helpful, great, nice, hard, latest, new, requested, review",
);
const THING = `(?:(?:all (?:of )?)?(?:${anyOf("the, this, these, those, your, my, his, her, their, both")} )?(?:${WHICH} ){0,2}${NOUN}(?:e?s)?|${anyOf("this, that, these, it, everything, all, both")})`;
const FAVOUR = anyOf(
  "fixing, doing, adding, addressing, updating, reviewing, catching, confirming, clarifying, explaining, checking, " +
    "contributing, handling, tackling, spotting, testing, working on, looking into, taking care of, taking a look, " +
    "cleaning, picking, following, letting me know",
);
const THANKED_FOR = `(?:${FAVOUR}(?: ${THING})?(?: up)?(?: so quickly)?|${THING})`;
const BASE = `(?:the )?(?:latest )?${anyOf("main, master, develop, trunk, upstream")}`;
const SYSTEM = anyOf(
  "linux, macos, mac, windows, ubuntu, ios, android, chrome, firefox, safari, staging, my machine, arm64, aarch64, amd64, x86 64, x64, debian, fedora, freebsd, wsl",
);

const APPROVALS = [
  `(?:many )?${anyOf("thanks, thank you, thank, thx, ty, cheers")}(?: ${anyOf("a lot, so much, very much, again, all, everyone")}){0,2}(?: for ${THANKED_FOR}(?: and ${THANKED_FOR})?)?`,
  `(?:${THING} )?(?:all )?${anyOf("looks, look, looking, sounds, seems")} ${DEGREE}(?:${GOOD}|better)`,
  `(?:${THING} (?:is|are|s) )?${DEGREE}${GOOD}`,
  `${DEGREE}(?!ok|fine|clean|correct)${GOOD} ${NOUN}(?:e?s)?`,
  `(?:${THING} (?:is|are|s) ${DEGREE}|much )(?:better|cleaner|clearer)`,
  `(?:${THING} )?(?:makes sense|lgtm|sgtm|works(?: fine| well| great| as expected)?)`,
  `(?:${anyOf("re, concept, approach, code review, tested, testing, light")} ){0,2}(?:ut|t|cr|re|concept)?ack`,
  `(?:i )?(?:${anyOf("love, appreciate")} ${THING}|${anyOf("agree, agreed, approve, approved, approving, appreciated")})`,
  `(?:${THING} (?:is |are )?)?${anyOf("done, fixed, addressed, resolved")}`,
  `no (?:further |more |other )?${anyOf("comments, concerns, objections")}`,
  anyOf(
    "updated, changed, modified, implemented, rebased, merged, merging, ship it, well done, nicely done, good to go, " +
      "(?:good|ready) to merge, much appreciated, got it, understood, you re right, you are right, no problem, cheer",
  ),
];

/** People's reports on their own work; on a line of code the same words may be a finding. */
const REPORTS = [
  `(?:i |i ve |i have )?(?:just )?${anyOf("fixed, done, updated, resolved, addressed, applied, tested, verified, squashed, (?:force )?pushed")}` +
    `(?: (?:with )?(?:an? ${NOUN}|${THING}))?(?: (?:as )?(?:suggested|requested|discussed)(?: by someone)?)?` +
    `(?: locally| manually| on ${SYSTEM})?(?: (?:in|with|by|at|per) (?:(?:commit )?sha|${THING}|the (?:latest|last) (?:commit|push)))?`,
  `(?:i )?(?:just )?(?:left|added) (?:a few|some|a couple(?: of)?|a|two) (?:\\w+ )?${NOUN}s?(?: below| inline)?|nothing (?:blocking|major)`,
  `see (?:my |the )?(?:inline )?comments(?: below| inline)?|(?:first|second|third|another|final) (?:round|pass)(?: of reviews?)?`,
  `rebased (?:on top of|onto|on|against) (?:${BASE}|sha)`,
];

const FILLER = [anyOf("and, someone, sha, yes, yep, now, overall, to me, for me, from me, too")];

const compile = (phrases: string[]): RegExp[] => phrases.map((phrase) => new RegExp(`(?:${phrase}) `, "y"));
const SKIPPED = compile(FILLER);
const ON_CODE = compile(APPROVALS);
const ELSEWHERE = compile([...APPROVALS, ...REPORTS]);

const CHEER =
  /[👍🎉🚀❤💯✅🙏👌👏🙌✨🚢😄😊🙂😀]|:(?:\+1|shipit|tada|rocket|heart|pray|clap|100|thumbsup|smile):|(?<!\S)\+1\b|:-?\)/gu;
const CLAUSE_END = /[.!,;:()\n…–—]| - /;
const PUNCTUATION = /[\s*_#'’\-\p{Emoji_Modifier}]+|\uFE0F/gu;
/** What praise describes is free text, so it passes only as one short clause that joins nothing on. */
const PRAISE =
  /^\W{0,4}praise\W{0,2}:\**(?!.*\b(?:but|and|though|although|except|if|please|should|must|needs?)\b)(?: [\w'-]+){1,8}[.!]?$/i;

/** Thanks, approval and "fixed" in the other languages that reviews are often written in. */
const COURTESY_ABROAD =
  /^(?:[\s\p{P}👍🙏🎉]|です|で|(?:レビュー|ご?(?:指摘|対応|確認)|修正)?ありがとうございま(?:す|した)|(?:修正|対応|確認|承知)(?:いた)?しました|良さそう|(?:확인|수정|반영)(?:했|하였)습니다|(?:리뷰 )?감사합니다|(?:수고|고생)하셨습니다|看起来不错|谢谢|感谢|已修[复改]|gracias|obrigad[oa]|merci|danke|спасибо|исправлено|corrigido|corregido)+$/iu;

const LONGEST = 1000;

/** Thanks, approval or a report of work done, with not a word or a symbol besides. `onCode`: it opens a thread. */
export function isPleasantry(text: string, onCode = false): boolean {
  if (text.length > LONGEST && !text.includes(">")) return false;
  const mask = new CodeMask();
  // A quotation is someone else's words, but an alert is the author's own.
  const own = /^> ?\[!/m.test(text) ? text : mask.show(mask.hide(text).replace(/^>.*/gm, "")).trim();
  if (own.length > LONGEST) return false;
  if (PRAISE.test(own)) return !namesHarm(own);
  if (!onCode && isCourtesyAbroad(own)) return true;
  const clauses = own
    .toLowerCase()
    .replace(/https:\/\/[\w./-]+\/commits?\/(?=[\da-f]{7})/g, "")
    .replace(/`?\b[\da-f]{7,40}\b`?/g, " sha ")
    .replace(/`?@[\w-]+(?:\[bot\])?`?/g, " someone ")
    .replace(CHEER, ". cheer .")
    .split(CLAUSE_END)
    .map((clause) => `${clause.replace(PUNCTUATION, " ").replace(/ +/g, " ").trim()} `.trimStart());
  let phrases = 0;
  for (const clause of clauses) {
    const count = countPhrases(clause, onCode ? ON_CODE : ELSEWHERE);
    if (count === undefined) return false;
    phrases += count;
  }
  return phrases > 0;
}

function isCourtesyAbroad(text: string): boolean {
  const words = text.length > 100 ? "" : text.replace(/@[\w-]+|\b[\da-f]{7,40}\b|LGTM|GJ/g, "");
  return /\p{L}/u.test(words) && !/[?？]/.test(words) && COURTESY_ABROAD.test(words);
}

/** How many of `phrases` make up the clause, taking the longest each time. Undefined if a word is left over. */
function countPhrases(clause: string, phrases: RegExp[]): number | undefined {
  let count = 0;
  for (let at = 0; at < clause.length; ) {
    const length = (phrase: RegExp): number => {
      phrase.lastIndex = at;
      return phrase.exec(clause)?.[0].length ?? 0;
    };
    const said = Math.max(...phrases.map(length));
    const step = said || Math.max(...SKIPPED.map(length));
    if (step === 0) return undefined;
    if (said > 0) count++;
    at += step;
  }
  return count;
}
