import type { Node } from "web-tree-sitter";
import { clip } from "../../base/text";
import { squeeze } from "../../diff/match";
import { type Grammar, grammarFor } from "./grammars";
import { hollowed } from "./hollow";
import { callerOf, nameOf } from "./names";

/** A definition up to this long is shown whole, and the functions inside it are not cut out of it. */
export const WHOLE_DEFINITION_LINES = 200;
const MAX_PARSED_CHARACTERS = 2 * 1024 * 1024;
/** A hunk's context. */
const NEAR = 3;
const WRAPPER =
  /^(export_statement|decorated_definition|template_declaration|variable_declarator|(lexical|variable)_declaration)$/;
const ATTRIBUTE = /^\s*(@\w|#\[)/;

export interface OutlineNode {
  kind: "function" | "type";
  /** With the names around it: `Cart.total`. */
  symbol: string;
  /** From its doc comment to its end. */
  first: number;
  last: number;
  /** The line that declares it. */
  head: number;
}

export interface Outline {
  /** Outer ones come before those inside them. */
  definitions: OutlineNode[];
  /** The lines that hold a comment, and whether they hold nothing else. */
  comments: Map<number, boolean>;
}

/**
 * The outline around the `changed` lines; elsewhere it may lack inner definitions and comments. Undefined for a
 * language without a grammar, and for a file too large to parse.
 */
export async function outlineOf(
  path: string,
  lines: readonly string[],
  changed: ReadonlySet<number>,
): Promise<Outline | undefined> {
  const grammar = grammarFor(path);
  if (!grammar) return undefined;
  const { withTree } = await import("./parser");
  const parse = (text: string, strict: boolean): Promise<Outline | undefined> | undefined =>
    text.length > MAX_PARSED_CHARACTERS
      ? undefined
      : withTree(grammar.wasm, text, (root) =>
          strict && root.hasError ? undefined : read(root, grammar, lines, changed),
        );
  const [whole, quick] = [`${lines.join("\n")}\n`, `${hollowed(lines, changed).join("\n")}\n`];
  return (quick === whole ? undefined : await parse(quick, true)) ?? parse(whole, false);
}

/** Starts compiling the grammars for `paths` on other threads. A failure shows when one is used. */
export function prepareGrammars(paths: readonly string[]): void {
  for (const wasm of new Set(paths.flatMap((path) => grammarFor(path)?.wasm ?? [])))
    import("./parser").then(({ parserFor }) => parserFor(wasm)).catch(() => undefined);
}

function read(root: Node, grammar: Grammar, lines: readonly string[], changed: ReadonlySet<number>): Outline {
  const { remarks = [], nodes = [] } = Object.groupBy(
    root.descendantsOfType([...grammar.functions, ...grammar.types, ...grammar.comments]),
    (node) => (grammar.comments.includes(node.type) ? "remarks" : "nodes"),
  );
  const comments = commentLines(remarks, lines);
  // Every question to a node is a call into WebAssembly, so those far from any change are dropped first.
  const near = nodes.filter((node) => {
    let above = node.startPosition.row;
    while (lines[above - 1]?.trim() && (comments.has(above) || ATTRIBUTE.test(lines[above - 1] ?? ""))) above--;
    for (let line = above - NEAR, end = lastLine(node) + NEAR; line <= end; line++)
      if (changed.has(line)) return node.isNamed;
    return false;
  });
  return { definitions: definitionsOf(near, grammar, lines, comments), comments };
}

function commentLines(nodes: readonly Node[], lines: readonly string[]): Map<number, boolean> {
  const comments = new Map<number, boolean>();
  for (const node of nodes) {
    const { row, column } = node.startPosition;
    const leads = lines[row]?.slice(0, column).trim() === "";
    if (node.type === "string" && !(leads && node.parent?.type === "expression_statement")) continue;
    const last = lastLine(node);
    const ends = node.endPosition.row >= last || lines[last - 1]?.slice(node.endPosition.column).trim() === "";
    for (let line = row + 1; line <= last; line++)
      comments.set(line, (leads || line > row + 1) && (ends || line < last));
  }
  return comments;
}

function definitionsOf(
  nodes: readonly Node[],
  grammar: Grammar,
  lines: readonly string[],
  comments: Outline["comments"],
): OutlineNode[] {
  const definitions: OutlineNode[] = [];
  const open: { end: number; definition: OutlineNode }[] = [];
  for (const node of nodes) {
    while (node.startIndex >= (open.at(-1)?.end ?? Number.POSITIVE_INFINITY)) open.pop();
    const outer = open.at(-1)?.definition;
    if (outer && isShortFunction(outer)) continue;
    const [head, last] = [node.startPosition.row + 1, lastLine(node)];
    const name = nameOf(node) ?? (last > head ? callerOf(node) : undefined);
    if (!name) continue;
    const first = firstLine(node, floorOf(outer, definitions.at(-1)), lines, comments);
    const kind = grammar.functions.includes(node.type) ? "function" : "type";
    const symbol = [outer?.symbol, clip(squeeze(name), 80)].filter(Boolean).join(".");
    const definition: OutlineNode = { kind, symbol, first, last, head };
    definitions.push(definition);
    open.push({ end: node.endIndex, definition });
  }
  return definitions;
}

function isShortFunction({ kind, first, last }: OutlineNode): boolean {
  return kind === "function" && last - first < WHOLE_DEFINITION_LINES;
}

/** The last line that belongs to the definition around a new one, or to the one before it. */
function floorOf(outer: OutlineNode | undefined, previous: OutlineNode | undefined): number {
  return Math.max(outer?.head ?? 0, previous && previous !== outer ? previous.last : 0);
}

/** Takes in `export`, decorators and the doc comment, but no line up to `floor`. */
function firstLine(node: Node, floor: number, lines: readonly string[], comments: Outline["comments"]): number {
  let top = node;
  for (let up = node.parent; up && WRAPPER.test(up.type) && lastLine(up) === lastLine(node); up = up.parent) top = up;
  let first = top.startPosition.row + 1;
  while (first - 1 > floor && (comments.get(first - 1) || ATTRIBUTE.test(lines[first - 2] ?? ""))) first--;
  return first;
}

/** Some nodes take in the line break that ends them. */
function lastLine({ endPosition: { row, column } }: Node): number {
  return column === 0 ? row : row + 1;
}
