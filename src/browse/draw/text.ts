import { showInline } from "../../base/controls";
import type { Blocks, Tone } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { toTerminal } from "../../output/terminal";

/** The screen, narrowed to the room that one part of it has. */
export function narrowed(screen: Screen, width: number): Screen {
  return { ...screen, width: () => Math.max(1, width) };
}

/** Draws blocks as the other commands do, which keeps their text inert. */
export function drawBlocks(blocks: Blocks, screen: Screen): string[] {
  return toTerminal(blocks, screen).split("\n").slice(0, -1);
}

/** Anybody's text, inert and on one line. */
export function inline(screen: Screen, tone: Tone | undefined, text: string): string {
  return paint(screen, tone, showInline(text));
}

export function cutEnd(text: string, width: number): string {
  if (Bun.stringWidth(text) <= width) return text;
  const head = Bun.sliceAnsi(text, 0, Math.max(0, width - 1));
  // One column less where the cut falls inside a wide character.
  return `${Bun.stringWidth(head) < width ? head : Bun.sliceAnsi(text, 0, Math.max(0, width - 2))}…`;
}

/** For a path, whose end says most. */
export function cutStart(text: string, width: number): string {
  const excess = Bun.stringWidth(text) - width;
  return excess <= 0 ? text : cutEnd(`…${Bun.sliceAnsi(text, excess + 1)}`, width);
}

/** Exactly `width` columns, with `right` at their end. `left` gives way. */
export function spread(left: string, right: string, width: number, fill = " "): string {
  const room = width - Bun.stringWidth(right);
  const kept = cutEnd(left, right ? room - 1 : room);
  return cutEnd(kept + fill.repeat(Math.max(0, room - Bun.stringWidth(kept))) + right, width);
}

export function inverse(screen: Screen, text: string): string {
  return screen.color ? `\x1b[7m${text}\x1b[27m` : text;
}

/** Marks the matches in a line that has been drawn, whatever colours they cross. */
export function markMatches(screen: Screen, line: string, sought: string): string {
  if (!screen.color || !sought) return line;
  const pattern = new RegExp(sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "gi");
  const starts = Array.from(Bun.stripANSI(line).matchAll(pattern), ({ index }) => index);
  if (starts.length === 0) return line;
  let at = 0;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with one
  return line.replace(/\x1b\[[\d;]*m|([^\x1b]+)/g, (part, text?: string) => {
    if (text === undefined) return part;
    let [marked, from] = ["", 0];
    for (const start of starts) {
      const [first, end] = [Math.max(0, start - at), Math.min(text.length, start + sought.length - at)];
      if (first >= end) continue;
      marked += text.slice(from, first) + inverse(screen, text.slice(first, end));
      from = end;
    }
    at += text.length;
    return marked + text.slice(from);
  });
}
