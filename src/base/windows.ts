// Starting programs on Windows, which has no `sh` to rely on, and whose `cmd` reads its arguments as code.

import { win32 } from "node:path";
import { loadFs } from "./fs";
import type { Env, System } from "./system";

const EXTENSIONS = [".com", ".exe", ".bat", ".cmd"];
const BATCH_FILE = /\.(?:bat|cmd)$/i;
const CMD_SWITCHES = ["/d", "/v:off", "/s", "/c"];
const CMD_BUILT_IN = /^\W*(?:call|cd|echo|exit|for|if|pushd|set|start|type)\b/i;
const PLAIN_WORD = /^[\w./:\\+@-]+$/;

const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\[ "']|\S)+/g;
const QUOTED = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\([ "'])/g;
// A network path keeps its two backslashes.
const ESCAPE_IN_QUOTES = /(?!^\\\\[^\\])\\(["$`\\])/g;

type Surroundings = Pick<System, "env" | "cwd">;
type FileTest = (path: string) => boolean;

export interface WindowsLaunch {
  argv: string[];
  env?: Env;
  /** The words are joined as they are, since `cmd` does not read the quoting that other programs do. */
  verbatim?: boolean;
}

/**
 * As gh does, splits the line into words and starts the program itself. Only a line that needs a shell gets one, and
 * never together with `args`.
 */
export function windowsCommand(
  around: Surroundings,
  line: string,
  args: readonly string[],
  isFile: FileTest = isFileOnDisk,
): string[] {
  const words = wordsOf(line);
  // `C:\Program Files\…` is often written without quotes.
  const spans = win32.isAbsolute(words[0] ?? "") ? words.map((_, at) => at + 1) : [1];
  const length = spans.find((count) => findProgram(around, words.slice(0, count).join(" "), isFile));
  const direct = [words.slice(0, length ?? 1).join(" "), ...words.slice(length ?? 1), ...args];
  if (args.length > 0 || (length && !hasShellSyntax(line))) return direct;
  if (findProgram(around, "sh", isFile)) return ["sh", "-c", line];
  return length || CMD_BUILT_IN.test(line) ? [systemProgram(around.env, "cmd"), ...CMD_SWITCHES, line] : direct;
}

/** What to hand to the system, so that the program gets exactly these arguments. Throws if there is no such program. */
export function windowsLaunch(
  around: Surroundings,
  [name = "", ...args]: readonly string[],
  isFile: FileTest = isFileOnDisk,
): WindowsLaunch {
  const cmd = systemProgram(around.env, "cmd");
  const throughCmd = (line: string | undefined, env?: Env): WindowsLaunch => ({
    argv: [cmd, ...CMD_SWITCHES, `"${line}"`],
    env,
    verbatim: true,
  });
  if (name === cmd && Bun.deepEquals(args.slice(0, -1), CMD_SWITCHES)) return throughCmd(args.at(-1));
  const program = findProgram(around, name, isFile);
  if (!program) throw new Error(`${name} was not found`);
  if (!BATCH_FILE.test(program)) return { argv: [program, ...args] };
  if (args.some((arg) => /[\r\n]/.test(arg))) throw new Error(`${name} is a batch file, which takes no line break`);
  // Only `cmd` runs a batch file. It expands a variable once, and between quotes takes the value for text.
  const env: Record<string, string> = {};
  const words = [program, ...args].map((word, at) => {
    if (PLAIN_WORD.test(word)) return word;
    if (word === "") return '""';
    env[`GH_PRR_WORD_${at}`] = word.replace(/(\\*)("|$)/g, "$1$1$2$2");
    return `"%GH_PRR_WORD_${at}%"`;
  });
  return throughCmd(words.join(" "), env);
}

export function systemProgram(env: Env, name: string): string {
  return win32.join(env.SystemRoot ?? "C:\\Windows", "System32", `${name}.exe`);
}

/** Unlike Windows, it never looks for a bare name in the current directory, which may be an untrusted checkout. */
function findProgram({ env, cwd }: Surroundings, name: string, isFile: FileTest): string | undefined {
  const onPath = (env.PATH ?? "").split(";").map((folder) => folder.replaceAll('"', ""));
  const folders = /[\\/]/.test(name) ? [cwd] : onPath.filter((folder) => win32.isAbsolute(folder));
  const endings = EXTENSIONS.includes(win32.extname(name).toLowerCase()) ? [""] : EXTENSIONS;
  return folders.flatMap((folder) => endings.map((ending) => win32.resolve(folder, name + ending))).find(isFile);
}

/** Quotes are a shell's. Outside them, a backslash is part of a path unless a space or a quote follows. */
function wordsOf(line: string): string[] {
  return Array.from(line.matchAll(WORD), ([word]) =>
    word.replace(QUOTED, (_, double?: string, single?: string, escaped?: string) => {
      return double?.replace(ESCAPE_IN_QUOTES, "$1") ?? single ?? escaped ?? "";
    }),
  );
}

function hasShellSyntax(line: string): boolean {
  const expands = (text: string): boolean => /(?<!\\)[$`]|%\w+%/.test(text);
  const unquoted = line.replace(QUOTED, (_, double = "") => (expands(double) ? "$" : ""));
  return expands(unquoted) || /[|&<>;\n]|\s~/.test(unquoted);
}

function isFileOnDisk(path: string): boolean {
  try {
    return loadFs().statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
