import { join } from "node:path";
import type { System } from "../base/system";

export function homeDirectory({ env }: System): string {
  return env.HOME || env.USERPROFILE || (require("node:os") as typeof import("node:os")).homedir();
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
