import { unique } from "../base/lists";
import { linesOf } from "../diff/carry";
import type { LineSpan } from "../diff/place";
import type { Git } from "../git/git";
import type { Pull } from "../pull/pull";
import { fileTextsIfAllowed } from "../pull/versions/file-text";
import { OldVersions, type ReadTextsAt } from "../pull/versions/locate";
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
  if (origins.length === 0) return new Map();
  const readTexts: ReadTextsAt = (commit, paths) => fileTextsIfAllowed(pull, git, commit, paths);
  const [old, texts] = await Promise.all([
    OldVersions.read(origins, readTexts),
    readTexts(head, unique(origins.map(({ path }) => path))),
  ]);
  const files = new Map([...texts].map(([path, text]) => [path, linesOf(text)]));
  return new Map(
    origins.flatMap((origin): [string, LineSpan][] => {
      const now = files.get(origin.path);
      const found = now && old.locate(origin, now);
      return found?.fit === "exact" ? [[origin.id, { startLine: found.startLine, line: found.line }]] : [];
    }),
  );
}
