// Which parts of an outline have the shape of a finding.

import { perObject, perText } from "../../base/memo";
import type { CodeMask } from "../../markdown/code-mask";
import { plainLine } from "../../markdown/gist";
import type { Part } from "../../markdown/outline";
import { isPleasantry } from "../../threads/remarks/pleasantry";
import { makesRequest, mayAsk, namesFault } from "../../threads/remarks/requests";
import type { Severity } from "../finding";
import { type Topic, topicOf } from "./headings";
import { readBadge, readLabel } from "./label";
import { markedLevel, statedLevel } from "./level";
import { openingLines, opensWithPlace, placeIn, type StatedPlace, setsPlaceApart } from "./places";
import { asks } from "./sentences";

/** What the headings above a part say of it. */
export interface HeadingScope {
  topic?: Topic;
  level?: Severity;
  category?: Severity;
  /** The file that the nearest heading stands for. */
  file?: StatedPlace;
  /** The file that any heading above names. It completes a place, and has no say in what is a finding. */
  fileAbove?: StatedPlace;
  /** It stands in one of several sections that each take up an aspect, such as "Security" and "Performance". */
  inAspect?: boolean;
}

export const NOTHING =
  /^\W*(?:(?:none|nothing)(?! of | \w+[^su]s )|n\/a|no (?:\w+ ){0,3}(?:issues?|concerns?|problems?|bugs?|findings?|blockers?))(?: \w+){0,4}\W*$/i;
export const DONE = /^[\s*]*(?:✅|✓|✔|\[(?:x|PASS|OK)\]|~~|<(?:s|del)>)/iu;
/** An entry of a checklist that was not met. */
const FAILED = /^\**\[(?:FAIL|WARN)\w{0,3}\]/;
/** "Issue 1: …", "Finding #2 - …" */
const NUMBERED_FINDING = /^\W{0,6}(?:Finding|Issue|Problem|Bug|Concern) #?\d{1,2}\**(?::| [-–—])\** \S/;
/** The fields of one finding, which some reviewers set as a list or as headings. */
const FIELD =
  /^\W*(?:file|location|lines?|severity|priority|impact|description|problem|issue|bug|(?:suggested )?fix|solution|suggestion|recommendation|why|evidence|type|root cause)\W*(?::|$)/i;
const REQUESTS =
  /\b(?:please|consider|recommend(?:ed)?|(?:can|could) (?:you|we)|(?:we|you) (?:should|need to|might want))\b|\w (?:should|must|needs to) /i;

export class Shapes {
  constructor(private readonly mask: CodeMask) {}

  /** The same parts, with the paragraphs and lines that are entries of a list made into items. */
  itemised(parts: readonly Part[], scope: HeadingScope): readonly Part[] {
    return this.withParagraphsJoined(
      parts.flatMap((part) => this.linesOfTool(part)),
      scope,
    );
  }

  /** A linter prints a finding on each line, and opens it with its place. */
  private linesOfTool(part: Part): Part[] {
    const lines = part.kind === "text" ? part.prose.split("\n") : [];
    if (lines.length < 2 || !lines.every((line) => opensWithPlace(this.mask.show(line)))) return [part];
    return lines.map((prose) => ({ ...part, kind: "item", prose }));
  }

  /** Where several paragraphs open with a label, each is an item, with the plain paragraphs that follow it. */
  private withParagraphsJoined(parts: readonly Part[], { topic, file }: HeadingScope): readonly Part[] {
    const opens = (part: Part): boolean =>
      part.kind === "text" &&
      (NUMBERED_FINDING.test(part.prose) ||
        this.isLabelled(part) ||
        this.isMarkedAtPlace(part) ||
        this.opensWithLines(part, file));
    if (topic === "argument" || parts.some(({ kind }) => kind === "item")) return parts;
    const openers = new Set(parts.filter(opens));
    if (openers.size < (file ? 1 : 2) || isFieldList([...openers].map(({ prose }) => prose))) return parts;
    const joined: Part[] = [];
    for (const part of parts) {
      const last = joined.at(-1);
      if (openers.has(part)) joined.push({ ...part, kind: "item" });
      else if (part.kind === "text" && last?.kind === "item") last.prose += `\n\n${part.prose}`;
      else joined.push(part);
    }
    return joined;
  }

