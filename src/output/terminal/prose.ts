import { showControls } from "../../base/controls";
import { forDisplay } from "../../markdown/display";
import { blocksOf, isFence } from "../../markdown/fences";
import { isSuggestion } from "../../markdown/suggestion";
import type { Commented } from "../blocks";
import type { Screen } from "../screen";
import { drawCode, drawSuggestion } from "./code";
import { fold } from "./spans";

const NUMERIC_ENTITY = /&#(x[0-9a-f]+|\d+);/gi;

/** Somebody's Markdown, rendered. The only use of `Bun.markdown`, which is marked unstable. */
export function drawProse(markdown: string, on: Commented | undefined, screen: Screen, width: number): string[] {
  const source = showControls(forDisplay(markdown));
  const parts: string[][] = [];
  let from = 0;
  const flush = (to: number): void => {
    if (source.slice(from, to).trim()) parts.push(rendered(source.slice(from, to), screen, width));
  };
  for (const block of blocksOf(source)) {
    if (!isFence(block)) continue;
    flush(block.start);
    parts.push(
      block.language === "suggestion"
        ? drawSuggestion(block.lines, isSuggestion(block) ? on : undefined, screen, width)
        : drawCode(block.lines, block.language, screen, width),
    );
    from = block.end;
  }
  flush(source.length);
  return parts.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

function rendered(markdown: string, screen: Screen, width: number): string[] {
  // The renderer decodes entities, which would let `&#27;` through as a live escape.
  const inert = markdown.replace(NUMERIC_ENTITY, (entity, number: string) => {
    const character = String.fromCodePoint(Math.min(Number(number.replace(/^x/i, "0x")), 0x10ffff));
    return showControls(character) === character ? entity : `&amp;${entity.slice(1)}`;
  });
  // In a comment, GitHub keeps every line break.
  const broken = inert.replace(/(?<=[^\s\\]) ?$/gm, "  ");
  const columns = Number.isFinite(width) ? width : 0;
  return inOwnColors(Bun.markdown.ansi(broken, { colors: screen.color, columns }))
    .trimEnd()
    .split("\n")
    .flatMap((line) => fold(line.replaceAll("\t", "    "), width));
}

/** The renderer's colours for code, quotations and links assume a dark background. */
function inOwnColors(text: string): string {
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: colours start with one
  return text.replace(/\x1b\[48;5;\d+m\x1b\[38;5;\d+m/g, "\x1b[36m").replace(/\x1b\[(?:[34]8;5;\d+|34|49)m/g, "");
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: colours start with one
}
