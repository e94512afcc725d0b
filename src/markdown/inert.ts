// Somebody's text as Markdown that shows it and does nothing else: no mention, reference, image, HTML, hidden link or
// suggestion.
//
// Each line is cut into pieces, and leaves as code spans, addresses in angle brackets, and text whose markup is
// escaped. No backtick, tilde or backslash is left unescaped outside those, and no line can start a table, so nothing
// that opens on one line can close on another. Fences are written anew, at the margin.

import { showControls, showInline } from "../base/controls";
import { codeSpan } from "./code-span";
import { blocksOf, type Fence, fenced, isFence } from "./fences";

/** `text` is plain, `markdown` keeps its emphasis and indentation, `line` stands among other text, `label` in a link. */
type Use = "text" | "markdown" | "line" | "label";

const CODE_SPAN = /(?<!`)(?<ticks>`{1,2})(?!`).+?(?<!`)\k<ticks>(?!`)/;
const URL = /[Hh][Tt][Tt][Pp][Ss]?:\/\/[^\s<>`]*[^\s<>`.,;:!?'")\]*_\\]/;
/** What makes GitHub notify somebody or mark an issue: `@name`, `#1`, `owner/repo#1`, `GH-1`. */
const REFERENCE = /(?<![A-Za-z\d])(?:@(?:[\w/-]+|(?=\\_))|[Gg][Hh]-\d+)|(?:(?<![\w./-])[\w./-]{1,140})?#\d+/;
/** The second of `@a@b` would become a mention once the first is code. */
const ADJOINING = /(?:@(?:[\w/-]+|(?=\\_))|#\d+|[Gg][Hh]-\d+)*/;
const EMPHASIS = /\*+|(?<![\p{L}\d])_|_(?![\p{L}\d])/u;
/** An e-mail address in angle brackets may hold a backtick, and would take it from its code span. */
const HTML = /<(?=[A-Za-z/!?]|[^\s<>@]*@)|&(?=#?\w{1,32};)/;
/** GitHub would make a link of `www.a.b` or `ftp://a.b`, and take the escapes that follow into it. */
const LINK = /(?<=!)\[|\](?=[([:])|(?<=[Ww]{3})\.|:(?=\/\/)/;

const PIECES: Record<Use, RegExp> = {
  text: piecesOf([EMPHASIS]),
  markdown: piecesOf([], /\\[\\`*_~]|&(?:lt|gt|amp|quot);/),
  line: piecesOf([EMPHASIS, /[[\]]/]),
  label: piecesOf([EMPHASIS, /[[\]]/]),
};

const ISSUE_URL = /\/(?:issues|pull|discussions)\/\d/;
/** What precedes a line of marks that would make a heading or a table of the line above. */
const UNDERLINE_START = /^[ \t]*(?=[-=:|][-=:| \t]*$)/;
/** What precedes the mark of a heading or a quotation. */
const BLOCK_START = /^[ \t]*(?:(?:[-+*]|\d{1,9}[.)])[ \t]+)*(?=[#>])/;
/** GitHub offers to commit the first of these, and draws the others. */
const ACTIVE_LANGUAGE = /^(?:suggestion|mermaid|math|geojson|topojson|stl)/i;

/** A tool's or a model's text. Code stays code. Text that is Markdown already keeps its emphasis and lists too. */
export function inertText(text: string, isMarkdown = false): string {
  return Array.from(blocksOf(showControls(text)), (block) => {
    if (isFence(block)) return fenced(`${block.lines.join("\n")}\n`, isMarkdown ? languageOf(block) : "");
    const line = isMarkdown ? withoutHidingEscapes(block.text).trimEnd() : block.text.trim();
    return escapeLine(line, isMarkdown ? "markdown" : "text").replace(UNDERLINE_START, "$&\\");
  }).join("\n");
}

/** For text that must stay within a line, or a cell once its pipes are escaped. */
export function inertLine(text: string): string {
  return escapeLine(oneLine(text), "line");
}

/** As `inertLine`, with all of the text as code. */
export function inertCode(text: string): string {
  return codeSpan(fitFor("line", showInline(text)));
}

/** As `inertLine` or `inertCode`, in a link. An address that is not the web's is left out. */
export function inertLink(text: string, url: string, isCode = false): string {
  const label = isCode ? inertCode(text) : escapeLine(oneLine(text), "label");
  if (!/^https?:\/\//i.test(url)) return label;
  const address = url.replace(/[ ()<>|\\`\p{Cc}]/gu, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`);
  return `[${text === url ? address.replace(/[[\]*_~]/g, "\\$&") : label}](${address})`;
}

/** Evens out all that any release's escaping adds, so that a text is recognised however it was posted. */
export function withoutEscapes(text: string): string {
  return showControls(text)
    .replaceAll("\\", "")
    .replace(/^(?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,40}(?:`{3,}(?!`)|~{3,}(?!~))[^`\n]*(?:\n|$)/gm, "")
    .replace(/[`<> \t]/g, "")
    .replace(/&(?:amp;)+/g, "&")
    .replace(/&lt;|&#8203;/g, "")
    .replaceAll("&#33;", "!");
}

function piecesOf(alsoMarkup: RegExp[], kept = /(?!)/): RegExp {
  const markup = [/[\\`~]/, HTML, LINK, ...alsoMarkup].map(({ source }) => source).join("|");
  const reference = `(?:${REFERENCE.source})${ADJOINING.source}`;
  return new RegExp(
    `(?<kept>${kept.source})|(?<code>${CODE_SPAN.source})|(?<url>${URL.source})|(?<reference>${reference})|${markup}`,
    "gu",
  );
}

function escapeLine(line: string, use: Use): string {
  let [escaped, from, codeEnd] = ["", 0, -1];
  for (const { 0: found, index, groups: { kept, code, url, reference } = {} } of line.matchAll(PIECES[use])) {
    escaped += line.slice(from, index);
    from = index + found.length;
    if (kept) escaped += kept;
    else if (url && staysLink(url, use)) escaped += `<${url}>`;
    else if (code || url || reference) {
      // Two runs of backticks that touch would be one.
      if (index === codeEnd || line[index - 1] === "`") escaped += " ";
      escaped += fitFor(use, code ?? `\`${found}\``);
      codeEnd = from;
    } else escaped += escapeMarkup(found, line[from], use);
  }
  return (escaped + line.slice(from)).replace(BLOCK_START, "$&\\");
}

function staysLink(url: string, use: Use): boolean {
  return use !== "label" && !ISSUE_URL.test(url) && fitFor(use, url) === url;
}

/** What looks for tags, or for our own markers, would find them behind a backslash. */
function escapeMarkup(markup: string, next: string | undefined, use: Use): string {
  return markup === "<" && (use !== "text" || next === "!") ? "&lt;" : markup.replace(/./g, "\\$&");
}

function oneLine(text: string): string {
  return showInline(text.replace(/\r?\n/g, " ")).trim();
}

/** In a table, a backslash before a pipe would undo the pipe's own escape. */
function fitFor(use: Use, code: string): string {
  return use === "line" || use === "label" ? code.replaceAll("\\|", "\\ |") : code;
}

/** `GH\-1` is a reference all the same. Only the escapes of what Markdown may keep are left. */
function withoutHidingEscapes(markdown: string): string {
  return markdown.replace(/\\[\\`*_~]|`[^`]+`|\\([!-/:-@[-`{-~])/g, (found, escaped?: string) => escaped ?? found);
}

function languageOf({ language }: Fence): string {
  return /^[\w+#-]+$/.test(language) && !ACTIVE_LANGUAGE.test(language) ? language : "";
}
