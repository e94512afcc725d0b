import { showControls, showInline } from "../base/controls";
import { codeSpan } from "../markdown/code-span";
import { forDisplay } from "../markdown/display";
import { escapeMarkdown } from "../markdown/escape";
import { closeOpenFence, fenced } from "../markdown/fences";
import { type Block, type Blocks, filledColumns, present, type Span, type Spans, type Table } from "./blocks";

/** Draws blocks as Markdown in which nobody's text can break out of its cell or quotation. */
export function toMarkdown(blocks: Blocks): string {
  const text = draw(blocks);
  return text && `${text}\n`;
}

function draw(blocks: Blocks): string {
  return present(present(blocks).map(drawBlock)).join("\n\n");
}

function drawBlock(block: Block): string {
  switch (block.kind) {
    case "heading":
      return `${"#".repeat(block.level + 1)} ${inline(block.spans)}`;
    case "line":
      return inline(block.spans).replace(/^([#>+=-]|\d+(?=[.)]))/, (start) =>
        /\d/.test(start) ? `${start}\\` : `\\${start}`,
      );
    case "table": {
      const { columns, rows } = filledColumns(block.links ? withLinkColumn(block) : block);
      const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
      const cells = rows.map((each) => row(each.map((cell) => inline([cell]).replaceAll("|", "\\|"))));
      return [row(columns.map((column) => column.title)), row(columns.map(() => "---")), ...cells].join("\n");
    }
    case "link":
      return inline([{ text: block.url, url: block.url }]);
    case "command":
      return inline([{ text: block.text, code: true }]);
    case "steps":
      return "";
    case "prose":
      return closeOpenFence(showControls(forDisplay(block.markdown)))
        .trimEnd()
        .replace(/^/gm, "> ");
    case "code":
      return fenced(showControls(block.lines.join("\n")));
    case "nested":
      return draw(block.blocks);
  }
}

function withLinkColumn({ kind, columns, rows, links }: Table): Table {
  const linked = rows.map((row, at) => [...row, links?.[at] && { text: "open", url: links[at] }] as Spans);
  return { kind, columns: [...columns, { title: "Link" }], rows: linked };
}

function inline(spans: Spans): string {
  return present(spans).map(drawSpan).join(" ");
}

function drawSpan(span: Span): string {
  if (typeof span === "string") return escapeMarkdown(span);
  if ("time" in span) return escapeMarkdown(span.time);
  // In a table, a backslash before a pipe would undo the pipe's own escape.
  const text = span.code ? codeSpan(showInline(span.text).replaceAll("\\|", "\\ |")) : escapeMarkdown(span.text);
  const url =
    span.url && /^https?:\/\//i.test(span.url)
      ? span.url.replace(/[\s()<>|\\\p{Cc}]/gu, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`)
      : undefined;
  return url ? `[${text}](${url})` : span.tone === "bold" ? `**${text}**` : text;
}
