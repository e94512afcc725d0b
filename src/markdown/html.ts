// Every function here takes prose whose code is on a CodeMask.

const TAG = /(?<!\\)<(\/?)([a-z][a-z0-9]{0,10})(\s[^<>]*)?\/?>/g;

/** What each element's opening and closing tags become. Any other name, such as `<string>`, is not HTML. */
const ELEMENTS = new Map<string, readonly [string, string]>(
  (
    [
      ["a picture span sub sup small ins u center font thead tbody", "", ""],
      ["details blockquote div p pre table ul ol dl", "\n\n", "\n\n"],
      ["summary h1 h2 h3 h4 h5 h6", "\n\n**", "**\n\n"],
      ["b strong", "**", "**"],
      ["i em", "*", "*"],
      ["s del strike", "~~", "~~"],
      ["code kbd tt samp", "`", "`"],
      ["li", "\n- ", ""],
      ["tr dt dd", "\n", ""],
      ["td th", "", " "],
    ] as const
  ).flatMap(([names, open, close]) => names.split(" ").map((name) => [name, [open, close]] as const)),
);

const EMPTY_ELEMENTS = new Map([
  ["br", "\n"],
  ["hr", "\n\n---\n\n"],
]);

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: " " };

/** An unclosed comment stays, since dropping it would hide the rest of the text. */
export function dropComments(prose: string): string {
  return replaceBetween(prose, "<!--", "-->", () => "");
}

/** Replaces each stretch from `open` to the next `close`, both included. */
export function replaceBetween(text: string, open: string, close: string, replace: (inner: string) => string): string {
  let result = "";
  let at = 0;
  for (let start = text.indexOf(open); start >= 0; start = text.indexOf(open, at)) {
    const end = text.indexOf(close, start + open.length);
    if (end < 0) break;
    result += text.slice(at, start) + replace(text.slice(start + open.length, end));
    at = end + close.length;
  }
  return result + text.slice(at);
}

function attribute(tag: string, name: "alt" | "src" | "href"): string {
  return new RegExp(`\\b${name}=(["'])([^"']*)\\1`).exec(tag)?.[2] ?? "";
}

/** An upload is a screenshot, whose address the reader needs; any other image is taken for a badge. */
export function isUpload(source: string): boolean {
  return /user-attachments|user-images|\/assets\/\d+\//.test(source);
}

/** Replaces Markdown and HTML images, together with a link that holds nothing else. */
export function replaceImages(prose: string, replace: (alt: string, source: string) => string): string {
  const tag = (image: string): string => replace(attribute(image, "alt"), attribute(image, "src"));
  return prose
    .replace(/<\/?picture>|<source\s[^<>]*>/g, "")
    .replace(/<a\s[^<>]*>\s*(<img\s[^<>]*>)\s*<\/a>/g, "$1")
    .replace(/\[(!\[[^[\]\n]*\]\([^()[\s]*\))\]\([^()[\s]*\)/g, "$1")
    .replace(/<img\s[^<>]*>/g, tag)
    .replace(/!\[([^[\]\n]*)\]\(([^()[\n]*)\)/g, (_, alt, source) => replace(alt, source));
}

/** Turns HTML into Markdown. A tag that is never closed is taken for the author's words: "wrap it in a <div>". */
export function htmlToMarkdown(prose: string): string {
  if (!prose.includes("<")) return prose;
  const closed = new Set(prose.match(/(?<=<\/)[a-z0-9]{1,11}(?=>)/g)).add("details");
  return prose
    .replace(/<(summary|h[1-6]|code|kbd)>((?:[^<]|<\/?(?:b|strong|i|em|kbd|h[1-6])>){1,400})<\/\1>/g, unstyled)
    .replace(/<a(\s[^<>]*)>([^<>]*)<\/a>/g, (_, attributes, label) => link(label, attribute(attributes, "href")))
    .replace(TAG, (tag, slash, name, _attributes, at: number, text: string) => {
      const markdown = EMPTY_ELEMENTS.get(name) ?? (closed.has(name) ? ELEMENTS.get(name)?.[slash ? 1 : 0] : undefined);
      if (markdown === undefined) return tag;
      return name !== "hr" && markdown.includes("\n") && inTableRow(text, at) ? markdown.replace(/\n+/, " ") : markdown;
    });
}

export function decodeEntities(prose: string): string {
  return prose.replace(
    /&(?:#x([\da-f]{1,4})|#(\d{1,4})|(lt|gt|amp|quot|apos|nbsp));/g,
    (entity, hex, decimal, name) => {
      const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
      return ENTITIES[name] ?? (code >= 32 && code < 127 ? String.fromCharCode(code) : entity);
    },
  );
}

/** No blank lines at either end, and never two in a row. */
export function tidy(prose: string): string {
  const lines = prose.split("\n").map((line) => (/^[\s>]*$/.test(line) ? line.trim() : line));
  return lines
    .filter((line, at) => !/^[ >]*$/.test(line) || (at > 0 && line !== lines[at - 1]))
    .join("\n")
    .replace(/^\n+/, "")
    .trimEnd();
}

function unstyled(_: string, name: string, inner: string): string {
  const words = inner.replace(/<[^<>]*>/g, "").trim();
  return words ? `<${name}>${words}</${name}>` : "";
}

function link(label: string, target: string): string {
  return label.trim() && /^https?:/.test(target) ? `[${label.trim()}](${target})` : label;
}

function inTableRow(text: string, at: number): boolean {
  return /(?:^|\n)\|[^\n]*$/.test(text.slice(Math.max(0, at - 300), at));
}

/** Drops the rules left at either end once what they set apart is gone. */
export function trimRules(prose: string): string {
  const lines = tidy(prose).split("\n");
  const hasWords = (line: string): boolean => !/^\s*(?:(?:-{3,}|\*{3,}|_{3,})\s*)?$/.test(line);
  return lines.slice(Math.max(0, lines.findIndex(hasWords)), lines.findLastIndex(hasWords) + 1).join("\n");
}
