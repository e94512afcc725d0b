import { perObject, perText } from "../base/memo";
import { type Hunk, isAdded, isRemoved, lineOn, type Row, type Side } from "./model";

/** A place where quoted code stands. */
export interface Occurrence {
  first: Row;
  last: Row;
  startSide: Side;
  side: Side;
  /** The quote covers whole lines. */
  whole: boolean;
}

/** One way to understand a line of the quote. */
interface QuoteReading {
  text: string;
  mark?: "+" | "-";
}

// As `diff view`, `cat -n`, `grep -n`, compilers and editors print them.
const LINE_NUMBER = /^│?\s*(\d{1,9})(?:\s?[:|→│]|\t| |$) ?/;
const NOT_CODE = /^(@@ -\d|\\ No newline|```)/;

export function squeeze(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/**
 * Every place in the hunks that holds `quote`, ignoring indentation and blank lines. The quote may have
 * been pasted with line numbers or diff marks. Removed lines count only when no others
 * hold it.
 */
export function findOccurrences(hunks: readonly Hunk[], quote: string, side?: Side): Occurrence[] {
  const lines = quote.split(/\r?\n/).filter((line) => line.trim() !== "");
  const views = side ? [side] : (["RIGHT", "LEFT", "BOTH"] as const);
  const search = (readings: QuoteReading[][]): Occurrence[][] =>
    views.map((view) => (readings.length > 0 ? scan(hunks, readings, view) : []));
  const firstFound = (found: Occurrence[][]): Occurrence[] | undefined =>
    found.find((occurrences) => occurrences.length > 0);

  const literal = firstFound(search(lines.map((line) => [{ text: squeeze(line) }])));
  if (literal?.some(({ whole }) => whole)) return literal;
  const pasted = lines.filter(
    (line) => !NOT_CODE.test(line) && pastedReadings(line).every((reading) => reading.text !== ""),
  );
  const found = search(pasted.map(pastedReadings));
  const number = Number(LINE_NUMBER.exec(pasted[0] ?? "")?.[1]);
  const numbered = found.map((occurrences) =>
    occurrences.filter(({ first }) => (first.right ?? first.left) === number),
  );
  // `+ tax(order);` is more likely a pasted diff row than the end of a sum.
  const wholeLines = found.map((occurrences) => occurrences.filter(({ whole }) => whole));
  const marked = pasted.some((line) => pastedReadings(line).length > 1);
  return (marked ? (firstFound(numbered) ?? firstFound(wholeLines)) : undefined) ?? literal ?? firstFound(found) ?? [];
}

function pastedReadings(line: string): QuoteReading[] {
  return [...new Set([line, line.replace(LINE_NUMBER, "")])].flatMap((text): QuoteReading[] => {
    const mark = text.trimStart()[0];
    const plain = { text: squeeze(text) };
    return mark === "+" || mark === "-" ? [plain, { text: squeeze(text.trimStart().slice(1)), mark }] : [plain];
  });
}

function scan(hunks: readonly Hunk[], quote: readonly QuoteReading[][], view: Side | "BOTH"): Occurrence[] {
  const found: Occurrence[] = [];
  const sideOf = (row: Row): Side => (view === "BOTH" ? (isRemoved(row) ? "LEFT" : "RIGHT") : view);
  for (const hunk of hunks) {
    const { rows, texts } = searchable(hunk)(view);
    const holds = (start: number, whole: boolean): boolean =>
      quote.every((readings, offset) => {
        const [row, text] = [rows[start + offset] as Row, texts[start + offset] as string];
        const [open, close] = [!whole && offset === 0, !whole && offset === quote.length - 1];
        return readings.some((reading) => markFits(reading, row) && textFits(text, reading.text, open, close));
      });
    for (let start = 0; start + quote.length <= rows.length; start++) {
      if (!holds(start, false)) continue;
      const [first, last] = [rows[start] as Row, rows[start + quote.length - 1] as Row];
      found.push({ first, last, startSide: sideOf(first), side: sideOf(last), whole: holds(start, true) });
    }
  }
  return found;
}

/** A hunk's non-blank rows on one side, worked out once for all the quotes of a review. */
const searchable = perObject((hunk: Hunk) =>
  perText((view: Side | "BOTH") => {
    const rows = hunk.rows.filter(
      (row) => row.text.trim() !== "" && (view === "BOTH" || lineOn(row, view) !== undefined),
    );
    return { rows, texts: rows.map((row) => squeeze(row.text)) };
  }),
);

function markFits({ mark }: QuoteReading, row: Row): boolean {
  return mark === undefined || (mark === "+" ? isAdded(row) : isRemoved(row));
}

/** A quote may begin inside its first line and end inside its last. */
function textFits(line: string, quoted: string, openStart: boolean, openEnd: boolean): boolean {
  if (openStart) return openEnd ? line.includes(quoted) : line.endsWith(quoted);
  return openEnd ? line.startsWith(quoted) : line === quoted;
}
