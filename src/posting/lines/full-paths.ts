import { posix } from "node:path";
import { unique } from "../../base/lists";
import { isAbsolutePath, tidyPath } from "../../diff/paths";
import type { PullDiff } from "../../pull/changes/patches";
import { fileTextsIfAllowed } from "../../pull/versions/file-text";
import type { Sources } from "../../pull/versions/to-head";
import type { ReviewEntry } from "../formats/document";

/** For paths that start wherever a tool ran: the diff that reads them so, and the entries with partial paths completed. */
export async function withFullPaths(
  given: Sources,
  entries: readonly ReviewEntry[],
  fromRoot = false,
): Promise<{ diff: PullDiff; entries: ReviewEntry[] }> {
  const diff = fromRoot ? given.diff : given.diff.forReport(entries.flatMap(({ path }) => path ?? []));
  const sources = { ...given, diff };
  return { diff, entries: await completeShortPaths(sources, await settleAbsolutePaths(sources, entries)) };
}

/** `/app/lib/index.ts` ends like a changed `index.ts`, but means `lib/index.ts` if there is one. With no checkout, GitHub is asked. */
async function settleAbsolutePaths(
  { pull, git, diff }: Sources,
  entries: readonly ReviewEntry[],
): Promise<ReviewEntry[]> {
  const longerEndings = (path: string): string[] => {
    const parts = tidyPath(path).split("/");
    const matched = diff.find(path)?.path.split("/").length ?? parts.length;
    const above = parts.slice(0, parts.length - matched);
    return above.at(-1) === pull.name ? [] : above.slice(2).map((_, index) => parts.slice(index + 2).join("/"));
  };
  const absolute = unique(entries.flatMap(({ path }) => path ?? [])).filter(isAbsolutePath);
  const endings = new Map(absolute.map((path) => [path, longerEndings(path)]));
  const asked = unique([...endings.values()].flat());
  if (asked.length === 0 || (await git.root()) !== undefined) return [...entries];
  const existing = await fileTextsIfAllowed(pull, git, diff.head, asked);
  return entries.map((entry) => {
    const path = endings.get(entry.path ?? "")?.find((ending) => existing.has(ending));
    return path ? { ...entry, path } : entry;
  });
}

/** Some tools name files from a source root: `cache.ts` for `src/cache.ts`. Such a path is completed when only one file fits. */
async function completeShortPaths(sources: Sources, entries: readonly ReviewEntry[]): Promise<ReviewEntry[]> {
  const { pull, git, diff } = sources;
  const changed = diff.files.map(({ path }) => path);
  const changedEndingIn = finderOfEndings(changed);
  const partial = unique(entries.flatMap(({ path }) => path ?? [])).filter(
    (path) => !isAbsolutePath(path) && !diff.find(path) && changedEndingIn(path).length > 0,
  );
  if (partial.length === 0) return [...entries];

  const listed = await git.attempt([
    "ls-files",
    "-z",
    "--full-name",
    "--cached",
    "--others",
    "--exclude-standard",
    ":/",
  ]);
  const local = new Set(listed?.split("\0"));
  // Without a checkout, GitHub can at least say whether the path is a file as it stands.
  const unsure = partial.filter((path) => !changedEndingIn(path).some((file) => local.has(file))).map(tidyPath);
  const remote = unsure.length > 0 ? (await fileTextsIfAllowed(pull, git, diff.head, unsure)).keys() : [];
  const endingIn = finderOfEndings(unique([...changed, ...local, ...remote]));
  const fitting = new Map(partial.map((path) => [path, endingIn(path)]));
  return entries.map((entry) => {
    const files = fitting.get(entry.path ?? "");
    if (!files || files.includes(tidyPath(entry.path ?? ""))) return entry;
    return files.length === 1 ? { ...entry, path: files[0] } : { ...entry, ambiguousPaths: files };
  });
}

function finderOfEndings(files: readonly string[]): (ending: string) => string[] {
  const byName = Map.groupBy(files, (file) => posix.basename(file));
  return (given) => {
    const ending = `/${tidyPath(given)}`;
    return byName.get(posix.basename(ending))?.filter((file) => `/${file}`.endsWith(ending)) ?? [];
  };
}
