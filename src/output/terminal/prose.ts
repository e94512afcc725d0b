import { showControls } from "../../base/controls";
import { forDisplay } from "../../markdown/display";
import { blocksOf, isFence } from "../../markdown/fences";
import type { Screen } from "../screen";
import { drawCode } from "./code";
import { fold } from "./spans";

const NUMERIC_ENTITY = /&#(x[0-9a-f]+|\d+);/gi;

/** Somebody's Markdown, rendered. The only use of `Bun.markdown`, which is marked unstable. */
export function drawProse(markdown: string, screen: Screen, width: number): string[] {
  const source = showControls(forDisplay(markdown));
  const parts: string[][] = [];
  let from = 0;
  const flush = (to: number): void => {
    if (source.slice(from, to).trim()) parts.push(rendered(source.slice(from, to), screen, width));
  };
  for (const block of blocksOf(source)) {
    if (!isFence(block)) continue;
    flush(block.start);
    parts.push(drawCode(block.lines, block.language, screen, width));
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
  const text = Bun.markdown.ansi(inert, { colors: screen.color, columns: Number.isFinite(width) ? width : 0 });
  return text
    .trimEnd()
    .split("\n")
    .flatMap((line) => fold(line.replaceAll("\t", "    "), width));
}
