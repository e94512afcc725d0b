// The general reader: cuts a review into findings by its structure, whoever wrote it.
//
// Nothing is dropped. Each `visit` method returns what it has not placed in a finding or in `rest`, and that becomes
// the remainder. Only praise, courtesies and a known bot's boilerplate are returned by nobody.

import type { CodeMask } from "../../markdown/code-mask";
import { gist } from "../../markdown/gist";
import { dropComments } from "../../markdown/html";
import { outlineOf, type Part } from "../../markdown/outline";
import { isPleasantry } from "../../threads/remarks/pleasantry";
import { makesRequest, mayAsk, namesFault, sentencesOf } from "../../threads/remarks/requests";
import type { Passage } from "../bots/shared/bot";
import { isHelp, isPrompt } from "../bots/shared/clean";
import { isFooter } from "../bots/shared/footers";
import { isFreshOrder, requestIn, turns } from "./between";
import { headsPraise, saysMore, type Topic, topicOf } from "./headings";
import { readBadge, readLabel } from "./label";
import { headingCategory, headingLevel, markedLevel, statedLevel } from "./level";
import { fileNamedIn, fileOfHeading, openingLines, placeIn, type StatedPlace } from "./places";
import { headed, type Leftover, remainderOf, sourceOf } from "./remainder";
import { rowPassage } from "./rows";
import { DONE, type HeadingScope, isOnlyPlace, NOTHING, Shapes } from "./shapes";
import { faultNamesIn } from "./summaries";
import { isCaption } from "./titles";

export interface Parts {
  passages: Passage[];
  /** False when the text is better left whole. */
  worthCutting: boolean;
  /** Some of it is praise, or marked as done. */
  sawSettled: boolean;
  /** What lies between the findings and reads like a request. */
  rest: string;
  /** The first such sentence in `rest`. */
  restTitle?: string;
  /** All else: summary, verdict, what is marked as done. */
  remainder: string;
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

const EARLIER_ROUND = /\b(?:previous|earlier|prior|resolved|fixed|addressed)\b/i;
const LINKED_TITLE = /^<a [^<>]*><strong>[^<>]* [^<>]*<\/strong><\/a><br>/;
/** More than this is a tool's output, and comparing its lines with each other would take long. */
const MOST_FINDINGS = 200;
const MOST_SUMMARIES = 50;
/** In words. A longer heading is a sentence. */
const LONGEST_CAPTION = 4;

export function splitByStructure(prose: string, mask: CodeMask, { isBoilerplate, cutsOne }: Options): Parts {
  const splitter = new Splitter(mask, isBoilerplate);
  const leftovers = splitter.visit(outlineOf(dropComments(prose)), {});
  const { passages, rest, sawSettled } = splitter;
  const [only] = passages;
  // One finding is worth cutting out only for its place or rating, or to part it from praise.
  const isWorth =
    passages.length > 1 || (only && (only.line || only.severity || only.rawPlace || sawSettled || cutsOne));
  if (!isWorth || passages.length > MOST_FINDINGS)
    return { passages, worthCutting: false, sawSettled, rest: "", remainder: "" };
  splitter.keepUnrestated();
  const remainder = remainderOf(leftovers, new Set(rest.flatMap((text) => [text, `- ${text}`])));
  return {
    passages,
    worthCutting: true,
    sawSettled,
    rest: rest.join("\n\n"),
    restTitle: splitter.restTitle,
    remainder,
  };
}

class Splitter {
  readonly passages: Passage[] = [];
  readonly rest: string[] = [];
  restTitle?: string;
  sawSettled = false;
  /** Paragraphs of summary, which mostly restate the findings. */
  private readonly summaries: string[] = [];
  private readonly shapes: Shapes;

  constructor(
    private readonly mask: CodeMask,
    private readonly isBoilerplate?: RegExp,
  ) {
    this.shapes = new Shapes(mask);
  }

  visit(siblings: readonly Part[], outer: HeadingScope): Leftover[] {
    const parts = this.shapes.itemised(siblings, outer);
    const scope = { ...outer, inAspect: outer.inAspect || parts.filter(({ kind }) => kind === "section").length >= 2 };
    const byKind = Map.groupBy(parts, ({ kind }) => kind);
    const listed = new Set(
      [...byKind].filter(([, alike]) => this.shapes.areFindings(alike, scope)).map(([kind]) => kind),
    );
    return parts.flatMap((part) => {
      if (part.kind === "row") return this.visitRow(part, scope);
      if (isAnswer(part)) return this.visitDone(part);
      if (part.kind === "section" || part.kind === "fold") return this.visitTitled(part, scope, listed.has(part.kind));
      return this.visitEntry(part, outer, listed.has(part.kind));
    });
  }

  /** A summary joins `rest` if it finds fault with something that no finding names. */
  keepUnrestated(): void {
    const said = this.mask.show(this.passages.map(({ title, prose }) => `${title} ${prose}`).join("\n"));
    for (const prose of this.summaries.slice(0, MOST_SUMMARIES)) {
      const text = this.shapes.plain(prose);
      const order = sentencesOf(text).find((sentence) => isFreshOrder(sentence, said));
      if (order || faultNamesIn(text).some((name) => !said.includes(name)))
        this.keep(prose, order ?? sentencesOf(text).find(mayAsk));
    }
  }

