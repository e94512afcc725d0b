import type { Entry } from "../../feedback/entry";
import type { Suggestion } from "../../suggestions/list";

/**
 * The suggestion of a finding that a bot has put into a section of its review, such as the nitpicks. Only there does a
 * finding state the very lines that its suggestion replaces; elsewhere, `a.ts:12` may just point at the place.
 */
export function buriedSuggestion({ id, post, commit, thread, finding }: Entry): Suggestion | undefined {
  const { section, suggestion, path, line, startLine = line } = finding;
  if (thread || !section || suggestion === undefined || !commit || !path || !line || !startLine) return undefined;
  return {
    row: { id, author: post.author, path, line, suggestion },
    lines: suggestion === "" ? [] : suggestion.split("\n"),
    origin: { path, written: { commit, startLine, line } },
  };
}
