// Ratings in freer forms than label.ts takes off a text. These stay in the text: ids are made from titles, and a
// title must not change because a new form has been learned.

import { minBy } from "../../base/lists";
import { type CodeMask, SPAN } from "../../markdown/code-mask";
import type { Severity } from "../finding";
import { rankOf } from "../triage";
import { categoryOf, levelOf, type Rating } from "./severity";

const MORE_LEVELS = new Map<string, Severity>([
  ["important", "high"],
  ["severe", "high"],
  ["serious", "high"],
  ["required", "high"],
  ["should fix", "medium"],
  ["optional", "low"],
  ["nice to have", "low"],
  ["not blocking", "low"],
  ["must", "high"],
  ["small", "low"],
]);
const PHRASE = /\b(?:(?:non|not|must|should)[- ]\w+|nice[- ]to[- ]have|action required|\w+)/g;
/** May stand in a label beside the words that rate. */
const NEUTRAL =
  /^(?:severity|priority|risk|impact|finding|violation|vulnerability|defect|problem|concern|fix|error|performance|correctness|note|comment|potential|possible|\d+)$/;

/** `**[MAJOR, blocking] …`, `**P2** — …`, `Critical Bug: …` */
const OPENING =
  /^[^\p{L}\p{N}\n>\uE000-\uE002]{0,12}([A-Za-z][\w ,/|()-]{0,40}?)(?:\]|\*{0,2}(?::(?!\w)| ?[–—]| [-|] )|\*\*$)/mu;
/** `**Medium Risk** …`, `_Major_ …`, `[Performance] [Low] …` */
const TAG =
  /^[^\p{L}\p{N}\n>*_[]{0,6}(?:(?:\*\*|_)[^\p{L}\n[]{0,4}([A-Za-z ]{3,20})(?:\*\*|_) (?![a-z])|\**\[[\w ]{1,20}\] ?\[([\w ]{1,20})\])/u;
/** A level set as code, before a new sentence. In "`high` is never read" and "`low`: rename it", it is a name. */
const CODE_TAG = /^[^\p{L}\p{N}\n>`]{0,6}`(\w{2,13})`[*\]]{0,3}(?:[ :·|–—-]{1,3}(?![a-z :·|–—(=-])|$)/u;
const LEVEL_ABROAD =
  /^[^\p{L}\p{N}\n>]{0,6}(?:【(.{1,4})】|(?:重要度|優先度|严重程度|优先级|심각도|Severidade?)\**[:：][* ]{0,4}(\p{L}{1,8})(?!\p{L}))/u;
const SPANS = new RegExp(SPAN, "g");
/** `Timing attack (High)` */
const CLOSING = /[[(]([A-Za-z][\w ,-]{1,30})[\])][*:\s]{0,5}$/;
/** `Severity: LOW`, at the start of a line or a field, or in small print. */
const FIELD =
  /(?:^[^\p{L}\p{N}\n>\uE001]{0,9}|[|·•.(–—-] ?\**|<su[bp]>|\*\*|(?<=\S)(?=Severity: ))(?:Severity|Sev|Priority)(?: level)?[*_]{0,2}(?::| \|)[^\p{L}\p{N}\n]{0,9}(\w+)(?![\w-]| [a-z])/imu;

/** Colours, and levels in other languages. */
const SIGNS: [RegExp, Severity][] = [
  [/cr[ií]tic[oa]|critique|kritisch|критич|致命|严重|치명/iu, "critical"],
  [/🔴|🚨|重大|^高$|높음|^alta$/iu, "high"],
  [/🟠|🟡|^中$|중간|^m[eé]dia$/iu, "medium"],
  [/🟢|🔵|軽微|^低$|낮음|^ba(?:j|ix)a$/iu, "low"],
];

/** A stated level beats a category: `Bug: … Severity: LOW` is low. `label` is what opens the text, if anything. */
export function preferLevel(label: Rating | undefined, prose: string, mask: CodeMask): Rating | undefined {
  if (label?.severity && (levelOf(label.marker ?? "") || label.marker?.includes("("))) return label;
  return statedLevel(prose, mask) ?? label;
}

export function statedLevel(masked: string, mask: CodeMask): Rating | undefined {
  const prose = masked.replace(SPANS, (span) => (levelOf(mask.show(span)) ? mask.show(span) : span));
  const first =
    prose
      .trimStart()
      .split("\n", 1)[0]
      ?.slice(0, 400)
      .replace(/(?<!\w):[a-z_]{3,20}:/g, "") ?? "";
  const tag = TAG.exec(first);
  const closing = /^[#*]/.test(first) && CLOSING.exec(first.replace(/(?<=\*\*):? .*/, ""))?.[1];
  const labels = [
    /sev|priority/i.test(prose) ? FIELD.exec(prose)?.[1] : undefined,
    OPENING.exec(first)?.[1],
    tag?.[1] ?? tag?.[2],
    CODE_TAG.exec(first)?.[1],
    closing,
  ];
  for (const marker of labels) {
    const words = marker ? phrasesOf(marker) : [];
    const severity = gravest(words);
    const isLabel = words.every((word) => levelOfWord(word) || categoryOf(word) || NEUTRAL.test(word));
    if (marker && severity && isLabel) return { marker, severity };
  }
  const [, bracketed, marker = bracketed] = LEVEL_ABROAD.exec(first) ?? [];
  const severity = marker && headingLevel(marker);
  return severity ? { marker, severity } : undefined;
}

/** The level that a heading such as "Critical Issues" or "🟡 Should fix" gives to all that stands under it. */
export function headingLevel(title: string): Severity | undefined {
  const words = phrasesOf(title.replace(/\b(?:high|low)[- ]level\b/gi, ""));
  // In "Minor issues (worth fixing, not critical)", the first word is the one that rates.
  return words.map(levelOfWord).find(Boolean) ?? SIGNS.find(([sign]) => sign.test(title))?.[1];
}

/** The level of a coloured mark that opens a text. */
export function markedLevel(prose: string): Severity | undefined {
  const mark = /^[\s#*]{0,9}(🔴|🟠|🟡)/u.exec(prose)?.[1];
  return mark ? headingLevel(mark) : undefined;
}

/** What a heading such as "Nitpicks" implies for findings that rate themselves in no way. */
export function headingCategory(title: string): Severity | undefined {
  const word = /\b(bug|nit|nitpick|suggestion)s\b/i.exec(title)?.[1];
  return word && !/\band\b|&|\//.test(title) ? categoryOf(word) : undefined;
}

function phrasesOf(label: string): string[] {
  return (label.toLowerCase().match(PHRASE) ?? []).map((phrase) => phrase.replaceAll("-", " "));
}

function levelOfWord(word: string): Severity | undefined {
  return levelOf(word) ?? MORE_LEVELS.get(word.replace(/^warnings$/, "should fix").replace(/^blockers$/, "required"));
}

function gravest(words: readonly string[]): Severity | undefined {
  return minBy(
    words.flatMap((word) => levelOfWord(word) ?? []),
    rankOf,
  );
}
