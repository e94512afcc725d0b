import { ifTrue } from "../base/optional";
import type { Git } from "../git/git";
import { findInWorkingTree, fromCheckout, type Origin, originOf } from "../review/threads/whereabouts";
import type { Entry } from "./entry";

export interface Local {
  line: number;
  /** The code there is no longer what was commented on. */
  changed?: true;
  /** The file's name now, when it has been renamed. */
  path?: string;
}

/** Where each entry's code is in the working tree. Empty outside a checkout. */
export async function findLocally(git: Git, entries: readonly Entry[], head: string): Promise<Map<Entry, Local>> {
  const placed = entries.flatMap((entry) => {
    const origin = originOfEntry(entry, head);
    return origin ? [{ entry, origin }] : [];
  });
  if (placed.length === 0 || !(await git.root())) return new Map();
  const found = await findInWorkingTree(
    git,
    placed.map(({ origin }) => origin),
    fromCheckout(git),
  );
  return new Map(
    placed.flatMap(({ entry, origin }, index) => {
      const here = found[index];
      if (!here || "refused" in here) return [];
      // Like GitHub, a range goes by its last line.
      const line = Math.max(
        1,
        Math.min(here.now.length, here.index + Math.max(1, Math.min(here.length, here.original.length))),
      );
      return [
        [entry, { line, changed: ifTrue(here.changed), path: here.path === origin.path ? undefined : here.path }],
      ];
    }),
  );
}

function originOfEntry(
  { thread, commit, finding: { path, line, startLine } }: Entry,
  head: string,
): Origin | undefined {
  if (thread) return originOf(thread, commit, head);
  return path && line ? { path, pins: [{ commit: commit ?? head, startLine: startLine ?? line, line }] } : undefined;
}
