import { PrrError } from "../base/errors";
import { shellCommand } from "../base/spawn";
import type { Context } from "./context";

/** Opens a file in the editor that gh would use, and waits for it to close. */
export async function edit({ system, ghConfig }: Context, path: string): Promise<void> {
  const { GH_EDITOR, GIT_EDITOR, VISUAL, EDITOR } = system.env;
  const editor =
    GH_EDITOR ||
    ghConfig.get("editor") ||
    GIT_EDITOR ||
    VISUAL ||
    EDITOR ||
    (system.platform === "win32" ? "notepad" : "nano");
  const status = await system.lendTerminal(
    () =>
      Bun.spawn(shellCommand(system, editor, [path]), {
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
