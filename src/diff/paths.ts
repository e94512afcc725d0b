import { PrrError } from "../base/errors";
import { editDistance } from "../base/nearest";
import type { FileDiff } from "./model";

/** What is known of where a path was written. */
export interface PathOrigin {
  /** The checkout's top directory. */
  root?: string;
  cwd?: string;
  /** The repository's name, which CI systems use as the checkout's directory. */
  repository?: string;
  /** Whether the checkout has that file, changed or not. */
  exists?(path: string): boolean;
  /** Other spellings of an absolute path, with symbolic links followed. */
  withoutLinks?(path: string): string[];
  /** Set for a linter's paths: the directory that all its absolute ones share, which the checkout cannot lie below. */
  reportedUnder?: string;
}

/** Forward slashes and composed accents, without `./`, `..` or doubled slashes. */
export function tidyPath(path: string): string {
  const parts: string[] = [];
  for (const [index, part] of path.normalize("NFC").split(/[\\/]/).entries()) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && (part !== "" || index === 0)) parts.push(part);
  }
  return parts.join("/");
}

export function isAbsolutePath(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

/** It starts with `.` or `..`. */
export function isFromHere(path: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(path);
}

/** Finds the changed file that a path means, however it was written. A renamed file also answers to its old name. */
export function fileFinder(files: readonly FileDiff[], origin: PathOrigin): (path: string) => FileDiff | undefined {
  const byPath = new Map<string, FileDiff>();
  for (const file of files)
    if (file.status === "renamed" && file.previousPath) byPath.set(tidyPath(file.previousPath), file);
  for (const file of files) byPath.set(tidyPath(file.path), file);
  for (const file of files) byPath.set(file.path, file);
  return (path) => {
    const fromDiffHeader = origin.reportedUnder === undefined ? [tidyPath(path).replace(/^[ab]\//, "")] : [];
    const readings = [...pathReadings(path, origin), ...fromDiffHeader];
    // An unchanged file that is really there beats a changed one with a like name.
    const meant = readings.find((reading) => byPath.has(reading) || origin.exists?.(reading));
    return byPath.get(meant ?? path);
  };
}

/** An absolute path as seen from the checkout's top, which is "". Undefined when it lies outside. */
export function inCheckout(absolute: string, { root, withoutLinks }: PathOrigin): string | undefined {
  if (!root) return undefined;
  const top = `${tidyPath(root)}/`;
  // On Windows, names do not differ by case.
  const fold = (text: string): string => (/^[a-z]:/i.test(top) ? text.toLowerCase() : text);
  const below = (path: string): string | undefined =>
    fold(`${tidyPath(path)}/`).startsWith(fold(top)) ? tidyPath(path).slice(top.length) : undefined;
  return (
    below(absolute) ??
    withoutLinks?.(tidyPath(absolute))
      .map(below)
      .find((path) => path !== undefined)
  );
}

/** The repository paths that `given` may stand for, likeliest first. */
export function pathReadings(given: string, origin: PathOrigin): string[] {
  const { cwd, repository, reportedUnder } = origin;
  const path = tidyPath(given);
  if (!isAbsolutePath(given)) {
    const fromHere = [(cwd && inCheckout(`${cwd}/${path}`, origin)) ?? []].flat();
    // A linter names files from where it ran; a person or an agent copies them from the diff.
    return reportedUnder !== undefined || isFromHere(given) ? [...fromHere, given, path] : [given, path, ...fromHere];
  }
  const inside = inCheckout(path, origin);
  if (inside !== undefined) return [inside];
  // Written on another machine. Where the checkout's directory can be told, a shorter tail would be a different file.
  const parts = path.split("/");
  const named = parts.lastIndexOf(repository ?? "", -2);
  const deepest = Math.min(
    named > 0 ? named + 1 : parts.length,
    reportedUnder ? reportedUnder.split("/").length : parts.length,
  );
  return parts.slice(1, deepest + 1).map((_, index) => parts.slice(index + 1).join("/"));
}

/** The deepest directory above all the absolute ones among `paths`. */
export function commonDirectory(paths: readonly string[]): string {
  const [first = [], ...others] = paths.filter(isAbsolutePath).map((path) => tidyPath(path).split("/").slice(0, -1));
  const differs = first.findIndex((part, at) => others.some((other) => other[at] !== part));
  return first.slice(0, differs < 0 ? undefined : differs).join("/");
}

export function pathNotInDiff(given: string, files: readonly FileDiff[]): PrrError {
  const path = tidyPath(given).toLowerCase().slice(-200);
  const baseName = (text: string): string => text.slice(text.lastIndexOf("/") + 1);
  const score = (other: string): number =>
    editDistance(baseName(path), baseName(other)) * 2 + editDistance(path, other) / 4;
  const nearest_paths = files
    .map((file) => ({ path: file.path, score: score(file.path.toLowerCase()) }))
    .sort((a, b) => a.score - b.score)
    .slice(0, 3)
    .map((entry) => entry.path);
  const hint =
    nearest_paths.length > 0 ? `The nearest changed files: ${nearest_paths.join(", ")}.` : "It changes no file at all.";
  return new PrrError("path_not_in_diff", `The pull request does not change ${given}.`, hint, {
    path: given,
    nearest_paths,
  });
}
