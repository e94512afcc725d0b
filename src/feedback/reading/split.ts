// The general reader: cuts a review into findings by its structure, whoever wrote it.

import type { CodeMask } from "../../markdown/code-mask";
import { gist } from "../../markdown/gist";
import { dropComments } from "../../markdown/html";
import { outlineOf, type Part } from "../../markdown/outline";
import { isPleasantry } from "../../threads/remarks/pleasantry";
import { makesRequest, mayAsk, sentencesOf } from "../../threads/remarks/requests";
import type { Passage } from "./bot";
import { isHelp, isPrompt } from "./clean";
import { isFooter } from "./footers";
import { type Topic, topicOf } from "./headings";
import { readBadge, readLabel } from "./label";
import { headingCategory, headingLevel, markedLevel, statedLevel } from "./level";
import { fileOfHeading, openingLines, placeIn } from "./places";
import { rowPassage } from "./rows";
import { asks, praises } from "./sentences";
import { DONE, type HeadingScope, isOnlyPlace, NOTHING, Shapes } from "./shapes";
import { faultNamesIn } from "./summaries";
import { isCaption } from "./titles";

export interface Parts {
  passages: Passage[];
  /** What lies between the findings and may ask for something too. Empty if it is only praise and summary. */
  rest: string;
  /** The first sentence in `rest` that may ask for something. */
  restTitle?: string;
  /** It answers findings one by one, each with its status. */
  answered: boolean;
}

interface Options {
  /** Matches the summaries of folded blocks to leave out. */
  isBoilerplate?: RegExp;
  /** Even a single finding is cut out, since the text would otherwise be noise. */
  cutsOne?: boolean;
}

