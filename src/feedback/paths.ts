import { unique } from "../base/lists";
import type { Entry } from "./entry";
import { digestOfPath } from "./reading/places";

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
