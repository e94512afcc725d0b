import { showInline } from "../../base/controls";
import { perObject } from "../../base/memo";
import { type Block, type Blocks, present } from "../blocks";
import { paint, type Screen } from "../screen";
import { drawCode, drawDiffRows } from "./code";
import type { Snippet, Token } from "./code-line";
import { drawProse } from "./prose";
import { drawLink, drawSpans, wrap } from "./spans";
import { drawTable } from "./table";

const INDENT = "  ";
/** Nothing is printed until all is drawn, so the rest of a longer diff goes without syntax colours and changed words. */
const MOST_COLORED_LINES = 10_000;

/** The screen, able to give syntax colours if these blocks hold a diff. */
export async function withSyntax(screen: Screen, blocks: Blocks): Promise<Screen> {
  if (!screen.color || !present(blocks).some((block) => block.kind === "code" && block.patch?.places)) return screen;
  const { tokensOf } = await import("./syntax");
  let lines = 0;
  const limited = (snippet: Snippet): Token[][] | undefined => {
    lines += snippet.lines.length;
    return lines > MOST_COLORED_LINES ? undefined : tokensOf(snippet);
  };
  return { ...screen, tokensOf: perObject(limited) };
}

/** Draws blocks as text that fits the screen. Every escape sequence in it is ours. */
export function toTerminal(blocks: Blocks, screen: Screen): string {
  return draw(blocks, screen, screen.width())
    .map((line) => `${line}\n`)
    .join("");
}

function draw(blocks: Blocks, screen: Screen, width: number): string[] {
  const drawn = present(blocks)
    .map((block) => ({ block, lines: drawBlock(block, screen, width) }))
    .filter(({ lines }) => lines.length > 0);
  return drawn.flatMap(({ block, lines }, index) => (spaced(drawn[index - 1]?.block, block) ? ["", ...lines] : lines));
}

function spaced(before: Block | undefined, block: Block): boolean {
  if (!before || (before.kind === "heading" && before.level === 1)) return false;
  if (block.kind === "heading" || block.kind === "table" || before.kind === "table") return true;
  if (block.kind === "steps") return true;
  return before.kind === "prose" || before.kind === "nested";
}

function drawBlock(block: Block, screen: Screen, width: number): string[] {
  switch (block.kind) {
    case "heading": {
      const lines = wrap(drawSpans(block.spans, screen, "bold"), width);
      const length = Number.isFinite(width) ? width : Bun.stringWidth(lines[0] ?? "");
      return block.level === 1 ? [...lines, paint(screen, "dim", "─".repeat(length))] : lines;
    }
    case "line":
      return wrap(drawSpans(block.spans, screen), width);
    case "table":
      return drawTable(block, screen, width);
    case "link":
      return [drawLink(block.url, screen)];
    case "command":
      return [paint(screen, "dim", showInline(block.text))];
    case "steps":
      return screen.terminal ? drawSteps(block.steps, screen, width) : [];
    case "prose":
      return drawProse(block.markdown, block.on, screen, width);
    case "code":
      return block.numbered
        ? drawDiffRows(block.lines, block.patch, screen, width)
        : drawCode(block.lines, "", screen, width);
    case "nested":
      return draw(block.blocks, screen, width - INDENT.length).map((line) => line && INDENT + line);
  }
}

/** A command that does not fit beside its label goes under it. */
function drawSteps(steps: readonly [string, string][], screen: Screen, width: number): string[] {
  const column = Math.max(...steps.map(([label]) => label.length)) + 2;
  const lines = steps.flatMap(([label, command]) => {
    const beside = `${label}:`.padEnd(column) + command;
    return Bun.stringWidth(beside) <= width ? beside : [`${label}:`, command];
  });
  return lines.map((text) => paint(screen, "dim", showInline(text)));
}
