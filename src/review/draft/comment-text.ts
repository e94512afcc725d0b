import { PrrError } from "../../base/errors";
import { type LineRange, refuseSuggestionOn } from "../../diff/anchor";
import { closeOpenFence } from "../../markdown/fences";
import { readSuggestions, suggestionBlock } from "../../markdown/suggestion";

/** Joins paragraphs so that a fence left open in one cannot swallow the next. */
export function paragraphs(...parts: (string | undefined)[]): string {
  const given = parts.filter((part): part is string => Boolean(part));
  return given.map((part, index) => (index < given.length - 1 ? closeOpenFence(part) : part)).join("\n\n");
}

export function withSuggestion(body: string, suggestion: string | undefined): string {
  return paragraphs(body, suggestion === undefined ? undefined : suggestionBlock(suggestion));
}

/** Refuses a suggestion that GitHub would show but could never apply. */
export function checkSuggestion(body: string, suggestion: string | undefined, range: LineRange | undefined): void {
  if (range && (suggestion !== undefined || readSuggestions(body).length > 0)) refuseSuggestionOn(range);
  if (!range && suggestion !== undefined)
    throw new PrrError("usage", "A suggestion needs lines to replace.", "Give a line or code to match.");
}
