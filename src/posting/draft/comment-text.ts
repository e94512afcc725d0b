import { PrrError } from "../../base/errors";
import { refuseSuggestionOn } from "../../diff/anchor";
import type { LineRange } from "../../diff/place";
import { closeOpenFence, fenced, fencesOf } from "../../markdown/fences";
import { isSuggestion, readSuggestions, suggestionBlock } from "../../markdown/suggestion";

/** Joins paragraphs so that a fence left open in one cannot swallow the next. */
export function paragraphs(...parts: (string | undefined)[]): string {
  const given = parts.filter((part): part is string => Boolean(part));
  return given.map((part, index) => (index < given.length - 1 ? closeOpenFence(part) : part)).join("\n\n");
}

export function withSuggestion(body: string, suggestion: string | undefined): string {
  return paragraphs(body, suggestion === undefined ? undefined : suggestionBlock(suggestion));
}

/** For a comment that has no lines to apply it to. Posted comments are recognised by this form, so it must not change. */
export function withPlainSuggestion(body: string, suggestion: string | undefined): string {
  if (suggestion === undefined) return body;
  const code = suggestion.replace(/\n$/, "");
  return paragraphs(body, suggestion === "" ? "Suggested: delete it." : `Suggested:\n\n${fenced(code)}`);
}

/** Turns the suggestion fences that were typed into a body into plain ones. */
export function withoutSuggestions(body: string): string {
  if (!body.includes("suggestion")) return body;
  return fencesOf(body)
    .filter(isSuggestion)
    .reduceRight((text, { start }) => text.slice(0, start) + text.slice(start).replace(/suggestion/i, ""), body);
}

/** Refuses a suggestion that GitHub would show but could never apply. */
export function checkSuggestion(body: string, suggestion: string | undefined, range: LineRange | undefined): void {
  if (range && (suggestion !== undefined || readSuggestions(body).length > 0)) refuseSuggestionOn(range);
  if (!range && suggestion !== undefined)
    throw new PrrError("usage", "A suggestion needs lines to replace.", "Give a line or code to match.");
}
