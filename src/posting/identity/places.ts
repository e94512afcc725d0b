import { unique } from "../../base/lists";
import { anchorIn } from "../../diff/anchor";
import type { Carried } from "../../diff/carry";
import { findOccurrences } from "../../diff/match";
import { spanAt } from "../../diff/place";
import { carryToShown } from "../../diff/sides";
import { diffAt } from "../../pull/changes/earlier-diff";
import type { PullDiff } from "../../pull/changes/patches";
import { codeOf } from "../../pull/thread";
import { locate } from "../../pull/versions/locate";
import { hunkOf, type Origin } from "../../pull/versions/origin";
import type { Sources } from "../../pull/versions/to-head";
import type { Version } from "../../pull/versions/version";
import type { EntryAtHead } from "../lines/entry-at-head";
import { type Earlier, isOnLines } from "./earlier";

/** Where each comment's lines are in a version. Those of which nothing is known there are left out. */
export async function carryEarlier(
  sources: Sources,
  all: readonly Earlier[],
  version: Version,
): Promise<Map<Earlier, Carried>> {
  const { diff } = sources;
  const commit = "commit" in version ? version.commit : undefined;
  const isMadeThere = (earlier: Earlier): boolean => commit !== undefined && commit === earlier.commit;
  const toLocate = all.filter((earlier) => !isMadeThere(earlier) && earlier.about.side !== "LEFT");
  const origins = new Map(toLocate.flatMap((earlier) => originsOf(earlier, diff).map((origin) => [earlier, origin])));
  const found = await locate(sources, [...origins.values()], version);
  const located = new Map([...origins.keys()].map((earlier, index) => [earlier, found[index]]));
  return new Map(
    all.flatMap((earlier): [Earlier, Carried][] => {
      const span = spanAt(earlier.about);
      if (span && isMadeThere(earlier)) return [[earlier, { ...span, fit: "exact" }]];
      const each = located.get(earlier) ?? (commit === diff.head ? carryRemovedLines(earlier, diff) : undefined);
      if (!each || !("fit" in each)) return [];
      // If the old file is still there, it was not renamed.
      const stayed =
        earlier.renamedTo !== undefined && commit === diff.head && "path" in each && each.path === earlier.about.path;
      return [[earlier, stayed ? { ...each, fit: "gone" } : each]];
    }),
  );
}

/** None for a comment on no lines. */
function originsOf({ about, thread, commit, renamedTo }: Earlier, diff: PullDiff): Origin[] {
  const span = spanAt(about);
  if (!span) return [];
  const file = diff.find(renamedTo ?? about.path);
  return [
    {
      path: about.path,
      otherPaths: [file?.path ?? [], file?.previousPath ?? []].flat(),
      written: commit === undefined ? undefined : { commit, ...span },
      hunk: thread && hunkOf(thread, span),
    },
  ];
}

/** They count in the base, which a rebase changes. */
function carryRemovedLines({ about, thread }: Earlier, diff: PullDiff): Carried | undefined {
  const [span, file] = [spanAt(about), diff.find(about.path)];
  const hunk = span && thread && hunkOf(thread, span);
  return hunk && file && carryToShown(hunk.snapshot, hunk, file, "LEFT");
}

/** Tells whether an entry's quotation, looked for in the diff of the commit that a comment was made on, finds its line. */
export async function readQuotedLines(
  { pull, git, diff }: Sources,
  pairs: readonly (readonly [EntryAtHead, Earlier])[],
): Promise<(entry: EntryAtHead, earlier: Earlier) => boolean> {
  const holds = ({ match }: EntryAtHead, earlier: Earlier): boolean =>
    match !== undefined &&
    earlier.thread !== undefined &&
    isOnLines(earlier) &&
    findOccurrences([{ header: "", rows: codeOf(earlier.thread).rows }], match).length > 0;
  // Only a line given beside the quotation can have picked another occurrence.
  const commits = pairs.flatMap(([entry, earlier]) =>
    entry.line !== undefined && entry.line !== earlier.about.line && holds(entry, earlier)
      ? (earlier.commit ?? [])
      : [],
  );
  const diffs = new Map(
    await Promise.all(
      unique(commits).map(
        async (commit) =>
          [commit, commit === diff.head ? diff.files : await diffAt(pull, git, diff.base, commit)] as const,
      ),
    ),
  );
  return (entry, earlier) => {
    if (!holds(entry, earlier)) return false;
    if (entry.line === undefined || entry.line === earlier.about.line) return true;
    const file = diffs.get(earlier.commit ?? "")?.find(({ path }) => path === earlier.about.path);
    try {
      return file !== undefined && anchorIn(file, entry).line === earlier.about.line;
    } catch {
      return false;
    }
  };
}
