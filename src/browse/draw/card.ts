import { placeLabel } from "../../base/text";
import { spanAt } from "../../diff/place";
import { readSuggestions } from "../../markdown/suggestion";
import {
  type Blocks,
  type Commented,
  line,
  present,
  prose,
  type Span,
  type Spans,
  type Tone,
  toned,
} from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans, wrap } from "../../output/terminal/spans";
import { codeBlocks, linesEnding } from "../../views/threads";
import { buriedSuggestion } from "../data/buried-suggestion";
import { type Card, type CardComment, isOpen, titleOf } from "../data/cards";
import type { UnitOf } from "../state/units";
import { cutEnd, drawBlocks, narrowed } from "./text";

/** Longer lines of prose are hard to read. */
const MOST_WIDTH = 110;
const MOST_CODE_ABOVE = 10;

export const SEVERITY_TONES: Record<NonNullable<Card["severity"]>, Tone> = {
  critical: "bad",
  high: "bad",
  medium: "warn",
  low: "dim",
};

/** One comment's part of its card's box. */
export function drawComment(unit: UnitOf<"comment">, screen: Screen): string[] {
  const { card, comment, file } = unit;
  const { indent, width } = boxOf(file !== undefined, screen);
  if (unit.folded) return [indent + cutEnd(foldedLine(card, screen), width)];
  const edge = (text: string): string =>
    indent + paint(screen, card.state === "draft" ? "accent" : isOpen(card) ? "warn" : "dim", text);
  const [first, last] = [comment === card.comments[0], comment === card.comments.at(-1)];
  const title = drawSpans([...byline(comment), ...(first ? labels(card) : [])], screen);
  const inner = narrowed(screen, width - 2);
  const [code, words] = [
    first ? drawBlocks(codeOf(unit), inner) : [],
    drawBlocks([prose(comment.body, commentedBy(unit))], inner),
  ];
  const notes = last ? card.notes.map((text) => line(toned("dim", text.replace(/\s+/g, " ")))) : [];
  return [
    ...wrap(title, width - 3).map((text, at) => `${edge(at > 0 ? "│ " : first ? "╭─" : "├─")} ${text}`),
    ...[...withCode(words, code), ...drawBlocks(notes, inner)].map((text) => `${edge("│")} ${text}`),
    ...(last ? [edge("╰─")] : []),
  ];
}

/** Text that was typed and put aside, where it would go. */
export function drawUnsent({ unsent: { title, text }, file }: UnitOf<"unsent">, screen: Screen): string[] {
  const { indent, width } = boxOf(file !== undefined, screen);
  const inner = narrowed(screen, width - 2);
  const lines = drawBlocks([line(toned("warn", "Not sent ·"), toned("dim", title)), prose(text)], inner);
  return lines.map((each) => `${indent}${paint(screen, "warn", "┆")} ${each}`);
}

function boxOf(isInFile: boolean, screen: Screen): { indent: string; width: number } {
  const indent = isInFile && screen.width() > 50 ? "     " : "";
  return { indent, width: Math.min(MOST_WIDTH, screen.width() - indent.length) };
}

/** Outside a thread, a finding's line may only point at the place, and then it is not known what would be replaced. */
function commentedBy({ card, comment, lines, code }: UnitOf<"comment">): Commented | undefined {
  const { path, entry, isThread, side } = card;
  if (!path || readSuggestions(comment.body).length === 0) return undefined;
  if (side === "LEFT" || (!isThread && !(entry && buriedSuggestion(entry)))) return { path };
  const written = entry && spanAt(entry.thread?.written ?? entry.finding);
  return {
    path,
    lines: lines?.() ?? (written && linesEnding(code?.code_context, written.line - written.startLine + 1)),
  };
}

/** The code comes first, unless it would push the words off the screen. */
function withCode(words: string[], code: string[]): string[] {
  if (code.length === 0) return words;
  return code.length > MOST_CODE_ABOVE ? [...words, "", ...code] : [...code, "", ...words];
}

function foldedLine(card: Card, screen: Screen): string {
  const { comments, state, repeats } = card;
  const replies = comments.length > 1 ? ` (+${comments.length - 1})` : "";
  const tone = isOpen(card) && !repeats ? "warn" : "dim";
  return drawSpans(
    [
      toned(tone, "▸"),
      repeats ? repeatSpan(repeats) : state !== "noise" && stateSpan(card),
      toned("dim", `${comments[0]?.author}${replies}: ${titleOf(card)}`),
    ],
    screen,
  );
}

function byline({ author, at, pending, reactions = [] }: CardComment): Spans {
  return [
    toned("bold", author),
    { time: at },
    pending && toned("accent", "draft"),
    ...reactions.map((name) => toned("accent", `[${name}]`)),
  ];
}

function repeatSpan({ path, line: last, originalLine }: Card): Span {
  return toned("dim", `duplicate${path ? ` of ${placeLabel(path, last ?? originalLine)}` : ""} ·`);
}

function stateSpan({ state, isResolved }: Card): Span {
  if (state === "open") return toned("warn", isResolved ? "resolved, but disputed" : "open");
  return toned(state === "draft" ? "accent" : "good", state);
}

function labels(card: Card): Spans {
  const { severity, state, entry, isThread } = card;
  const spans = present<Span>([
    severity && toned(SEVERITY_TONES[severity], severity),
    state !== "noise" && state !== "draft" && (state !== "open" || card.isResolved) && stateSpan(card),
    placeSpan(card),
    state === "open" && card.item?.unsure && toned("dim", "may ask for nothing"),
    !isThread && entry?.type !== "comment" && toned("dim", entry?.type === "review" ? "review" : "in a review's body"),
  ]);
  return spans.flatMap((span) => [toned("dim", "·"), span]);
}

function placeSpan({ path, line: last, startLine, originalLine, side, isThread }: Card): Span | undefined {
  if (!path) return undefined;
  const lines = startLine && startLine !== last ? `lines ${startLine}-${last}` : `line ${last}`;
  if (last) return toned("dim", side === "LEFT" ? `${lines} (removed)` : lines);
  if (!originalLine) return toned("dim", "whole file");
  return toned("warn", `${isThread ? "outdated" : "earlier commit"}, was line ${originalLine}`);
}

function codeOf({ needsCode, code, card }: UnitOf<"comment">): Blocks {
  if (!needsCode) return [];
  if (!code) return [line(toned("dim", "Reading the code…"))];
  return code.failure
    ? [line(toned("warn", `The code could not be read: ${code.failure}`))]
    : codeBlocks(code, card.path);
}
