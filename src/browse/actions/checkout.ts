import { PrrError } from "../../base/errors";
import { findLocally } from "../../feedback/local";
import { readWorkingBytes } from "../../git/working-file";
import { checkoutOf } from "../../pull/lookup/own-checkout";
import { locate } from "../../pull/versions/locate";
import { applySuggestions } from "../../suggestions/apply";
import { readThreadSuggestions } from "../../suggestions/list";
import { buriedSuggestion } from "../data/buried-suggestion";
import { type Card, suggestionOf } from "../data/cards";
import type { OpenPull } from "../state/open-pull";
import type { Session } from "../state/session";
import type { FileSection, Unit } from "../state/units";

// What touches the working tree.

export function applySuggestion(session: Session, pull: OpenPull, card: Card): void {
  session.write("Applying", async () => {
    const buried = card.entry && buriedSuggestion(card.entry);
    const suggestions = buried ? [buried] : await readThreadSuggestions(pull.pull, [card.id]);
    if (suggestions[0]?.row.suggestion !== suggestionOf(card))
      throw new PrrError(
        "suggestion_conflict",
        "The suggestion has changed since it was read. Nothing was applied.",
        "R reads it again.",
      );
    const [result] = await applySuggestions(pull.pull, pull.target.git, suggestions, false);
    if (result?.status === "conflict")
      throw new PrrError("suggestion_conflict", `Not applied to ${result.path}: ${result.reason}.`);
    forgetCode(pull);
    return result?.status === "applied" ? `Applied to ${result.path}. It is not committed.` : "It is applied already.";
  });
}

/** Opens the working tree's file where the unit's code is now, which local edits may have moved. */
export function openInEditor(session: Session, pull: OpenPull, unit: Unit, file: FileSection): void {
  session.hold("Opening the editor", async () => {
    const root = await (await checkoutOf(pull.pull, pull.target.git, [pull.head])).requireRoot();
    const { path = file.path, line } = await placeInWorkingTree(pull, unit);
    const found = readWorkingBytes(root, path);
    if ("refused" in found) return session.say("info", `${path} was not opened: ${found.refused}.`);
    await session.host.editFile(found.absolutePath, line);
    forgetCode(pull);
  });
}

async function placeInWorkingTree(
  { pull, target: { git }, head }: OpenPull,
  unit: Unit,
): Promise<{ path?: string; line?: number }> {
  const entry = unit.kind === "comment" ? unit.card.entry : undefined;
  const local = entry && (await findLocally(pull, git, [entry], head)).get(entry);
  if (local) return local;
  const line = lineOf(unit);
  if (!line || !unit.file) return {};
  const written = { commit: head, startLine: line, line };
  const workingTree = await git.requireRoot();
  const [found] = await locate({ pull, git }, [{ path: unit.file.path, written }], { workingTree });
  return found && "line" in found ? found : { line };
}

/** A removed row stands for the next one that is left. */
function lineOf(unit: Unit): number | undefined {
  if (unit.kind === "comment") return unit.card.line ?? unit.card.originalLine;
  if (unit.kind !== "line" && unit.kind !== "hunk") return undefined;
  const { rows } = unit.hunk;
  const from = unit.kind === "line" ? unit.index : 0;
  return (rows.slice(from).find((row) => row.right) ?? rows.findLast((row) => row.right))?.right;
}

/** The code "now" may be the working tree's. */
function forgetCode(pull: OpenPull): void {
  pull.codes = new Map();
  pull.gone = undefined;
}
