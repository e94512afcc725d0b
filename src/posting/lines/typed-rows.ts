import { rowsOf } from "../../diff/model";
import type { Git } from "../../git/git";
import type { Problem } from "../../input/problems";
import { diffAt } from "../../pull/changes/earlier-diff";
import type { PullDiff } from "../../pull/changes/patches";
import type { Pull } from "../../pull/pull";
import { rowText } from "../formats/annotated-diff";
import type { ReviewDocument } from "../formats/document";

/** Words typed into a diff row would be dropped without a trace, so the rows must be as they were written. */
export async function alteredRows(
  { rows, commit }: ReviewDocument,
  pull: Pull,
  git: Git,
  diff: PullDiff,
): Promise<Problem[]> {
  if (!rows || !commit) return [];
  const files = commit === diff.head ? diff.files : await diffAt(pull, git, diff.base, commit);
  const fault = {
    message: "This line of the diff was changed.",
    hint: "Restore it, and type on a line of your own below it.",
  };
  return [...rows].flatMap(([path, typed]) => {
    const file = files?.find((each) => each.path === path);
    const real = new Set(file ? rowsOf(file).map(rowText) : []);
    const numbers = new Set([...real].map((text) => text.split(" ", 1)[0]));
    // git may show fewer lines between two hunks than GitHub did, so for an earlier commit a missing row proves nothing.
    const known = typed.filter(
      (row) => real.size > 0 && (commit === diff.head || numbers.has(String(row.right ?? row.left))),
    );
    return known.filter((row) => !real.has(rowText(row))).map(({ where }) => ({ ...where, ...fault }));
  });
}
