import { pathFilter } from "../../base/glob";
import { type Authored, authorFilter } from "../../base/login";
import type { ThreadStateFragment } from "../../github/generated/types";

export interface ThreadFilters {
  unresolved?: boolean;
  notOutdated?: boolean;
  mine?: boolean;
  authors?: string[];
  paths?: string[];
  awaiting?: "me" | "others";
}

interface Turn {
  state: string;
  viewerDidAuthor: boolean;
}

/** Whose turn it is: the viewer's when somebody else published the last comment. */
export function awaits(comments: readonly Turn[]): "me" | "others" | undefined {
  const last = comments.findLast((comment) => comment.state !== "PENDING");
  return last && (last.viewerDidAuthor ? "others" : "me");
}

export function threadFilter(
  filters: ThreadFilters,
): (thread: ThreadStateFragment, opener: Authored | undefined, comments: readonly Turn[]) => boolean {
  const byAuthor = authorFilter(filters.authors);
  const byPath = pathFilter(filters.paths);
  return (thread, opener, comments) =>
    !(filters.unresolved && thread.isResolved) &&
    !(filters.notOutdated && thread.isOutdated) &&
    (!filters.mine ||
      Boolean(thread.viewerCanResolve || thread.viewerCanUnresolve) ||
      comments.some((comment) => comment.viewerDidAuthor)) &&
    (!filters.awaiting || awaits(comments) === filters.awaiting) &&
    byAuthor(opener ?? {}) &&
    byPath(thread.path);
}
