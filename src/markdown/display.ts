import { CodeMask } from "./code-mask";
import { dropComments, htmlToMarkdown, isUpload, replaceImages, tidy } from "./html";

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
