// The ways in which a line of text names a place and says something about it.

export interface FindingLine {
  path?: string;
  line?: number;
  message: string;
}

/** It may follow Maven's `[ERROR] `, MSBuild's `2>` or Dart's `info - `. */
const PATH = /(?:\[[\w:.-]{1,40}\] |\d{1,4}>|(?:error|warning|info) - )?((?:[A-Za-z]:[\\/])?[^\s:"][^:"]{0,400}?)/
  .source;
/** What compilers print: `path:line[:column]: message`, or `path(line,column): message`. */
const FORMS = [
  /:(\d{1,9})[:.]\d{1,9}(?:-[\d.:]{1,19}\d|-\d)?(?:: ?| - | )/,
  /:(\d{1,9})(?:-\d{1,9})?(?::\s|:(?=[A-Za-z])| (?=[A-Z]{1,5}\d|error\b|warning\b))/,
  /\((\d{1,9})(?:, ?\d{1,9}){0,3}\) ?:\s/,
  /:\[(\d{1,9})(?:,\d{1,9})?\] /,
  /: line (\d{1,9}), col \d{1,9}, /,
].map((place) => new RegExp(`^${PATH}${place.source}\\s*(\\S.*)`));
/** Unlike `zsh:1: command not found` and `2024-01-01 12:30:45 started`. */
const LIKE_A_FILE = /\.[A-Za-z]\w*$|^\S*[\\/]\S*[A-Za-z]\S*$|^[A-Z][a-z]+file$/;
export const LEVEL = /^(?:fatal error|error|warning|note)\b/i;
/** An error that has no line: `error TS5083: Cannot read file`, `cc1: fatal error: a.c: No such file`. */
const WITHOUT_PLACE = /^(?:error [A-Z]+\d+: |[^\s:]{1,400} ?: (?:fatal )?error\b)/;
/** Who speaks, or how gravely: `vet: `, `web:lint: `, `warning: `. */
const LABELS = /^((?:[\w@](?:[\w@/.-]|:(?=[a-z])){0,60}: +){1,3})(?:file:\/\/)?(?=\S)/;
/** After these, the place is where the tool itself broke. */
const THROWN = /Error|Exception|fatal|panic/;
const ROW = /^\s+(?:line )?(\d{1,9})(?::\d{1,9}:?| +col \d{1,9})\s+(\S.*)/;
const ARROW = /^\s*(?:-->|┌─|╭─\[|,-\[) ?(\S.{0,400}?):(\d{1,9})(?::\d{1,9})?\]?$/;
/** The code that a finding quotes, and the marks below it. */
export const CODE_FRAME = /^\s*(?:> *)?(?:[\d+]+\s*)?[|│](?! *(?:ERROR|WARNING) *\|)/;
export const CARETS = /^\s*[~^][~^\s-]*$/;

function placedFinding(text: string): FindingLine | undefined {
  if (!/(?:[:([]|: line )\d/.test(text)) return undefined;
  for (const [form, pattern] of FORMS.entries()) {
    const [, path, line, message = ""] = pattern.exec(text) ?? [];
    // Biome's text has the place in a ruled heading and the message far below, so it needs --reporter.
    if (!path || message.endsWith("━")) continue;
    const isScript = /^[A-Za-z][\w-]*$/.test(path) && (form === 0 || LEVEL.test(message));
    if (isScript || LIKE_A_FILE.test(path)) return { path, line: Number(line) || undefined, message };
  }
  return undefined;
}

/** The finding that a line holds by itself. */
export function findingIn(line: string): FindingLine | undefined {
  return placedFinding(line.trimStart()) ?? (WITHOUT_PLACE.test(line) ? { message: line } : labelledFinding(line));
}

function labelledFinding(line: string): FindingLine | undefined {
  const [whole, labels = ""] = LABELS.exec(line) ?? [];
  const found = whole && !THROWN.test(labels) ? placedFinding(line.slice(whole.length)) : undefined;
  return found && LEVEL.test(labels) ? { ...found, message: labels + found.message } : found;
}

/** `  3:1  error  message`, below a line that names the file. The padding depends on the other rows, so it goes. */
export function findingInRow(row: string, path: string): FindingLine | undefined {
  const [, line, message] = ROW.exec(row) ?? [];
  return message ? { path, line: Number(line) || undefined, message: message.replace(/\s+/g, " ") } : undefined;
}

/** Whether `line` only names the file that the next line's finding is in. */
export function isHeading(line: string, next: string): boolean {
  const path = line.trim();
  if (!/^\s/.test(next) || /: |["\t]/.test(path)) return false;
  const row = findingInRow(next, path);
  if (!row) return placedFinding(next.trim())?.path === path;
  const isScript = /^[\w-]+$/.test(path) && LEVEL.test(row.message);
  return line.search(/\S/) < next.search(/\S/) && (isScript || LIKE_A_FILE.test(path));
}

/** A message with its place on the next line, after an arrow, as from rustc and Ruff. */
export function findingAbove(line: string, next: string): FindingLine | undefined {
  const [, path, number] = ARROW.exec(next) ?? [];
  return path ? { path, line: Number(number) || undefined, message: line.trim() } : undefined;
}
