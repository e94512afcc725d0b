import { loginOf } from "../base/login";
import type { Entry } from "./entry";
import { isCopy, sameSubstance } from "./similar";

type Span = [first: number, last: number];

/** For each entry, all that make the same finding, itself included. Place and substance must both agree. */
export function findDuplicates(entries: readonly Entry[]): Map<Entry, Entry[]> {
  const groupOf = new Map<Entry, Entry[]>();
  const real = entries.filter((entry) => entry.state !== "noise" && entry.post.body !== "");
  for (const inFile of Map.groupBy(real, (entry) => entry.finding.path).values()) {
    for (const group of joinShifted(groupInPlace(inFile))) for (const entry of group) groupOf.set(entry, group);
  }
  return groupOf;
}

/** The fewest lines between two entries of one file, as they are now or as they were made. */
export function lineDistance(a: Entry, b: Entry): number {
  const spansOf = (entry: Entry): Span[] =>
    [currentSpan(entry), originalSpan(entry)].filter((span) => span !== undefined);
  return Math.min(...spansOf(a).flatMap((x) => spansOf(b).map((y) => Math.max(0, x[0] - y[1], y[0] - x[1]))));
}

function groupInPlace(inFile: readonly Entry[]): Entry[][] {
  const groups: Entry[][] = [];
  for (const entry of inFile) {
    // Every member must agree, or a chain of near matches would join two different findings.
    const group = groups.find((members) =>
      members.every((member) => samePlace(member, entry) && sameSubstance(member.finding, entry.finding)),
    );
    if (group) group.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

/**
 * GitHub moves a thread with its code, but a finding in a body keeps the lines of its round. So a later round's
 * restatement joins its original at any lines, if it can have only one and no other restatement claims it.
 */
function joinShifted(groups: Entry[][]): Entry[][] {
  const originalOf = new Map<Entry[], Entry[]>();
  for (const later of groups.filter((members) => members.every(({ thread }) => !thread))) {
    const fitting = groups.filter((earlier) => earlier.every((old) => later.every((entry) => restates(entry, old))));
    // Restatements of earlier rounds stand for the original that they have joined.
    const [original, rival] = new Set(fitting.map((earlier) => originalOf.get(earlier) ?? earlier));
    if (original && !rival) originalOf.set(later, original);
  }
  const claims = Map.groupBy(originalOf, ([later, original]) => `${original[0]?.id} ${later[0]?.post.id}`);
  const joined = new Set<Entry[]>();
  for (const [claim, rival] of claims.values()) {
    if (!claim || rival || originalOf.has(claim[1])) continue;
    claim[1].push(...claim[0]);
    joined.add(claim[0]);
  }
  return groups.filter((group) => !joined.has(group));
}

function restates(entry: Entry, old: Entry): boolean {
  if (entry.post === old.post || entry.at < old.at || loginOf(entry.post) !== loginOf(old.post)) return false;
  // Within one round, the same words at other lines are about other code.
  if (entry.type !== "duplicate" && entry.commit === old.commit) return false;
  if (reviewIdOf(old) === entry.post.id || (!old.thread && entry.at === old.at && entry.id < old.id)) return false;
  return (
    (entry.type === "duplicate" || isCopy(entry.finding, old.finding)) && sameSubstance(entry.finding, old.finding)
  );
}

/** The review that an entry was made in, or else its comment. */
export function reviewIdOf({ post }: Entry): string {
  return ("pullRequestReview" in post && post.pullRequestReview?.id) || post.id;
}

function samePlace(a: Entry, b: Entry): boolean {
  if ((a.thread?.diffSide ?? "RIGHT") !== (b.thread?.diffSide ?? "RIGHT")) return false;
  const overlap = (x: Span | undefined, y: Span | undefined): boolean =>
    x !== undefined && y !== undefined && x[0] <= y[1] && y[0] <= x[1];
  const [nowA, nowB] = [currentSpan(a), currentSpan(b)];
  if (a.thread && b.thread && nowA && nowB) return overlap(nowA, nowB);
  const [ofA, ofB] = [
    [nowA, originalSpan(a)],
    [nowB, originalSpan(b)],
  ];
  return [...ofA, ...ofB].every((span) => !span) || ofA.some((x) => ofB.some((y) => overlap(x, y)));
}

function currentSpan({ finding: { line, startLine } }: Entry): Span | undefined {
  return line === undefined ? undefined : [startLine ?? line, line];
}

function originalSpan({ thread }: Entry): Span | undefined {
  if (!thread?.originalLine || thread.subjectType === "FILE") return undefined;
  return [(thread.startDiffSide && thread.originalStartLine) || thread.originalLine, thread.originalLine];
}
