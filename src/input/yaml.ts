import {
  Composer,
  type CST,
  isNode,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type Document as YamlDocument,
} from "yaml";
import { messageOf, PrrError } from "../base/errors";
import { MAX_DEPTH, tooDeep } from "./depth";
import type { Document } from "./document";
import { type Problem, refuseProblems } from "./problems";
import type { Source } from "./source";

// About 20,000 comments.
const MAX_TOKENS = 500_000;
const JSON_HINT = "It starts like JSON, but is not valid JSON. Check that it was written to its end.";
const YAML_HINT = "Text with `: `, ` #` or a leading symbol needs quotes, or a `|` block.";

export function parseYaml({ name, text }: Source): Document {
  const hint = /^\s*[[{]/.test(text) ? JSON_HINT : YAML_HINT;
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The library's own search for equal keys takes quadratic time.
  const composer = new Composer({ schema: "failsafe", customTags: ["null"], merge: true, uniqueKeys: false });
  const [document, ...others] = [...composer.compose(tokens(text, name, lines), true, text.length)] as [
    YamlDocument.Parsed,
    ...YamlDocument.Parsed[],
  ];
  const problem = (offset: number, message: string): Problem => ({ file: name, file_line: lineAt(offset), message });
  // An unknown tag is only a warning to YAML, but it swallows a word of `body: !important thing`.
  const faults = [...document.errors, ...document.warnings.filter((warning) => warning.code === "TAG_RESOLVE_FAILED")];
  const firstOfEachLine = faults.filter(
    (fault, index) => index === 0 || lineAt(fault.pos[0]) !== lineAt(faults[index - 1]?.pos[0] ?? 0),
  );
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  refuseProblems(
    [
      ...firstOfEachLine.map((fault) => problem(fault.pos[0], `${fault.message}.`)),
      ...(second ? [problem(second.range[0], "A second document starts here; only one is read.")] : []),
      ...[...repeatedKeys(document), ...cutTexts(document, text)].map(([offset, message]) => problem(offset, message)),
    ],
    hint,
  );
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    refuseProblems([{ file: name, message: `${messageOf(error)}.` }], hint);
  }
  return {
    name,
    value,
    lineOf(path): number | undefined {
      const node = document.getIn(path, true);
      return isNode(node) && node.range ? lineAt(node.range[0]) : undefined;
    },
  };
}

/** Feeds the parser by hand, to stop at once when the text gets too long or too deep. */
function* tokens(text: string, name: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_TOKENS)
      throw new PrrError("input_too_large", `${name} has too many entries for YAML.`, "Split it, or write it as JSON.");
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_DEPTH) throw tooDeep(name);
  }
  yield* parser.end();
}

function repeatedKeys(document: YamlDocument.Parsed): [offset: number, message: string][] {
  const found: [number, string][] = [];
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const key of items.map((pair) => pair.key).filter(isScalar)) {
        if (seen.has(key.value)) found.push([key.range?.[0] ?? 0, `The key \`${String(key.value)}\` is given twice.`]);
        seen.add(key.value);
      }
    },
  });
  return found;
}

/** Where YAML takes part of a text for syntax: `See #12`, `&mut self`. A comment set off by more than one space is taken as meant. */
function cutTexts(document: YamlDocument.Parsed, text: string): [offset: number, message: string][] {
  const found: [number, string][] = [];
  const aliased = new Set<string>();
  visit(document, { Alias: (_, { source }) => void aliased.add(source) });
  visit(document, {
    Pair(_, { key, value }) {
      if (
        !isScalar(key) ||
        !isScalar(value) ||
        !value.range ||
        !["body", "suggestion", "match"].includes(String(key.value))
      )
        return;
      const [start, end] = value.range;
      if (value.anchor && !aliased.has(value.anchor))
        found.push([start, `YAML reads \`&${value.anchor}\` as an anchor, so it would be lost.`]);
      const lost = key.value === "body" ? /^(?: #|\s*#\d| *#\S)/ : key.value === "suggestion" ? /^ *#/ : undefined;
      if (value.type === "PLAIN" && lost?.test(text.slice(end, end + 80)))
        found.push([end, "YAML reads the text from `#` on as a comment, so it would be lost."]);
    },
  });
  return found;
}
