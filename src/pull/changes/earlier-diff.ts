import { hasCode } from "../../base/errors";
import type { FileDiff } from "../../diff/model";
import type { Git } from "../../git/git";
import type { Pull } from "../pull";
import { localDiff } from "./patches";
import { fromRest, mayHideChanges, type RestFile } from "./rest-files";

export const MAX_COMPARED_FILES = 300;

/** The pull request's diff as it was at an earlier head. Undefined when that commit is neither here nor on GitHub. */
export async function diffAt(pull: Pull, git: Git, base: string, commit: string): Promise<FileDiff[] | undefined> {
  const local = await localDiff(git, base, commit);
  if (local) return local;
  try {
    const { data } = await pull.github.rest<{ files?: RestFile[] }>(
      `${pull.restPath}/compare/${base}...${commit}?per_page=1`,
    );
    const files = data.files ?? [];
    if (files.length >= MAX_COMPARED_FILES) {
      pull.github.reporter.warn(
        "incomplete",
        "GitHub compares only 300 files, so others count as new since the earlier commit.",
      );
    }
    return files.map((file) => (mayHideChanges(file) ? { ...fromRest(file), withheld: true } : fromRest(file)));
  } catch (error) {
    if (hasCode(error, "not_found")) return undefined;
    throw error;
  }
}
