// The general reader: cuts a review into findings by its structure, whoever wrote it.

import type { CodeMask } from "../../markdown/code-mask";
import { gist, plainLine } from "../../markdown/gist";
import { dropComments } from "../../markdown/html";
import { outlineOf, type Part } from "../../markdown/outline";
import { isPleasantry } from "../../review/remarks/pleasantry";
import { makesRequest, mayAsk, sentencesOf } from "../../review/remarks/requests";
import type { Severity } from "../finding";
import type { Passage } from "./bot";
import { isPrompt } from "./clean";
import { type Topic, topicOf } from "./headings";
import { readBadge, readLabel } from "./label";
import { headingCategory, headingLevel, statedLevel } from "./level";
import { faultNamesIn } from "./noise";
import { placeIn, setsPlaceApart } from "./places";
import { rowPassage } from "./rows";

export interface Parts {
  passages: Passage[];
  /** What lies between the findings and may ask for something too. Empty if it is only praise and summary. */
  rest: string;
  /** The first sentence in `rest` that may ask for something. */
  restTitle?: string;
}

/** What the headings above a part say of it. */
interface Scope {
  topic?: Topic;
  level?: Severity;
  category?: Severity;
}

const NOTHING =
  /^\W*(?:none|n\/a|nothing|no (?:\w+ ){0,3}(?:issues?|concerns?|problems?|bugs?|findings?|blockers?))(?: \w+){0,4}\W*$/i;
const DONE = /^[\s*]*(?:✅|✓|✔|\[x\]|~~|<(?:s|del)>)/iu;
/** The fields of one finding, which some reviewers set as a list or as headings. */
const FIELD =
  /^\W*(?:file|location|lines?|severity|priority|impact|description|problem|issue|(?:suggested )?fix|solution|suggestion|recommendation|why|evidence|type|root cause)\W*(?::|$)/i;

const TURN = /^\W*(?:however|but|that said|one (?:thing|concern|caveat))\b|, (?:but|though|although)\b|\bplease\b/i;
const FURTHER_REQUEST = /\b(?:please|(?:can|could) you|also|additionally|separately)\b/i;
/** "I found 3 critical issues that must be fixed" only counts the findings. */
const COUNTS_FINDINGS =
  /\b(?:\d+|two|three|four|five|these|the following|the above|several|some|a few|multiple) (?:[\w-]+ ){0,2}(?:issues|defects|bugs|problems|concerns|findings|violations|suggestions|comments|nits|things|points)\b|^\W*(?:it |this (?:PR|pull request) )?(?:must not|cannot|should not|do not) (?:be )?merge/i;
const LINKED_TITLE = /^<a [^<>]*><strong>[^<>]* [^<>]*<\/strong><\/a><br>/;
/** More than this is a tool's output, and comparing its lines with each other would take long. */
const MOST_FINDINGS = 200;
const MOST_SUMMARIES = 50;

/** Undefined when the text is better left whole. No passages means that every finding in it is marked as done. */
export function splitByStructure(prose: string, mask: CodeMask, isBoilerplate?: RegExp): Parts | undefined {
  const splitter = new Splitter(mask, isBoilerplate);
  splitter.visit(outlineOf(dropComments(prose)), {});
  splitter.keepUnrestated();
  const { passages, rest, restTitle, sawSettled } = splitter;
  if (passages.length > MOST_FINDINGS) return undefined;
  const [only] = passages;
  // One finding is worth cutting out only for its place or rating, or to part it from praise.
  const worthwhile = passages.length > 1 || (only && (only.line || only.severity || sawSettled));
  const allDone = !only && splitter.sawDoneFinding && rest.length === 0;
  return worthwhile || allDone ? { passages, rest: rest.join("\n\n"), restTitle } : undefined;
}

class Splitter {
  readonly passages: Passage[] = [];
  readonly rest: string[] = [];
  restTitle?: string;
  sawSettled = false;
  /** A folded finding is marked as applied or passed. */
  sawDoneFinding = false;
  /** Paragraphs of summary, which mostly restate the findings. */
  private readonly summaries: string[] = [];

  constructor(
    private readonly mask: CodeMask,
    private readonly isBoilerplate?: RegExp,
  ) {}

  visit(parts: readonly Part[], scope: Scope): void {
    const byKind = Map.groupBy(parts, ({ kind }) => kind);
    const listed = new Set([...byKind].filter(([, alike]) => this.areFindings(alike, scope)).map(([kind]) => kind));
    for (const part of parts) {
      if (part.kind === "row") this.visitRow(part, scope);
      else if (part.kind === "section" || part.kind === "fold") this.visitTitled(part, scope, listed.has(part.kind));
      else if (listed.has(part.kind) && this.isLive(part, scope)) this.take(part, scope);
      else this.leave(part, scope);
    }
  }

