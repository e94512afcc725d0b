import { showInline } from "../../base/controls";
import { perObject } from "../../base/memo";
import { plural } from "../../base/text";
import { type Hunk, isAdded, isRemoved, type Row, type Side } from "../../diff/model";
import { paint, type Screen } from "../../output/screen";
import { drawCodeLine, visibleCode } from "../../output/terminal/code-line";
import { PatchLines } from "../../output/terminal/patch-lines";
import { fold } from "../../output/terminal/spans";
import type { UnitOf } from "../state/units";
import { cutEnd } from "./text";

/** A minified file can be one line of megabytes. */
const MOST_CHARACTERS = 5000;
/** Stands between the halves of a row, for the frame to put a rule or the cursor there. No visible text holds it. */
export const DIVIDER = "\0";

export function leftHalfOf(width: number): number {
  return Math.floor((width - 3) / 2);
}

export function drawLine(unit: UnitOf<"line">, screen: Screen): string[] {
  const { halves, index } = unit;
  const width = screen.width();
  if (!halves) return drawRow(unit, index, ["LEFT", "RIGHT"], screen, width);
  const half = leftHalfOf(width);
  const left = halves.LEFT === undefined ? [] : drawRow(unit, halves.LEFT, ["LEFT"], screen, half);
  const right = halves.RIGHT === undefined ? [] : drawRow(unit, halves.RIGHT, ["RIGHT"], screen, width - half - 3);
  return Array.from({ length: Math.max(left.length, right.length) }, (_, at) => {
    const text = left[at] ?? "";
    return `${text}${" ".repeat(Math.max(0, half - Bun.stringWidth(text)))} ${DIVIDER} ${right[at] ?? ""}`;
  });
}

function drawRow(
  { hunk, file, digits }: UnitOf<"line">,
  index: number,
  sides: Side[],
  screen: Screen,
  width: number,
): string[] {
  const row = hunk.rows[index] as Row;
  // Without the patch, it is not known which old line a line was.
  const numberOn = (side: Side): number | undefined =>
    side === "RIGHT" ? row.right : file.diff?.withheld ? 0 : row.left;
  const gutter = `${sides.map((side) => String(numberOn(side) || "").padStart(digits)).join(" ")} `;
  const line = PatchLines.of(hunk.rows).line(index, file.path, screen, shortened(row.text) + endingMark(row, hunk));
  const tone = isAdded(row) ? "good" : isRemoved(row) ? "bad" : "dim";
  return drawCodeLine(line, screen, width - gutter.length).map(
    (part, at) => (at === 0 ? paint(screen, tone, gutter) : " ".repeat(gutter.length)) + part,
  );
}

function shortened(text: string): string {
  const more = text.length > MOST_CHARACTERS ? ` … and ${text.length - MOST_CHARACTERS} more characters` : "";
  return visibleCode(text.slice(0, MOST_CHARACTERS)) + more;
}

const hasMixedEndings = perObject(({ rows }: Hunk): boolean => {
  const changes = rows.filter((row) => isAdded(row) || isRemoved(row));
  return rows.some(({ ending }) => ending === "crlf") && changes.some(({ ending }) => !ending);
});

/** Without it, a line whose ending alone has changed would be removed and added for no reason that shows. */
function endingMark(row: Row, hunk: Hunk): string {
  if (row.ending === "none") return isAdded(row) || isRemoved(row) ? " (no newline at the end)" : "";
  return row.ending === "crlf" && hasMixedEndings(hunk) ? "^M" : "";
}

/** What is left out above a hunk, and the hunk's header. */
export function drawGap({ hunk: { hidden, header }, digits }: UnitOf<"hunk">, screen: Screen): string {
  const count = hidden && hidden.line - hidden.startLine + 1;
  const left = count && (Number.isFinite(count) ? plural(count, "more line") : "the rest of the file");
  const parts = [left && paint(screen, "accent", left), paint(screen, "dim", showInline(header))].filter(Boolean);
  return cutEnd(`${paint(screen, left ? "accent" : "dim", "⋯".padStart(digits))} ${parts.join("  ")}`, screen.width());
}

export function drawUndone(text: string, screen: Screen): string[] {
  return fold(`     ${shortened(text)}`, screen.width()).map((part) => paint(screen, "dim", part));
}
