import { dropComments, htmlToMarkdown, replaceImages, tidy } from "./html";
import { Shelf } from "./shelf";

/** Markdown for a renderer that would print HTML and GitHub's alerts literally. */
export function forDisplay(body: string): string {
  const shelf = new Shelf();
  const prose = replaceImages(dropComments(shelf.hide(body)), imageText)
    .replace(/\[!(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]/g, (_, word) => `**${word[0]}${word.slice(1).toLowerCase()}**`)
    .replace(/^ {0,3}>.*/gm, staysQuoted);
  return shelf.show(tidy(htmlToMarkdown(prose)));
}

/** An upload is a screenshot, whose address the reader needs; any other image is a badge. */
function imageText(alt: string, source: string): string {
  return /user-attachments|user-images|\/assets\/\d+\//.test(source) ? `[${alt || "image"}](${source})` : alt;
}

/** Block tags become line breaks, which would end the quotation that they stand in. */
function staysQuoted(line: string): string {
  return line.replace(/<\/?(?:details|blockquote)>/g, "").replace(/<(\/?)summary>/g, "<$1b>");
}
