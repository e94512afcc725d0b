/** Inline code that no backtick or line break inside can end early. */
export function codeSpan(text: string): string {
  const line = text.replace(/\r?\n/g, " ");
  const longest = (line.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [ticks, pad] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return `${ticks}${pad}${line}${pad}${ticks}`;
}
