import { ifTrue } from "../base/optional";
import { linesAt } from "../diff/carry";
import type { Git } from "../git/git";
import { checkoutOf } from "../pull/lookup/own-checkout";
import type { Pull } from "../pull/pull";
import type { Located, NotLocated } from "../pull/versions/locate";
import { locate } from "../pull/versions/locate";
import { type Origin, originOf } from "../pull/versions/origin";
import { codeThenAndNow, type ThenAndNow } from "../threads/code-now";
import type { Entry } from "./entry";

export interface Local {
  /** Like GitHub, a range goes by its last line. */
  line: number;
  /** The code there is no longer what was commented on. */
  changed?: true;
  /** The line is a best guess. */
  approximate?: true;
  /** The code was deleted, and the line is where it stood. */
  gone?: true;
  /** The file's name now, when it has been renamed. */
  path?: string;
}

/** Where each entry's code is in the working tree. Empty outside a checkout of the repository. */
export async function findLocally(
  pull: Pull,
  git: Git,
  entries: readonly Entry[],
  head: string,
): Promise<Map<Entry, Local>> {
  const placed = entries.flatMap((entry) => {
    const origin = originOfEntry(entry, head);
    return origin ? [{ entry, origin }] : [];
  });
  if (placed.length === 0) return new Map();
  const checkout = await checkoutOf(pull, git, [head, ...entries.map(({ commit }) => commit)]);
  const workingTree = await checkout.root();
  if (!workingTree) return new Map();
  const origins = placed.map(({ origin }) => origin);
  const found = await locate({ pull, git: checkout }, origins, { workingTree }, { onlyIfFetched: true });
  return new Map(
    placed.flatMap(({ entry, origin }, index) => {
      const local = localOf(found[index] ?? { refused: "" }, origin);
      return local ? [[entry, local]] : [];
    }),
  );
}

/** Each entry's code as it was written about, and as it is now. */
export async function codeOfEntries(
  pull: Pull,
  git: Git,
  entries: readonly Entry[],
  head: string,
): Promise<Map<Entry, ThenAndNow>> {
  const commented = entries.flatMap((entry) => {
    const origin = originOfEntry(entry, head);
    return origin ? [{ entry, origin, current: entry.thread?.outdated === false }] : [];
  });
  return new Map([...(await codeThenAndNow(pull, git, head, commented))].map(([{ entry }, code]) => [entry, code]));
}

function localOf(here: Located | NotLocated, origin: Origin): Local | undefined {
  if ("refused" in here) return here.deleted ? { line: 1, changed: true, gone: true } : undefined;
  const { fit, line, from, now, path } = here;
  const sameText = Bun.deepEquals(linesAt(from.snapshot, from), now.slice(here.startLine - 1, line));
  return {
    line,
    changed: ifTrue(fit === "gone" || !sameText),
    approximate: ifTrue(fit === "approximate"),
    gone: ifTrue(fit === "gone"),
    path: path === origin.path ? undefined : path,
  };
}

function originOfEntry(
  { thread, commit, previousRound, finding: { path, line, startLine } }: Entry,
  head: string,
): Origin | undefined {
  if (thread) return originOf(thread, head);
  if (!path || !line) return undefined;
  const span = { startLine: startLine ?? line, line };
  // A conversation comment names no commit, so taking its lines for the head's is a guess after a push.
  return commit || !previousRound
    ? { path, written: { commit: commit ?? head, ...span } }
    : { path, guessed: { commit: head, ...span } };
}
