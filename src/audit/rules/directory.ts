import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { decode } from "../../base/decode";
import { messageOf, PrrError } from "../../base/errors";
import { compareText } from "../../base/text";
import type { Problem } from "../../input/problems";

const MAX_RULE_BYTES = 256 * 1024;

/** A rule's file: its text, or why it cannot be had. */
export type RuleFile = { name: string; absolutePath: string } & ({ text: string } | { fault: Omit<Problem, "file"> });

export function isInside(directory: string, path: string): boolean {
  const route = relative(directory, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Every `*.md` below `top`, by name. A rule's text goes into prompts, so no link may lead out. */
export function readRuleFiles(top: string): RuleFile[] {
  return walk(top, "", [realpathSync(top)]).sort((a, b) => compareText(a.name, b.name));
}

/** `above` holds the real paths from the top down to `directory`, so that a link back to one of them is not followed. */
function walk(directory: string, prefix: string, above: readonly string[]): RuleFile[] {
  // Hidden entries are git's, editors' and macOS's own files.
  const entries = readdirSync(directory).filter((entry) => !entry.startsWith("."));
  return entries.flatMap((entry): RuleFile[] => {
    const absolutePath = join(directory, entry);
    const file = { name: `${prefix}${entry.replace(/\.md$/i, "")}`.normalize("NFC"), absolutePath };
    try {
      return readEntry(file, `${prefix}${entry}/`, above);
    } catch (error) {
      return [{ ...file, fault: faultOf(error) }];
    }
  });
}

function readEntry(
  file: Pick<RuleFile, "name" | "absolutePath">,
  prefix: string,
  above: readonly string[],
): RuleFile[] {
  const { absolutePath } = file;
  const isRule = /\.md$/i.test(absolutePath);
  const stats = statSync(absolutePath, { throwIfNoEntry: isRule });
  if (!isRule && !stats?.isDirectory()) return [];
  const real = realpathSync(absolutePath);
  if (!isInside(above[0] as string, real))
    return [{ ...file, fault: { message: "This link leads out of the rules directory.", hint: "Copy it in." } }];
  if (stats?.isDirectory()) return above.includes(real) ? [] : walk(absolutePath, prefix, [...above, real]);
  if (!stats?.isFile() || stats.size > MAX_RULE_BYTES)
    return [{ ...file, fault: { message: "A rule is a plain file of at most 256 KiB.", hint: "Split it." } }];
  return [{ ...file, text: decode(readFileSync(real), "").text.replace(/\r\n?/g, "\n") }];
}

function faultOf(error: unknown): Omit<Problem, "file"> {
  if (!(error instanceof PrrError))
    return { message: `It cannot be read: ${messageOf(error)}.`, hint: "Check its permissions." };
  const file_line = Number(/^:(\d+)/.exec(error.message)?.[1]) || undefined;
  return { file_line, message: "This is not UTF-8 or UTF-16 text.", hint: error.hint };
}
