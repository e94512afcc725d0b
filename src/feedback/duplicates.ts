import { unique } from "../base/lists";
import type { Steps } from "../base/steps";
import type { LineSpan } from "../diff/place";
import { spanAt } from "../diff/place";
import type { Entry } from "./entry";
import { isCopy, sameSubstance } from "./similar";

/** Keeps the work linear where hundreds of findings share a place. A missed merge only repeats a finding. */
const MOST_COMPARED = 60;
const STRETCH_LINES = 32;
const MOST_STRETCHES = 100;
/** In a file with more findings than this, a restatement at other lines must keep its title. */
const CROWDED_FILE = 200;

/** For each entry, all that make the same finding, itself included. Place and substance must both agree. */
export function* findDuplicates(entries: readonly Entry[]): Steps<Map<Entry, Entry[]>> {
  const groupOf = new Map<Entry, Entry[]>();
  const real = entries.filter((entry) => entry.state !== "noise" && entry.post.body !== "");
  for (const inFile of Map.groupBy(real, (entry) => entry.finding.path).values()) {
    for (const group of joinShifted(groupInPlace(inFile))) for (const entry of group) groupOf.set(entry, group);
    yield;
  }
  return groupOf;
}

/** The fewest lines between two entries of one file, as they are now or as they were made. */
export function lineDistance(a: Entry, b: Entry): number {
  let least = Number.POSITIVE_INFINITY;
  for (const x of spansOf(a))
    for (const y of spansOf(b)) least = Math.min(least, Math.max(0, x.startLine - y.line, y.startLine - x.line));
  return least;
}

function spansOf({ finding, thread }: Entry): LineSpan[] {
  return [spanAt(finding), thread && spanAt(thread.written)].filter((span) => span !== undefined);
}

function groupInPlace(inFile: readonly Entry[]): Entry[][] {
  const groups: Entry[][] = [];
  const byKey = new Map<string, number[]>();
  for (const entry of inFile) {
    const keys = keysOf(entry);
    const near = unique(keys.flatMap((key) => byKey.get(key)?.slice(-MOST_COMPARED) ?? [])).sort((a, b) => a - b);
    // Every member must agree, or a chain of near matches would join two different findings.
    const agrees = (member: Entry): boolean => samePlace(member, entry) && saySame(member, entry);
    const found = near.find((at) => groups[at]?.slice(0, MOST_COMPARED).every(agrees));
    if (found !== undefined) {
      groups[found]?.push(entry);
      continue;
    }
    for (const key of keys) {
      const sharing = byKey.get(key) ?? [];
      sharing.push(groups.length);
      byKey.set(key, sharing);
    }
    groups.push([entry]);
  }
  return groups;
}

/** Its title, and each stretch of the file that it touches. Entries that overlap share a key. */
function keysOf(entry: Entry): string[] {
  const stretches = spansOf(entry).flatMap(({ startLine: first, line: last }) => {
    const [from, to] = [Math.floor(first / STRETCH_LINES), Math.floor(last / STRETCH_LINES)];
    return Array.from({ length: Math.min(to - from + 1, MOST_STRETCHES) }, (_, back) => String(to - back));
  });
  return [`title ${entry.finding.title}`, ...(stretches.length > 0 ? unique(stretches) : ["unplaced"])];
}

/**
 * GitHub moves a thread with its code, but a finding in a body keeps the lines of its round. So a later round's
 * restatement joins its original at any lines, if it can have only one and no other restatement claims it.
 */
function joinShifted(groups: Entry[][]): Entry[][] {
  const originalOf = new Map<Entry[], Entry[]>();
  const keyOf = ([first]: Entry[]): string | undefined => (groups.length > CROWDED_FILE ? first?.finding.title : "");
  const byKey = Map.groupBy(groups, keyOf);
  for (const later of groups.filter((members) => members.every(({ thread }) => !thread))) {
    const possible = byKey.get(keyOf(later)) ?? [];
    if (possible.length > CROWDED_FILE) continue;
    const fitting = possible.filter((earlier) => earlier.every((old) => later.every((entry) => restates(entry, old))));
    // Restatements of earlier rounds stand for the original that they have joined.
    const [original, rival] = new Set(fitting.map((earlier) => originalOf.get(earlier) ?? earlier));
    if (original && !rival) originalOf.set(later, original);
  }
  const claims = Map.groupBy(originalOf, ([later, original]) => `${original[0]?.id} ${later[0]?.post.id}`);
  const joined = new Set<Entry[]>();
  for (const [claim, rival] of claims.values()) {
    if (!claim || rival) continue;
    const [later, original] = claim;
    if (originalOf.has(original)) continue;
    original.push(...later);
    joined.add(later);
  }
  return groups.filter((group) => !joined.has(group));
}

function restates(entry: Entry, old: Entry): boolean {
  if (entry.post === old.post || entry.at < old.at || entry.post.author !== old.post.author) return false;
  // Within one round, the same words at other lines are about other code.
  if (entry.type !== "duplicate" && entry.commit === old.commit) return false;
  if (reviewIdOf(old) === entry.post.id || (!old.thread && entry.at === old.at && entry.id < old.id)) return false;
  return (entry.type === "duplicate" || isCopy(entry.finding, old.finding)) && saySame(entry, old);
}

/** Two reports that are nearly alike may differ in the one sentence that asks, so an unsure one must be a copy. */
function saySame({ finding: a }: Entry, { finding: b }: Entry): boolean {
  return a.unsure || b.unsure ? a.title === b.title && a.body === b.body : sameSubstance(a, b);
}

/** The review that an entry was made in, or else its comment. */
export function reviewIdOf({ post }: Entry): string {
  return post.reviewId ?? post.id;
}

function samePlace(a: Entry, b: Entry): boolean {
  if ((a.thread?.place.side ?? "RIGHT") !== (b.thread?.place.side ?? "RIGHT")) return false;
  const [nowA, nowB] = [spanAt(a.finding), spanAt(b.finding)];
  if (a.thread && b.thread && nowA && nowB) return nowA.startLine <= nowB.line && nowB.startLine <= nowA.line;
  return spansOf(a).length + spansOf(b).length === 0 || lineDistance(a, b) === 0;
}
