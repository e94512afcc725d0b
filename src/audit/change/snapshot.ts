import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import type { Git } from "../../git/git";
import { type Decode, localTexts } from "../../pull/versions/file-text";
import { readWorkingText, textIn } from "./working-text";

/** Whole files by path. Those that are missing or not text are left out. */
export type ReadTexts = (paths: readonly string[]) => Promise<Map<string, string>>;

export interface Listing {
  paths: string[];
  /** There may be more. */
  partial?: boolean;
}

/** The repository's files at one moment. Nothing else on the disk can be read through it. */
export interface RepositoryFiles {
  /** Ends the sentence "The code under review is …". */
  name: string;
  texts: ReadTexts;
  /** As `texts`, where that leaves out UTF-16 files because git calls them binary. */
  textsWithUtf16?: ReadTexts;
  /** The files below any of `directories`. The top one is "". */
  list(directories: readonly string[]): Promise<Listing>;
  /** Of the files that `wanted` accepts, those that may hold `text`. */
  candidates(text: string, wanted: (path: string) => boolean): Promise<Listing>;
}

export function commitSnapshot(git: Git, commit: string): RepositoryFiles {
  return gitSnapshot(git, {
    name: `commit ${commit}`,
    read: storedTexts(git, commit),
    readWithUtf16: storedTexts(git, commit, textIn),
    list: ["ls-tree", "-r", "--name-only", "-z", commit],
    greps: [[commit]],
    prefix: `${commit}:`,
  });
}

export function indexSnapshot(git: Git): RepositoryFiles {
  return gitSnapshot(git, {
    name: "what is staged in git",
    read: storedTexts(git, ":0"),
    readWithUtf16: storedTexts(git, ":0", textIn),
    list: ["ls-files", "--cached", "-z"],
    greps: [["--cached"]],
  });
}

/** The working tree, less the files that git ignores. */
export function workingSnapshot(git: Git, root: string): RepositoryFiles {
  return gitSnapshot(git, {
    name: "the working tree",
    read: workingTexts(root),
    list: ["ls-files", "--cached", "--others", "--exclude-standard", "-z"],
    // `--untracked` alone passes over a tracked file that `.gitignore` matches.
    greps: [[], ["--untracked"]],
  });
}

/** Reads ignored files too, so it is never for paths that a judge chose. */
export function workingTexts(root: string): ReadTexts {
  return async (paths) =>
    new Map(
      paths.flatMap((path) => {
        const file = readWorkingText(root, path);
        return "text" in file ? [[path, file.text] as const] : [];
      }),
    );
}

export function storedTexts(git: Git, revision: string, decode?: Decode): ReadTexts {
  return (paths) => localTexts(git, revision, paths, decode);
}

interface GitSource {
  name: string;
  read: ReadTexts;
  readWithUtf16?: ReadTexts;
  /** The git command that lists the files. */
  list: string[];
  /** For each run of `git grep`, what tells it where to look. It prints `prefix` before each path. */
  greps: string[][];
  prefix?: string;
}

function gitSnapshot(git: Git, { name, read, readWithUtf16, list, greps, prefix = "" }: GitSource): RepositoryFiles {
  const pathsIn = (output: Buffer | string): string[] => unique(output.toString().split("\0").filter(Boolean));
  let listed: Promise<Set<string>> | undefined;
  const all = (): Promise<Set<string>> => {
    listed ??= git.run(list).then((output) => new Set(pathsIn(output)));
    return listed;
  };
  const ifListed =
    (from: ReadTexts): ReadTexts =>
    async (paths) => {
      const known = paths.length > 0 ? await all() : undefined;
      return from(paths.filter((path) => known?.has(path)));
    };
  return {
    name,
    texts: ifListed(read),
    textsWithUtf16: readWithUtf16 && ifListed(readWithUtf16),
    async list(directories): Promise<Listing> {
      const tops = new Set(directories);
      return { paths: [...(await all())].filter((path) => foldersOf(path).some((folder) => tops.has(folder))) };
    },
    async candidates(text, wanted): Promise<Listing> {
      const plain = ["--no-color", "--no-textconv", "--no-recurse-submodules", "--text", "--fixed-strings"];
      const outputs = await Promise.all(
        greps.map((where) => git.run(["grep", ...plain, "-lz", "-e", text, ...where, "--"]).catch(noMatch)),
      );
      const paths = pathsIn(outputs.join("")).map((path) => path.slice(prefix.length));
      return { paths: paths.filter(wanted) };
    },
  };
}

/** `a/b/c.ts` is in "", `a` and `a/b`. */
export function foldersOf(path: string): string[] {
  return path.split("/").map((_, depth, parts) => parts.slice(0, depth).join("/"));
}

/** With no match, `git grep` fails and says nothing. */
function noMatch(error: unknown): string {
  if (error instanceof PrrError && error.code === "git_failed" && error.message.trim() === "git grep failed:")
    return "";
  throw error;
}
