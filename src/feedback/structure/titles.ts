import { gist, isLeadIn, plainLine } from "../../markdown/gist";
import type { Finding } from "../finding";

const CAPTION_WORD = new RegExp(
  "^(?:(?:issue|problem|finding|bug|concern|warning|comment|suggestion|recommendation|observation|detail|note|result)s?|" +
    "summary|overview|description|analysis|feedback|review|code|pr|ai|automated|potential|possible|critical|major|" +
    "minor|important|key|main|found|identified|here|is|are|what|i|the|problemas?|probl[eè]mes?|" +
    "問題点?|指摘(?:事項)?|提案|概要|问题|建议|문제점?|제안|проблем[аы]|замечани[ея])$",
);
/** "Severity: High", "Category: Correctness" */
const FIELD =
  /^\P{L}{0,6}(?:severity|priority|category|type|confidence|severidade?|重要度|優先度|严重程度|심각도)[:：] ?\S{1,20}(?: \S{1,20})?$/iu;
const GREETING = /^(?:hi|hello|hey)(?: @?[\w-]+)?[,!]$/i;
const LIST_MARKER = /^ {0,3}(?:[-*+]|\d{1,3}[.)]) (?:\[ \] )?/;
const MOST_SKIPPED = 12;

/** A heading such as "Potential issues found:" or "Finding 1", which could stand over any finding. */
export function isCaption(plain: string): boolean {
  const words = plain.length > 60 ? [] : (plain.toLowerCase().match(/\p{L}+/gu) ?? []);
  return words.length > 0 && words.every((word) => CAPTION_WORD.test(word));
}

/** Where a title says nothing of the finding, the first sentence that does takes its place. */
export function tellingTitle(title: string, body = ""): Pick<Finding, "title" | "rawTitle"> {
  const lines = body.slice(0, 4000).split("\n");
  const start = lines.slice(0, MOST_SKIPPED).findIndex((line) => !saysNothing(line));
  const needsBetter = saysNothing(title) || isLeadIn(title) || (start > 0 && title === gist(body));
  const better = needsBetter && start >= 0 ? firstPoint(lines.slice(start)) : "";
  return better === "" || better === title ? { title } : { title: better, rawTitle: title };
}

function saysNothing(line: string): boolean {
  const plain = plainLine(line.slice(0, 300));
  const isBoldLeadIn = /^[#*]{2}/.test(line) && isLeadIn(plain);
  return plain === "" || isCaption(plain) || isBoldLeadIn || FIELD.test(plain) || GREETING.test(plain);
}

/** The gist of some lines. Of a list, that is its first entry alone. */
export function firstPoint([first = "", ...later]: readonly string[]): string {
  const next = LIST_MARKER.test(first) ? later.findIndex((line) => LIST_MARKER.test(line)) : -1;
  return gist([first.replace(LIST_MARKER, ""), ...(next < 0 ? later : later.slice(0, next))].join("\n"));
}
