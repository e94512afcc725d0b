import { clip } from "../base/text";
import { CodeMask } from "./code-mask";
import { blocksOf, type Fence, isFence } from "./fences";
import { decodeEntities, dropComments, htmlToMarkdown, replaceImages } from "./html";
import { isSuggestion } from "./suggestion";

/** Lines that rate a finding without saying what it is: `_⚠️ Potential issue_ | _🟠 Major_`, `**High Severity**`. */
const LABELS =
  /^(?:_[^\w\s][^_]{1,60}_(?: \| _[^_]{1,60}_){0,4}|(?::\w+:)?\W{0,8}\w+ (?:Severity|RISK)\W{0,4}|\[![A-Z]+\])$/;
const RATING = /^(?:P[0-3]: |[^\w\s]{1,3} (?:\*\*(?:Critical|High|Medium|Low)\*\* `[^`]*`$|(?=\*\*[^*]{20})))/;
const LIST_MARKER = /^(?:[-*+]|\d{1,3}[.)]) /;
const RULE = /^(?:[-*_=] ?){3,}$/;
const TITLE = /^(?:#{1,6} |\P{L}{0,4}\*\*(?:[^*]|\*(?!\*))+\*\*$|\d+\\\. )/u;

/** What has been seen of a body so far. */
interface Progress {
  /** The opening words. */
  words: string;
  /** Stands in if there are none: a quotation, a folded block's summary, or a line of code. */
  fallback: string;
  /** How many folded blocks are open. */
  folded: number;
  afterSummary: boolean;
  afterLeadIn: boolean;
}

/** One plain line that says what a comment is about: its title if it has one, otherwise its opening words. */
export function gist(body: string, limit = 120): string {
  const seen: Progress = { words: "", fallback: "", folded: 0, afterSummary: false, afterLeadIn: false };
  for (const line of visibleLines(body, limit * 8 + 2000)) {
    const found = typeof line === "string" ? takeLine(line, seen) : takeFence(line, seen);
    if (found !== undefined) return clip(found, limit);
    if (seen.words.length > limit) break;
  }
  return clip(seen.words || seen.fallback.trim(), limit);
}

/** A line such as "Issues:", which only announces what follows. */
export function isLeadIn(plain: string): boolean {
  return /^(?:\S{1,20} )?\S{1,20}:$/.test(plain) || /^(?:issues?|problems?|description|suggestions?)$/i.test(plain);
}

// Each of these returns the gist once it is known.

function takeFence(fence: Fence, seen: Progress): string | undefined {
  const { words } = seen;
  if (words) return words.endsWith(":") && words.length < 20 ? `${words} ${codeGist(fence)}` : words;
  if (seen.folded === 0 || isSuggestion(fence)) seen.fallback = codeGist(fence);
  return undefined;
}

function takeLine(line: string, seen: Progress): string | undefined {
  if (line.startsWith(">")) {
    seen.fallback ||= plainLine(line.replace(/^[> ]+(?:\[!\w+\])?/, ""));
    return undefined;
  }
  if (seen.folded > 0 || line.startsWith("<details")) return seen.words || takeFolded(line, seen);
  if (seen.afterLeadIn && LIST_MARKER.test(line)) return seen.words || takeProse(line.replace(LIST_MARKER, ""), seen);
  return takeProse(line, seen);
}

function takeFolded(line: string, seen: Progress): string | undefined {
  // Some bots put the title first inside a folded block.
  if (seen.afterSummary && seen.folded === 1 && line.startsWith("**") && TITLE.test(line)) return plainLine(line);
  seen.afterSummary = line.endsWith("</summary>");
  seen.folded = Math.max(0, seen.folded + line.split("<details").length - line.split("</details>").length);
  if (seen.afterSummary) seen.fallback ||= plainLine(line);
  return undefined;
}

function takeProse(line: string, seen: Progress): string | undefined {
  const bare = seen.words ? line : withoutRating(line);
  if (LABELS.test(bare) || RULE.test(bare)) return undefined;
  if (TITLE.test(bare)) return seen.words || takeTitle(bare, line, seen);
  const text = plainLine(bare);
  if (text) seen.words += seen.words ? ` ${text}` : text;
  else seen.fallback ||= imageWords(line);
  return undefined;
}

function takeTitle(title: string, line: string, seen: Progress): string | undefined {
  const text = plainLine(title.replace(/^\d+\\\. (.*?)(?:<code>\P{ASCII}.*)?$/u, "$1"));
  if (text && !isLeadIn(text)) return text;
  seen.afterLeadIn ||= text !== "";
  seen.fallback ||= text || imageWords(line);
  return undefined;
}

function imageWords(line: string): string {
  return replaceImages(line, (alt) => alt || "image").replace(/<[^<>]*>/g, "");
}

/** A line without its images, links, emphasis and HTML. Code spans stay. */
export function plainLine(markdown: string): string {
  if (!/[<[*_&#\\~]/.test(markdown)) return markdown.replace(/\s+/g, " ").trim();
  const mask = new CodeMask();
  const prose = htmlToMarkdown(replaceImages(dropComments(mask.hide(markdown)), () => ""))
    .replace(/^\s*#{1,6} /, "")
    .replace(/\[([^[\]]*)\]\([^()[\s]*\)/g, "$1")
    .replace(/(?<![\w/*])\*\*([^*]+)\*\*/g, "$1")
    .replace(/(?<![\w/*])([*_])([^\s*_][^*_]*)(?<!\s)\1(?![\w/*])/g, "$2")
    .replace(/^\s*\*\*(.*)\*\*$/, "$1")
    .replace(/\\([!-/:-@[-`{-~])/g, "$1");
  return mask.show(decodeEntities(prose)).replace(/\s+/g, " ").trim();
}

function withoutRating(line: string): string {
  const text = /^(?:<[a-z]|!\[)/.test(line) ? replaceImages(line, () => "").replace(/<\/?su[bp]>/g, "") : line;
  return text.trim().replace(RATING, "");
}

/** Fences, and trimmed lines of at most `width` that hold something besides HTML comments. */
function* visibleLines(body: string, width: number): Generator<string | Fence> {
  let inComment = false;
  for (const block of blocksOf(body, true)) {
    if (isFence(block)) {
      if (!block.prefix.includes(">")) yield block;
      continue;
    }
    const { text, open } = afterComments(block.text.trim(), inComment);
    inComment = open;
    if (text && !/^<\/?(?:a|picture|source|div|p)(?:\s[^<>]*)?>$/.test(text)) yield text.slice(0, width);
  }
}

/** A line without the HTML comments that it starts with, and whether the last of them is still open. */
function afterComments(line: string, inComment: boolean): { text: string; open: boolean } {
  let text = line;
  for (let inside = inComment; inside || text.startsWith("<!--"); inside = false) {
    const end = text.indexOf("-->");
    if (end < 0) return { text: "", open: true };
    text = text.slice(end + 3).trimStart();
  }
  return { text, open: false };
}

function codeGist(fence: Fence): string {
  const code = fence.lines
    .find((line) => line.trim())
    ?.trim()
    .replace(/\s+/g, " ");
  if (!isSuggestion(fence)) return code ?? "";
  if (code) return `Suggestion: ${code}`;
  return fence.lines.length > 0 ? "Suggestion: a blank line" : "Suggestion: delete these lines";
}
