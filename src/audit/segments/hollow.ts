const OPENS_BRACE = /\{\s*$/;
const OPENS_DEF = /^\s*(async )?def .*[^,(\s]\s*$/;

/**
 * The lines with the insides of unchanged blocks blanked, which spares the parser most of a file and moves no line.
 * Blocks are told by indentation, so the result can be trusted only if it parses without error.
 */
export function hollowed(lines: readonly string[], changed: ReadonlySet<number>): string[] {
  const result = [...lines];
  const indents = lines.map((line) => line.search(/\S/));
  for (let head = 0; head < lines.length; head++) {
    const [opener, depth] = [lines[head] as string, indents[head] as number];
    const braced = OPENS_BRACE.test(opener);
    if (!braced && !OPENS_DEF.test(opener)) continue;
    let [end, last] = [head + 1, head];
    for (; end < lines.length && !changed.has(end + 1); end++) {
      const indent = indents[end] as number;
      if (indent >= 0 && indent <= depth) break;
      if (indent >= 0) last = end;
    }
    const closer = lines[end]?.trimStart() ?? "";
    const suite = !braced && opener.trimEnd().endsWith(":");
    const closed = suite ? (indents[end] ?? 0) <= depth : indents[end] === depth && /^(\}|end\b)/.test(closer);
    if (last === head || !closed || changed.has(end + 1) || changed.has(head + 1)) continue;
    if (splitsText(lines.slice(head + 1, last + 1).join("\n"))) continue;
    result.fill("", head + 1, last + 1);
    // A Python body ends with its last statement, so one must stay there.
    if (suite) result[last] = `${opener.slice(0, depth)} pass`;
    head = last;
  }
  return result;
}

/** Whether a string or a comment runs across the block's edge, where indentation means nothing. */
function splitsText(inside: string): boolean {
  const count = (mark: string): number => inside.split(mark).length - 1;
  return ['"""', "'''", "`"].some((quote) => count(quote) % 2 === 1) || count("/*") !== count("*/");
}
