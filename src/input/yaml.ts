import {
  Composer,
  type CST,
  type ErrorCode,
  isNode,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  type Document as YamlDocument,
} from "yaml";
import { messageOf, PrrError } from "../base/errors";
import { MAX_DEPTH, tooDeep } from "./limits";
import type { Document } from "./parsed";
import { type Problem, refuseProblems } from "./problems";
import type { Source } from "./source";
import { pitfallsIn } from "./yaml-pitfalls";

// About 20,000 comments.
const MAX_TOKENS = 500_000;
const JSON_HINT = "It starts like JSON, but is not valid JSON. Check that it was written to its end.";
const YAML_HINT = "Text with `: `, ` #` or a leading symbol needs quotes, or a `|` block.";

/** The usual cause, for errors that the library words in the specification's terms. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: "An unquoted text holds `: `, or the next line is indented too far",
  MULTILINE_IMPLICIT_KEY: "This line is not `key: value`",
  BAD_INDENT: "This line is not indented like its neighbours, or a bracket above it is not closed",
  UNEXPECTED_TOKEN: "Something is out of place here: check the indentation, quotes and brackets",
  TAB_AS_INDENT: "This line is indented with a tab, and YAML takes only spaces",
  TAG_RESOLVE_FAILED: "YAML reads a word that starts with `!` as a tag, so it would be lost",
};

/** Reads the YAML that users write for gh prr: reviews, plans and settings. Load it lazily. */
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
      ...firstOfEachLine.map((fault) => problem(fault.pos[0], `${CAUSES[fault.code] ?? fault.message}.`)),
      ...(second ? [problem(second.range[0], "A second document starts here; only one is read.")] : []),
      ...pitfallsIn(document, text).map(([offset, message]) => problem(offset, message)),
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
    dropsIndentation(path): boolean {
      const node = document.getIn(path, true);
      if (!isScalar(node) || !node.range || node.type?.startsWith("QUOTE")) return false;
      // `|2` says how much of the indentation is YAML's own.
      return !/^[|>][+-]?\d/.test(text.slice(node.range[0], node.range[0] + 3));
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
