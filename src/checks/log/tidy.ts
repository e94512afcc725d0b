import { isJvmTestFrame } from "./jvm-frame";
import { mentionsDependency } from "./place";
import type { Lines } from "./tool";

const FRAME =
  /^\s*(?:at |❯ |# |File "|from )|^\s+\S+\.(?:go|s):\d+(?: \+0x\w+)?$|:\d+:\d+\)$|^\s+[\w.$<>/]+\((?:\w+\.\w+:\d+|Native Method)\)$|^\s*\S+:\d+:in [`'][^`']*'$/;
const RUNTIME_FRAME = /\((?:<anonymous>|index \d+|native[:\d]*)\)$/;
/** Rules, underlines and the empty edges of boxes. */
const DECORATION = /^\s*(?:[-=_─━⎯]{6,}|[\^~]+|[|│╷╵])$/;
/** A test, or code that does not parse, is worth showing even where the project was installed as a package. */
const TELLING_FRAME = /^\s*File ".*", line \d+(?:,? in test\w*)?$/;
const FRAME_LIMIT = 8;

export function isFrame(line: string): boolean {
  return FRAME.test(line);
}

/** It ends in a colon, so it says little without the line after it. */
export function isHeading(line: string): boolean {
  return line.endsWith(":");
}

/** A line that says nothing of the project: a decoration, or a dependency's stack frame. */
export function isClutter(line: string): boolean {
  if (!isFrame(line)) return DECORATION.test(line);
  return (mentionsDependency(line) || RUNTIME_FRAME.test(line)) && !TELLING_FRAME.test(line) && !isJvmTestFrame(line);
}

/** Leaves out clutter, repeats, blank lines and shared indentation, and shortens long rules and gaps. */
export function tidy(lines: Lines): string[] {
  const kept: string[] = [];
  const frames = new Set<string>();
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (line === "" || line === kept.at(-1)) continue;
    if (!isClutter(line) && admits(frames, line)) kept.push(line);
    else at = skipFrame(lines, at, kept);
  }
  const margin = kept.reduce((least, line) => Math.min(least, indentOf(line)), Number.POSITIVE_INFINITY);
  return kept.map((line) => line.slice(margin).replace(/([-=_─━⎯ .*])\1{15,}/g, "$1$1$1$1"));
}

/** Whether there is room for the line, if it is a frame. Python prints the innermost last, so all of its are kept. */
function admits(frames: Set<string>, line: string): boolean {
  if (!isFrame(line)) return true;
  if (frames.has(line) || (frames.size >= FRAME_LIMIT && !isPythonFrame(line) && /:\d/.test(line))) return false;
  frames.add(line);
  return true;
}

/** Drops the other lines of a frame that is left out, and returns the index of its last. */
function skipFrame(lines: Lines, at: number, kept: string[]): number {
  const line = lines[at] ?? "";
  // Go names the function on the line before.
  if (/^\s+\S+\.(?:go|s):/.test(line) && kept.at(-1) === lines[at - 1] && kept.length > 1) kept.pop();
  let last = at;
  // Python's source follows, indented further.
  while (isPythonFrame(line) && indentOf(lines[last + 1] ?? "") > indentOf(line)) last++;
  return last;
}

function isPythonFrame(line: string): boolean {
  return /^\s*File "/.test(line);
}

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}
