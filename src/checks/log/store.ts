import type { LogLine } from "./steps";
import { shapeOf, Weight, weigh } from "./weight";

/** Sizes are in characters, and each line counts this much more for the record that holds it. */
const LINE_OVERHEAD = 100;
const CAPACITY = 4_000_000;
/** What thinning keeps: this much of the newest lines, and as much again of the most telling older ones. */
const KEPT = 500_000;
const LINES_BEFORE = 15;
const LINES_AFTER = 30;
const SAME_SHAPE_LIMIT = 3;
const MARK_RANKS = { exit: Weight.certain + 2, error: Weight.certain + 1, more: 0 } as const;
const FAILED_STEP_RANK = 10;
/** Far quicker than `weigh`, which sees only the lines that match. */
const WORTH_WEIGHING =
  /err|fail|fatal|panic|exception|fault|denied|not |no such|unable|time[d ]?.?out|killed|[●✗✘×✖❌]|\.\w+[:(]\d/i;

/** Holds a log whole while it is small. Past `CAPACITY`, it keeps only the end and the likeliest causes. */
export class LineStore {
  lines: LogLine[] = [];
  private size = 0;

  add(line: LogLine): void {
    if (line.text === "" && this.lines.at(-1)?.text === "") return;
    this.lines.push(line);
    this.size += sizeOf(line);
    if (this.size > CAPACITY) this.thin();
  }

  private thin(): void {
    const { lines } = this;
    const isKept = new Uint8Array(lines.length);
    this.size = 0;
    const keep = (at: number): void => {
      const line = lines[at];
      if (line && !isKept[at]) this.size += sizeOf(line);
      isKept[at] = 1;
    };
    for (let at = lines.length - 1; this.size < KEPT; at--) keep(at);
    for (const at of mostTelling(lines)) {
      if (this.size > 2 * KEPT) break;
      const before = lines[at]?.kind === "exit" ? LINES_BEFORE + LINES_AFTER : LINES_BEFORE;
      for (let near = Math.max(0, at - before); near <= at + LINES_AFTER; near++) keep(near);
    }
    this.lines = lines.filter((_, at) => isKept[at]);
  }
}

function sizeOf(line: LogLine): number {
  return line.text.length + LINE_OVERHEAD;
}

/** Indexes, best first: steps that failed or still may, then marked or heavier lines, then earlier ones. */
function mostTelling(lines: readonly LogLine[]): number[] {
  const running = lines.at(-1)?.step;
  const shapes = new Map<string, number>();
  const found: { at: number; rank: number }[] = [];
  for (const [at, { text, step, kind }] of lines.entries()) {
    if (!kind && !WORTH_WEIGHING.test(text)) continue;
    const stepRank = step.failure || step === running ? FAILED_STEP_RANK : 0;
    const shape = `${stepRank}${kind}${shapeOf(text)}`;
    const seen = shapes.get(shape) ?? 0;
    shapes.set(shape, seen + 1);
    if (seen >= SAME_SHAPE_LIMIT) continue;
    const weight = MARK_RANKS[kind ?? "more"] || weigh(text);
    if (weight > 0) found.push({ at, rank: stepRank + weight });
  }
  return found.sort((a, b) => b.rank - a.rank).map(({ at }) => at);
}
