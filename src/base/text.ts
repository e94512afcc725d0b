export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** At most `limit` UTF-16 units, ending in an ellipsis when cut, and never half a surrogate pair. */
export function clip(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const head = text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, "");
  return `${head.trimEnd()}…`;
}

export function toLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

/** Equal but for line ends and outer white space, which GitHub does not keep faithfully. */
export function sameText(a: string, b: string): boolean {
  return toLf(a).trim() === toLf(b).trim();
}

/** Order by code unit, so that output is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function digest(...parts: string[]): string {
  return Bun.CryptoHasher.hash("sha256", JSON.stringify(parts), "hex");
}

export function shortSha(oid: string): string {
  return oid.slice(0, 7);
}

/** `path`, `path:12` or `path:10-12`. */
export function placeLabel(path: string, line?: number, startLine?: number): string {
  if (line === undefined) return path;
  return `${path}:${startLine === undefined || startLine === line ? "" : `${startLine}-`}${line}`;
}

/** A word as it has to be typed in a shell. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
