import { PrrError } from "../base/errors";
import { scanJson } from "./depth";
import { type Problem, refuseProblems } from "./problems";
import type { Source } from "./source";

const MAX_YAML_CHARACTERS = 8 * 1024 * 1024;

export type KeyPath = readonly (string | number)[];

/** Parsed JSON or YAML. In YAML every scalar but null is a string, so `commit: 1e45678` and `body: no` stay as typed. */
export interface Document {
  name: string;
  value: unknown;
  lineOf(path: KeyPath): number | undefined;
}

export async function parseDocument(source: Source): Promise<Document> {
  const { name, text } = source;
  if (text.trim() === "")
    throw new PrrError("invalid_input", `${name} is empty.`, "Check the command that was to write it.");
  const json = tryJson(source);
  if (json) return json;
  if (text.length > MAX_YAML_CHARACTERS) {
    refuseTruncatedJson(source);
    throw new PrrError(
      "input_too_large",
      `${name} is over 8 MiB, which is the limit for YAML.`,
      "Split it, or write it as JSON.",
    );
  }
  return (await import("./yaml")).parseYaml(source);
}

/** Undefined when the text is not JSON. */
export function tryJson(source: Source): Document | undefined {
  const { name, text } = source;
  if (!/^\s*[[{]/.test(text)) return undefined;
  const { keys } = scanJson(source);
  try {
    const value: unknown = JSON.parse(text);
    // JSON.parse keeps the last of two equal keys without a word. The YAML parser names the line.
    return countKeys(value) === keys ? { name, value, lineOf: () => undefined } : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce(
    (sum: number, inner) => sum + countKeys(inner) + (Array.isArray(value) ? 0 : 1),
    0,
  );
}

function refuseTruncatedJson({ name, text }: Source): void {
  const problems: Problem[] = /^\s*[[{]/.test(text) ? [{ file: name, message: "This is not valid JSON." }] : [];
  refuseProblems(problems, "Check that the file was written to its end.");
}
