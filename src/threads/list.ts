import { loginOf } from "../base/login";
import { ifTrue } from "../base/optional";
import { compareText } from "../base/text";
import { ThreadRows } from "../github/generated/selections";
import { nodesOf } from "../github/selection";
import { gist } from "../markdown/gist";
import { refsOf } from "../pull/names/refs";
import { placeOf } from "../pull/place";
import type { Pull } from "../pull/pull";
import { Withheld } from "../trust/gate";
import { type ThreadFilters, threadFilter } from "./filter";

export interface ThreadRow {
  threadId: string;
  isResolved: boolean;
  resolvedBy?: string;
  /** When its latest comment was written or edited. */
  updatedAt: string;
  path: string;
  line?: number;
  isOutdated: boolean;
  startLine?: number;
  originalLine?: number;
  authorLogin: string;
  /** The first comment's gist, 120 characters at most. */
  summary: string;
  replyCount?: number;
  /** The thread is on removed lines. */
  side?: "LEFT";
  /** The author is not trusted, so the summary is empty. */
  untrusted?: true;
}

export async function listThreads(pull: Pull, filters: ThreadFilters): Promise<ThreadRow[]> {
  const { reviewThreads } = await pull.read([ThreadRows], {
    mine: filters.mine === true,
    withReplies: filters.awaiting !== undefined,
  });
  refsOf(pull.github).add(nodesOf(reviewThreads).map(({ id }) => id));
  const wanted = threadFilter(filters);
  const withheld = new Withheld();
  const rows = nodesOf(reviewThreads).flatMap((thread): ThreadRow[] => {
    const [opener] = nodesOf(thread.origin);
    const comments = nodesOf(thread.comments);
    // A discarded draft's threads linger for a moment, empty.
    if (comments.length === 0 || !wanted(thread, opener, comments)) return [];
    const { path, line, startLine, originalLine, side } = placeOf(thread);
    return [
      {
        threadId: thread.id,
        isResolved: thread.isResolved,
        resolvedBy: thread.resolvedBy?.login,
        updatedAt:
          comments
            .map(({ updatedAt }) => updatedAt)
            .sort()
            .at(-1) ?? "",
        path,
        line,
        isOutdated: thread.isOutdated,
        startLine,
        originalLine,
        authorLogin: loginOf(opener ?? {}),
        summary: gist(opener?.body ?? ""),
        replyCount: comments.length - 1 || undefined,
        side: side === "LEFT" ? side : undefined,
        untrusted: ifTrue(opener && !withheld.admit(opener)),
      },
    ];
  });
  withheld.report(pull.github.reporter);
  return rows.sort((a, b) => compareText(b.updatedAt, a.updatedAt) || compareText(a.threadId, b.threadId));
}
