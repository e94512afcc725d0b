// What a path that a user gives means, before anything is known of renames.

import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { anchoredMatcher, pathMatcher } from "../../base/glob";
import { isAbsolutePath, isFromHere, type PathOrigin, pathReadings, tidyPath } from "../../diff/paths";
import type { Place } from "../../diff/place";
import type { Git } from "../../git/git";
import { readName } from "./name";

/** Where the user stands. `repository` is its name, without the owner. */
export async function pathOrigin(git: Git, repository?: string): Promise<PathOrigin> {
  const root = await git.root();
  // Windows also finds a file by `src\a.ts`, which is not its name in the repository.
  const isGitsSpelling = (path: string): boolean => git.system.platform !== "win32" || !path.includes("\\");
  return {
    root,
    cwd: git.system.cwd,
    repository,
    exists: (path) =>
      root !== undefined && !path.startsWith("..") && isGitsSpelling(path) && existsSync(join(root, path)),
    withoutLinks: realFolders,
  };
}

/** As `pathOrigin`, but git is not started unless there is a `path:line` among the names. */
export async function originOfPlaces(git: Git, repository: string, names: readonly string[]): Promise<PathOrigin> {
  return names.some((name) => readName(name).form === "place") ? pathOrigin(git, repository) : {};
}

/** git names the checkout's top with its links followed, and a shell does not: `/tmp` is `/private/tmp` on macOS. */
function realFolders(path: string): string[] {
  const parts = path.split("/");
  return parts.flatMap((_, at) => {
    const folder = parts.slice(0, at + 1).join("/");
    return at > 0 && existsSync(folder) ? [[realpathSync(folder), ...parts.slice(at + 1)].join("/")] : [];
  });
}

/** Matches what a `--path` may mean. Where it could be from the top or from the current folder, it is both. */
export function givenPathMatcher(patterns: readonly string[], origin: PathOrigin): (path: string) => boolean {
  const tests = patterns.flatMap((given) => {
    const readings = pathReadings(given, origin);
    const [likeliest = given] = readings;
    if (isFromHere(given) && likeliest !== tidyPath(given) && likeliest !== given) {
      const onlyAtTop = !origin.exists?.(likeliest) && origin.exists?.(tidyPath(given));
      return [anchoredMatcher(onlyAtTop ? readings : [likeliest])];
    }
    // Of the ends of a path from elsewhere, the longest that is in the checkout.
    const found = isAbsolutePath(given) ? readings.find((path) => origin.exists?.(path)) : undefined;
    if (found !== undefined) return [anchoredMatcher([found])];
    // As it stands too, since in a glob a backslash may be an escape.
    return [pathMatcher([given]), anchoredMatcher(readings)];
  });
  return (path) => tests.some((test) => test(path));
}

/** Those whose lines hold the given line, or are the given range. A path may lack its leading folders. */
export function atPlace<T>(
  given: Place & { line: number },
  origin: PathOrigin,
  all: readonly T[],
  placeOf: (each: T) => Partial<Place>,
): T[] {
  const paths = new Set(all.map((each) => placeOf(each).path));
  const isWhole = isAbsolutePath(given.path) || isFromHere(given.path);
  const meant = pathReadings(given.path, origin).find((path) => paths.has(path) || (isWhole && origin.exists?.(path)));
  const ending = `/${tidyPath(given.path)}`;
  return all.filter((each) => {
    const { path, line = 0, startLine = line } = placeOf(each);
    if (meant === undefined ? !path?.endsWith(ending) : path !== meant) return false;
    if (given.startLine !== undefined) return given.startLine === startLine && given.line === line;
    return line > 0 && Math.min(startLine, line) <= given.line && given.line <= line;
  });
}
