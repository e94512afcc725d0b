import { showControls } from "../base/controls";
import { forDisplay } from "../markdown/display";
import { closeOpenFence, fenced } from "../markdown/fences";
import { inertCode, inertLine, inertLink } from "../markdown/inert";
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
  if (typeof span === "string") return inertLine(span);
  if ("time" in span) return inertLine(span.time);
  if (span.url) return inertLink(span.text, span.url, span.code);
  const text = span.code ? inertCode(span.text) : inertLine(span.text);
  return span.tone === "bold" ? `**${text}**` : text;
}
