import type { Git } from "../../git/git";
import { fileTexts } from "../../review/changes/file-text";
import { loadDiff } from "../../review/changes/patches";
import type { Pull } from "../../target/pull";
import type { Change } from "./change";

export async function pullChange(pull: Pull, git: Git): Promise<Change> {
  const diff = await loadDiff(pull, git);
  return {
    label: pull.label,
    files: diff.files,
    newTexts: (paths) => fileTexts(pull, git, diff.head, paths),
    trustedTexts: (paths) => fileTexts(pull, git, diff.base, paths),
    incomplete: diff.incomplete(),
    pull: { pull, head: diff.head },
  };
}
