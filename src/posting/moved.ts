import { showInline } from "../base/controls";
import { placeLabel } from "../base/text";
import { codeSpan } from "../markdown/code-span";
import { withPlainSuggestion } from "./draft/comment-text";
import type { Placed } from "./place-entry";

// How a comment reads when it cannot stand on its own lines. Posted comments are recognised by these forms,
// so they must not change.

const LEAD = /^(Lines? \d+(?:-\d+)?|On `.*`):\n\n/;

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

export function splitLead(body: string): { lead?: string; rest: string } {
  const [whole = "", lead] = LEAD.exec(body) ?? [];
  return { lead, rest: body.slice(whole.length) };
}

export function movedToBody(placed: Placed): string {
  const { path, line, startLine, match } = placed.entry;
  if (path === undefined) return movedText(placed);
  return `**${codeSpan(placeLabel(showInline(path), line, startLine))}**${match === undefined ? "" : ` ${leadOf(placed)?.replace("On", "on")}`}\n\n${movedText(placed)}`;
}

/** Evens out the line numbers in what `movedToBody` wrote, which shift from push to push. */
export function withoutLineNumbers(text: string): string {
  return text.replace(/:\d+(?:-\d+)?(?= ?`+\*\*)/g, "");
}