  private opensWithLines(part: Part, file: StatedPlace | undefined): boolean {
    return file !== undefined && openingLines(this.text(part)) !== undefined;
  }

  /** A coloured mark or an alert opens it, and it names a line. */
  private isMarkedAtPlace(part: Part): boolean {
    const isMarked = markedLevel(part.prose) !== undefined || /^> ?\[!(?:CAUTION|WARNING)\]/.test(part.prose);
    return isMarked && placeIn(this.text(part))?.line !== undefined;
  }

  /** It asks in so many words. A bare order may be a step to follow, and "should …" the name of a test. */
  requests(part: Part): boolean {
    const text = this.text(part);
    return !DONE.test(text) && REQUESTS.test(text);
  }

  /** Whether parts of one kind under one heading are a list of findings. */
  areFindings(alike: readonly Part[], { topic, file }: HeadingScope): boolean {
    const [first] = alike;
    if (!first || topic === "argument") return false;
    if (first.kind === "text") return this.areParagraphsFindings(alike, topic);
    if (first.kind === "item" && isFieldList(alike.map(({ prose }) => prose))) return false;
    // A list of places belongs to the finding above it.
    if (first.kind === "item" && alike.filter(isOnlyPlace).length > 0.5 * alike.length) return false;
    if (topic === "findings" || topic === "mixed") return true;
    // In a numbered list of bold titles, one label says what all of them are.
    const isTitled = alike.every(({ kind, numbered, prose }) => kind === "item" && numbered && prose.startsWith("**"));
    const open = alike.filter(({ prose }) => !DONE.test(prose));
    const labelled = open.filter(
      (part) => NUMBERED_FINDING.test(part.title || part.prose) || this.isLabelled(part),
    ).length;
    if (labelled > 0 && (isTitled || labelled >= 0.5 * open.length)) return true;
    return topic !== "description" && this.arePlacedOrRequests(alike, file);
  }

  /** For a list that neither a heading nor labels vouch for. */
  private arePlacedOrRequests(alike: readonly Part[], file: StatedPlace | undefined): boolean {
    const entries = alike.filter((part) => part.kind !== "section" || part.numbered || this.opensWithPlaceAlone(part));
    const placed = entries.filter(
      (part) =>
        setsPlaceApart(this.text(part)) ||
        this.opensWithLines(part, file) ||
        (part.kind === "item" && this.isMarkedAtPlace(part)),
    );
    const requests = entries.filter(
      (part) => (part.kind !== "fold" && this.requests(part)) || (part.kind === "section" && this.opensWithFault(part)),
    );
    if (this.areTasksAtLines(alike)) return true;
    return placed.length >= 0.5 * alike.length || (alike.length > 1 && requests.length > 0.7 * alike.length);
  }

  /** Each bullet names a line, and most give an order. Numbered ones may be the steps of one fix. */
  private areTasksAtLines(alike: readonly Part[]): boolean {
    if (alike.length < 2 || alike.some(({ kind, numbered }) => kind !== "item" || numbered)) return false;
    const texts = alike.map((part) => this.text(part));
    return texts.every((text) => placeIn(text)?.line) && texts.filter(asks).length >= 0.5 * texts.length;
  }

  /** The first line under its heading is a place, and nothing else. */
  private opensWithPlaceAlone({ prose }: Part): boolean {
    const line = this.plain(prose.trimStart().split("\n", 1)[0] ?? "").replace(/^(?:File|Location): /, "");
    return !line.includes(" ") && placeIn(line)?.line !== undefined;
  }

  private opensWithFault({ title, children: [first] }: Part): boolean {
    return first?.kind === "text" && !DONE.test(title) && namesFault(this.plain(`${title}. ${first.prose}`));
  }

