import { blocksOf, fenced, isFence } from "../../markdown/fences";

const CODE_SPAN_OR_ACTIVE = /\\.|(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)|<|!(?=\[)|(?<!\w)@(?=\w)/g;
const HARMLESS: Record<string, string> = { "<": "&lt;", "!": "&#33;", "@": "@&#8203;" };

/**
 * A model's Markdown, fit to post under the user's name. The code under review can steer a model, so its words get
 * no mention, image, HTML, hidden marker or suggestion block.
 */
export function inert(markdown: string): string {
  // Escaped later, a comment would no longer hide the fences that the reader takes it to hide.
  return [...blocksOf(markdown.replace(/^([ >]*)<!--/gm, "$1&lt;!--"))]
    .map((block) =>
      isFence(block)
        ? fenced(block.lines.join("\n"), /^(?!suggestion)[\w+#-]+$/i.test(block.language) ? block.language : "")
        : block.text.replace(CODE_SPAN_OR_ACTIVE, (found) => HARMLESS[found] ?? found),
    )
    .join("\n");
}
