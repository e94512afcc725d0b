import { unique } from "../base/lists";
import type { Mention } from "../pull/names/path-filter";
import type { Entry } from "./entry";
import { digestOfPath } from "./structure/places";

/** Completes the places that a review gives loosely, such as `cache.ts:3`, from the paths that others name in full. */
export function completePaths(entries: readonly Entry[]): void {
  const loose = entries.map(({ finding }) => finding).filter(({ nameOnly, pathDigest }) => nameOnly || pathDigest);
  if (loose.length === 0) return;
  const known = unique(entries.flatMap(({ finding: { path, nameOnly } }) => (path && !nameOnly ? [path] : [])));
  const byDigest = new Map(known.map((path) => [digestOfPath(path), path]));
  const byName = Map.groupBy(known, (path) => path.slice(path.lastIndexOf("/") + 1));
  for (const finding of loose) {
    const [only, other] = byName.get(finding.path ?? "") ?? [];
    if (finding.pathDigest) finding.path = byDigest.get(finding.pathDigest);
    else if (only && !other) finding.path = only;
    if (finding.path === undefined) Object.assign(finding, { line: undefined, startLine: undefined });
  }
}

/** The file that an entry is about. `changed` are the pull request's paths, among which a digest's is found. */
export function mentionOf({ finding, thread, commit }: Entry, changed: readonly string[]): Mention | undefined {
  const { pathDigest, nameOnly } = finding;
  const path = finding.path ?? (pathDigest && changed.find((each) => digestOfPath(each) === pathDigest));
  return path ? { path, commit: thread?.commit ?? commit, nameOnly: nameOnly && !path.includes("/") } : undefined;
}
