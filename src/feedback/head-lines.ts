import type { LineSpan } from "../diff/place";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import { locate } from "../pull/versions/locate";
import type { Entry } from "./entry";

/**
 * GitHub moves a thread along with its code, but a finding in a review's body keeps the numbers of the commit that
 * was reviewed. This gives the head's lines, by entry id, for those whose code is still there unchanged.
 */
export async function linesAtHead(
  pull: Pull,
  git: Git,
  entries: readonly Entry[],
  head: string,
): Promise<Map<string, LineSpan>> {
  const origins = entries.flatMap(({ id, commit, finding: { path, line, startLine } }) =>
    commit && path && line ? [{ id, path, written: { commit, startLine: startLine ?? line, line } }] : [],
  );
  const found = await locate({ pull, git }, origins, { commit: head });
  return new Map(
    origins.flatMap(({ id }, index): [string, LineSpan][] => {
      const each = found[index];
      return each && "fit" in each && each.fit === "exact"
        ? [[id, { startLine: each.startLine, line: each.line }]]
        : [];
    }),
  );
}
