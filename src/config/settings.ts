import { join } from "node:path";
import { PrrError } from "../base/errors";
import { readIfPresent } from "../base/files";
import { suggest } from "../base/nearest";
import type { System } from "../base/system";
import { userDirectory } from "./directories";
import { parseSettings } from "./yaml";

export const REPOSITORY_CONFIG = ".github/prr.yml";

export interface RepositoryConfig {
  trusted?: string[];
}

export interface UserConfig extends RepositoryConfig {
  /** The command line that judges audit tasks. */
  agent?: string;
}

export function userConfigPath(system: System): string {
  return system.env.GH_PRR_CONFIG || join(userDirectory(system, "config"), "config.yml");
}

export function readUserConfig(system: System): UserConfig {
  const path = userConfigPath(system);
  const text = readIfPresent(path);
  if (text === undefined && system.env.GH_PRR_CONFIG) {
    throw new PrrError("config_invalid", `GH_PRR_CONFIG names ${path}, which does not exist.`, "Correct or unset it.");
  }
  const settings = checkedSettings(text ?? "", path);
  if (settings.agent !== undefined && typeof settings.agent !== "string") {
    throw new PrrError("config_invalid", `${path}: \`agent\` is not text.`, "Write the command as one string.");
  }
  return { trusted: trustedList(settings, path), agent: settings.agent };
}

/** A repository may say whom to trust and nothing else: its `agent` is never read. */
export function parseRepositoryConfig(text: string): RepositoryConfig {
  const name = `${REPOSITORY_CONFIG} on the default branch`;
  return { trusted: trustedList(checkedSettings(text, name), name) };
}

/** A misspelt `trusted` must not quietly turn trust off, so unknown keys are errors. */
function checkedSettings(text: string, name: string): Record<string, unknown> {
  const keys = ["trusted", "agent"];
  const settings = parseSettings(text, name);
  const unknown = Object.keys(settings).find((key) => !keys.includes(key));
  if (unknown === undefined) return settings;
  throw new PrrError("config_invalid", `${name}: unknown key \`${unknown}\`.`, suggest(unknown, keys));
}

function trustedList({ trusted }: Record<string, unknown>, name: string): string[] | undefined {
  if (trusted === undefined) return undefined;
  const entries: unknown[] = Array.isArray(trusted) ? trusted : [trusted];
  if (entries.some((entry) => typeof entry !== "string" && typeof entry !== "number")) {
    const hint = 'Write, for example, trusted: ["@collaborators", coderabbitai], or [] to trust only yourself.';
    throw new PrrError("config_invalid", `${name}: \`trusted\` is not a list of logins.`, hint);
  }
  return entries.flatMap((entry) => String(entry).split(/[\s,]+/)).filter(Boolean);
}
