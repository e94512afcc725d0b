import { hasCode } from "../../base/errors";
import type { Git } from "../../git/git";
import { MAX_COMPARED_FILES } from "../changes/earlier-diff";
import type { RestFile } from "../changes/rest-files";
import type { Pull } from "../pull";

/** What became of files' names between two commits. */
export interface NameChanges {
  /** By old path, the new one. */
  renamed: Map<string, string>;
  added: string[];
  removed: string[];
}

type FileName = Pick<RestFile, "filename" | "status" | "previous_filename">;

export function nameChangesIn(files: readonly FileName[]): NameChanges {
  const named = (wanted: RestFile["status"]): FileName[] => files.filter(({ status }) => status === wanted);
  return {
    renamed: new Map(named("renamed").map((file) => [file.previous_filename ?? file.filename, file.filename])),
    added: [...named("added"), ...named("copied")].map(({ filename }) => filename),
    removed: named("removed").map(({ filename }) => filename),
  };
}

/** From the checkout when it has both commits, else from GitHub, which may tell only a part of it, or nothing. */
export async function nameChangesBetween(pull: Pull, git: Git, from: string, to: string): Promise<NameChanges> {
  const flags = ["--name-status", "--no-relative", "--find-renames", "--diff-filter=ADR", "-z", "--end-of-options"];
  const listed = await git.attempt(["diff", ...flags, from, to, "--"]);
  if (listed !== undefined)
    return nameChangesIn(
      Array.from(listed.matchAll(/(?:R\d*\0([^\0]+)|([AD]))\0([^\0]+)\0/g), ([, before, letter, filename = ""]) => ({
        filename,
        previous_filename: before,
        status: before ? "renamed" : letter === "A" ? "added" : "removed",
      })),
    );
  try {
    const { data } = await pull.github.rest<{ files?: RestFile[] }>(
      `${pull.restPath}/compare/${from}...${to}?per_page=1`,
    );
    // GitHub cuts the list off here, and may have cut the new name.
    const { renamed, added, removed } = nameChangesIn(data.files ?? []);
    return { renamed, added, removed: (data.files ?? []).length < MAX_COMPARED_FILES ? removed : [] };
  } catch (error) {
    if (hasCode(error, "not_found", "forbidden")) return nameChangesIn([]);
    throw error;
  }
}
