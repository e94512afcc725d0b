import { linesAt, linesOf, type VersionText, wholeFile } from "../../diff/carry";
import { localTexts } from "../../pull/versions/file-text";
import type { Sources } from "../../pull/versions/to-head";
import type { ReviewEntry } from "../formats/document";

/**
 * A patch shows only a few lines, which like code elsewhere in the head may fit too. If it was made in this checkout,
 * its old side is a file of the index or of `HEAD`, and that whole file takes the excerpt's place.
 */
export async function withWholeFiles({ git, diff }: Sources, entries: ReviewEntry[]): Promise<ReviewEntry[]> {
  const pathOf = ({ path, excerpt }: ReviewEntry): string | undefined =>
    excerpt && !excerpt.whole ? diff.find(path ?? "")?.path : undefined;
  const byPath = Map.groupBy(entries, pathOf);
  const paths = [...byPath.keys()].filter((path) => path !== undefined);
  if (paths.length === 0 || !(await git.root())) return entries;
  const versions = await Promise.all([":0", "HEAD"].map((revision) => localTexts(git.fetching(), revision, paths)));
  const wholes = new Map(
    paths.map((path) => {
      const candidates = versions.map((texts) => wholeFile(linesOf(texts.get(path) ?? "")));
      return [
        path,
        candidates.find((whole) => byPath.get(path)?.every(({ excerpt }) => excerpt && holds(whole, excerpt))),
      ];
    }),
  );
  return entries.map((entry) => ({ ...entry, excerpt: wholes.get(pathOf(entry) ?? "") ?? entry.excerpt }));
}

function holds(whole: VersionText, { lines, first }: VersionText): boolean {
  return Bun.deepEquals(linesAt(whole, { startLine: first, line: first + lines.length - 1 }), lines);
}
