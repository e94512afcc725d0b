import { CodeMask } from "./code-mask";
import type { Fence } from "./fences";

const LEFT_OUT = "[code]";
const LONGEST_INLINE_CODE = 100;
/** A line that only announces the code under it, such as `**Proposed fix**` or `Apply this diff:`. */
const CAPTION =
  /^(?:\*\*\P{L}{0,6}(?:proposed|suggested|recommended|possible|optional|example)(?: [a-z]+){0,2}:?\*\*:?|apply this diff:)\n+(?=\[code\])/gimu;
const STARTS_BLOCK = /^(?:[>|#]|\s)/;

/**
 * The same words in fewer tokens: no bold marks or blank lines. Without `withCode`, paragraphs and lists also run
 * together, and `[code]` stands for each block of code that is more than one short line.
 */
export function condense(markdown: string, withCode: boolean): string {
  const mask = new CodeMask();
  const hidden = mask.hide(markdown);
  const prose = (withCode ? hidden : mask.replaceFences(hidden, (fence) => standIn(fence, mask)))
    .replace(CAPTION, "")
    .replace(/(?<![\w/*])\*\*([^*\n]+)\*\*/g, "$1");
  const lines = prose.split("\n").flatMap((line) => line.trimEnd() || []);
  return mask.show(withCode ? lines.join("\n") : runTogether(lines));
}

/** The first line stays apart, since it may be a title, and so do quotations, tables, headings and nested lists. */
function runTogether(lines: readonly string[]): string {
  const apart = (at: number): boolean => at === 0 || STARTS_BLOCK.test(lines[at] ?? "");
  return lines.map((line, at) => (at === 0 ? line : `${apart(at) || apart(at - 1) ? "\n" : " "}${line}`)).join("");
}

function standIn({ lines, language }: Fence, mask: CodeMask): string {
  const code = lines.length === 1 && language !== "diff" ? lines[0]?.trim() : undefined;
  return code && code.length <= LONGEST_INLINE_CODE && !code.includes("`") ? mask.hide(`\`${code}\``) : LEFT_OUT;
}
