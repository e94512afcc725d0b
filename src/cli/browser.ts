import { PrrError } from "../base/errors";
import { endingOf, runInForeground, shellCommand } from "../base/spawn";
import type { System } from "../base/system";
import { systemProgram } from "../base/windows";
import type { Context } from "./context";

const UNIX_OPENERS = ["xdg-open", "x-www-browser", "www-browser", "wslview"];

/**
 * Opens a page in the browser that gh would use: `GH_BROWSER`, gh's `browser` setting, `BROWSER`, then the system's.
 * The browser gets the terminal until it returns, since it may be a text-mode one.
 */
export async function openInBrowser(
  { system, ghConfig }: Pick<Context, "system" | "ghConfig">,
  url: string,
): Promise<void> {
  // A check's link is its author's to choose, and an opener would also run a program or open a file.
  const page = URL.parse(url);
  if (!page || !["http:", "https:"].includes(page.protocol))
    throw new PrrError("browser_failed", `"${url}" is not a web address, so it was not opened.`);
  const hint = `Set GH_BROWSER to one that works, or open ${page.href}`;
  const browser = system.env.GH_BROWSER || ghConfig.get("browser") || system.env.BROWSER;
  const command = browser ? shellCommand(system, browser, [page.href]) : systemOpener(system, page.href);
  if (!command) throw new PrrError("browser_failed", "No browser was found.", hint);
  const status = await runInForeground(system, command);
  if (status !== 0)
    throw new PrrError("browser_failed", `The browser (${browser ?? command[0]}) ${endingOf(status)}.`, hint);
}

function systemOpener({ platform, env }: System, url: string): string[] | undefined {
  if (platform === "win32") return [systemProgram(env, "rundll32"), "url.dll,FileProtocolHandler", url];
  const names = platform === "darwin" ? ["open"] : UNIX_OPENERS;
  const program = names.map((name) => Bun.which(name, { PATH: env.PATH ?? "" })).find(Boolean);
  return program ? [program, url] : undefined;
}
