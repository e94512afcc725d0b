import { showInline } from "../base/controls";
import { placeLabel } from "../base/text";
import type { Place } from "../diff/place";
import { codeSpan } from "../markdown/code-span";
import { withPlainSuggestion } from "./draft/comment-text";
import type { Placed } from "./lines/place-entry";

// How a comment reads when it cannot stand on its own lines. Posted comments are recognised by these forms,
// so they must not change.

const LEAD = /^(?:Lines? (\d+)(?:-(\d+))?|(On `.*`)):\n\n/;
const HEADING = /(?<=^|\n\n)\*\*(`+) ?(.+?)(?::(\d+)(?:-(\d+))?)? ?\1\*\*(?: on (`.*`))?\n\n/g;

/** A comment read back from one of these forms. */
export interface Moved {
  about: Place;
  /** What it says in place of a line, such as ``On `code` ``. */
  quotation?: string;
  words: string;
}

/** The entry's words, with its suggestion as plain code, since there are no lines to apply it to. */
export function movedText({ entry }: Placed): string {
  return withPlainSuggestion(entry.body, entry.suggestion);
}

export function leadOf({ entry: { line, startLine, match } }: Placed): string | undefined {
  if (match !== undefined) return `On ${codeSpan(match.trim().split("\n", 1)[0] ?? "")}`;
  if (line === undefined) return undefined;
  return startLine === undefined || startLine === line ? `Line ${line}` : `Lines ${startLine}-${line}`;
}

export function movedToFile(placed: Placed): string {
  const lead = leadOf(placed);
  return lead ? `${lead}:\n\n${movedText(placed)}` : movedText(placed);
}

/** Reads what `movedToFile` wrote. */
export function splitLead(path: string, body: string): Moved {
  const [lead = "", first, last, quotation] = LEAD.exec(body) ?? [];
  return { about: placeIn(path, first, last), quotation, words: body.slice(lead.length) };
}

function placeIn(path: string, first: string | undefined, last: string | undefined): Place {
  return first === undefined ? { path } : { path, startLine: Number(first), line: Number(last ?? first) };
}

export function movedToBody(placed: Placed): string {
  const { path, line, startLine, match } = placed.entry;
  if (path === undefined) return movedText(placed);
  return `**${codeSpan(placeLabel(showInline(path), line, startLine))}**${match === undefined ? "" : ` ${leadOf(placed)?.replace("On", "on")}`}\n\n${movedText(placed)}`;
}

/** Reads what `movedToBody` wrote into a review's body. Each one's words run on to the next. */
export function movedIn(body: string): Moved[] {
  const headings = [...body.matchAll(HEADING)];
  return headings.map(({ 0: heading, 2: path = "", 3: first, 4: last, 5: code, index }, at) => ({
    about: placeIn(path, first, last),
    quotation: code && `On ${code}`,
    words: body.slice(index + heading.length, headings[at + 1]?.index).trim(),
  }));
}
