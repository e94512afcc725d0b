import { isArray, isEnum, isObject, isOneOf, isOptional, isString, isUnknown, type StrictValidator } from "typanion";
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
  /** Audits go as with `--group`. */
  group?: boolean;
  signature?: string;
  people?: string;
}

const isLogins = isOptional(isOneOf([isString(), isArray(isString())]));
// Every YAML value is read as text.
const isSwitch = isOptional(isEnum(["true", "True", "TRUE", "false", "False", "FALSE"]));

type Fault = readonly [message: string, hint: string];

const FAULTS: Record<string, Fault> & { trusted: Fault } = {
  trusted: [
    "`trusted` is not a list of logins.",
    'Write, for example, trusted: ["@collaborators", coderabbitai], or [] to trust only yourself.',
  ],
  agent: ["`agent` is not text.", "Write the command as one string."],
  group: ["`group` is neither true nor false.", "Write group: true."],
  signature: ["`signature` is not text.", "Write it as one string."],
  people: ["`people` is not text.", "Write answer, no-resolve or leave."],
};

export function parseUserSettings(source: Source): UserConfig {
  const text = isOptional(isString());
  const shape = { trusted: isLogins, agent: text, group: isSwitch, signature: text, people: text };
  const { trusted, group, ...rest } = validated(source, Object.keys(shape), isObject(shape));
  return { ...rest, group: group?.toLowerCase() === "true", trusted: loginsIn(trusted) };
}

/** A repository may say whom to trust and nothing else: its `agent` is never read. */
export function parseRepositorySettings(source: Source): RepositoryConfig {
  const shape = { trusted: isLogins, agent: isUnknown() };
  return { trusted: loginsIn(validated(source, Object.keys(shape), isObject(shape)).trusted) };
}

function loginsIn(trusted: string | string[] | undefined): string[] | undefined {
  return trusted === undefined ? undefined : [trusted].flat().flatMap((entry) => entry.match(/[^\s,]+/g) ?? []);
}

/** A misspelt `trusted` must not quietly turn trust off, so unknown keys are errors. */
function validated<T>(source: Source, keys: string[], isValid: StrictValidator<unknown, T>): T {
  const settings = read(source) ?? {};
  const invalid = (message: string, hint: string): PrrError =>
    new PrrError("config_invalid", `${source.name}: ${message}`, hint);
  if (!isRecord(settings)) throw invalid("this is not a YAML mapping.", "Write it as `key: value` lines.");
  const unknown = Object.keys(settings).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw invalid(`unknown key \`${unknown}\`.`, suggest(unknown, keys));
  const errors: string[] = [];
  if (isValid(settings, { errors })) return settings;
  const [message, hint] = FAULTS[/^\.(\w+)/.exec(errors[0] ?? "")?.[1] ?? ""] ?? FAULTS.trusted;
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
