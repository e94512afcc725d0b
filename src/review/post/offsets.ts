import { positionAt } from "../../diff/edits";
import type { Git } from "../../git/git";
import type { Pull } from "../../target/pull";
import { fileTexts } from "../changes/file-text";
import type { PullDiff } from "../changes/patches";
import type { ReviewEntry } from "../formats/document";

/** Turns character offsets into lines, which takes the files' whole text. */
export async function withLines(
  entries: readonly ReviewEntry[],
  pull: Pull,
  git: Git,
  diff: PullDiff,
): Promise<ReviewEntry[]> {
  const pathOf = ({ path, offsets, edits }: ReviewEntry): string | undefined =>
    offsets || edits?.some((edit) => "from" in edit) ? diff.find(path ?? "")?.path : undefined;
  const texts = await fileTexts(pull, git, diff.head, [...new Set(entries.flatMap((entry) => pathOf(entry) ?? []))]);
  return entries.map((entry) => {
    const text = texts.get(pathOf(entry) ?? "");
    if (text === undefined) return entry;
    const { offsets, edits } = entry;
    const lines = offsets && {
      startLine: positionAt(text, offsets.from).line,
      line: positionAt(text, Math.max(offsets.from, offsets.to - 1)).line,
    };
    return {
      ...entry,
      ...lines,
      edits: edits?.map((edit) =>
        "from" in edit
          ? { start: positionAt(text, edit.from), end: positionAt(text, edit.to), text: edit.text, unit: "utf-16" }
          : edit,
      ),
    };
  });
}
