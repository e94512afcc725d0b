import { type Fence, fenced, fencesOf } from "./fences";

/** A GitHub suggestion. Empty text deletes the lines; a final newline ends the last line and adds none. */
export function suggestionBlock(text: string): string {
  return fenced(text, "suggestion");
}

/** The replacement lines of each suggestion: `[]` deletes, `[""]` leaves one blank line. */
export function readSuggestions(body: string): string[][] {
  if (!body.includes("suggestion")) return [];
  return fencesOf(body)
    .filter(isSuggestion)
    .map((fence) => fence.lines);
}

/** A suggestion behind `>` is someone else's, quoted in a reply. */
export function isSuggestion(fence: Fence): boolean {
  return fence.language === "suggestion" && !fence.prefix.includes(">");
}
