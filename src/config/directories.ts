import { isAbsolute, join } from "node:path";
import { PrrError } from "../base/errors";
import { Unreadable } from "../base/files";
import { loadFs } from "../base/fs";
import type { System } from "../base/system";

export class NoHome extends PrrError {}

export function homeDirectory({ env }: System): string {
  try {
    const home = env.HOME || env.USERPROFILE || (require("node:os") as typeof import("node:os")).homedir();
    if (isAbsolute(home) || env.HOME) return home;
  } catch {
    // A container may run under a number that no account has.
  }
  throw new NoHome("file_unwritable", "There is no home directory.", "Set HOME.");
}

/** Whether reading a file of the user's failed before it was known to exist: there is no home, or it is closed. */
export function isOutOfReach(error: unknown): boolean {
  return error instanceof NoHome || (error instanceof Unreadable && !loadFs().existsSync(error.path));
}

export function temporaryDirectory({ env }: System): string {
  return env.TMPDIR || env.TEMP || env.TMP || "/tmp";
}

export function ghConfigDirectory(system: System): string {
  const { env, platform } = system;
  if (env.GH_CONFIG_DIR) return env.GH_CONFIG_DIR;
  if (env.XDG_CONFIG_HOME) return join(env.XDG_CONFIG_HOME, "gh");
  if (platform === "win32" && env.AppData) return join(env.AppData, "GitHub CLI");
  return join(homeDirectory(system), ".config", "gh");
}

const KINDS = {
  config: { xdg: "XDG_CONFIG_HOME", windows: "AppData", home: ".config" },
  cache: { xdg: "XDG_CACHE_HOME", windows: "LocalAppData", home: ".cache" },
  state: { xdg: "XDG_STATE_HOME", windows: "LocalAppData", home: ".local/state" },
} as const;

/** Where gh prr keeps the user's own files of that kind. It may not exist yet. */
export function userDirectory(system: System, kind: keyof typeof KINDS): string {
  const { xdg, windows, home } = KINDS[kind];
  const base = system.env[xdg] || (system.platform === "win32" && system.env[windows]);
  return join(base || join(homeDirectory(system), home), "gh-prr");
}
