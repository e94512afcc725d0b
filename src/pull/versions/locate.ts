import { unique } from "../../base/lists";
import { perText } from "../../base/memo";
import { linesOf } from "../../diff/carry";
import type { Git } from "../../git/git";
import type { WorkingFile } from "../../git/working-file";
import { readWorkingFile } from "../../git/working-file";
import type { Pull } from "../pull";
import { fileTextsIfAllowed } from "./file-text";
import { type CarriedOrigin, OldVersions, type ReadTextsAt } from "./old-versions";
import type { Origin } from "./origin";
import type { Version } from "./version";

/** An origin's code in another version of its file. */
export interface Located extends CarriedOrigin {
  /** Differs from the origin's when the file has been renamed. */
  path: string;
  /** That version's lines, without their ends. */
  now: string[];
  /** In the working tree. */
  file?: WorkingFile;
}

export interface NotLocated {
  refused: string;
  /** The file was at the comment's commit, and is nowhere now. */
  deleted?: boolean;
}

type OtherFile = Pick<Located, "path" | "now" | "file">;

/**
 * Finds each origin's code in a version, or says why not. With `onlyIfFetched`, GitHub is not asked for a commit that
 * the checkout lacks, and the origin's hunk has to do.
 */
export async function locate(
  { pull, git }: { pull: Pull; git: Git },
  origins: readonly Origin[],
  version: Version,
  options: { onlyIfFetched?: boolean } = {},
): Promise<(Located | NotLocated)[]> {
  if (origins.length === 0) return [];
  const readTexts: ReadTextsAt = (commit, paths) => fileTextsIfAllowed(pull, git, commit, paths, options);
  const reading = OldVersions.read(origins, readTexts);
  const [old, files] = await Promise.all([
    reading,
    "commit" in version
      ? filesAt(version.commit, origins, readTexts)
      : reading.then((known) => workingFiles(git, version.workingTree, origins, known)),
  ]);
  return origins.map((origin) => {
    const file = files.get(origin.path) ?? { refused: "the file is not there" };
    if ("refused" in file) return file;
    const found = old.locate(origin, file.now);
    return found ? { ...file, ...found } : { refused: "the original lines are not in the file" };
  });
}

/** By the origins' paths. */
async function filesAt(commit: string, origins: readonly Origin[], read: ReadTextsAt): Promise<Map<string, OtherFile>> {
  const names = new Map(origins.map(({ path, otherPaths = [] }) => [path, [path, ...otherPaths]]));
  const texts = await read(commit, unique([...names.values()].flat()));
  return new Map(
    [...names].flatMap(([original, all]) => {
      const path = all.find((name) => texts.has(name));
      return path === undefined ? [] : [[original, { path, now: linesOf(texts.get(path) ?? "") }]];
    }),
  );
}

/** By the origins' paths, through later commits and uncommitted edits. */
async function workingFiles(
  git: Git,
  root: string,
  origins: readonly Origin[],
  old: OldVersions,
): Promise<Map<string, OtherFile | NotLocated>> {
  const renamesSince = perText((commit) => git.renamesSince(commit));
  const open = async (origin: Origin): Promise<OtherFile | NotLocated> => {
    let [path, file] = [origin.path, readWorkingFile(root, origin.path)];
    const since = "refused" in file && file.absent ? old.knownCommit(origin) : undefined;
    if (since) {
      path = (await renamesSince(since)).get(path) ?? path;
      file = readWorkingFile(root, path);
    }
    if (!("refused" in file)) return { path, file, now: linesOf(file.text) };
    return { refused: file.refused, deleted: since !== undefined && (await git.deletedSince(since, path)) };
  };
  const files = new Map<string, OtherFile | NotLocated>();
  for (const origin of origins) if (!files.has(origin.path)) files.set(origin.path, await open(origin));
  return files;
}
