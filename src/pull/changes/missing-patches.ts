import { structuredPatch } from "diff";
import { hasCode } from "../../base/errors";
import { type FileDiff, type Hunk, numberRows } from "../../diff/model";
import type { Git } from "../../git/git";
import type { Pull } from "../pull";
import { fileContents } from "../versions/file-text";

const MAX_EDITS = 5000;

/**
 * For files that GitHub lists with no patch and no counts: learns from their contents whether they are binary,
 * changed only in mode, or changed after all. What stays unknown is `withheld`, so that it never passes for unchanged.
 */
export async function withPatchesFromContents(
  pull: Pull,
  git: Git,
  { base, head }: { base: string; head: string },
  files: readonly FileDiff[],
): Promise<FileDiff[]> {
  try {
    const edited = files.some(({ status }) => status !== "added");
    const paths = files.map(({ path }) => path);
    const [before, after] = await Promise.all([
      edited ? mergeBaseOf(pull, base, head).then((commit) => fileContents(pull, git, commit, paths)) : undefined,
      fileContents(pull, git, head, paths),
    ]);
    return files.map((file) => {
      const [old, now] = [before?.get(file.path), after.get(file.path)];
      if (old?.isBinary || now?.isBinary) return { ...file, binary: true };
      const hunks = hunksBetween(file.status === "added" ? "" : old?.text, file.status === "removed" ? "" : now?.text);
      return hunks ? { ...file, hunks } : { ...file, withheld: true };
    });
  } catch (error) {
    if (!hasCode(error, "forbidden", "not_found")) throw error;
    return files.map((file) => ({ ...file, withheld: true }));
  }
}

async function mergeBaseOf(pull: Pull, base: string, head: string): Promise<string> {
  const path = `${pull.restPath}/compare/${base}...${head}?per_page=1&page=2`;
  return (await pull.github.rest<{ merge_base_commit?: { sha: string } }>(path)).data.merge_base_commit?.sha ?? base;
}

function hunksBetween(old: string | undefined, now: string | undefined): Hunk[] | undefined {
  if (old === undefined || now === undefined) return undefined;
  const patch = structuredPatch("", "", old, now, "", "", { context: 3, maxEditLength: MAX_EDITS });
  return patch?.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => ({
    header: `@@ -${oldLines ? oldStart : oldStart - 1},${oldLines} +${newLines ? newStart : newStart - 1},${newLines} @@`,
    rows: numberRows(lines, oldStart, newStart),
  }));
}
