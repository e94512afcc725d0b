import { posix } from "node:path";
import { isTest, testedName } from "../audit/change/languages";
import { unique } from "../base/lists";
import { linesOf } from "../diff/carry";
import type { Git } from "../git/git";
import { readWorkingFile } from "../git/working-file";

// A name that more tests share, such as `index`, says nothing of which is meant.
const MOST_TESTS_A_FILE = 2;

export interface Spot {
  path: string;
  /** Without one, the file's start. */
  line?: number;
}

export interface NearbyFile {
  path: string;
  lines: readonly string[];
  /** The lines of interest, from 1. A test that only shares a file's name has none. */
  marks: number[];
  /** Those that are worth showing only if there is room. */
  lesserMarks: number[];
}

export interface NearbyCode {
  /** The commit that is checked out. Undefined without a checkout. */
  commit?: string;
  files: NearbyFile[];
  /** Paths that were pointed at, and that git does not track. */
  untracked: string[];
}

/** The working tree's files at these spots, then their tests. Anybody can name a path, so only tracked files are read. */
export async function readNearbyCode(git: Git, spots: readonly Spot[], lesser: readonly Spot[]): Promise<NearbyCode> {
  const root = await git.root();
  if (!root) return { files: [], untracked: [] };
  const [commit, listed] = await Promise.all([git.commit("HEAD"), git.run(["ls-files", "-z"])]);
  const tracked = new Set(listed.toString().split("\0"));
  const pathsOf = (some: readonly Spot[]): string[] =>
    unique(some.map(({ path }) => path)).filter((path) => tracked.has(path));
  const paths = pathsOf(spots);
  const tests = Map.groupBy([...tracked].filter(isTest), (path) => testedName(path) + posix.extname(path));
  const testsOf = (path: string): string[] => {
    const namesakes = tests.get(posix.basename(path)) ?? [];
    return namesakes.length > MOST_TESTS_A_FILE ? [] : namesakes;
  };
  const files = unique([...paths, ...paths.flatMap(testsOf), ...pathsOf(lesser)]).flatMap((path) => {
    const file = readWorkingFile(root, path);
    if ("refused" in file) return [];
    const lines = linesOf(file.text);
    const marksOf = (some: readonly Spot[]): number[] =>
      some.filter((spot) => spot.path === path).map(({ line = 1 }) => Math.min(line, lines.length));
    return { path, lines, marks: marksOf(spots), lesserMarks: marksOf(lesser) };
  });
  return { commit, files, untracked: unique(spots.map(({ path }) => path)).filter((path) => !tracked.has(path)) };
}
