import { mentionsDependency } from "./place";
import type { Lines } from "./tool";

const FRAME = /^\s*(?:at |❯ |# |File "|from )|^\s+\S+\.(?:go|s):\d+(?: \+0x\w+)?$|:\d+:\d+\)$/;
const RUNTIME_FRAME =
  /^\s+at (?:java\.|jdk\.|sun\.|org\.(?:junit|apache\.maven|gradle|opentest4j|springframework)\.|System\.|Xunit\.)|\((?:<anonymous>|index \d+|native[:\d]*)\)$/;
/** Rules and underlines. */
const DECORATION = /^\s*(?:[-=_]{8,}|[\^~]+|\|)$/;
const FRAME_LIMIT = 8;

/** Leaves out dependencies' stack frames, repeats, blank lines and shared indentation. */
export function tidy(lines: Lines): string[] {
  const kept: string[] = [];
  const frames = new Set<string>();
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (line === "" || line === kept.at(-1) || DECORATION.test(line)) continue;
    if (!FRAME.test(line)) {
      kept.push(line);
      continue;
    }
    const isPython = /^\s*File "/.test(line);
    // Python prints the innermost frame last, so its stack cannot be cut short.
    const isSurplus = frames.has(line) || (frames.size >= FRAME_LIMIT && !isPython && /:\d/.test(line));
    if (!isSurplus && !mentionsDependency(line) && !RUNTIME_FRAME.test(line)) {
      frames.add(line);
      kept.push(line);
    } else if (isPython) {
      // Its source follows, indented further.
      while (indentOf(lines[at + 1] ?? "") > indentOf(line)) at++;
    } else if (/^\s+\S+\.(?:go|s):/.test(line) && kept.at(-1) === lines[at - 1] && kept.length > 1) {
      // Go names the function on the line before.
      kept.pop();
    }
  }
  const margin = kept.reduce((least, line) => Math.min(least, indentOf(line)), Number.POSITIVE_INFINITY);
  return kept.map((line) => line.slice(margin));
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}
