import type { Row } from "../../diff/model";

const MAX_HEAD = 400;
const MODIFIERS = String.raw`((export|default|declare|public|private|protected|internal|pub(\(\w+\))?|static|abstract|final|override|open|sealed|data|async|suspend|unsafe|local|const)\s+)*`;
const DECLARES = new RegExp(
  String.raw`^${MODIFIERS}(function|defp?|func|fn|fun|sub|class|struct|interface|enum|trait|impl|record|protocol|extension|object|module|namespace|type|typedef|macro_rules!)[\s*<]+[\w$(<]`,
);
const NAMES_FUNCTION = new RegExp(
  String.raw`^${MODIFIERS}((let|var)\s+)?[\w$#]+(:[^=]+)? = (async\s+)?(function\b|(<.*>)?(\([^()]*\)|[\w$]+)(:[^=]+)? =>)`,
);
const MEMBER = /^(public|private|protected|internal)\s+\w|^(describe|it|test)[\s(.]/;
const IMPORT = /^(import|package|use|#include)\s|^from \S+ import\s|^using [\w.]+;|^export (type )?[{*]/;
const BINDING = new RegExp(String.raw`^${MODIFIERS}((let|var|val)\s+)?[\w$]+(:[^=]+)? = `);
// Elsewhere `name(…) {` is a call that takes a block.
const HAS_BARE_SIGNATURES = /\.([mc]?[jt]sx?|vue|svelte|java|cs|[ch](c|h|pp|xx)?|mm?|dart|(ba|z)?sh)$/i;
const SIGNATURE = /^[\w$#*~][^=(]*\(.*\)[^;=()]*\{$/;
const CONTROL =
  /^(if|else|for|foreach|while|do|switch|case|try|catch|with|using|lock|fixed|return|throw|await|new)\b|^synchronized\s*\(/;
const CONTINUES = /^([{})\]]|end\b|where\b)/;

export interface DefinitionRows {
  head: Row;
  /** From its head on, without the definitions inside it. */
  rows: Row[];
  /** A constant whose value is worked out where it stands, so its place in its file matters. */
  runs: boolean;
}

/**
 * The innermost definition around each of `rows`, which are one side of a hunk without its blank lines. Keywords and
 * indentation decide, since the old side is never parsed and most languages have no grammar here.
 */
export function definitionsIn(path: string, rows: readonly Row[]): Map<Row, DefinitionRows> {
  const owners = new Map<Row, DefinitionRows>();
  const open: { indent: number; definition: DefinitionRows }[] = [];
  const bare = HAS_BARE_SIGNATURES.test(path);
  for (const [index, row] of rows.entries()) {
    const indent = indentOf(row);
    const continues = CONTINUES.test(row.text.trim());
    while ((open.at(-1)?.indent ?? -1) >= indent + Number(continues)) open.pop();
    const definition = continues ? undefined : definitionAt(rows, index, bare);
    if (definition) open.push({ indent, definition });
    const owner = open.at(-1)?.definition;
    owner?.rows.push(row);
    if (owner) owners.set(row, owner);
  }
  return owners;
}

/** The definition that the row opens, if it opens one. `bare` allows a signature with no keyword. */
function definitionAt(rows: readonly Row[], index: number, bare: boolean): DefinitionRows | undefined {
  const [row, head] = [rows[index] as Row, headAt(rows, index)];
  if ([DECLARES, NAMES_FUNCTION, MEMBER].some((pattern) => pattern.test(head)) || (bare && isSignature(head)))
    return { head: row, rows: [], runs: false };
  if (indentOf(row) > 0 || !(IMPORT.test(head) || BINDING.test(head))) return undefined;
  return { head: row, rows: [], runs: BINDING.test(head) && /\(|\bawait\b/.test(head) };
}

/** The row with what ends its opening: the bracket after wrapped parameters, and a brace on its own line. */
function headAt(rows: readonly Row[], index: number): string {
  const row = rows[index] as Row;
  let [head, next] = [row.text.trim().slice(0, MAX_HEAD), index + 1];
  if (head.endsWith("(")) {
    while (rows[next] && indentOf(rows[next] as Row) > indentOf(row)) next++;
    const closing = rows[next]?.text.trim() ?? "";
    if (closing.startsWith(")")) [head, next] = [head + closing.slice(0, MAX_HEAD), next + 1];
  }
  return rows[next]?.text.trim() === "{" ? `${head} {` : head;
}

function isSignature(head: string): boolean {
  return SIGNATURE.test(head) && !CONTROL.test(head) && head.split("(").length === head.split(")").length;
}

function indentOf(row: Row): number {
  return row.text.search(/\S/);
}
