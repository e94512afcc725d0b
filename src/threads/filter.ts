import { authorFilter } from "../base/login";
import type { PathFilter } from "../pull/names/path-filter";
import type { Post } from "../pull/post";
import { isOwn } from "../pull/post";
import type { Pull } from "../pull/pull";
import type { Thread } from "../pull/thread";
import { closesExchange } from "./remarks/acknowledgement";

export interface ThreadFilters {
  unresolved?: boolean;
  notOutdated?: boolean;
  mine?: boolean;
  authors?: string[];
  paths?: PathFilter;
  awaiting?: "me" | "others";
}

/** Whose turn it is: the viewer's when somebody else published the last comment. A bot's thanks do not count. */
export function awaits(posts: readonly Post[]): "me" | "others" | undefined {
  const published = posts.filter(({ pending }) => !pending);
  const last = published.findLast((comment, at) => at === 0 || !isBotsThanks(comment));
  if (!last) return undefined;
  if (isOwn(last)) return "others";
  // A bot that confirms the fix of its own finding leaves nobody to answer.
  const closer = published.at(-1);
  return closer !== last && closer?.author === last.author ? undefined : "me";
}

function isBotsThanks({ bot, body, byViewer }: Post): boolean {
  return bot && !byViewer && closesExchange(body);
}

export async function chooseThreads(pull: Pull, threads: readonly Thread[], filters: ThreadFilters): Promise<Thread[]> {
  const byAuthor = authorFilter(filters.authors);
  const chosen = threads.filter(
    ({ resolved, outdated, canResolve, posts }) =>
      !(filters.unresolved && resolved) &&
      !(filters.notOutdated && outdated) &&
      (!filters.mine || canResolve || posts.some(({ byViewer }) => byViewer)) &&
      (!filters.awaiting || awaits(posts) === filters.awaiting) &&
      byAuthor(posts[0]),
  );
  return filters.paths?.keep(pull, chosen, ({ place, commit }) => ({ path: place.path, commit })) ?? chosen;
}
