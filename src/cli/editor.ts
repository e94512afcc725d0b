import { PrrError } from "../base/errors";
import { shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import type { Context } from "./context";

const TAKES_A_LINE = /^(?:\S*\/)?(?:n?vim?|nano|emacs|emacsclient|micro|kak)(?: |$)/;

/** Opens a file in the editor that gh would use, at `line` if the editor is known to take one, and waits for it. */
export async function edit({ system, ghConfig }: Context, path: string, line?: number): Promise<void> {
  const { GH_EDITOR, GIT_EDITOR, VISUAL, EDITOR } = system.env;
  const editor = GH_EDITOR || ghConfig.get("editor") || GIT_EDITOR || VISUAL || EDITOR || defaultEditor(system);
  const args = line !== undefined && TAKES_A_LINE.test(editor) ? [`+${line}`, path] : [path];
  const status = await system.lendTerminal(
    () =>
      Bun.spawn(shellCommand(system, editor, args), {
        cwd: system.cwd,
        env: system.env,
        stdio: ["inherit", "inherit", "inherit"],
      }).exited,
  );
  if (status !== 0)
    throw new PrrError(
      "editor_failed",
      `The editor (${editor}) exited with status ${status}.`,
      "Set GH_EDITOR to one that works.",
    );
}

function defaultEditor({ platform, env }: System): string {
  if (platform === "win32") return "notepad";
  return ["nano", "vim", "vi"].find((name) => Bun.which(name, { PATH: env.PATH ?? "" })) ?? "nano";
}
