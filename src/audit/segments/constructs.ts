import type { Row } from "../../diff/model";
import type { Construct } from "../rules/rule";
import type { Outline, OutlineNode } from "./outline";

export const NOT_CODE = /\.(md|mdx|markdown|rst|txt|adoc|json|jsonl|csv|tsv|svg|html?|po)$|(^|\/)(LICEN[CS]E|NOTICE)$/i;
export const WHOLE_COMMENT = /^\s*(\/\/|\/\*|\*(\s|\/|$)|#(\s|$)|--\s|;;|<!--|""")/;
const TRAILING_COMMENT = /\s(\/\/|\/\*|#)\s/;
const HANDLER =
  /^[\s}]*(catch|except|rescue|ensure|finally)\b|\b(catch|finally)\s*[({]|\srescue\s|\btry\s*[{:?!]|\b\w*[eE]rr(or)? [!=]= nil|\bif \(?!?err(or)?\b|\brecover\(\)|\bErr\(|\.(unwrap_or\w*|map_err|or_else|ok)\(|\b_ :?= |\bsuppress\(|\bon_?[eE]rror\b|\.on\(["']error|\|\| true\b|2>\s?\/dev\/null/;
const TYPE =
  /^\s*((export|public|private|internal|protected|pub|abstract|final|sealed|data|open|typedef|default|case)\s+)*(class|struct|interface|enum|trait|protocol|record|union|type|typealias|message|@interface)\s+\w/;
const CONSTRUCTOR = /(^|\.)(constructor|__init__|__post_init__|initialize|new)$|(^|\.)(\w+)\.\4$/;
// Also `type Price,` on a line of its own, as a long TypeScript import has it.
const IMPORT =
  /^\s*(import\s|from \S+ import\s|require(_relative)?[\s(]|#\s*include\b|type\s+[\w$]+(\s+as\s+[\w$]+)?\s*(,|\}|$))/;
const LOOK_BACK = 60;

/** A rule cannot ask for `imported-types`. It marks an import that would otherwise pass for a changed type. */
export type Touch = Construct | "imported-types";

/** What the changed row at `index` is part of. Without a syntax tree, and for removed rows, its text decides. */
export function constructsAt(
  path: string,
  rows: readonly Row[],
  index: number,
  outline: Outline | undefined,
  owner: OutlineNode | undefined,
): Touch[] {
  const row = rows[index];
  if (!row || NOT_CODE.test(path)) return [];
  const text = row.text.slice(0, 500);
  const onlyComment = commentAt(rows, index, text, outline);
  if (onlyComment) return ["comments"];
  const around = [text, ...enclosingLines(rows, index)];
  const inType = outline
    ? owner?.kind === "type" || CONSTRUCTOR.test(owner?.symbol ?? "") || TYPE.test(text)
    : around.slice(0, 2).some((line) => TYPE.test(line));
  const found = {
    code: true,
    comments: onlyComment !== undefined,
    handlers: around.some((line) => HANDLER.test(line) && (line === text || !/^\s*try\b/.test(line))),
    types: inType && !IMPORT.test(text),
    "imported-types": inType && IMPORT.test(text),
  };
  return (Object.keys(found) as Touch[]).filter((construct) => found[construct]);
}

/** True for a row that is all comment, false for one that ends in a comment. */
function commentAt(
  rows: readonly Row[],
  index: number,
  text: string,
  outline: Outline | undefined,
): boolean | undefined {
  const line = rows[index]?.right;
  if (outline && line !== undefined) return outline.comments.get(line);
  let before = index;
  while (outline && before >= 0 && rows[before]?.right === undefined) before--;
  const above = rows[before]?.right ?? 0;
  // The inside of a doc string has no mark of its own.
  const within =
    outline?.comments.get(above) && outline.comments.get(above + 1) && !/^\s*(\/\/|#)/.test(rows[before]?.text ?? "");
  if (within || WHOLE_COMMENT.test(text)) return true;
  return TRAILING_COMMENT.test(text.replace(/"[^"]*"|'[^']*'/g, "")) ? false : undefined;
}

/** The lines that open the blocks around a row, nearest first, judged by indentation. */
function enclosingLines(rows: readonly Row[], index: number): string[] {
  const lines: string[] = [];
  let depth = rows[index]?.text.search(/\S/) ?? 0;
  for (let at = index - 1; at >= Math.max(0, index - LOOK_BACK) && depth > 0; at--) {
    const text = rows[at]?.text ?? "";
    const indent = text.search(/\S/);
    if (indent < 0 || indent >= depth) continue;
    lines.push(text.slice(0, 500));
    depth = indent;
  }
  return lines;
}
