import { showInline } from "../base/controls";

/** Somebody's plain text as one line of Markdown that shows just that text. */
export function escapeMarkdown(text: string): string {
  return (
    showInline(text.replace(/\r?\n/g, " "))
      .replace(/[\\`*[\]~]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&")
      .replace(/&(?=#?\w+;)/g, "&amp;")
      .replaceAll("<", "&lt;")
      // Quoting a mention must not notify anybody.
      .replace(/(?<!\w)@(?=\w)/g, "@&#8203;")
  );
}