  /** Paragraphs are one argument, unless each opens with a bold title under a heading of findings. */
  private areParagraphsFindings(paragraphs: readonly Part[], topic: Topic | undefined): boolean {
    const worded = paragraphs.filter(({ prose }) => /\p{L}/u.test(prose));
    if (worded.length < paragraphs.length || isFieldList(worded.map(({ prose }) => prose))) return false;
    return topic === "findings" && worded.every(({ prose }) => /^\*\*[^*\n]{12,200}\*\*/.test(prose));
  }

  /** A part with such a child is a heading over findings, however it is worded. */
  standsAlone(child: Part): boolean {
    if (child.kind === "section") return child.numbered === true;
    if (child.kind === "item") return FAILED.test(child.prose);
    return (
      child.kind === "fold" &&
      (this.isLabelled(child) || setsPlaceApart(this.text(child)) || topicOf(this.plain(child.title)) === "settled")
    );
  }

  /** As opposed to a heading over several, such as "Minor issues", or "Security" over a list. */
  isOneFinding(part: Part, title: string, topic: Topic | undefined): boolean {
    if (FIELD.test(title) && title.length < 20) return false;
    const isShort = title.split(" ").length <= 5;
    if (topic && topic !== "argument" && isShort && (!part.numbered || /s\W*$/.test(title))) return false;
    const [first] = part.children;
    if (title.endsWith(":") && !part.numbered) return isFieldList(part.children.map(({ prose }) => prose));
    if (part.numbered || (first?.kind !== "item" && first?.kind !== "row")) return true;
    return !isShort || isFieldList(part.children.map(({ prose }) => prose));
  }

  isLive(part: Part, { topic }: HeadingScope): boolean {
    const text = this.text(part).trim();
    if (NOTHING.test(text.slice(0, 200)) || isPleasantry(text)) return false;
    if (DONE.test(text)) return makesRequest(text);
    return topic !== "mixed" || mayAsk(text);
  }

  /** It opens with a rating and goes on: `[P1] Title`, `Bug: …`. */
  readonly isLabelled = perObject(({ title, prose }: Part): boolean => {
    const line =
      (title || prose)
        .trimStart()
        .split("\n", 1)[0]
        ?.replace(/^([#*\s]*)\d{1,2}[.)] /, "$1") ?? "";
    const plain = this.plain(line);
    if (title && (topicOf(plain) === "findings" ? !/[:\]–—] ?\S+ \S/.test(plain) : plain.split(" ").length < 3))
      return false;
    if (/^\W*(?:severity|priority|risk)\b/i.test(plain) || plain.length < 12) return false;
    return (
      FAILED.test(line) ||
      Boolean(readLabel(line)?.severity ?? statedLevel(title ? `# ${plain}` : line, this.mask) ?? readBadge(line))
    );
  });

  readonly plain = perText((prose) => plainLine(this.mask.show(prose.replace(/\n/g, " "))));

  /** A part with its code spans, and without its fences, whose paths are not its place. */
  readonly text = perObject(({ title, prose }: Part) =>
    this.mask.show(this.mask.replaceFences(title ? `${title}\n${prose}` : prose, () => "")),
  );
}

function isFieldList(texts: readonly string[]): boolean {
  const names = texts
    .map((text) => FIELD.exec(text.slice(0, 60))?.[0].replace(/\W/g, "").toLowerCase())
    .filter(Boolean);
  return new Set(names).size >= 2 && new Set(names).size === names.length && names.length * 2 >= texts.length;
}

/** "`src/a.ts:3`", or "Parser: `src/a.ts:3`" */
export function isOnlyPlace({ prose }: Part): boolean {
  const rest = prose.replace(/^[\w ]{1,25}: (?=\uE001\d+\uE002\s*$)/, "");
  return /^\W{0,3}\uE001/.test(rest) && !/\p{Ll}{3}|[^\P{L}\p{sc=Latin}]/u.test(rest);
}
