import { isArray, isObject, isOneOf, isOptional, isString, isUnknown, type StrictValidator } from "typanion";
import { PrrError } from "../base/errors";
import { suggest } from "../base/nearest";
import { isRecord } from "../base/record";
import type { Source } from "../input/source";
import { parseYaml } from "../input/yaml";

export interface RepositoryConfig {
  trusted?: string[];
}

export interface UserConfig extends RepositoryConfig {
  /** The command line that judges audit tasks. */
  agent?: string;
}

const KEYS = ["trusted", "agent"];
const isLogins = isOptional(isOneOf([isString(), isArray(isString())]));

const FAULTS = {
  trusted: [
    "`trusted` is not a list of logins.",
    'Write, for example, trusted: ["@collaborators", coderabbitai], or [] to trust only yourself.',
  ],
  agent: ["`agent` is not text.", "Write the command as one string."],
} as const;

export function parseUserSettings(source: Source): UserConfig {
  const { trusted, agent } = validated(source, isObject({ trusted: isLogins, agent: isOptional(isString()) }));
  return { trusted: loginsIn(trusted), agent };
}

/** A repository may say whom to trust and nothing else: its `agent` is never read. */
export function parseRepositorySettings(source: Source): RepositoryConfig {
  return { trusted: loginsIn(validated(source, isObject({ trusted: isLogins, agent: isUnknown() })).trusted) };
}

function loginsIn(trusted: string | string[] | undefined): string[] | undefined {
  return trusted === undefined ? undefined : [trusted].flat().flatMap((entry) => entry.match(/[^\s,]+/g) ?? []);
}

/** A misspelt `trusted` must not quietly turn trust off, so unknown keys are errors. */
function validated<T>(source: Source, isValid: StrictValidator<unknown, T>): T {
  const settings = read(source) ?? {};
  const invalid = (message: string, hint: string): PrrError =>
    new PrrError("config_invalid", `${source.name}: ${message}`, hint);
  if (!isRecord(settings)) throw invalid("this is not a YAML mapping.", "Write it as `key: value` lines.");
  const unknown = Object.keys(settings).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw invalid(`unknown key \`${unknown}\`.`, suggest(unknown, KEYS));
  const errors: string[] = [];
  if (isValid(settings, { errors })) return settings;
  const [message, hint] = FAULTS[errors[0]?.startsWith(".agent") ? "agent" : "trusted"];
  throw invalid(message, hint);
}

function read({ name, text }: Source): unknown {
  try {
    return parseYaml({ name, text: text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n") }).value;
  } catch (error) {
    if (!(error instanceof PrrError)) throw error;
    const quotes = /[\s[,]@|\[bot\]/.test(text) ? ' These need quotes: "@collaborators", "renovate[bot]".' : "";
    throw new PrrError("config_invalid", error.message, `Correct the YAML.${quotes}`);
  }
}
