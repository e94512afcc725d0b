import { linesOf } from "../../diff/carry";
import type { Git } from "../../git/git";
import { readWorkingFile, type WorkingFile } from "../../git/working-file";
import { type CarriedOrigin, OldVersions, type ReadTextsAt } from "./locate";
import type { Origin } from "./origin";

interface CurrentFile {
  /** Differs from the comment's when the file has been renamed since. */
  path: string;
  file: WorkingFile;
  /** The file's lines now, without their ends. */
  now: string[];
}

export interface WorkingLocation extends CarriedOrigin, CurrentFile {}

export interface NotLocated {
  refused: string;
  /** The file was at the comment's commit, and is nowhere now. */
  deleted?: boolean;
}

/** Finds each origin's code in the working tree, through later commits and uncommitted edits, or says why not. */
export async function findInWorkingTree(
  git: Git,
  origins: readonly Origin[],
  readTexts: ReadTextsAt,
): Promise<(WorkingLocation | NotLocated)[]> {
  const root = await git.requireRoot();
  const old = await OldVersions.read(origins, readTexts);
  const renames = new Map<string, Map<string, string>>();
  const open = async (origin: Origin): Promise<CurrentFile | NotLocated> => {
    let [path, file] = [origin.path, readWorkingFile(root, origin.path)];
    const since = "refused" in file && file.absent ? old.knownCommit(origin) : undefined;
    if (since) {
      if (!renames.has(since)) renames.set(since, await git.renamesSince(since));
      path = renames.get(since)?.get(path) ?? path;
      file = readWorkingFile(root, path);
    }
    if (!("refused" in file)) return { path, file, now: linesOf(file.text) };
    return { refused: file.refused, deleted: since !== undefined && (await git.deletedSince(since, path)) };
  };
  const files = new Map<string, CurrentFile | NotLocated>();
  for (const origin of origins) if (!files.has(origin.path)) files.set(origin.path, await open(origin));

  return origins.map((origin) => {
    const current = files.get(origin.path) ?? { refused: "" };
    if ("refused" in current) return current;
    const location = old.locate(origin, current.now);
    return location ? { ...current, ...location } : { refused: "the original lines are not in the file" };
  });
}
