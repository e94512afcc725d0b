import { PrrError } from "../base/errors";
import { ifTrue } from "../base/optional";
import { readSuggestions } from "../markdown/suggestion";
import { threadNotFound } from "../pull/names/ids";
import { refsOf } from "../pull/names/refs";
import type { Pull } from "../pull/pull";
import { codeContext, readThreads, WITH_CODE } from "../pull/thread";
import { type Origin, originOf } from "../pull/versions/origin";
import { Withheld } from "../trust/gate";

export interface SuggestionRow {
  /** The thread's id. */
  id: string;
  author: string;
  path: string;
  line?: number;
  start_line?: number;
  /** The replacement lines. Empty for a deletion. */
  suggestion: string;
  code_context?: string[];
  outdated?: true;
  resolved?: true;
}

export interface Suggestion {
  row: SuggestionRow;
  lines: string[];
  /** Absent when it stands on removed lines or on a whole file. */
  origin?: Origin;
}

/** The suggestions in the given threads, or in all open ones. Where a thread has several, its latest comment's counts. */
export async function readThreadSuggestions(pull: Pull, ids: readonly string[] | undefined): Promise<Suggestion[]> {
  const { head, threads } = await readThreads(pull, WITH_CODE);
  refsOf(pull.github).add(threads.map(({ id }) => id));
  const chosen =
    ids?.map((id) => threads.find((thread) => thread.id === id) ?? id) ?? threads.filter((thread) => !thread.resolved);
  const withheld = new Withheld();
  const suggestions = chosen.flatMap((thread): Suggestion[] => {
    if (typeof thread === "string") throw threadNotFound(thread);
    const [comment, lines] =
      thread.posts
        .filter((each) => !each.pending && withheld.admit(each))
        .map((each) => [each, readSuggestions(each.body)[0]] as const)
        .findLast(([, found]) => found) ?? [];
    if (!comment || !lines) {
      if (!ids) return [];
      throw new PrrError(
        "not_found",
        `The thread ${thread.id} has no suggestion. ${withheld.notice ?? ""}`.trim(),
        "`gh prr suggestions list` shows those that have.",
      );
    }
    const { path, line, startLine } = thread.place;
    const row: SuggestionRow = {
      id: thread.id,
      author: comment.author,
      path,
      line,
      start_line: startLine,
      suggestion: lines.join("\n"),
      code_context: codeContext(thread),
      outdated: ifTrue(thread.outdated),
      resolved: ifTrue(thread.resolved),
    };
    return [{ row, lines, origin: thread.written.startSide === "LEFT" ? undefined : originOf(thread, head) }];
  });
  withheld.report(pull.github.reporter);
  return suggestions;
}
