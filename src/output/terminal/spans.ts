import { showInline } from "../../base/controls";
import { present, type Span, type Spans, type Tone } from "../blocks";
import { paint, type Screen } from "../screen";

const UNITS: [suffix: string, seconds: number][] = [
  ["y", 365 * 86_400],
  ["mo", 30 * 86_400],
  ["d", 86_400],
  ["h", 3600],
  ["m", 60],
];

export function drawSpans(spans: Spans, screen: Screen, tone?: Tone): string {
  return present(spans)
    .map((span) => drawSpan(span, screen, tone))
    .join(" ");
}

function drawSpan(span: Span, screen: Screen, tone: Tone | undefined): string {
  if (typeof span === "string") return paint(screen, tone, showInline(span));
  if ("time" in span) return paint(screen, "dim", ago(span.time, screen.now()));
  return paint(screen, span.tone ?? tone, showInline(span.text));
}

export function drawLink(url: string, screen: Screen): string {
  return paint(screen, "dim", showInline(url));
}

function ago(time: string, now: number): string {
  const seconds = (now - Date.parse(time)) / 1000;
  const unit = UNITS.find(([, size]) => seconds >= size);
  return unit ? `${Math.floor(seconds / unit[1])}${unit[0]} ago` : "just now";
}

/** Breaks at spaces where it can, by display width, keeping colours across the break. */
export function wrap(text: string, width: number): string[] {
  return Bun.stringWidth(text) <= width ? [text] : Bun.wrapAnsi(text, Math.max(1, width), { hard: true }).split("\n");
}

/** Breaks code exactly at the edge, keeping its spaces. */
export function fold(text: string, width: number): string[] {
  if (Bun.stringWidth(text) <= width) return [text];
  // The break may fall inside a joined emoji, and tmux would join what is drawn next to a joiner left at the end.
  return Bun.wrapAnsi(text, Math.max(1, width), { hard: true, wordWrap: false, trim: false }).split(/\u200d?\n/);
}