  private visitEntry(part: Part, scope: HeadingScope, listed: boolean): Leftover[] {
    const asksOfAspect = scope.inAspect && !scope.topic && part.kind === "item" && this.shapes.requests(part);
    return (listed ? this.shapes.isLive(part, scope) : asksOfAspect) ? this.take(part, scope) : this.leave(part, scope);
  }

  private visitTitled(part: Part, scope: HeadingScope, listed: boolean): Leftover[] {
    const title = this.shapes.plain(part.title);
    if (part.kind === "fold" && this.isBoilerplate?.test(title)) return [];
    if (part.kind === "fold" && (isPrompt(title) || isHelp(title, this.mask.show(part.prose)))) return [sourceOf(part)];
    const topic = topicOf(title);
    const isOne =
      this.shapes.isLabelled(part) || (listed && !fileOfHeading(title) && this.shapes.isOneFinding(part, title, topic));
    if (isOne && !DONE.test(part.title) && !part.children.some((child) => this.shapes.standsAlone(child)))
      return this.shapes.isLive(part, scope) ? this.take(part, scope) : [sourceOf(part)];
    const carried = this.carried(scope, title, topic);
    if (topic === "settled" || isDoneFold(part)) return this.visitSettled(part, title, carried);
    const inner = innerScope(part.kind === "fold" ? { ...scope, inAspect: false } : scope, title, topic);
    return this.visitGroup(part, title, { ...inner, ...carried });
  }

  /** A heading's file and level hold for all that stands under it, at any depth. */
  private carried({ fileAbove, level }: HeadingScope, title: string, topic: Topic | undefined): HeadingScope {
    const rates = topic === "findings" || topic === "mixed" || (topic !== "settled" && !saysMore(title));
    return {
      fileAbove: fileNamedIn(title) ?? fileAbove,
      level:
        (rates ? headingLevel(title) : (statedLevel(`# ${title}`, this.mask)?.severity ?? markedLevel(title))) ?? level,
    };
  }

  /** "#### Concerns" may stand under "### Strengths". Under an earlier round, it belongs to that round. */
  private visitSettled(part: Part, title: string, carried: HeadingScope): Leftover[] {
    this.keepTurns(part);
    const isOfFindings = (child: Part): boolean =>
      part.kind === "section" &&
      !EARLIER_ROUND.test(title) &&
      child.kind === "section" &&
      topicOf(this.shapes.plain(child.title)) === "findings";
    const others = part.children.filter((child) => !isOfFindings(child));
    const isPraise = headsPraise(title);
    const inner = [
      ...(isPraise ? this.beyondPraise(others) : others).map(sourceOf),
      ...this.visit(part.children.filter(isOfFindings), carried),
    ];
    return headed(part.title, !isPraise, inner);
  }

  /** Markdown does not say where a section ends, so praise ends with its list, and at anything that may ask. */
  private beyondPraise(parts: readonly Part[]): Part[] {
    const lastItem = parts.findLastIndex(({ kind }) => kind === "item");
    const end =
      lastItem >= 0
        ? lastItem
        : Math.max(
            0,
            parts.findLastIndex(({ numbered }) => numbered),
          );
    return parts.filter((part, at) => {
      const text = this.shapes.plain(this.shapes.text(part));
      return at > end || makesRequest(text) || namesFault(text);
    });
  }

  private visitDone(part: Part): Leftover[] {
    this.keepTurns(part.kind === "row" ? { ...part, children: [] } : part);
    return [sourceOf(part)];
  }

  /** What is settled may turn: "However, the lock is never released." */
  private keepTurns({ children }: Part): void {
    this.sawSettled = true;
    for (const part of children.filter(({ kind }) => kind === "text" || kind === "item")) {
      const turn = sentencesOf(this.shapes.plain(part.prose)).find(turns);
      if (turn) this.keep(part.prose, turn);
    }
  }

  private visitGroup(part: Part, title: string, scope: HeadingScope): Leftover[] {
    const [found, left, restTitle] = [this.passages.length, this.rest.length, this.restTitle];
    const inner = this.visit(part.children, scope);
    if (this.passages.length > found) return this.headingOver(found, part, title, inner);
    // Prose under "Critical issue" is one finding.
    const isProse = topicOf(title) === "findings" && this.rest.length > left && part.kind === "section";
    if (!isProse && this.rest.length === left && !(makesRequest(title) && scope.topic !== "description"))
      return headed(part.title, saysMore(title), inner);
    this.rest.length = left;
    if (!isProse) {
      this.rest.push(`**${title}**\n\n${part.prose}`);
      return [];
    }
    this.restTitle = restTitle;
    if (!isCaption(title) && title.split(" ").length >= 4) return this.take(part, scope);
    this.take({ ...part, kind: "item", title: "" }, scope);
    return this.headingOver(found, part, title, []);
  }

