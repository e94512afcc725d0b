// Values as PRRadar's files spell them. That is nearly YAML, but plain text may hold `: ` or start with a symbol,
// and an escape that YAML would refuse or misread (`\s`, `\b`) stays as it is, for the regex.

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\", '"': '"', "'": "'" };
const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/s;
const NOTHING_MORE = /^(\s+#.*|\s*)$/;

export type Value = string | null | Value[] | { [key: string]: Value };

/** A value within brackets or braces, and the text after it. */
interface ListItem {
  key?: string;
  value: Value;
  rest: string;
}

/** The value that `text` spells; undefined when it opens a quote, list or mapping and does not close it. */
export function readValue(text: string): Value | undefined {
  if (/^(#(\s.*)?|~|null|)$/.test(text)) return null;
  if (/^["']/.test(text)) return readQuoted(text);
  if (!/^[[{]/.test(text)) return unescaped(withoutComment(text));
  const flow = readFlow(text, 0);
  // Text that goes on after its bracket is a regex such as `[A-Z]+`.
  return flow && (NOTHING_MORE.test(flow.rest) ? flow.value : unescaped(withoutComment(text)));
}

function readQuoted(text: string): string | undefined {
  const [quoted] = QUOTED.exec(text) ?? [];
  if (quoted && NOTHING_MORE.test(text.slice(quoted.length))) return unquoted(quoted);
  if (!quoted) return undefined;
  // Quotes within quotes need no escape, and a sentence may begin with a quoted word.
  return unescaped(text.endsWith(text.charAt(0)) ? text.slice(1, -1) : text);
}

function readFlow(text: string, depth: number): ListItem | undefined {
  if (depth > 3) return undefined;
  const isList = text.startsWith("[");
  const entries: [string, Value][] = [];
  let rest = text.slice(1);
  for (;;) {
    rest = rest.replace(/^(?:[\s,]|#[ \t].*)*/, "");
    if (rest === "") return undefined;
    if (rest.startsWith(isList ? "]" : "}")) break;
    const item = isList ? readItem(rest, true) : readEntry(rest, depth);
    if (!item) return undefined;
    entries.push([item.key ?? "", item.value]);
    rest = item.rest;
  }
  return { value: isList ? entries.map(([, value]) => value) : Object.fromEntries(entries), rest: rest.slice(1) };
}

function readEntry(text: string, depth: number): ListItem | undefined {
  const [label = "", key = ""] = /^["']?([\w-]+)["']?\s*:\s*/.exec(text) ?? [];
  const rest = text.slice(label.length);
  const item = label && /^[[{]/.test(rest) ? readFlow(rest, depth + 1) : readItem(rest, false);
  return item && { ...item, key };
}

function readItem(text: string, inList: boolean): ListItem | undefined {
  const plain = inList ? /^(?:\[[^\]\n]*\]|\{[^}\n]*\}|[^,\]\n])+/ : /^[^,}\n]+/;
  const quoted = /^["']/.test(text);
  const [item] = (quoted ? QUOTED : plain).exec(text) ?? [];
  if (!item) return undefined;
  return { value: quoted ? unquoted(item) : unescaped(withoutComment(item.trim())), rest: text.slice(item.length) };
}

function unquoted(text: string): string {
  const inner = text.slice(1, -1).replace(/\s*\n\s*/g, " ");
  return unescaped(text.startsWith("'") ? inner.replaceAll("''", "'") : inner);
}

function unescaped(text: string): string {
  return text.replace(/\\(.)/g, (whole, character: string) => ESCAPES[character] ?? whole);
}

/** In a sentence, `#` after a single space is part of the text. */
function withoutComment(text: string): string {
  return text
    .replace(/^(\S+)\s+#\s.*$/, "$1")
    .replace(/\s{2}#\s.*$/, "")
    .trimEnd();
}

/** `*.{ts,tsx}, "docs/**"` is two globs: a comma within braces belongs to its glob. */
export function splitAtCommas(text: string): string[] {
  const items = text.match(/(?:\{[^{}]*\}|[^,])+/g) ?? [];
  return items.map((item) => item.trim().replace(/^["']|["']$/g, "")).filter(Boolean);
}
