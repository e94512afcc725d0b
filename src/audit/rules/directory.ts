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
  const realTop = realpathSync(top);
  const walk = (directory: string, prefix: string, above: readonly string[]): RuleFile[] =>
    readdirSync(directory).flatMap((entry): RuleFile[] => {
      // Hidden entries are git's, editors' and macOS's own files.
      if (entry.startsWith(".")) return [];
      const absolutePath = join(directory, entry);
      const isRule = /\.md$/i.test(entry);
      const file = { name: `${prefix}${entry.replace(/\.md$/i, "")}`.normalize("NFC"), absolutePath };
      try {
        const stats = statSync(absolutePath, { throwIfNoEntry: isRule });
        if (!isRule && !stats?.isDirectory()) return [];
        const real = realpathSync(absolutePath);
        if (!isInside(realTop, real))
          return [{ ...file, fault: { message: "This link leads out of the rules directory.", hint: "Copy it in." } }];
        if (stats?.isDirectory())
          return above.includes(real) ? [] : walk(absolutePath, `${prefix}${entry}/`, [...above, real]);
        if (!stats?.isFile() || stats.size > MAX_RULE_BYTES)
          return [{ ...file, fault: { message: "A rule is a plain file of at most 256 KiB.", hint: "Split it." } }];
        return [{ ...file, text: decode(readFileSync(real), "").text.replace(/\r\n?/g, "\n") }];
      } catch (error) {
        return [{ ...file, fault: faultOf(error) }];
      }
    });
  return walk(top, "", [realTop]).sort((a, b) => compareText(a.name, b.name));
}

function faultOf(error: unknown): Omit<Problem, "file"> {
  if (!(error instanceof PrrError))
    return { message: `It cannot be read: ${messageOf(error)}.`, hint: "Check its permissions." };
  const file_line = Number(/^:(\d+)/.exec(error.message)?.[1]) || undefined;
  return { file_line, message: "This is not UTF-8 or UTF-16 text.", hint: error.hint };
}
