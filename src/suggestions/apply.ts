import { hasCode } from "../base/errors";
import type { Git } from "../git/git";
import { rewriteWorkingFile, type WorkingFile } from "../git/working-file";
import { fileTexts } from "../review/changes/file-text";
import { findInWorkingTree, type ReadOld } from "../review/threads/whereabouts";
import type { Pull } from "../target/pull";
import { isInPlace, type Located } from "./in-place";
import type { Suggestion } from "./list";
import { type Splice, spliceLines } from "./splice";

export interface Applied {
  id: string;
  status: "applied" | "already_applied" | "conflict";
  path: string;
  /** Why it is a conflict. */
  reason?: string;
}

/** Edits the working tree wherever a suggestion's original lines are still found. Each file is written once. */
export async function applySuggestions(
  pull: Pull,
  git: Git,
  suggestions: readonly Suggestion[],
  dryRun: boolean,
): Promise<Applied[]> {
  const origins = suggestions.flatMap(({ origin }) => origin ?? []);
  const found = await findInWorkingTree(git, origins, fromCheckoutOrGitHub(pull, git));
  const edits = new Map<WorkingFile, Splice[]>();
  const whereIs = ({ origin }: Suggestion): (typeof found)[number] =>
    (origin && found[origins.indexOf(origin)]) ?? { refused: "it is not on lines of the new file" };
  const located = suggestions.flatMap((suggestion): Located[] => {
    const here = whereIs(suggestion);
    return "refused" in here ? [] : [{ here, lines: suggestion.lines }];
  });
  const results = suggestions.map((suggestion): Applied => {
    const {
      row: { id, path },
      lines,
    } = suggestion;
    const here = whereIs(suggestion);
    if ("refused" in here) return { id, status: "conflict", path, reason: here.refused };
    const result = (status: Applied["status"], reason?: string): Applied => ({ id, status, path: here.path, reason });
    const others = located.filter((other) => other.here !== here && other.here.file === here.file);
    if (isInPlace({ here, lines }, others)) return result("already_applied");
    if (here.changed) return result("conflict", "the lines have changed since the suggestion was made");
    const { index, length } = here;
    const splices = edits.get(here.file) ?? [];
    const rival = splices.find((other) => other.index < index + length && index < other.index + other.length);
    if (rival)
      return Bun.deepEquals(rival, { index, length, lines })
        ? result("already_applied")
        : result("conflict", "it overlaps another suggestion");
    edits.set(here.file, [...splices, { index, length, lines }]);
    return result("applied");
  });
  if (!dryRun) for (const [file, splices] of edits) rewriteWorkingFile(file, spliceLines(file.text, splices));
  return results;
}

/** Editing code calls for more certainty than a hunk gives, so the old file is fetched when the checkout lacks it. */
function fromCheckoutOrGitHub(pull: Pull, git: Git): ReadOld {
  return async (names) => {
    const texts = new Map<string, string>();
    for (const [commit, some] of Map.groupBy(names, (name) => name.slice(0, name.indexOf(":")))) {
      const paths = some.map((name) => name.slice(commit.length + 1));
      const read = await fileTexts(pull, git, commit, paths).catch((error) => {
        if (hasCode(error, "forbidden")) return new Map<string, string>();
        throw error;
      });
      for (const [path, text] of read) texts.set(`${commit}:${path}`, text);
    }
    return texts;
  };
}
