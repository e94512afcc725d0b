import { showControls } from "../../base/controls";
import type { Tone } from "../blocks";
import { paint, type Screen } from "../screen";
import { fold } from "./spans";

const NUMBERED = /^(\d+): (.*)$/s;

function visible(text: string): string {
  return showControls(text).replaceAll("\n", "^J").replaceAll("\t", "    ");
}

function toneOf(text: string): Tone | undefined {
  return text[0] === "+" ? "good" : text[0] === "-" ? "bad" : undefined;
}

/** Rows such as `12: +code`, with the numbers in a gutter. Other lines, such as hunk headers, are dimmed. */
export function drawDiffRows(rows: readonly string[], screen: Screen, width: number): string[] {
  const gutter = rows.reduce((most, row) => Math.max(most, NUMBERED.exec(row)?.[1]?.length ?? 0), 3);
  return rows.flatMap((row) => {
    const [, number, text] = NUMBERED.exec(visible(row)) ?? [];
    if (number === undefined || text === undefined)
      return fold(visible(row), width).map((part) => paint(screen, "dim", part));
    const tone = toneOf(text);
    return fold(tone ? text : ` ${text}`, width - gutter - 3).map((part, index) =>
      `${paint(screen, "dim", `${(index === 0 ? number : "").padStart(gutter)} │`)} ${paint(screen, tone, part)}`.trimEnd(),
    );
  });
}

/** A block of code behind a bar. `language` is a fence's: suggestions and diffs get their colours. */
export function drawCode(lines: readonly string[], language: string, screen: Screen, width: number): string[] {
  const bar = paint(screen, "dim", "│");
  const tone = (text: string): Tone | undefined =>
    language === "suggestion" ? "good" : language === "diff" ? toneOf(text) : undefined;
  const label =
    language === "suggestion"
      ? [paint(screen, "dim", lines.length > 0 ? "Suggested change" : "Suggested deletion")]
      : [];
  return [
    ...label,
    ...lines.flatMap((text) =>
      fold(visible(text), width - 2).map((part) => `${bar} ${paint(screen, tone(text), part)}`),
    ),
  ];
}
