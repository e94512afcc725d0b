import type { HeadSuitesFragment } from "../github/generated/types";
import { nodesOf } from "../github/selection";

// A bot can answer a push a moment before the first check suite is made.
const SUITE_LAG_MS = 10_000;

export interface PushEvidence extends HeadSuitesFragment {
  updatedAt: string;
  reviews?: { nodes: ({ submittedAt: string | null; commit: { oid: string } | null } | null)[] | null } | null;
}

/**
 * When the head was pushed, which GitHub no longer says: https://github.com/mvdan/corpus/issues/12
 * `latest` is a time by which it was surely there. `likely` is the best guess.
 */
export function pushTime(data: PushEvidence): { likely: number; latest: number } {
  const commit = nodesOf(data.pushed)[0]?.commit;
  const suites = nodesOf(commit?.checkSuites).map(({ createdAt }) => createdAt);
  const reviews = nodesOf(data.reviews).flatMap((review) =>
    review.commit?.oid === data.headRefOid ? (review.submittedAt ?? []) : [],
  );
  const latest = Math.min(...[data.updatedAt, ...suites, ...reviews].map(Date.parse));
  // The committer's clock may be wrong, and the commit may be much older than its push.
  const committed = Math.min(Date.parse(commit?.committedDate ?? data.updatedAt), latest);
  return { likely: suites.length > 0 ? Math.max(committed, latest - SUITE_LAG_MS) : committed, latest };
}
