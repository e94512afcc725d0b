import { clipMiddle } from "./clean";
import { isHeading } from "./tidy";
import type { Lines } from "./tool";
import { heaviestOf, Weight } from "./weight";

const GAP = "…";
const OPENING_LINES = 3;
const CLOSING_LINES = 2;
/** The changed lines of a diff, and the two sides of a comparison. */
const TELLING = /^(?:E +|\s*)(?:[-+>] |(?:expected|received|actual|got|want|left|right)\b)|^E {1,8}\w/i;
const HEAVY_LINES = 4;
const SHORTEST_CLIP = 40;

export function jsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

/** The lines as one text that takes at most `bytes` inside a JSON string. `…` stands for each run left out. */
export function shorten(lines: Lines, bytes: number, isTail = false): string {
  // A line's two quotation marks cost as much as the `\n` that joins it to the next.
  if (lines.reduce((sum, line) => sum + jsonBytes(line), -2) <= bytes) return lines.join("\n");
  const gapBytes = jsonBytes(GAP);
  const kept = new Map<number, string>();
  let room = bytes - gapBytes;
  for (const at of byImportance(lines, isTail).flatMap((at) =>
    isHeading(lines[at] ?? "") && lines[at + 1] ? [at, at + 1] : at,
  )) {
    if (kept.has(at)) continue;
    const line = clipMiddle(lines[at] ?? "", Math.max(SHORTEST_CLIP, Math.floor(bytes / 4)));
    const neighbours = Number(at === 0 || kept.has(at - 1)) + Number(at === lines.length - 1 || kept.has(at + 1));
    const cost = jsonBytes(line) + (1 - neighbours) * gapBytes;
    if (cost > room) break;
    kept.set(at, line);
    room -= cost;
  }
  if (kept.size === 0) return "";
  return lines.flatMap((_, at) => kept.get(at) ?? (at === 0 || kept.has(at - 1) ? GAP : [])).join("\n");
}

function byImportance(lines: Lines, isTail: boolean): number[] {
  const all = [...lines.keys()];
  const heavy = heaviestOf(lines, Weight.likely).slice(0, HEAVY_LINES);
  if (isTail) return [...all.slice(-1), ...heavy, ...all.toReversed()];
  const telling = all.filter((at) => TELLING.test(lines[at] ?? ""));
  return [...all.slice(0, OPENING_LINES), ...heavy, ...all.slice(-CLOSING_LINES).reverse(), ...telling, ...all];
}
