import { join } from "node:path";
import { PrrError } from "../base/errors";
import { readIfPresent } from "../base/files";
import type { System } from "../base/system";
import { userDirectory } from "./directories";
import type { RepositoryConfig, UserConfig } from "./parse-settings";

export type { UserConfig };

export const REPOSITORY_CONFIG = ".github/prr.yml";

export function userConfigPath(system: System): string {
  return system.env.GH_PRR_CONFIG || join(userDirectory(system, "config"), "config.yml");
}

export function readUserConfig(system: System): UserConfig {
  const path = userConfigPath(system);
  const text = readIfPresent(path);
  if (text === undefined && system.env.GH_PRR_CONFIG) {
    throw new PrrError("config_invalid", `GH_PRR_CONFIG names ${path}, which does not exist.`, "Correct or unset it.");
  }
  return text === undefined ? {} : parser().parseUserSettings({ name: path, text });
}

export function parseRepositoryConfig(text: string): RepositoryConfig {
  return parser().parseRepositorySettings({ name: `${REPOSITORY_CONFIG} on the default branch`, text });
}

/** Most runs have no settings file, and do not load the YAML library. */
function parser(): typeof import("./parse-settings") {
  return require("./parse-settings");
}
