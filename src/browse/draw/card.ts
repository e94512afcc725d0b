import { type Blocks, line, present, prose, type Span, type Spans, type Tone, toned } from "../../output/blocks";
import { paint, type Screen } from "../../output/screen";
import { drawSpans, wrap } from "../../output/terminal/spans";
import { codeBlocks } from "../../views/threads";
import { type Card, type CardComment, isOpen, titleOf } from "../data/cards";
import type { UnitOf } from "../state/units";
import { cutEnd, drawBlocks, narrowed } from "./text";

/** Longer lines of prose are hard to read. */
const MOST_WIDTH = 110;
const MOST_CODE_ABOVE = 10;

const SEVERITY_TONES: Record<NonNullable<Card["severity"]>, Tone> = {
  critical: "bad",
  high: "bad",
  medium: "warn",
  low: "dim",
};

/** One comment's part of its card's box. */
export function drawComment(unit: UnitOf<"comment">, screen: Screen): string[] {
  const { card, comment, file } = unit;
  const indent = file && screen.width() > 50 ? "     " : "";
  const width = Math.min(MOST_WIDTH, screen.width() - indent.length);
  if (unit.folded) return [indent + cutEnd(foldedLine(card, screen), width)];
  const edge = (text: string): string =>
    indent + paint(screen, card.state === "draft" ? "accent" : isOpen(card) ? "warn" : "dim", text);
  const [first, last] = [comment === card.comments[0], comment === card.comments.at(-1)];
  const title = drawSpans([...byline(comment), ...(first ? labels(card) : [])], screen);
  const inner = narrowed(screen, width - 2);
  const [code, words] = [first ? drawBlocks(codeOf(unit), inner) : [], drawBlocks([prose(comment.body)], inner)];
  const notes = last ? card.notes.map((text) => line(toned("dim", text.replace(/\s+/g, " ")))) : [];
  return [
    ...wrap(title, width - 3).map((text, at) => `${edge(at > 0 ? "│ " : first ? "╭─" : "├─")} ${text}`),
    ...[...withCode(words, code), ...drawBlocks(notes, inner)].map((text) => `${edge("│")} ${text}`),
    ...(last ? [edge("╰─")] : []),
  ];
}

/** The code comes first, unless it would push the words off the screen. */
function withCode(words: string[], code: string[]): string[] {
  if (code.length === 0) return words;
  return code.length > MOST_CODE_ABOVE ? [...words, "", ...code] : [...code, "", ...words];
}

function foldedLine(card: Card, screen: Screen): string {
  const { comments, state } = card;
  const replies = comments.length > 1 ? ` (+${comments.length - 1})` : "";
  const tone = isOpen(card) ? "warn" : "dim";
  return drawSpans(
    [
      toned(tone, "▸"),
      state !== "noise" && stateSpan(card),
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

function codeOf({ needsCode, code }: UnitOf<"comment">): Blocks {
  if (!needsCode) return [];
  if (!code) return [line(toned("dim", "Reading the code…"))];
  return code.failure ? [line(toned("warn", `The code could not be read: ${code.failure}`))] : codeBlocks(code);
}
