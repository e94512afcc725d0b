import { showControls } from "../base/controls";
import { blocksOf, fenced, isFence } from "./fences";

const CODE_SPAN = /(?<!`)(?:`[^`]+`|``[^`]+``)(?!`)/;
const URL = /https?:\/\/[^\s<>`]*[^\s<>`.,;:!?'")\]*_\\]/;
/** What makes GitHub notify somebody or mark an issue: `@name`, `#1`, `owner/repo#1`, `GH-1`. */
const REFERENCE = /(?<![a-z\d])@[\w/-]+|(?:(?<![\w./-])[\w./-]{1,140})?#\d+|(?<![a-z\d])GH-\d+/;
/** The second of `@a@b` would become a mention once the first is code. */
const ADJOINING = /(?:@[\w/-]+|#\d+|GH-\d+)*/;
const MARKUP = /[\\`~]|\*+|(?<![\p{L}\d])_|_(?![\p{L}\d])|<(?=[a-z/!?])|&(?=#?\w{1,32};)|(?<=!)\[|\](?=[([:])/u;
/** GitHub would make a link of `www.a.b` or `ftp://a.b`, and take the escapes that follow into it. */
const LINK_START = /(?<=www)\.|:(?=\/\/)/;
const TOKEN = new RegExp(
  `(${CODE_SPAN.source})|(${URL.source})|((?:${REFERENCE.source})${ADJOINING.source})|${MARKUP.source}|${LINK_START.source}`,
  "giu",
);
const ISSUE_URL = /\/(?:issues|pull|discussions)\/\d/;
/** What precedes the mark of a heading, a quotation, or a line that makes a heading or a table of the one above. */
const BLOCK_START = /^(?=[-=:|][-=:| \t]*$)|^(?:(?:[-+]|\d{1,9}[.)])[ \t]+){0,40}(?=[#>])/;

/**
 * A tool's text as Markdown that shows it and does nothing else: no suggestion, image, hidden link, mention or
 * reference. Code stays code. Text that is Markdown already keeps its bold type and its own escapes too.
 */
export function inertText(text: string, isMarkdown = false): string {
  return Array.from(blocksOf(showControls(text)), (block) =>
    isFence(block) ? fenced(`${block.lines.join("\n")}\n`) : escapeLine(block.text, isMarkdown),
  ).join("\n");
}

/** As `inertText`, for a name that must stay within a line. */
export function inertLine(text: string): string {
  return escapeLine(showControls(Bun.stripANSI(text).replace(/\s+/g, " ")), false);
}

/** Evens out all that escaping adds, so that a text is recognised however it was escaped when it was posted. */
export function withoutEscapes(text: string): string {
  return showControls(text)
    .replaceAll("\\", "")
    .replace(/^[ \t>]*(?:```|~~~)[`~]*[^`\n]*(?:\n|$)/gm, "")
    .replace(/[`<> \t]/g, "");
}

function escapeLine(given: string, isMarkdown: boolean): string {
  const line = (isMarkdown ? withoutBackslashes(given) : given).trim();
  let codeEnd = -1;
  const escaped = line.replace(TOKEN, (found: string, code?: string, url?: string, reference?: string, at = 0) => {
    if (url && !ISSUE_URL.test(url)) return `<${url}>`;
    if (!code && !url && !reference) return isMarkdown && isKept(found, line, at) ? found : found.replace(/./g, "\\$&");
    // Two runs of backticks that touch would be one.
    const gap = at === codeEnd || line[at - 1] === "`" ? " " : "";
    codeEnd = at + found.length;
    return gap + (code ?? `\`${found}\``);
  });
  return escaped.replace(BLOCK_START, "$&\\");
}

function withoutBackslashes(markdown: string): string {
  return markdown.replace(/`[^`]+`|\\([!-/:-@[-`{-~])/g, (found, escaped?: string) => escaped ?? found);
}

function isKept(markup: string, line: string, at: number): boolean {
  return markup === "**" || /^&(?:lt|gt|amp|quot);/.test(line.slice(at, at + 6));
}
