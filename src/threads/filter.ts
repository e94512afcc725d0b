import { pathFilter } from "../base/glob";
import { type Authored, authorFilter } from "../base/login";
import type { ThreadStateFragment } from "../github/generated/types";
import { closesExchange } from "./remarks/acknowledgement";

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
  author?: { __typename?: string; login: string } | null;
  /** Without it, a bot's thanks count like any other comment. */
  body?: string;
}

/** Whose turn it is: the viewer's when somebody else published the last comment. A bot's thanks do not count. */
export function awaits(comments: readonly Turn[]): "me" | "others" | undefined {
  const published = comments.filter((comment) => comment.state !== "PENDING");
  const last = published.findLast((comment, at) => at === 0 || !isBotsThanks(comment));
  if (!last) return undefined;
  if (last.viewerDidAuthor) return "others";
  // A bot that confirms the fix of its own finding leaves nobody to answer.
  const closer = published.at(-1);
  return closer !== last && closer?.author?.login === last.author?.login ? undefined : "me";
}

function isBotsThanks({ author, body, viewerDidAuthor }: Turn): boolean {
  return author?.__typename === "Bot" && !viewerDidAuthor && body !== undefined && closesExchange(body);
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
