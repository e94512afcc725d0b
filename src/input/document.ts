import { PrrError } from "../base/errors";
import { JsonScan } from "./json-scan";
import type { Document } from "./parsed";
import { refuseProblems } from "./problems";
import { lineAt, type Source } from "./source";

export type { Document, KeyPath } from "./parsed";

const MAX_YAML_CHARACTERS = 8 * 1024 * 1024;
const JSON_START = /^\s*(?:[[{]|\/[/*])/;

/** JSON, with or without comments, or YAML. */
export async function parseDocument(source: Source): Promise<Document> {
  const { name, text } = source;
  if (text.trim() === "")
    throw new PrrError("invalid_input", `${name} is empty.`, "Check the command that was to write it.");
  const scan = JSON_START.test(text) ? new JsonScan(source) : undefined;
  const json = scan && parseJson(source, scan);
  if (json) return json;
  refuseTextAround(source, scan);
  if (text.length <= MAX_YAML_CHARACTERS)
    return (await import("./yaml")).parseYaml(scan ? withoutComments(source, scan) : source);
  if (scan)
    refuseProblems([{ file: name, message: "This is not valid JSON." }], "Check that it was written to its end.");
  throw new PrrError(
    "input_too_large",
    `${name} is over 8 MiB, which is the limit for YAML.`,
    "Split it, or write it as JSON.",
  );
}

/** Undefined when the text is not JSON. */
export function tryJson(source: Source): Document | undefined {
  return JSON_START.test(source.text) ? parseJson(source, new JsonScan(source)) : undefined;
}

function parseJson(source: Source, scan: JsonScan): Document | undefined {
  try {
    const value: unknown = JSON.parse(withoutComments(source, scan).text);
    // JSON.parse keeps the last of two equal keys without a word. The YAML parser names the line.
    return countKeys(value) === scan.keys ? { name: source.name, value, lineOf: () => undefined } : undefined;
  } catch {
    return undefined;
  }
}

/** The comments' line breaks stay. YAML such as `{body: see https://a.b}` has no comments, and is left alone. */
function withoutComments(source: Source, { comments }: JsonScan): Source {
  const { name, text } = source;
  if (comments.length === 0) return source;
  try {
    Bun.JSONC.parse(text);
  } catch {
    return source;
  }
  const kept = comments.map(
    ([start, end], at) =>
      text.slice(comments[at - 1]?.[1] ?? 0, start) + text.slice(start, end).replace(/[^\n]+/g, " "),
  );
  return { name, text: kept.join("") + text.slice(comments.at(-1)?.[1]) };
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const values = Array.isArray(value) ? value : Object.values(value);
  return values.reduce((sum: number, inner) => sum + countKeys(inner), Array.isArray(value) ? 0 : values.length);
}

/** Text around the document is refused and not dropped, because it may hold the verdict or a summary. */
function refuseTextAround({ name, text }: Source, scan: JsonScan | undefined): void {
  const refuse = (offset: number, message: string, hint: string): void =>
    refuseProblems([{ file: name, file_line: lineAt(text, offset), message }], hint);
  const fence = text.search(/^(?:```|~~~)/m);
  if (fence >= 0)
    refuse(
      fence,
      "A code fence starts here, with other text around it.",
      "Pass only what is inside the fence. If the fence is part of a `body: |`, indent it like the rest of that body.",
    );
  const rest = scan?.end === undefined ? "" : text.slice(scan.end).trimStart();
  if (/^[^#/-]/.test(rest) && tryJson({ name, text: text.slice(0, scan?.end) }))
    refuse(
      text.length - rest.length,
      "More text follows the JSON.",
      "Pass one JSON value alone. If a tool wrote it, leave out the tool's standard error.",
    );
}
