import { showInline } from "../base/controls";

const CODE_SPAN = /(?<!`)(`[^`]+`)(?!`)/;

/** Somebody's text as one line of Markdown that shows just that text. Its code spans stay code, which is inert. */
export function escapeMarkdown(text: string): string {
  return showInline(text.replace(/\r?\n/g, " "))
    .split(CODE_SPAN)
    .map((part, index) => (index % 2 === 1 && !part.includes("\\|") ? part : escapePlain(part)))
    .join("");
}

function escapePlain(text: string): string {
  return (
    text
      .replace(/[\\`*[\]~]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&")
      .replace(/&(?=#?\w+;)/g, "&amp;")
      .replaceAll("<", "&lt;")
      // Quoting a mention must not notify anybody.
      .replace(/(?<!\w)@(?=\w)/g, "@&#8203;")
  );
}
