import { ifTrue } from "../base/optional";
import { compareText } from "../base/text";
import { ifLeft } from "../diff/place";
import { gist } from "../markdown/gist";
import { refsOf } from "../pull/names/refs";
import type { Pull } from "../pull/pull";
import { originalLineOf, readThreads } from "../pull/thread";
import { Withheld } from "../trust/gate";
import { chooseThreads, type ThreadFilters } from "./filter";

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
  filters.paths?.prepare(pull);
  const { threads } = await readThreads(pull, { withRights: filters.mine === true });
  refsOf(pull.github).add(threads.map(({ id }) => id));
  const withheld = new Withheld();
  const rows = (await chooseThreads(pull, threads, filters)).map((thread): ThreadRow => {
    const { place, posts } = thread;
    const [opener] = posts;
    const times = posts.map(({ updatedAt, createdAt }) => updatedAt ?? createdAt);
    return {
      threadId: thread.id,
      isResolved: thread.resolved,
      resolvedBy: thread.resolvedBy,
      updatedAt: times.sort().at(-1) ?? "",
      path: place.path,
      line: place.line,
      isOutdated: thread.outdated,
      startLine: place.startLine,
      originalLine: originalLineOf(thread),
      authorLogin: opener.author,
      summary: gist(opener.body),
      replyCount: posts.length - 1 || undefined,
      side: ifLeft(place.side),
      untrusted: ifTrue(!withheld.admit(opener)),
    };
  });
  withheld.report(pull.github.reporter);
  return rows.sort((a, b) => compareText(b.updatedAt, a.updatedAt) || compareText(a.threadId, b.threadId));
}
