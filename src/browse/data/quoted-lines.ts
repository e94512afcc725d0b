import type { Place } from "../../diff/place";
import { codeSpan } from "../../markdown/code-span";
import { fenced, fencesOf } from "../../markdown/fences";

// How a comment on a file names lines that are outside the diff.

export function quoteOf({ path, line, startLine }: Place, lines: readonly string[]): string {
  const code = fenced(`${lines.join("\n")}\n`, /\.(\w+)$/.exec(path)?.[1]);
  return `${startLine ? `Lines ${startLine}-${line}` : `Line ${line}`} of ${codeSpan(path)}:\n\n${code}`;
}

/** The last line that such a comment quotes, if the file still has that text there. */
export function quotedLine(body: string, file: readonly string[]): number | undefined {
  const line = Number(/^Lines? (?:\d+-)?(\d+) of `/.exec(body)?.[1]);
  return line && fencesOf(body)[0]?.lines.at(-1) === file[line - 1] ? line : undefined;
}
