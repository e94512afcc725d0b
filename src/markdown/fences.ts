export interface Fence {
  /** Offsets of the start of the opening line and the end of the last line. */
  start: number;
  end: number;
  /** What precedes the opening run: indentation, quote marks, a list marker. */
  prefix: string;
  run: string;
  /** The first word after the opening run. */
  language: string;
  /** The content, without the quote marks and indentation that the fence itself has. */
  lines: string[];
  closed: boolean;
}

export interface Line {
  text: string;
  start: number;
  end: number;
}

const OPENING = /^((?:[ \t>]|[-*+] |\d{1,9}[.)] ){0,40})(`{3,}(?!`)(?=[^`]{0,200}$)|~{3,})[ \t]*(\S*)/;
const LIST_ITEM = /^[ \t>]{0,40}(?:[-*+]|\d{1,9}[.)]) /;
/** What follows the true end of a fence that closed early. */
const BLOCK_END = /^\s*\n(?:<\/details>|<\/blockquote>|<!-- suggestion_start)/;
const COMMENT_OPENING = /^[ >]{0,8}<!--/;

/**
 * The fences of a text and the lines between them, read only as far as the caller goes.
 *
 * Bots nest fences of equal length, which GitHub then closes too early. `asMeant` reads those as their author
 * intended; without it the reading is GitHub's.
 */
export function* blocksOf(markdown: string, asMeant = false): Generator<Fence | Line> {
  let inList = false;
  let afterNesting = false;
  let hiddenUntil = 0;
  let commentsClose = true;
  for (let at = 0; at <= markdown.length; ) {
    const line = lineAt(markdown, at);
    inList = LIST_ITEM.test(line.text) || (inList && !/^[^\s>]/.test(line.text));
    const isLeftOver: boolean =
      afterNesting && /^[> ]*```$/.test(line.text) && BLOCK_END.test(textAfter(markdown, line));
    const fence: Fence | undefined =
      at >= hiddenUntil && !isLeftOver ? fenceAt(markdown, line, inList, asMeant) : undefined;
    if (fence) afterNesting = asMeant && fence.lines.some((text) => text.includes(fence.run));
    if (!fence && commentsClose && at >= hiddenUntil && COMMENT_OPENING.test(line.text)) {
      hiddenUntil = markdown.indexOf("-->", at);
      commentsClose = hiddenUntil >= 0;
    }
    const block = fence ?? line;
    yield block;
    at = nextLine(markdown, block.end);
  }
}

export function isFence(block: Fence | Line): block is Fence {
  return "run" in block;
}

export function fencesOf(markdown: string, asMeant = false): Fence[] {
  return markdown.includes("```") || markdown.includes("~~~") ? [...blocksOf(markdown, asMeant)].filter(isFence) : [];
}

/** `text` in a fence longer than any run of backticks inside it. */
export function fenced(text: string, info = ""): string {
  const longest = (text.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const run = "`".repeat(longest + 1);
  return `${run}${info}\n${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${run}`;
}

/** Closes a fence left open, so that text appended afterwards is not taken for code. */
export function closeOpenFence(markdown: string): string {
  const last = fencesOf(markdown).at(-1);
  if (!last || last.closed || markdown.slice(last.end).trim() !== "") return markdown;
  return `${markdown}${markdown.endsWith("\n") ? "" : "\n"}${last.prefix.replace(/[^>\t]/g, " ")}${last.run}`;
}

function lineAt(markdown: string, start: number): Line {
  const newline = markdown.indexOf("\n", start);
  const stop = newline < 0 ? markdown.length : newline;
  const end = stop > start && markdown[stop - 1] === "\r" ? stop - 1 : stop;
  return { text: markdown.slice(start, end), start, end };
}

function nextLine(markdown: string, end: number): number {
  return end + (markdown[end] === "\r" ? 2 : 1);
}

function fenceAt(markdown: string, opening: Line, inList: boolean, asMeant: boolean): Fence | undefined {
  const found = OPENING.exec(opening.text);
  if (!found) return undefined;
  const [, prefix = "", run = "", language = ""] = found;
  const quotes = prefix.split(">").length - 1;
  const margin = prefix.replace(/^.*> ?/, "");
  if (!inList && !asMeant && /^(?: {4}|\t)/.test(margin)) return undefined;

  const fence: Fence = { start: opening.start, end: opening.end, prefix, run, language, lines: [], closed: false };
  const slack = inList || asMeant ? margin.length + 3 : 3;
  for (let at = nextLine(markdown, opening.end); at < markdown.length; at = nextLine(markdown, fence.end)) {
    const line = lineAt(markdown, at);
    const text = withoutQuotes(line.text, quotes);
    if (text === undefined) break;
    fence.end = line.end;
    const indent = text.length - text.trimStart().length;
    const isEnd = indent <= slack && closes(text.trim(), run);
    if (isEnd && !(asMeant && indent > margin.length && isDiffContext(markdown, line, language)))
      return { ...fence, closed: true };
    fence.lines.push(text.slice(Math.min(indent, margin.length)));
  }
  return fence;
}

/** In a diff of Markdown, a fence line may be one of the unchanged rows. */
function isDiffContext(markdown: string, line: Line, language: string): boolean {
  return language === "diff" && /^\s*\n(?:[-+@ ]|```)/.test(textAfter(markdown, line));
}

function textAfter(markdown: string, line: Line): string {
  return markdown.slice(line.end, line.end + 80).replace(/\n(?:> ?)+/g, "\n");
}

function closes(text: string, run: string): boolean {
  return text.startsWith(run) && /^(?:`+|~+)$/.test(text);
}

/** Undefined once the line has left the quotation. */
function withoutQuotes(line: string, depth: number): string | undefined {
  let text = line;
  for (let level = 0; level < depth; level++) {
    const mark = /^[ \t]*> ?/.exec(text);
    if (!mark) return undefined;
    text = text.slice(mark[0].length);
  }
  return text;
}