  /** A summary stays if it finds fault with something that no finding names. */
  keepUnrestated(): void {
    const said = this.mask.show(this.passages.map(({ title, prose }) => `${title} ${prose}`).join("\n"));
    for (const prose of this.summaries.slice(0, MOST_SUMMARIES)) {
      const text = this.plain(prose);
      if (faultNamesIn(text)?.some((name) => !said.includes(name))) this.keep(prose, sentencesOf(text).find(mayAsk));
    }
  }

  /** Whether parts of one kind under one heading are a list of findings. */
  private areFindings(alike: readonly Part[], { topic }: Scope): boolean {
    const [first] = alike;
    if (!first || topic === "argument") return false;
    const share = (test: (part: Part) => boolean): number => alike.filter(test).length / alike.length;
    if (first.kind === "text") return this.areParagraphsFindings(alike, topic);
    if (first.kind === "item" && isFieldList(alike.map(({ prose }) => prose))) return false;
    // A list of places belongs to the finding above it.
    if (
      first.kind === "item" &&
      share(({ prose }) => /^\W{0,3}\uE001/.test(prose) && !/\p{Ll}{3}|[^\P{L}\p{sc=Latin}]/u.test(prose)) > 0.5
    )
      return false;
    if (topic === "findings" || topic === "mixed") return true;
    if (share((part) => this.isLabelled(part)) >= 0.5) return true;
    const isTitled = first.kind !== "item";
    return (
      topic !== "description" &&
      share(
        (part) => (!isTitled || part.numbered === true || part.kind === "fold") && setsPlaceApart(this.text(part)),
      ) >= 0.5
    );
  }

  /** Paragraphs are one argument, unless each opens with a label, or with a bold title under a heading of findings. */
  private areParagraphsFindings(paragraphs: readonly Part[], topic: Topic | undefined): boolean {
    const worded = paragraphs.filter(({ prose }) => /\p{L}/u.test(prose));
    if (worded.length < paragraphs.length || isFieldList(worded.map(({ prose }) => prose))) return false;
    if (topic === "findings") return worded.every(({ prose }) => /^\*\*[^*\n]{12,200}\*\*/.test(prose));
    return worded.length > 1 && worded.every((part) => this.isLabelled(part));
  }

  private visitTitled(part: Part, scope: Scope, listed: boolean): void {
    const title = this.plain(part.title);
    if (part.kind === "fold" && (isPrompt(title) || isHelp(title, part.prose) || this.isBoilerplate?.test(title)))
      return;
    const topic = topicOf(title);
    const isOne = this.isLabelled(part) || (listed && this.isOneFinding(part, title, topic));
    if (isOne && !DONE.test(part.title) && !part.children.some((child) => this.standsAlone(child))) {
      if (this.isLive(part, scope)) this.take(part, scope);
    } else if (topic === "settled" || (part.kind === "fold" && DONE.test(part.title))) this.passOver(part);
    else this.visitGroup(part, title, innerScope(scope, title, topic));
  }

  /** A part with such a child is a heading over findings, however it is worded. */
  private standsAlone(child: Part): boolean {
    if (child.kind === "section") return child.numbered === true;
    return (
      child.kind === "fold" &&
      (this.isLabelled(child) || setsPlaceApart(this.text(child)) || topicOf(this.plain(child.title)) === "settled")
    );
  }

  /** Praise is dropped, unless it turns: "However, the lock is never released." */
  private passOver({ kind, prose, children }: Part): void {
    this.sawSettled = true;
    this.sawDoneFinding ||= kind !== "section" && prose.includes("<summary>");
    for (const part of children.filter(({ kind }) => kind === "text" || kind === "item")) {
      const turn = sentencesOf(this.plain(part.prose)).find((sentence) => TURN.test(sentence) && mayAsk(sentence));
      if (turn) this.keep(part.prose, turn);
    }
  }

  private visitGroup(part: Part, title: string, inner: Scope): void {
    const [found, left, restTitle] = [this.passages.length, this.rest.length, this.restTitle];
    this.visit(part.children, inner);
    if (this.passages.length > found) return;
    // Prose under "Critical issue" is one finding.
    const isProse = topicOf(title) === "findings" && this.rest.length > left && part.kind === "section";
    if (!isProse && this.rest.length === left && !(makesRequest(title) && inner.topic !== "description")) return;
    this.rest.length = left;
    if (isProse) {
      this.restTitle = restTitle;
      this.take({ ...part, kind: "item", title: "" }, inner);
    } else this.rest.push(`**${title}**\n\n${part.prose}`);
  }

  /** As opposed to a heading over several, such as "Minor issues", or "Security" over a list. */
  private isOneFinding(part: Part, title: string, topic: Topic | undefined): boolean {
    if (FIELD.test(title) && title.length < 20) return false;
    const isShort = title.split(" ").length <= 5;
    if (topic && topic !== "argument" && isShort && (!part.numbered || /s\W*$/.test(title))) return false;
    const [first] = part.children;
    if (title.endsWith(":") && !part.numbered) return isFieldList(part.children.map(({ prose }) => prose));
    if (part.numbered || (first?.kind !== "item" && first?.kind !== "row")) return true;
    return !isShort || isFieldList(part.children.map(({ prose }) => prose));
  }

