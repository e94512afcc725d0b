import { PrrError } from "../base/errors";
import { endingOf, runInForeground, shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import type { Context } from "./context";

/** How editors, by the name of their program, are told to open a file at a line. */
const AT_A_LINE: [names: RegExp, args: (path: string, line: number) => string[]][] = [
  [/^(?:[gmn]?vim?|nano|emacs|emacsclient|micro|kak)$/, (path, line) => [`+${line}`, path]],
  [/^(?:code|code-insiders|codium|cursor|windsurf)$/, (path, line) => ["--goto", `${path}:${line}`]],
  [/^(?:subl|zed|hx)$/, (path, line) => [`${path}:${line}`]],
];

const ENDED_BY_CTRL_C = 130;

export class EditorInterrupted extends PrrError {}

/** Opens a file in the editor that gh would use, at `line` if the editor is known to take one, and waits for it. */
export async function edit({ system, ghConfig }: Context, path: string, line?: number): Promise<void> {
  const { GH_EDITOR, GIT_EDITOR, VISUAL, EDITOR } = system.env;
  const editor = GH_EDITOR || ghConfig.get("editor") || GIT_EDITOR || VISUAL || EDITOR || defaultEditor(system);
  const args = editorArguments(editor, path, line);
  const status = await runInForeground(system, shellCommand(system, editor, args));
  if (status === ENDED_BY_CTRL_C) throw new EditorInterrupted("editor_failed", "The editor was interrupted.");
  if (status !== 0)
    throw new PrrError(
      "editor_failed",
      `The editor (${editor}) ${endingOf(status)}.`,
      "Set GH_EDITOR to one that works.",
    );
}

/** `editor` is a command line, such as `"/opt/VS Code/bin/code" --wait`. */
export function editorArguments(editor: string, path: string, line: number | undefined): string[] {
  const [program = ""] = /"[^"]*"|'[^']*'|(?:\\ |\S)+/.exec(editor) ?? [];
  const name = (program.replace(/["']/g, "").split(/[/\\]/).at(-1) ?? "").toLowerCase().replace(/\.(?:exe|cmd)$/, "");
  const [, atLine] = AT_A_LINE.find(([names]) => names.test(name)) ?? [];
  return atLine && line !== undefined ? atLine(path, line) : [path];
}

function defaultEditor({ platform, env }: System): string {
  if (platform === "win32") return "notepad";
  return ["nano", "vim", "vi"].find((name) => Bun.which(name, { PATH: env.PATH ?? "" })) ?? "nano";
}
