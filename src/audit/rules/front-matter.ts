import type { Document, KeyPath } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { Source } from "../../input/source";
import { readValue, type Value } from "./scalars";

const FENCE = /^---\s*$/;
const KEY = /^["']?([\w.-]+)["']?\s*:(?!\/\/)\s*(.*)$/;
const ITEM = /^-(?:\s+(.*))?$/;
const MAX_LINES = 1000;

export function hasFrontMatter(text: string): boolean {
  return FENCE.test(text.trimStart().split("\n", 1)[0] ?? "");
}

/** Splits a rule file into its settings and its text. A file with no front matter is all text. */
export function readFrontMatter({ name, text }: Source, problems: Problem[]): { document: Document; body: string } {
  const lines = text.split("\n");
  const open = lines.findIndex((line) => line.trim() !== "");
  const marked = hasFrontMatter(text);
  const close = marked ? lines.findIndex((line, index) => index > open && FENCE.test(line)) : -1;
  const reader = new Reader(name, close > MAX_LINES ? [] : lines.slice(0, Math.max(0, close)), open + 1, problems);
  if (marked && (close < 0 || close > MAX_LINES))
    reader.fault(open, "The front matter is never closed.", "End it with a line of `---`.");
  const value = reader.mapping([], -1);
  const document: Document = { name, value, lineOf: (path) => reader.lineOf(path) };
  return {
    document,
    body: lines
      .slice(close + 1)
      .join("\n")
      .trim(),
  };
}

class Reader {
  private readonly places = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly lines: readonly string[],
    private at: number,
    private readonly problems: Problem[],
  ) {}

  lineOf(path: KeyPath): number | undefined {
    return path.length === 0 ? undefined : (this.places.get(path.join("\0")) ?? this.lineOf(path.slice(0, -1)));
  }

  fault(index: number, message: string, hint: string): null {
    this.problems.push({ file: this.file, file_line: index + 1, message, hint });
    return null;
  }

  /** The `key: value` lines that are indented further than `outer`. */
  mapping(path: KeyPath, outer: number): Record<string, Value> {
    const entries = new Map<string, Value>();
    for (let next = this.peek(); next && next.indent > outer; next = this.peek()) {
      const index = this.at++;
      const [, key, rest = ""] = KEY.exec(next.text) ?? [];
      if (key === undefined) {
        this.fault(index, "This line is not `key: value`.", "Correct it, or move it below the closing `---`.");
        continue;
      }
      if (entries.has(key)) this.fault(index, `\`${key}\` is set twice.`, "Keep one of them.");
      entries.set(key, this.value([...path, key], rest, next.indent));
    }
    return Object.fromEntries(entries);
  }

  private list(path: KeyPath, indent: number): Value[] {
    const items: Value[] = [];
    for (let next = this.peek(); next && next.indent >= indent && ITEM.test(next.text); next = this.peek()) {
      this.at++;
      items.push(this.value([...path, items.length], ITEM.exec(next.text)?.[1] ?? "", next.indent));
    }
    return items;
  }

  /** The value that starts with `text` on the line just taken. */
  private value(path: KeyPath, text: string, indent: number): Value {
    const index = this.at - 1;
    this.places.set(path.join("\0"), index + 1);
    if (/^[|>][+-]?(\s+#.*)?$/.test(text))
      return this.block(indent)
        .join(text.startsWith("|") ? "\n" : " ")
        .trim();
    const value = readValue(text);
    const nested = value === null && typeof path.at(-1) === "string" ? this.nested(path, indent) : undefined;
    if (nested) return nested;
    const next = this.peek();
    const goesOn = next !== undefined && next.indent > indent && !KEY.test(next.text) && !ITEM.test(next.text);
    return value === undefined || goesOn ? this.continued(text, value, indent, index) : value;
  }

  /** The list or mapping that stands below a key. */
  private nested(path: KeyPath, indent: number): Value | undefined {
    const next = this.peek();
    if (next && ITEM.test(next.text) && next.indent >= indent) return this.list(path, indent);
    return next && next.indent > indent && KEY.test(next.text) ? this.mapping(path, indent) : undefined;
  }

  /** A value of several lines. Its first is `text`, at `index`, and by itself reads as `value`. */
  private continued(text: string, value: Value | undefined, indent: number, index: number): Value {
    const more = this.block(indent);
    if (value === undefined && /^[\]}]/.test(this.peek()?.text ?? "")) more.push(this.lines[this.at++] ?? "");
    const whole = [value === null ? "" : text, ...more].join("\n").trim();
    return (
      readValue(/^["'[{]/.test(whole) ? whole : whole.replace(/\s*\n\s*/g, " ")) ??
      this.fault(index, "A quote or bracket is never closed.", "Close it, or put the whole value in quotes.")
    );
  }

  /** Takes the lines that are indented further than `outer`, less their common indentation. */
  private block(outer: number): string[] {
    const taken: string[] = [];
    for (let line = this.lines[this.at]; line !== undefined; line = this.lines[++this.at]) {
      if (line.trim() !== "" && line.search(/\S/) <= outer) break;
      taken.push(line);
    }
    const margin = Math.min(...taken.filter((line) => line.trim()).map((line) => line.search(/\S/)));
    return taken.map((line) => line.slice(margin));
  }

  /** The next line that says something. */
  private peek(): { text: string; indent: number } | undefined {
    while (/^\s*(#|$)/.test(this.lines[this.at] ?? "end")) this.at++;
    const line = this.lines[this.at];
    return line === undefined ? undefined : { text: line.trim(), indent: line.search(/\S/) };
  }
}
