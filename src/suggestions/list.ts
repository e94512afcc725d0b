import { PrrError } from "../base/errors";
import { loginOf } from "../base/login";
import { ifTrue } from "../base/optional";
import { SuggestionThreads } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import { readSuggestions } from "../markdown/suggestion";
import { threadNotFound } from "../pull/names/ids";
import { refsOf } from "../pull/names/refs";
import { codeContext, placeOf } from "../pull/place";
import type { Pull } from "../pull/pull";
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
  const data = await pull.read([SuggestionThreads], {});
  const threads = nodesOf(data.reviewThreads);
  refsOf(pull.github).add(threads.map(({ id }) => id));
  const chosen =
    ids?.map((id) => threads.find((thread) => thread.id === id) ?? id) ??
    threads.filter((thread) => !thread.isResolved);
  const withheld = new Withheld();
  const suggestions = chosen.flatMap((thread): Suggestion[] => {
    if (typeof thread === "string") throw threadNotFound(thread);
    const [comment, lines] =
      nodesOf(thread.comments)
        .filter((each) => each.state !== "PENDING" && withheld.admit(each))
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
    const { path, line, startLine } = placeOf(thread);
    const row: SuggestionRow = {
      id: thread.id,
      author: loginOf(comment),
      path,
      line,
      start_line: startLine,
      suggestion: lines.join("\n"),
      code_context: codeContext(thread),
      outdated: ifTrue(thread.isOutdated),
      resolved: ifTrue(thread.isResolved),
    };
    const commit = nodesOf(thread.origin)[0]?.originalCommit?.oid;
    return [
      { row, lines, origin: thread.startDiffSide === "LEFT" ? undefined : originOf(thread, commit, data.headRefOid) },
    ];
  });
  withheld.report(pull.github.reporter);
  return suggestions;
}
