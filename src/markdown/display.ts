import { CodeMask } from "./code-mask";
import { blocksOf, closeOpenFence, fencesOf, isFence } from "./fences";
import { dropComments, htmlToMarkdown, isUpload, replaceImages, tidy } from "./html";
import { readSuggestions, suggestionBlock } from "./suggestion";

/** Markdown for a renderer that would print HTML and GitHub's alerts literally. */
export function forDisplay(body: string): string {
  const mask = new CodeMask();
  const prose = replaceImages(dropComments(mask.hide(body)), imageText)
    .replace(/\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]/g, (_, word) => `**${word[0]}${word.slice(1).toLowerCase()}**`)
    .replace(/^ {0,3}>.*/gm, staysQuoted);
  return mask.show(tidy(htmlToMarkdown(prose)));
}

function imageText(alt: string, source: string): string {
  return isUpload(source) ? `[${alt || "image"}](${source})` : alt;
}

/** Block tags become line breaks, which would end the quotation that they stand in. */
function staysQuoted(line: string): string {
  return line.replace(/<\/?(?:details|blockquote)>/g, "").replace(/<(\/?)summary>/g, "<$1b>");
}

/** Puts a suggestion that was lifted out of `source` back into the cleaned `body`, after the words that led to it. */
export function withSuggestionInPlace(body: string, suggestion: string, source: string): string {
  // Several suggestions are never lifted out.
  if (readSuggestions(body).length > 0) return body;
  const fence = fencesOf(source).find(
    ({ language, lines }) => language === "suggestion" && lines.join("\n") === suggestion,
  );
  const wordsOf = (line: string): string => line.replace(/^[\s>]+/, "").trimEnd();
  const later = new Set(
    source
      .slice(fence?.end ?? source.length)
      .split("\n")
      .map(wordsOf),
  );
  // From the end, for as long as the body's lines are among those that followed the suggestion.
  let cut = body.length;
  for (const block of [...blocksOf(body)].reverse()) {
    const words = (isFence(block) ? block.lines : [block.text]).map(wordsOf).filter(Boolean);
    if (!words.every((text) => later.has(text))) break;
    cut = block.start;
  }
  const parts = [closeOpenFence(body.slice(0, cut).trimEnd()), suggestionBlock(suggestion), body.slice(cut).trim()];
  return parts.filter(Boolean).join("\n\n");
}
