// The only use of highlight.js. It is costly to load, so this file is imported only when there is code to colour.

import type { Snippet, Token } from "./code-line";
import type { TokenKind } from "./palette";

/** Its own declarations would bring the DOM's types into the whole program, so it is required, not imported. */
interface Highlighter {
  registerLanguage(name: string, language: unknown): void;
  registerAliases(aliases: string[], of: { languageName: string }): void;
  getLanguage(name: string): unknown;
  highlight(code: string, options: { language: string; ignoreIllegals: boolean }): { value: string };
}

const hljs: Highlighter = require("highlight.js/lib/common");
hljs.registerLanguage("cmake", require("highlight.js/lib/languages/cmake"));
hljs.registerLanguage("dart", require("highlight.js/lib/languages/dart"));
hljs.registerLanguage("dockerfile", require("highlight.js/lib/languages/dockerfile"));
hljs.registerLanguage("elixir", require("highlight.js/lib/languages/elixir"));
hljs.registerLanguage("groovy", require("highlight.js/lib/languages/groovy"));
hljs.registerLanguage("haskell", require("highlight.js/lib/languages/haskell"));
hljs.registerLanguage("powershell", require("highlight.js/lib/languages/powershell"));
hljs.registerLanguage("protobuf", require("highlight.js/lib/languages/protobuf"));
hljs.registerLanguage("scala", require("highlight.js/lib/languages/scala"));
hljs.registerAliases(["vue", "svelte", "htm", "csproj"], { languageName: "xml" });
hljs.registerAliases(["pyi", "bzl"], { languageName: "python" });
hljs.registerAliases(["gemfile", "rakefile"], { languageName: "ruby" });
hljs.registerAliases(["gradle"], { languageName: "groovy" });

/** The time that a line takes grows with the square of its length: 7 s for 50,000 letters. */
const LONGEST_LINE = 400;

const SCOPES: Record<TokenKind, string> = {
  keyword: "keyword name selector-tag template-tag meta bullet",
  string: "string regexp char code link",
  constant: "number literal symbol",
  name: "title type built_in section attribute selector-class selector-id",
  comment: "comment quote",
};
const KINDS = new Map(
  Object.entries(SCOPES).flatMap(([kind, scopes]) => scopes.split(" ").map((scope) => [scope, kind as TokenKind])),
);
const MARKUP = /<span class="(?:hljs-)?([^" ]*)[^"]*">|<\/span>|&[^;]+;|[^<&]+/g;

/** For each line, its tokens in order. There are none in an unknown language. */
export function tokensOf({ language: given, lines }: Snippet): Token[][] {
  const language = /[^./]*$/.exec(given)?.[0].toLowerCase() ?? "";
  if (!hljs.getLanguage(language)) return [];
  const code = lines.map((line) => (line.length > LONGEST_LINE ? "" : line)).join("\n");
  const { value } = hljs.highlight(`${openingBefore(code, language)}\n${code}`, { language, ignoreIllegals: true });
  // A scope may run over several lines.
  const open: (TokenKind | undefined)[] = [];
  return value
    .split("\n")
    .map((line) => tokensIn(line, open))
    .slice(1);
}

function tokensIn(html: string, open: (TokenKind | undefined)[]): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  for (const [text, scope] of html.matchAll(MARKUP)) {
    const kind = open.at(-1);
    const end = start + (text[0] === "<" ? 0 : text.replace(/^&.*/, "&").length);
    if (text === "</span>") open.pop();
    else if (scope === "subst") open.push(undefined);
    else if (scope !== undefined) open.push(KINDS.get(scope) ?? kind);
    else if (kind) tokens.push({ start, end, kind });
    start = end;
  }
  return tokens;
}

/** A hunk may start inside a comment or a docstring, whose end would then be read as code, or as a start. */
function openingBefore(code: string, language: string): string {
  if (language.startsWith("py")) {
    const [, before, after] = /^([\s\S]*?)"""(.*)/.exec(code) ?? [];
    return after === "" && before?.trim() && !/(?:[:=(,]|[=(,] ?[rfb]{1,2}|^#.*)\s*$/.test(before) ? '"""' : "";
  }
  if (language === "md" || language === "markdown") return "";
  return /^ +\*(?: |\/|\n)/.test(code) || /\/\*|(?:^|\s)\*\/$/m.exec(code)?.[0].endsWith("/") ? "/*" : "";
}
