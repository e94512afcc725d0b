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
  let source = "";
  let inClass = false;
  let inComment = false;
  // For each open group, the `(?i)` switches inside it, which last until it closes.
  const groups: string[][] = [[]];
  const closeSwitches = (switches: readonly string[] = []): string => ")".repeat(switches.length);
  for (const [token] of written.slice(lead.length).matchAll(TOKEN)) {
    if (inComment) inComment = token !== "\n";
    else if (token.startsWith("\\")) source += translateEscape(token, inClass);
    else if (inClass) {
      source += token.startsWith("[:") ? namedClass(token) : token;
      inClass = token.startsWith("[:") || !token.endsWith("]");
    } else if (token.startsWith("[:")) source += `[${namedClass(token)}]`;
    else if (token.startsWith("[")) {
      source += token.replace("]", "\\]");
      inClass = true;
    } else if (leading.includes("x") && /^[\s#]$/.test(token)) inComment = token === "#";
    else if (token === "(?>" || /^[*+?{].*\+$/.test(token))
      throw new Error(`\`${token}\` is not supported; leave out the ${token.slice(-1)} that forbids backtracking`);
    else if (/^\(\?[a-z-]+\)$/.test(token)) {
      const opening = `${token.slice(0, -1)}:`;
      groups.at(-1)?.push(opening);
      source += opening;
    } else if (token === "|") source += `${closeSwitches(groups.at(-1))}|${groups.at(-1)?.join("") ?? ""}`;
    else if (token === ")") source += `${closeSwitches(groups.pop())})`;
    else if (!token.startsWith("(?#")) {
      if (token.startsWith("(")) groups.push([]);
      source += unicode && /^[{}\]]$/.test(token) ? `\\${token}` : token.replace("(?P<", "(?<");
    }
  }
  source += closeSwitches(groups[0]);
  const flags = ["m", ...["i", "s"].filter((flag) => leading.includes(flag)), unicode ? "u" : ""].join("");
  new RegExp(source, flags);
  return { source, flags };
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
