import { linesOf } from "../../src/diff/carry";
import { git } from "../lib/git";

const SOURCE = /\.(js|ts|py|rs|go|java|rb|c|h|cc|cpp)$/;
const MAX_LINES = 3000;

/** One file at two commits, the second descending from the first. */
export interface VersionPair {
  directory: string;
  path: string;
  before: string;
  after: string;
  old: string[];
  now: string[];
}

/** The first `count` edits of source files from `tip` back, among every `every`th. */
export function versionPairs(directory: string, tip: string, count: number, every: number): VersionPair[] {
  const log = git(
    directory,
    "log",
    "--no-merges",
    "--no-renames",
    "--diff-filter=M",
    "--format=@%H %P",
    "--name-only",
    "-3000",
    tip,
  );
  const edits = log.split(/^@/m).flatMap((record) => {
    const [ids = "", ...paths] = record.split("\n");
    const [after, before] = ids.split(" ");
    return paths
      .filter((path) => SOURCE.test(path))
      .slice(0, 2)
      .map((path) => ({ directory, path, before, after }));
  });
  const read = (commit: string, path: string) => linesOf(git(directory, "show", `${commit}:${path}`));
  return edits
    .filter((_, index) => index % every === 0)
    .slice(0, count)
    .map((edit) => ({ ...edit, old: read(edit.before, edit.path), now: read(edit.after, edit.path) }))
    .filter(({ old }) => old.length <= MAX_LINES);
}

/** By old line number, the new number of each line that `git blame --reverse` finds in the later commit. */
export function blamed({ directory, path, before, after }: VersionPair, ...flags: string[]): Map<number, number> {
  const output = git(directory, "blame", "--reverse", "--porcelain", ...flags, `${before}..${after}`, "--", path);
  const rows = output.matchAll(/^([0-9a-f]{40}) (\d+) (\d+)/gm);
  return new Map([...rows].flatMap(([, commit, now, old]) => (commit === after ? [[Number(old), Number(now)]] : [])));
}