  private visitRow(row: Part, scope: Scope): void {
    const found = scope.topic === "argument" ? undefined : rowPassage(row, this.mask, scope.topic === "findings");
    if (found === "settled") this.passOver({ ...row, children: [] });
    else if (found) this.passages.push(this.rated(found, scope));
    else if (
      row.children.some(
        ({ kind, prose }) => kind === "section" || (kind === "item" && this.plain(prose).split(" ").length > 3),
      )
    )
      this.visit(row.children, scope);
    else if (scope.topic === "findings" && row.children.length === 0) this.leave(row, scope);
  }

  private isLive(part: Part, { topic }: Scope): boolean {
    const text = this.text(part).trim();
    if (NOTHING.test(text.slice(0, 200)) || isPleasantry(text)) return false;
    if (DONE.test(text)) return makesRequest(text);
    return topic !== "mixed" || mayAsk(text);
  }

  /** It opens with a rating and goes on: `[P1] Title`, `Bug: …`. */
  private isLabelled({ title, prose }: Part): boolean {
    const line =
      (title || prose)
        .trimStart()
        .split("\n", 1)[0]
        ?.replace(/^([#*\s]*)\d{1,2}[.)] /, "$1") ?? "";
    const plain = this.plain(line);
    if (title && (topicOf(plain) === "findings" ? !/[:\]–—] ?\S+ \S/.test(plain) : plain.split(" ").length < 3))
      return false;
    if (/^\W*(?:severity|priority|risk)\b/i.test(plain) || plain.length < 12) return false;
    return Boolean(readLabel(line)?.severity ?? statedLevel(title ? `# ${plain}` : line) ?? readBadge(line));
  }

  private take(part: Part, scope: Scope): void {
    const body = part.kind === "item" ? this.mask.outdent(part.prose, /^ {1,4}/) : part.prose;
    const heading = this.plain(part.title).replace(/^\d{1,2}(?:\.\d+)*[.)]? /, "");
    const title = heading ? undefined : this.titleOfItem(body);
    const prose = heading ? `# ${this.mask.hide(heading)}\n\n${body}` : body.replace(LINKED_TITLE, "");
    this.passages.push(this.rated({ ...placeIn(this.text(part)), title, prose }, scope));
  }

  /** A bold phrase or a link that opens an item is its title, unless it is only a place or a label. */
  private titleOfItem(prose: string): string | undefined {
    const [opening = "", phrase = ""] =
      /^(?:<a [^<>]*>)?(?:\*\*|<strong>|<b>)(.{1,200}?)(?:\*\*|<\/strong>|<\/b>)/.exec(prose) ?? [];
    const title = this.plain(phrase).replace(/:$/, "");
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
  private rated(passage: Passage, { level, category }: Scope): Passage {
    const own = passage.severity ? {} : (statedLevel(passage.prose) ?? readBadge(passage.prose) ?? { severity: level });
    return { ...passage, ...own, implied: category, partOfBody: true };
  }

  private leave({ prose, kind }: Part, { topic }: Scope): void {
    const text = this.plain(this.mask.replaceFences(prose, () => ""));
    if (NOTHING.test(text.slice(0, 200)) || isPleasantry(text)) return;
    const sentences = sentencesOf(text);
    const asking = sentences.filter((sentence) => mayAsk(sentence) && !COUNTS_FINDINGS.test(sentence));
    const ask =
      topic === "description"
        ? asking.find((sentence) => FURTHER_REQUEST.test(sentence) && makesRequest(sentence))
        : asking[0];
    if (
      ask ||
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

  private plain(prose: string): string {
    return plainLine(this.mask.show(prose.replace(/\n/g, " ")));
  }

  /** A part with its code spans, and without its fences, whose paths are not its place. */
  private text({ title, prose }: Part): string {
    return this.mask.show(this.mask.replaceFences(title ? `${title}\n${prose}` : prose, () => ""));
  }
}

function innerScope(outer: Scope, title: string, topic: Topic | undefined): Scope {
  if (topic !== "findings" && topic !== "mixed") {
    // "Security" under "Issues" is still about issues, but a summary's topic ends at the next heading.
    return topic ? { topic } : { ...outer, topic: outer.topic === "description" ? undefined : outer.topic };
  }
  return { topic, level: headingLevel(title) ?? outer.level, category: headingCategory(title) ?? outer.category };
}

function isHelp(title: string, prose: string): boolean {
  return (
    /^\W*(?:options|tips|help|about|usage|how to|(?:available )?commands)\b/i.test(title) &&
    /\b(?:commands?|comment)\b/i.test(prose)
  );
}

function isFieldList(texts: readonly string[]): boolean {
  const names = texts
    .map((text) => FIELD.exec(text.slice(0, 60))?.[0].replace(/\W/g, "").toLowerCase())
    .filter(Boolean);
  return new Set(names).size >= 2 && new Set(names).size === names.length && names.length * 2 >= texts.length;
}
