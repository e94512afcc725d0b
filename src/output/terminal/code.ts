import { numberRows, type Row } from "../../diff/model";
import type { Commented, Patch } from "../blocks";
import { paint, type Screen } from "../screen";
import { type CodeLine, drawCodeLine, drawPlainLine, visibleCode } from "./code-line";
import { PatchLines } from "./patch-lines";
import { fold } from "./spans";

const NUMBERED = /^(\d+): ([+-]?)(.*)$/s;

/** Rows such as `12: +code`, with the numbers in a gutter. Other lines, such as hunk headers, are dimmed. */
export function drawDiffRows(
  lines: readonly string[],
  patch: Patch | undefined,
  screen: Screen,
  width: number,
): string[] {
  const gutter = lines.reduce((most, line) => Math.max(most, NUMBERED.exec(line)?.[1]?.length ?? 0), 3);
  const read = patch?.places ? [] : lines.map(rowIn);
  const rows = read.filter((row) => row !== undefined);
  return lines.flatMap((text, at) => {
    const place = patch?.places ? patch.places[at] : read[at] && { rows, index: rows.indexOf(read[at]) };
    const row = place?.rows[place.index];
    if (!place || !row) return fold(visibleCode(text), width).map((part) => paint(screen, "dim", part));
    const line = PatchLines.of(place.rows).line(place.index, patch?.path ?? "", screen);
    return drawCodeLine(line, screen, width - gutter - 3, "", " ").map((part, index) =>
      `${paint(screen, "dim", `${String(index === 0 ? (row.right ?? row.left) : "").padStart(gutter)} │`)} ${part}`.trimEnd(),
    );
  });
}

function rowIn(line: string): Row | undefined {
  const [, digits, sign, text] = NUMBERED.exec(line) ?? [];
  const number = Number(digits);
  if (text === undefined) return undefined;
  return { text, left: sign === "+" ? undefined : number, right: sign === "-" ? undefined : number };
}

/** A block of code behind a bar. `language` is a fence's. */
export function drawCode(lines: readonly string[], language: string, screen: Screen, width: number): string[] {
  const visible = lines.map(visibleCode);
  const isDiff = language === "diff";
  const tokens = language && !isDiff && screen.color ? screen.tokensOf?.({ language, lines: visible }) : undefined;
  return visible.flatMap((text, at) => {
    const tone = isDiff && text[0] === "+" ? "good" : isDiff && text[0] === "-" ? "bad" : undefined;
    const parts = drawPlainLine({ text, tokens: tokens?.[at] }, screen, width - 2);
    return parts.map((part) => `${paint(screen, "dim", "│")} ${paint(screen, tone, part)}`);
  });
}

/** The lines that a suggestion removes, where they are known, and those that it adds. */
export function drawSuggestion(
  lines: readonly string[],
  on: Commented | undefined,
  screen: Screen,
  width: number,
): string[] {
  const rows = suggestionRows(on?.lines ?? [], lines);
  const drawn = (line: CodeLine): string[] => drawCodeLine(line, screen, width - 2);
  return [
    paint(screen, "dim", lines.length > 0 ? "Suggested change" : "Suggested deletion"),
    ...rows
      .flatMap((_, at) => drawn(PatchLines.of(rows).line(at, on?.path ?? "", screen)))
      .map((part) => `${paint(screen, "dim", "│")} ${part}`),
  ];
}

/** Lines that stay at either end are context. */
function suggestionRows(before: readonly string[], after: readonly string[]): Row[] {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const marked = (sign: string, lines: readonly string[]): string[] => lines.map((text) => sign + text);
  const lines = [
    marked(" ", after.slice(0, head)),
    marked("-", before.slice(head, before.length - tail)),
    marked("+", after.slice(head, after.length - tail)),
    marked(" ", after.slice(after.length - tail)),
  ];
  return numberRows(lines.flat(), 1, 1);
}
