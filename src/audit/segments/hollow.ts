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
    const last = lastOfUnchangedBlock(lines, indents, head, changed);
    if (last === head || splitsText(lines.slice(head + 1, last + 1).join("\n"))) continue;
    result.fill("", head + 1, last + 1);
    const opener = lines[head] as string;
    // A Python body ends with its last statement, so one must stay there.
    if (opensSuite(opener)) result[last] = `${opener.slice(0, indents[head])} pass`;
    head = last;
  }
  return result;
}

/** The index of the last line inside the block that `head` opens; `head` itself if it opens none, or the block changed. */
function lastOfUnchangedBlock(
  lines: readonly string[],
  indents: readonly number[],
  head: number,
  changed: ReadonlySet<number>,
): number {
  const [opener, depth] = [lines[head] as string, indents[head] as number];
  if (changed.has(head + 1) || !(OPENS_BRACE.test(opener) || OPENS_DEF.test(opener))) return head;
  let [end, last] = [head + 1, head];
  for (; end < lines.length && !changed.has(end + 1); end++) {
    const indent = indents[end] as number;
    if (indent > depth) last = end;
    else if (indent >= 0) break;
  }
  const closes = indents[end] === depth && /^(\}|end\b)/.test(lines[end]?.trimStart() ?? "");
  return !changed.has(end + 1) && (closes || opensSuite(opener)) ? last : head;
}

function opensSuite(opener: string): boolean {
  return opener.trimEnd().endsWith(":");
}

/** Whether a string or a comment runs across the block's edge, where indentation means nothing. */
function splitsText(inside: string): boolean {
  const count = (mark: string): number => inside.split(mark).length - 1;
  return ['"""', "'''", "`"].some((quote) => count(quote) % 2 === 1) || count("/*") !== count("*/");
}
