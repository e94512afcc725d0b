import { deceptiveCharacterIn } from "../base/controls";
import type { Fit } from "../diff/carry";
import type { Git } from "../git/git";
import { rewriteWorkingFile, type WorkingFile } from "../git/working-file";
import { checkoutOf } from "../pull/lookup/own-checkout";
import type { Pull } from "../pull/pull";
import type { NotLocated } from "../pull/versions/locate";
import { locate } from "../pull/versions/locate";
import { isInPlace, isInPlaceAltered, type LocatedSuggestion } from "./in-place";
import type { Suggestion } from "./list";
import { type Splice, spliceLines } from "./splice";

export interface Applied {
  id: string;
  status: "applied" | "already_applied" | "conflict";
  path: string;
  /** Why it is a conflict. */
  reason?: string;
}

const NOT_EXACT: Record<Exclude<Fit, "exact">, string> = {
  edited: "the lines have changed since the suggestion was made",
  approximate: "the lines have changed, or cannot be told apart from like ones",
  gone: "the lines have been deleted",
};

/** Edits the working tree wherever a suggestion's original lines surely still stand. Each file is written once. */
export async function applySuggestions(
  pull: Pull,
  git: Git,
  suggestions: readonly Suggestion[],
  dryRun: boolean,
): Promise<Applied[]> {
  const located = await locateAll(pull, git, suggestions);
  const byFile = Map.groupBy(
    located.filter((each) => "here" in each),
    ({ here }) => here.file,
  );
  const edits = new Map<WorkingFile, Splice[]>();
  const results = suggestions.map(({ row: { id, path, suggestion: code } }, index): Applied => {
    const suggestion = located[index] ?? { refused: "" };
    if ("refused" in suggestion) return { id, status: "conflict", path, reason: suggestion.refused };
    const file = suggestion.here.file as WorkingFile;
    const splices = edits.get(file) ?? [];
    const { status, reason } = addSplice(suggestion, byFile.get(file) ?? [], splices);
    if (splices.length > 0) edits.set(file, splices);
    const deceptive = status === "applied" && deceptiveCharacterIn(code);
    if (deceptive) {
      const message = `The suggestion ${id} puts ${deceptive} into ${path}, which hides or reorders text. Look at it before you commit.`;
      pull.github.reporter.warn("notice", message);
    }
    return { id, status, path: suggestion.here.path, reason };
  });
  if (!dryRun) for (const [file, splices] of edits) rewriteWorkingFile(file, spliceLines(file.text, splices));
  return results;
}

async function locateAll(
  pull: Pull,
  git: Git,
  suggestions: readonly Suggestion[],
): Promise<(LocatedSuggestion | NotLocated)[]> {
  const origins = suggestions.flatMap(({ origin }) => origin ?? []);
  const checkout = await checkoutOf(
    pull,
    git,
    origins.flatMap(({ written, guessed }) => [written?.commit, guessed?.commit]),
  );
  const workingTree = await checkout.requireRoot();
  const found = (await locate({ pull, git: checkout }, origins, { workingTree })).values();
  return suggestions.map(({ origin, lines }) => {
    const here = (origin && found.next().value) ?? { refused: "it is not on lines of the new file" };
    return "refused" in here ? here : { here, lines };
  });
}

/** Adds the suggestion to its file's `splices` if it can be applied. `all` are that file's suggestions. */
function addSplice(
  suggestion: LocatedSuggestion,
  all: readonly LocatedSuggestion[],
  splices: Splice[],
): Pick<Applied, "status" | "reason"> {
  const { here, lines } = suggestion;
  if (isInPlace(suggestion, all)) return { status: "already_applied" };
  if (here.fit !== "exact") return { status: "conflict", reason: NOT_EXACT[here.fit] };
  if (isInPlaceAltered(suggestion))
    return { status: "conflict", reason: "it seems to have been applied, and then edited" };
  const splice = { index: here.startLine - 1, length: here.line - here.startLine + 1, lines };
  const rival = splices.find(({ index, length }) => index < here.line && splice.index < index + length);
  if (rival && Bun.deepEquals(rival, splice)) return { status: "already_applied" };
  if (rival) return { status: "conflict", reason: "it overlaps another suggestion" };
  splices.push(splice);
  return { status: "applied" };
}
