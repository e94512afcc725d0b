import { clip } from "../base/text";
import { CodeMask } from "./code-mask";
import { blocksOf, type Fence, isFence } from "./fences";
import { decodeEntities, dropComments, htmlToMarkdown, replaceImages } from "./html";
import { isSuggestion } from "./suggestion";

/** Lines that rate a finding without saying what it is: `_⚠️ Potential issue_ | _🟠 Major_`, `**High Severity**`. */
const LABELS =
  /^(?:_[^\w\s][^_]{1,60}_(?: \| _[^_]{1,60}_){0,4}|(?::\w+:)?\W{0,8}\w+ (?:Severity|RISK)\W{0,4}|\[![A-Z]+\])$/;
const RATING = /^(?:P[0-3]: |[^\w\s]{1,3} (?:\*\*(?:Critical|High|Medium|Low)\*\* `[^`]*`$|(?=\*\*[^*]{20})))/;
const RULE = /^(?:[-*_=] ?){3,}$/;
const TITLE = /^(?:#{1,6} |\P{L}{0,4}\*\*(?:[^*]|\*(?!\*))+\*\*$|\d+\\\. )/u;

/** One plain line that says what a comment is about: its title if it has one, otherwise its opening words. */
export function gist(body: string, limit = 120): string {
  let words = "";
  let fallback = "";
  let folded = 0;
  let afterSummary = false;
  for (const line of visibleLines(body, limit * 8 + 2000)) {
    if (typeof line !== "string") {
      if (words) return clip(words.endsWith(":") && words.length < 20 ? `${words} ${codeGist(line)}` : words, limit);
      if (folded === 0 || isSuggestion(line)) fallback = codeGist(line);
      continue;
    }
    if (line.startsWith(">")) {
      fallback ||= plainLine(line.replace(/^[> ]+(?:\[!\w+\])?/, ""));
      continue;
    }
    if (folded > 0 || line.startsWith("<details")) {
      if (words) break;
      // Some bots put the title first inside a folded block.
      if (afterSummary && folded === 1 && line.startsWith("**") && TITLE.test(line))
        return clip(plainLine(line), limit);
      afterSummary = line.endsWith("</summary>");
      folded = Math.max(0, folded + line.split("<details").length - line.split("</details>").length);
      if (afterSummary) fallback ||= plainLine(line);
      continue;
    }
    const bare = words ? line : withoutRating(line);
    if (LABELS.test(bare) || RULE.test(bare)) continue;
    const isTitle = TITLE.test(bare);
    if (isTitle && words) break;
    const text = plainLine(isTitle ? bare.replace(/^\d+\\\. (.*?)(?:<code>\P{ASCII}.*)?$/u, "$1") : bare);
    if (!text) fallback ||= replaceImages(line, (alt) => alt || "image").replace(/<[^<>]*>/g, "");
    else if (isTitle) return clip(text, limit);
    else words += words ? ` ${text}` : text;
    if (words.length > limit) break;
  }
  return clip(words || fallback.trim(), limit);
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
    let text = block.text.trim();
    while (inComment || text.startsWith("<!--")) {
      const end = text.indexOf("-->");
      inComment = end < 0;
      text = inComment ? "" : text.slice(end + 3).trimStart();
      if (inComment) break;
    }
    if (text && !/^<\/?(?:a|picture|source|div|p)(?:\s[^<>]*)?>$/.test(text)) yield text.slice(0, width);
  }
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
