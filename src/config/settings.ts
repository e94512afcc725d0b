import { join } from "node:path";
import { PrrError } from "../base/errors";
import { readIfPresent } from "../base/files";
import { findChoice, suggest } from "../base/nearest";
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

export const PEOPLE = ["answer", "no-resolve", "leave"] as const;
/** With its hidden mark, a signature stays within the room that long comments leave for it. */
const LONGEST_SIGNATURE = 200;

/** How writes behave under a login that an agent shares with its owner. */
export interface Conduct {
  signature?: string;
  people: (typeof PEOPLE)[number];
}

/** For a person at the keys. */
export const OWN_CONDUCT: Conduct = { people: "answer" };

/** The environment outranks the user's config. An empty variable counts as unset. */
export function conductOf({ env }: System, config: UserConfig): Conduct {
  const signature = (env.GH_PRR_SIGNATURE?.trim() || config.signature?.trim()) ?? "";
  const given = env.GH_PRR_PEOPLE || (config.people ?? "answer");
  const people = findChoice(given, PEOPLE);
  // A misspelt setting must not quietly allow what it was to forbid.
  if (!people) {
    const source = env.GH_PRR_PEOPLE ? "GH_PRR_PEOPLE" : "`people` in your config";
    throw new PrrError("config_invalid", `${source} is "${given}".`, suggest(given, PEOPLE));
  }
  if (/[\r\n]|<!--/.test(signature) || signature.length > LONGEST_SIGNATURE) {
    const message = `The signature must be one visible line of at most ${LONGEST_SIGNATURE} characters.`;
    throw new PrrError("config_invalid", message, "Correct GH_PRR_SIGNATURE, or `signature` in your config.");
  }
  return { signature: signature || undefined, people };
}

export function parseRepositoryConfig(text: string): RepositoryConfig {
  return parser().parseRepositorySettings({ name: `${REPOSITORY_CONFIG} on the default branch`, text });
}

/** Most runs have no settings file, and do not load the YAML library. */
function parser(): typeof import("./parse-settings") {
  return require("./parse-settings");
}