/** A section that opens with what has become of a finding. */
const ANSWERED =
  /^\W{0,9}Status\P{L}{1,12}(?:acknowledged|fixed|resolved|addressed|deferred|won['’]t (?:fix|do))\b(?!.{0,200}\b(?:but|partial\w*|still)\b)/iu;

const TURN = /^\W*(?:however|but|that said|one (?:thing|concern|caveat))\b|, (?:but|though|although)\b|\bplease\b/i;
const MARKED_OPEN = /^[\s*]*(?:❌|✗|✘|:x:)/u;
const EARLIER_ROUND = /\b(?:previous|earlier|prior|resolved|fixed|addressed)\b/i;
/** A request that only points back at the findings: "Address the issues above before merging." */
const REFERS_TO_FINDINGS =
  /\b(?:issue|concern|finding|suggestion|recommendation|item|comment|point|problem|bug|blocker|fix|change|violation|improvement)(?:e?s)\b|\b(?:above|below|these|those|them|feedback|merg\w+|approv\w+|address\w*|review\w*)\b/i;
const FURTHER_REQUEST = /\b(?:please|(?:can|could) you|also|additionally|separately)\b/i;
/** "I found 3 critical issues that must be fixed" only counts the findings. */
const COUNTS_FINDINGS =
  /\b(?:\d+|two|three|four|five|these|the following|the above|several|some|a few|multiple) (?:[\w-]+ ){0,2}(?:issues|defects|bugs|problems|concerns|findings|violations|suggestions|comments|nits|things|points)\b|^\W*(?:it |this (?:PR|pull request) )?(?:must not|cannot|should not|do not) (?:be )?merge/i;
const LINKED_TITLE = /^<a [^<>]*><strong>[^<>]* [^<>]*<\/strong><\/a><br>/;
/** More than this is a tool's output, and comparing its lines with each other would take long. */
const MOST_FINDINGS = 200;
const MOST_SUMMARIES = 50;

/** Undefined when the text is better left whole. No passages means that every finding in it is marked as done. */
export function splitByStructure(prose: string, mask: CodeMask, options: Options): Parts | undefined {
  const splitter = new Splitter(mask, options.isBoilerplate);
  splitter.visit(outlineOf(dropComments(prose)), {});
  splitter.keepUnrestated();
  const { passages, rest, restTitle, sawSettled, answered } = splitter;
  if (passages.length > MOST_FINDINGS) return undefined;
  const [only] = passages;
  // One finding is worth cutting out only for its place or rating, or to part it from praise.
  const worthwhile = passages.length > 1 || (only && (only.line || only.severity || sawSettled || options.cutsOne));
  const allDone = !only && (splitter.sawDoneFinding || answered) && rest.length === 0;
  return worthwhile || allDone ? { passages, rest: rest.join("\n\n"), restTitle, answered } : undefined;
}

class Splitter {
  readonly passages: Passage[] = [];
  readonly rest: string[] = [];
  restTitle?: string;
  sawSettled = false;
  answered = false;
  /** A folded finding is marked as applied or passed. */
  sawDoneFinding = false;
  /** Paragraphs of summary, which mostly restate the findings. */
  private readonly summaries: string[] = [];
  private readonly shapes: Shapes;

  constructor(
    private readonly mask: CodeMask,
    private readonly isBoilerplate?: RegExp,
  ) {
    this.shapes = new Shapes(mask);
  }

  visit(siblings: readonly Part[], outer: HeadingScope): void {
    const parts = this.shapes.itemised(siblings, outer);
    const scope = { ...outer, inAspect: outer.inAspect || parts.filter(({ kind }) => kind === "section").length >= 2 };
    const byKind = Map.groupBy(parts, ({ kind }) => kind);
    const listed = new Set(
      [...byKind].filter(([, alike]) => this.shapes.areFindings(alike, scope)).map(([kind]) => kind),
    );
    for (const part of parts) {
      if (part.kind === "row") this.visitRow(part, scope);
      else if (isAnswer(part)) this.passOverAnswer(part);
      else if (part.kind === "section" || part.kind === "fold") this.visitTitled(part, scope, listed.has(part.kind));
      else this.visitEntry(part, outer, listed.has(part.kind));
    }
  }

  /** A summary stays if it finds fault with something that no finding names. */
  keepUnrestated(): void {
    const said = this.mask.show(this.passages.map(({ title, prose }) => `${title} ${prose}`).join("\n"));
    for (const prose of this.summaries.slice(0, MOST_SUMMARIES)) {
      const text = this.shapes.plain(prose);
      const order = sentencesOf(text).find((sentence) => isFreshOrder(sentence, said));
      if (order || faultNamesIn(text)?.some((name) => !said.includes(name)))
        this.keep(prose, order ?? sentencesOf(text).find(mayAsk));
    }
  }

  private visitEntry(part: Part, scope: HeadingScope, listed: boolean): void {
    const asksOfAspect = scope.inAspect && !scope.topic && part.kind === "item" && this.shapes.requests(part);
    if (listed ? this.shapes.isLive(part, scope) : asksOfAspect) this.take(part, scope);
    else this.leave(part, scope);
  }

  private visitTitled(part: Part, scope: HeadingScope, listed: boolean): void {
    const title = this.shapes.plain(part.title);
    if (
      part.kind === "fold" &&
      (isPrompt(title) || isHelp(title, this.mask.show(part.prose)) || this.isBoilerplate?.test(title))
    )
      return;
    const topic = topicOf(title);
    const isOne =
      this.shapes.isLabelled(part) || (listed && !fileOfHeading(title) && this.shapes.isOneFinding(part, title, topic));
    if (isOne && !DONE.test(part.title) && !part.children.some((child) => this.shapes.standsAlone(child))) {
      if (this.shapes.isLive(part, scope)) this.take(part, scope);
    } else if (topic === "settled" || isDoneFold(part)) this.visitSettled(part, title);
    else
      this.visitGroup(
        part,
        title,
        innerScope(part.kind === "fold" ? { ...scope, inAspect: false } : scope, title, topic),
      );
  }

  /** "#### Concerns" may stand under "### Strengths". Under an earlier round, it belongs to that round. */
  private visitSettled(part: Part, title: string): void {
    this.passOver(part);
    if (part.kind !== "section" || EARLIER_ROUND.test(title)) return;
    const isOfFindings = ({ kind, title }: Part): boolean =>
      kind === "section" && topicOf(this.shapes.plain(title)) === "findings";
    this.visit(part.children.filter(isOfFindings), {});
  }

  /** Praise is dropped, unless it turns: "However, the lock is never released." */
  private passOver({ kind, prose, children }: Part): void {
    this.sawSettled = true;
    this.sawDoneFinding ||= kind !== "section" && prose.includes("<summary>");
    for (const part of children.filter(({ kind }) => kind === "text" || kind === "item")) {
      const turn = sentencesOf(this.shapes.plain(part.prose)).find(
        (sentence) => MARKED_OPEN.test(sentence) || (TURN.test(sentence) && mayAsk(sentence)),
      );
      if (turn) this.keep(part.prose, turn);
    }
  }

  private passOverAnswer(part: Part): void {
    this.answered = true;
    this.passOver(part);
  }

  private visitGroup(part: Part, title: string, inner: HeadingScope): void {
    const [found, left, restTitle] = [this.passages.length, this.rest.length, this.restTitle];
    this.visit(part.children, inner);
    if (this.passages.length > found) return;
    // Prose under "Critical issue" is one finding.
    const isProse = topicOf(title) === "findings" && this.rest.length > left && part.kind === "section";
    if (!isProse && this.rest.length === left && !(makesRequest(title) && inner.topic !== "description")) return;
    this.rest.length = left;
    if (isProse) {
      this.restTitle = restTitle;
      this.take(isCaption(title) || title.split(" ").length < 4 ? { ...part, kind: "item", title: "" } : part, inner);
    } else this.rest.push(`**${title}**\n\n${part.prose}`);
  }

  private visitRow(row: Part, scope: HeadingScope): void {
    const found = scope.topic === "argument" ? undefined : rowPassage(row, this.mask, scope.topic === "findings");
    if (found === "settled") this.passOver({ ...row, children: [] });
    else if (found) this.passages.push(this.rated(found, scope));
    else if (
      row.children.some(
        ({ kind, prose }) => kind === "section" || (kind === "item" && this.shapes.plain(prose).split(" ").length > 3),
      )
    )
      this.visit(row.children, scope);
    else if (row.children.length === 0 ? scope.topic === "findings" : isProseRow(row)) this.leave(row, scope);
  }

  private take(part: Part, scope: HeadingScope): void {
    const body = part.kind === "item" ? this.mask.outdent(part.prose, /^ {1,4}/) : part.prose;
    const heading = this.shapes.plain(part.title).replace(/^\d{1,2}(?:\.\d+)*[.)]? /, "");
    const title = heading ? undefined : this.titleOfItem(body);
    const prose = heading ? `# ${this.mask.hide(heading)}\n\n${body}` : body.replace(LINKED_TITLE, "");
    const lines = scope.file && openingLines(this.shapes.text(part));
    // "`line 3` HIGH RISK" on a line of its own holds nothing but the place and the level.
    const [caption = ""] = (lines && /^.{1,80}\n/.exec(prose)) || [];
    const severity = this.shapes.plain(caption).split(" ").length <= 5 ? headingLevel(caption) : undefined;
    const place = lines ? { ...scope.file, ...lines } : (placeIn(this.shapes.text(part)) ?? scope.file);
    this.passages.push(
      this.rated(
        severity ? { ...place, severity, prose: prose.slice(caption.length) } : { ...place, title, prose },
        scope,
      ),
    );
  }

  /** A bold phrase or a link that opens an item is its title, unless it is only a place or a label. */
  private titleOfItem(prose: string): string | undefined {
    const [opening = "", phrase = ""] =
      /^(?:<a [^<>]*>)?(?:\*\*|<strong>|<b>)(.{1,200}?)(?:\*\*|<\/strong>|<\/b>)/.exec(prose) ?? [];
    const title = this.shapes.plain(phrase).replace(/:$/, "");
    if (title.includes(" ") && !readLabel(`${title}: a`)?.severity && !/^\S+ \(?lines? [\d-]+\)?$/i.test(title))
      return title;
    const shown = this.mask.show(prose).replace(/^ {0,9}https?:\S+ *$/gm, "");
    const afterPlace = shown.replace(
      /^[*`]{0,3}[^\s*`]{1,300}(?::\d[\d-]*|\.\w{1,4}(?=`))[*`]{0,3}(?::|\s+[-–—](?= )|\s*\n)\s*/,
      "",
    );
    return opening || afterPlace !== prose ? gist(afterPlace) || undefined : undefined;
  }

  /** Its own level beats its heading's, which beats its own category. */
  private rated(passage: Passage, { level, category }: HeadingScope): Passage {
    const own = passage.severity
      ? {}
      : (statedLevel(passage.prose, this.mask) ??
        readBadge(passage.prose) ?? { severity: level ?? markedLevel(passage.prose) });
    return { ...passage, ...own, implied: category, partOfBody: true };
  }

  private leave(part: Part, { topic, inAspect }: HeadingScope): void {
    const { prose, kind } = part;
    const text = this.shapes.plain(this.mask.replaceFences(prose, () => ""));
    if (NOTHING.test(text.slice(0, 200)) || isPleasantry(text) || (!prose.includes("\n") && isFooter(prose))) return;
    if (/^\[x\] /i.test(prose) || (isOnlyPlace(part) && topic !== "findings")) return;
    const sentences = sentencesOf(text);
    const asking = sentences.filter(
      (sentence) =>
        (mayAsk(sentence) || asks(sentence) || MARKED_OPEN.test(sentence)) && !COUNTS_FINDINGS.test(sentence),
    );
    // Under a heading such as "Security", a plain statement is either praise or a finding.
    const judges = inAspect && !topic && !DONE.test(prose) && sentences.length > 0 && !sentences.some(praises);
    const ask = topic === "description" ? asking.find(asksBeyondFindings) : asking[0];
    if (
      ask ||
      judges ||
      (topic === "findings" &&
        !sentences.every((sentence) => COUNTS_FINDINGS.test(sentence) || topicOf(sentence) === "findings"))
    )
      this.keep(kind === "item" ? `- ${prose}` : prose, ask);
    else if (topic === "description") this.summaries.push(prose);
  }

  private keep(prose: string, sentence: string | undefined): void {
    this.rest.push(prose);
    this.restTitle ??= sentence && gist(sentence);
  }
}

/** For a sentence of a summary, which mostly restates the findings. */
function asksBeyondFindings(sentence: string): boolean {
  if (MARKED_OPEN.test(sentence)) return !REFERS_TO_FINDINGS.test(sentence);
  return FURTHER_REQUEST.test(sentence) && makesRequest(sentence);
}

/** It obliges, and hardly a word of it stands in the findings: "The migration must run first." */
function isFreshOrder(sentence: string, findings: string): boolean {
  if (!/\b(?:must|should|needs?|before)\b/.test(sentence) || REFERS_TO_FINDINGS.test(sentence)) return false;
  const stems = (sentence.match(/\b(?!should|before|needs)\p{L}{5}/giu) ?? []).slice(0, 20);
  const known = stems.filter((stem) => findings.includes(stem.slice(1)));
  return stems.length > 0 && known.length * 3 < stems.length && !praises(sentence);
}

/** "✅ Passed with warnings" is not done. */
function isDoneFold({ kind, title }: Part): boolean {
  return kind === "fold" && DONE.test(title) && !/\bwith (?:warnings|comments|suggestions)\b/i.test(title);
}

function innerScope(outer: HeadingScope, title: string, topic: Topic | undefined): HeadingScope {
  if (topic !== "findings" && topic !== "mixed") {
    // "Security" under "Issues" is still about issues, but a summary's topic ends at the next heading.
    if (topic) return { topic };
    return {
      ...outer,
      file: fileOfHeading(title) ?? outer.file,
      topic: outer.topic === "description" ? undefined : outer.topic,
    };
  }
  return { topic, level: headingLevel(title) ?? outer.level, category: headingCategory(title) ?? outer.category };
}

/** A row of an HTML table that holds a paragraph, and not just figures or folds. */
function isProseRow({ children }: Part): boolean {
  return children.every(({ kind }) => kind === "text") && children.some(({ prose }) => prose.split(" ").length > 12);
}

function isAnswer({ title, prose, children }: Part): boolean {
  return (
    title !== "" &&
    ANSWERED.test(prose) &&
    !children.some(({ kind, title }) => kind === "section" && /^[^*]|issue/i.test(title) && !title.endsWith(":"))
  );
}
