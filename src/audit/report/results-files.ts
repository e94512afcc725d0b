import { readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { PrrError } from "../../base/errors";
import { parseDocument, tryJson } from "../../input/document";
import { type Inputs, type Source, unfenced } from "../../input/source";

export interface ResultsFile {
  name: string;
  /** The file's name without folder or ending. */
  stem: string;
  value: unknown;
}

/** Each path is a file, `-`, or a directory whose `*.json` and `*.jsonl` files are all read. */
export async function readResultsFiles(inputs: Inputs, cwd: string, paths: readonly string[]): Promise<ResultsFile[]> {
  const files: ResultsFile[] = [];
  for (const path of paths.flatMap((given) => filesAt(cwd, given))) {
    const source = await inputs.read(path);
    files.push({ name: source.name, stem: basename(path).replace(/\..*/, ""), value: await contentOf(source) });
  }
  return files;
}

function filesAt(cwd: string, path: string): string[] {
  if (path === "-" || !statSync(resolve(cwd, path), { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(resolve(cwd, path), { recursive: true, encoding: "utf8" });
  const found = names.filter((name) => /\.(jsonl?|ndjson)$/i.test(name) && !basename(name).startsWith("."));
  if (found.length > 0) return found.sort().map((name) => join(path, name));
  throw new PrrError("invalid_input", `${path} holds no *.json file.`, "Name a directory that --output wrote.");
}

/** JSON, JSON lines or YAML, perhaps in the fence that a model put around it. */
async function contentOf(source: Source): Promise<unknown> {
  const { name, text } = unfenced(source);
  const whole = tryJson({ name, text });
  if (whole) return whole.value;
  const lines = text.split("\n");
  const parse = (line: string): { value: unknown } | undefined => tryJson({ name, text: line });
  if (!lines.some((line) => /^[[{]/.test(line) && parse(line))) return (await parseDocument({ name, text })).value;
  return lines.flatMap((line, index) => {
    const document = line.trim() ? parse(line) : { value: [] };
    if (document) return [document.value];
    throw new PrrError("invalid_input", `${name}:${index + 1}: this line is not JSON.`, "Write one verdict a line.");
  });
}