  /** A short heading goes with the findings from `first` on, unless it is needed over other text. */
  private headingOver(first: number, part: Part, title: string, inner: Leftover[]): Leftover[] {
    const standsAlone = saysMore(title);
    if (!standsAlone || inner.length > 0 || title.split(" ").length > LONGEST_CAPTION)
      return headed(part.title, standsAlone, inner);
    for (const passage of this.passages.slice(first))
      passage.under = [title.replace(/:$/, ""), passage.under ?? []].flat().join(" > ");
    return [];
  }

  private visitRow(row: Part, scope: HeadingScope): Leftover[] {
    const found = scope.topic === "argument" ? undefined : rowPassage(row, this.mask, scope.topic === "findings");
    if (found === "settled") return this.visitDone(row);
    if (found) return this.add(found, scope);
    const holdsList = row.children.some(
      ({ kind, prose }) => kind === "section" || (kind === "item" && this.shapes.plain(prose).split(" ").length > 3),
    );
    if (holdsList) return this.visit(row.children, scope);
    const isProse = row.children.length === 0 ? scope.topic === "findings" : isProseRow(row);
    return isProse ? this.leave(row, scope) : [sourceOf(row)];
  }

  private take(part: Part, scope: HeadingScope): Leftover[] {
    const body = part.kind === "item" ? this.mask.outdent(part.prose, /^ {1,4}/) : part.prose;
    const heading = this.shapes.plain(part.title).replace(/^\d{1,2}(?:\.\d+)*[.)]? /, "");
    const title = heading ? undefined : this.titleOfItem(body);
    const prose = heading ? `# ${this.mask.hide(heading)}\n\n${body}` : body.replace(LINKED_TITLE, "");
    const lines = scope.file && openingLines(this.shapes.text(part));
    // "`line 3` HIGH RISK" on a line of its own holds nothing but the place and the level.
    const [caption = ""] = (lines && /^.{1,80}\n/.exec(prose)) || [];
    const severity = this.shapes.plain(caption).split(" ").length <= 5 ? headingLevel(caption) : undefined;
    const place = lines ? { ...scope.file, ...lines } : (placeIn(this.shapes.text(part)) ?? scope.file);
    const passage = severity ? { severity, prose: prose.slice(caption.length) } : { title, prose };
    // A finding's own heading may name its file too.
    const fileAbove = fileNamedIn(heading) ?? scope.fileAbove;
    const under =
      severity && saysMore(caption.replace(/\b(?:lines?|L\d+|risk)\b|<[^<>]*>/gi, ""))
        ? this.shapes.plain(caption)
        : undefined;
    return this.add({ ...place, ...passage, ...(under && { under }) }, { ...scope, fileAbove });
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
  private add(passage: Passage, { level, category, fileAbove }: HeadingScope): Leftover[] {
    const own = passage.severity
      ? {}
      : (statedLevel(passage.prose, this.mask) ??
        readBadge(passage.prose) ?? { severity: level ?? markedLevel(passage.prose) });
    const place =
      fileAbove && completedPlace(passage, fileAbove, this.mask.show(`${passage.title ?? ""}${passage.prose}`));
    this.passages.push({ ...passage, ...place, ...own, implied: category, partOfBody: true });
    return [];
  }

  /** A part that is no finding. */
  private leave(part: Part, scope: HeadingScope): Leftover[] {
    const { prose, kind } = part;
    const text = this.shapes.plain(this.mask.replaceFences(prose, () => ""));
    if (!prose.includes("\n") && isFooter(prose)) return [];
    if (isPleasantry(text)) return /[>\uE000]/.test(prose) ? [sourceOf(part)] : [];
    const isInert =
      NOTHING.test(text.slice(0, 200)) || /^\[x\] /i.test(prose) || (isOnlyPlace(part) && scope.topic !== "findings");
    if (isInert) return [sourceOf(part)];
    const request = requestIn(part, sentencesOf(text), scope);
    if (request) this.keep(kind === "item" ? `- ${prose}` : prose, request.sentence);
    else if (scope.topic === "description") this.summaries.push(prose);
    return request ? [] : [sourceOf(part)];
  }

  private keep(prose: string, sentence: string | undefined): void {
    this.rest.push(prose);
    this.restTitle ??= sentence && gist(sentence);
  }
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
  return { topic, category: headingCategory(title) ?? outer.category };
}

/** A finding's own place stands, unless it is a bare name: that of the file above, or one that may be an identifier. */
function completedPlace(own: Passage, above: StatedPlace, text: string): Partial<Passage> | undefined {
  const { path, line, startLine, nameOnly, pathDigest } = own;
  const isSame = path !== undefined && `/${above.path}`.endsWith(`/${path}`);
  if (pathDigest || path === above.path || (path && !isSame && !(nameOnly && !line))) return undefined;
  const lines = line ? { line, startLine } : openingLines(text);
  return { ...above, ...(lines && { startLine: undefined, ...lines }), rawPlace: { path, line } };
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
