import { unique } from "../base/lists";
import { perObject } from "../base/memo";
import { dice, sharedCount } from "../base/sets";
import { CodeMask } from "../markdown/code-mask";
import { gist } from "../markdown/gist";
import type { Finding } from "./finding";

// A wrong merge hides feedback and a missed one only repeats it, so every rule here leans towards "different".

/** A text, reduced to what is compared. */
interface Wording {
  /** Stems of the words that carry meaning. */
  terms: Set<string>;
  /** Identifiers and numbers, in order of first mention. */
  names: Set<string>;
  words: string[];
  /** Neighbouring words, which tell a copy from a paraphrase. Few comparisons get far enough to need them. */
  pairs?: Set<string>;
  negations: number;
}

interface Profile {
  exact: string;
  /** Absent when the title is only a sentence of the body. */
  title?: Wording;
  text: Wording;
  /** Title and prose, as `text` was made from them. */
  source: string;
  code: string;
}

const FILLER = new Set(
  (
    "a an the this that these those it its is are was be been to of in on for with as at by from and or so which " +
    "here there can could may might will would should please consider fix potential potentially possible still " +
    "remains persists previous review critical major minor issue"
  ).split(" "),
);
const WORD =
  /`[^`\n]{1,200}`|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\w\u00C0-\u1FFF\uAC00-\uD7AF]+(?:['’]t)?|[<>=!]=|[<>]/gu;
/** Link targets and line numbers, which change from one round to the next. */
const REFERENCE = /\]\(http[^()[\s]*\)|\blines? \d+(?:[-–]\d+)?/gi;
/** Filler and signs that can turn a sentence round: "to the cache" and "from the cache". */
const PIVOT = /^(?:and|or|to|from|[-+*/%]|&&|\|\|)$/;
const WORD_OR_OPERATOR = new RegExp(String.raw`${WORD.source}|(?<=\w )(?:[-+*/%]|&&|\|\|)(?= \w)`, "gu");
const NAME = /^`|[\d_<>=]|[a-z][A-Z]/;
const NEGATION = /^(?:no|not|never|cannot|without|none|nor|\w+n['’]t)$/i;
const SUFFIX = /(?<=\w{4})(?:ion|ing|ed|ly|es|e|s)$/;

const profileOf = perObject(makeProfile);
const flatBody = perObject(({ body = "" }: Finding): string => body.replace(/\s+/g, " ").trim());

export function isFiller(word: string): boolean {
  return FILLER.has(word);
}

/** Word for word, and long enough not to be a stock phrase such as "Remove this import." */
export function isCopy(a: Finding, b: Finding): boolean {
  if (flatBody(a) !== flatBody(b)) return false;
  const { exact } = profileOf(a);
  return exact.length >= 60 && exact === profileOf(b).exact;
}

/** Whether two findings say the same thing. Their places are not looked at. */
export function sameSubstance(a: Finding, b: Finding): boolean {
  const [one, other] = [profileOf(a), profileOf(b)];
  const rivals = areRivals(a, b);
  if (one.exact === other.exact) return !rivals;

  const overlap = dice(one.text.terms, other.text.terms);
  if (overlap < 0.3 || namesDiffer(one, other)) return false;
  const restated = a.section === "duplicate" || b.section === "duplicate";
  if (isNearCopy(one.text, other.text)) {
    // In a near copy, the few words that differ are the point.
    if (sameTerms(one.text, other.text, 0))
      return restated || (one.code === other.code && !rivals && skeletonOf(one) === skeletonOf(other));
    return restated && titlesAgree(one, other) && !isVariant(one.text, other.text);
  }
  if (titlesAgree(one, other)) return restated || overlap >= 0.45;
  return Boolean(a.suggestion && a.suggestion === b.suggestion) || isParaphrase(one, other, overlap, restated);
}

function areRivals(a: Finding, b: Finding): boolean {
  return a.suggestion !== undefined && b.suggestion !== undefined && a.suggestion !== b.suggestion;
}

function titlesAgree(a: Profile, b: Profile): boolean {
  return a.title !== undefined && b.title !== undefined && sameTerms(a.title, b.title, 1);
}

function isParaphrase(a: Profile, b: Profile, overlap: number, restated: boolean): boolean {
  if (a.title && b.title && restated) return overlap >= 0.55 && isReworded(a.title, b.title);
  return overlap >= 0.75 && a.text.terms.size >= 8 && !isVariant(a.text, b.text);
}

/** The titles name different things, or the texts have hardly a name in common. */
function namesDiffer(a: Profile, b: Profile): boolean {
  if (a.title && b.title && swaps(a.title.names, b.title.names) > 0) return true;
  return a.text.names.size > 0 && b.text.names.size > 0 && dice(a.text.names, b.text.names) < 0.25;
}

function isNearCopy(a: Wording, b: Wording): boolean {
  return swaps(a.terms, b.terms) === 1 || dice(pairsOf(a), pairsOf(b)) >= 0.5;
}

/** The terms in order of first mention, with what joins them. Names keep their case. */
function skeletonOf({ source }: Profile): string {
  const words = (source.match(WORD_OR_OPERATOR) ?? []).flatMap((word) => {
    if (NAME.test(word)) return word.replace(/`|\(\)/g, "");
    const plain = word.toLowerCase();
    return FILLER.has(plain) && !PIVOT.test(plain) ? [] : stemOf(plain);
  });
  return unique(words).join(" ");
}

function stemOf(word: string): string {
  return word.length > 4 ? word.replace(SUFFIX, "") : word;
}

function pairsOf(wording: Wording): Set<string> {
  wording.pairs ??= new Set(wording.words.map((word, at, words) => `${words[at - 1] ?? ""} ${word}`));
  return wording.pairs;
}

/** A name is replaced. Or, with no other change to explain it, a word is replaced or a negation comes or goes. */
function isVariant(a: Wording, b: Wording): boolean {
  if (swaps(a.names, b.names) > 0) return true;
  return a.terms.symmetricDifference(b.terms).size <= 2 && (a.negations !== b.negations || swaps(a.terms, b.terms) > 0);
}

/** Most terms are shared. Two more terms in one title may be a second problem. */
function isReworded(a: Wording, b: Wording): boolean {
  return dice(a.terms, b.terms) >= 0.65 && Math.abs(a.terms.size - b.terms.size) <= 1 && a.negations === b.negations;
}

/** The same terms but for `spare` plain words, with the same names in the same order and as many negations. */
function sameTerms(a: Wording, b: Wording, spare: number): boolean {
  const shared = sharedCount(a.terms, b.terms);
  const extra = a.terms.size + b.terms.size - 2 * shared;
  const order = (own: Wording, other: Wording): string => [...own.names].filter((name) => other.names.has(name)).join();
  return (
    extra <= (shared >= 3 ? spare : 0) &&
    shared >= 2 &&
    a.negations === b.negations &&
    a.names.symmetricDifference(b.names).isSubsetOf(a.terms.intersection(b.terms)) &&
    order(a, b) === order(b, a)
  );
}

/** How many members of one set are replaced, not merely left out, in the other. */
function swaps(a: Set<string>, b: Set<string>): number {
  return Math.min(a.size, b.size) - sharedCount(a, b);
}

function makeProfile(finding: Finding): Profile {
  const { title, body = "" } = finding;
  const mask = new CodeMask();
  const hidden = mask.hide(body);
  const prose = mask.show(mask.replaceFences(hidden, () => ""));
  const isGist = finding.rawTitle !== undefined || title === gist(body);
  const opening = isGist ? "" : title;
  // Without a path, a link or a line number is all that says where the finding is.
  const source = `${opening}\n${finding.path === undefined ? prose : prose.replace(REFERENCE, "")}`;
  return {
    exact: `${opening.replace(/\s+/g, " ").trim()} ${flatBody(finding)}`.trim(),
    title: isGist ? undefined : wordingOf(title),
    text: wordingOf(source),
    source,
    code: mask
      .fences(hidden)
      .flatMap((fence) => fence.lines)
      .join("\n"),
  };
}

function wordingOf(text: string): Wording {
  const wording: Wording = { terms: new Set(), names: new Set(), words: [], negations: 0 };
  for (const word of text.match(WORD) ?? []) {
    const plain = (word.startsWith("`") ? word.replace(/`|\(\)/g, "") : word).toLowerCase();
    wording.words.push(plain);
    if (NAME.test(word)) {
      wording.names.add(plain);
      wording.terms.add(plain);
    } else if (NEGATION.test(word)) wording.negations++;
    else if (!FILLER.has(plain)) wording.terms.add(stemOf(plain));
  }
  return wording;
}
