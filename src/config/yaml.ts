import { messageOf, PrrError } from "../base/errors";
import { isRecord } from "../base/record";

/** Settings are read on every run, so they use Bun's built-in parser, which costs nothing to load. */
export function parseSettings(text: string, name: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = Bun.YAML.parse(text.replace(/^\uFEFF/, "")) ?? {};
  } catch (error) {
    throw new PrrError("config_invalid", `${name} does not parse: ${messageOf(error)}`, yamlHint(text));
  }
  if (isRecord(value)) return value;
  throw new PrrError("config_invalid", `${name} is not a YAML mapping.`, "Write it as `key: value` lines.");
}

function yamlHint(text: string): string {
  return /[\s[,]@/.test(text)
    ? 'Correct the YAML. A value that starts with @ needs quotes: "@collaborators".'
    : "Correct the YAML.";
}
