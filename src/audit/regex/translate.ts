export interface Pattern {
  source: string;
  flags: string;
}

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\.|\[:\w+:\]|\[\^?\]?|\(\?[a-z]*(?:-[a-z]+)?\)|\(\?#[^)]*\)|\(\?P?<(?=\w)|\(\?>|(?:[*+?]|\{\d+,?\d*\})\+?|./gsu;
const END = "(?![^])";
const ANCHORS: Record<string, string> = { A: "(?<![^])", z: END, Z: `(?=\\n?${END})`, R: "(?:\\r\\n|[\\r\\n])" };
const NATIVE_ESCAPES = /[bBcdDfknrsStuvwWx0-9]/;
const CLASSES: Record<string, string> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  punct: "!-/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

/**
 * A rule's regex, which is written for ICU or PCRE, as JavaScript's. `^` and `$` match at every line.
 * Throws on a fault, and on syntax that JavaScript would quietly take for something else.
 */
export function translate(written: string): Pattern {
  const [lead = "", leading = ""] = /^\(\?([imsx]+)\)/.exec(written) ?? [];
  const unicode = /\\[pPx]\{|[\u{10000}-\u{10ffff}]/u.test(written);
  const translator = new Translator(unicode, leading.includes("x"));
  const tokens = Array.from(written.slice(lead.length).matchAll(TOKEN), ([token]) => translator.next(token));
  const source = tokens.join("") + translator.end();
  const flags = ["m", ...["i", "s"].filter((flag) => leading.includes(flag)), unicode ? "u" : ""].join("");
  new RegExp(source, flags);
  return { source, flags };
}

/** Translates a regex token by token, keeping track of the class, comment and groups that each is in. */
class Translator {
  private inClass = false;
  private inComment = false;
  /** For each open group, the `(?i)` switches inside it. Each becomes a group `(?i:`, which lasts until that closes. */
  private readonly groups: string[][] = [[]];

  /** `extended` is the `x` flag, under which white space and comments mean nothing. */
  constructor(
    private readonly unicode: boolean,
    private readonly extended: boolean,
  ) {}

  next(token: string): string {
    if (this.inComment) {
      this.inComment = token !== "\n";
      return "";
    }
    if (token.startsWith("\\")) return translateEscape(token, this.inClass);
    if (this.inClass || token.startsWith("[")) return this.classToken(token);
    if (this.extended && /^[\s#]$/.test(token)) {
      this.inComment = token === "#";
      return "";
    }
    if (token === "(?>" || /^[*+?{].*\+$/.test(token))
      throw new Error(`\`${token}\` is not supported; leave out the ${token.slice(-1)} that forbids backtracking`);
    if (/^[(|)]/.test(token)) return this.groupToken(token);
    return this.unicode && /^[{}\]]$/.test(token) ? `\\${token}` : token;
  }

  end(): string {
    return closing(this.groups[0]);
  }

  private classToken(token: string): string {
    if (token.startsWith("[:")) return this.inClass ? namedClass(token) : `[${namedClass(token)}]`;
    const opens = !this.inClass;
    this.inClass = opens || !token.endsWith("]");
    return opens ? token.replace("]", "\\]") : token;
  }

  private groupToken(token: string): string {
    const switches = this.groups.at(-1) ?? [];
    if (token.startsWith("(?#")) return "";
    if (token === "|") return `${closing(switches)}|${switches.join("")}`;
    if (token === ")") return `${closing(this.groups.pop())})`;
    if (/^\(\?[a-z-]+\)$/.test(token)) {
      const opening = `${token.slice(0, -1)}:`;
      switches.push(opening);
      return opening;
    }
    this.groups.push([]);
    return token.replace("(?P<", "(?<");
  }
}

function closing(switches: readonly string[] = []): string {
  return ")".repeat(switches.length);
}

function translateEscape(token: string, inClass: boolean): string {
  const letter = token.slice(1);
  if (letter.startsWith("Q")) return RegExp.escape(token.slice(2).replace(/\\E$/, ""));
  if (letter.startsWith("x{")) return `\\u${token.slice(2)}`;
  if (letter === "" || /^[pP]\{/.test(letter)) return token;
  if (!/[a-z0-9]/i.test(letter)) return RegExp.escape(letter);
  if (NATIVE_ESCAPES.test(letter)) return token;
  if (letter === "h") return inClass ? " \\t" : "[ \\t]";
  const anchor = inClass ? undefined : ANCHORS[letter];
  if (anchor) return anchor;
  throw new Error(`\`${token}\` is not a known escape; a backslash itself is \`\\x5c\``);
}

function namedClass(token: string): string {
  const members = CLASSES[token.slice(2, -2)];
  if (typeof members === "string") return members;
  throw new Error(`\`${token}\` is not a known class`);
}
