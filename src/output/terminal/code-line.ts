import { showControls } from "../../base/controls";
import { perObject } from "../../base/memo";
import type { Screen } from "../screen";
import { type ChangeStyles, paletteOf, type TokenKind } from "./palette";
import { fold } from "./spans";

/** Offsets into a line. */
export interface Stretch {
  start: number;
  end: number;
}

export interface Token extends Stretch {
  kind: TokenKind;
}

/** Lines that are coloured together. `language` is a path, or a fence's first word. */
export interface Snippet {
  language: string;
  lines: readonly string[];
}

export interface CodeLine {
  /** As `visibleCode` gives it. */
  text: string;
  change?: "added" | "removed";
  tokens?: readonly Token[];
  /** What differs from the line that it replaces, or is replaced by. */
  words?: readonly Stretch[];
}

const SIGNS = { added: "+", removed: "-", same: " " };

const paletteFor = perObject(paletteOf);

export function visibleCode(text: string): string {
  return showControls(text).replaceAll("\n", "^J").replaceAll("\t", "    ");
}

/** The line folded to `width`, with its sign in the first column. `gap` stands between the two. */
export function drawCodeLine(line: CodeLine, screen: Screen, width: number, gap = " ", continued = "↪"): string[] {
  const { text, change } = line;
  const styles = change && screen.color ? paletteFor(screen)[change] : undefined;
  const room = width - 1 - gap.length;
  let start = 0;
  return fold(text, room).map((part, at) => {
    const sign = at > 0 ? continued : SIGNS[change ?? "same"];
    if (!screen.color) return sign + gap + part;
    start = text.indexOf(part, start);
    const code = coloured(line, { start, end: start + part.length }, screen, styles);
    start += part.length;
    const padding = styles?.tint && Number.isFinite(room) ? " ".repeat(Math.max(0, room - Bun.stringWidth(part))) : "";
    const tinted = (spaces: string): string => styled(spaces, styles?.tint);
    const signStyle = styles?.sign ?? (at > 0 ? "2" : undefined);
    return styled(sign, styles?.tint, signStyle) + tinted(gap) + code + tinted(padding);
  });
}

/** Code that is no part of a diff. */
export function drawPlainLine(line: CodeLine, screen: Screen, width: number): string[] {
  return drawCodeLine(line, screen, width + 1, "", " ").map((part) => part.replace(" ", ""));
}

function coloured(line: CodeLine, { start, end }: Stretch, screen: Screen, styles?: ChangeStyles): string {
  const { text, tokens = [], words = [] } = line;
  const edges = [...tokens, ...words].flatMap((each) => [each.start, each.end]).filter((at) => at > start && at < end);
  const cuts = [...new Set([start, ...edges, end])].sort((a, b) => a - b);
  return cuts
    .slice(0, -1)
    .map((from, at) => {
      const covers = (each: Stretch): boolean => each.start <= from && from < each.end;
      const kind = tokens.find(covers)?.kind;
      const color = styles?.text ?? (kind && paletteFor(screen).syntax[kind]);
      return styled(
        text.slice(from, cuts[at + 1]),
        styles?.tint,
        color,
        words.some(covers) ? styles?.words : undefined,
      );
    })
    .join("");
}

function styled(text: string, ...styles: (string | undefined)[]): string {
  const given = styles.filter(Boolean);
  return given.length > 0 && text ? `\x1b[${given.join(";")}m${text}\x1b[0m` : text;
}
