import type { Entry } from "./entry";
import { sameSubstance } from "./similar";

type Span = [first: number, last: number];

/** For each entry, all that make the same finding, itself included. Place and substance must both agree. */
export function findDuplicates(entries: readonly Entry[]): Map<Entry, Entry[]> {
  const groupOf = new Map<Entry, Entry[]>();
  const real = entries.filter((entry) => entry.state !== "noise" && entry.post.body !== "");
  for (const inFile of Map.groupBy(real, (entry) => entry.finding.path).values()) {
    const groups: Entry[][] = [];
    for (const entry of inFile) {
      // Every member must agree, or a chain of near matches would join two different findings.
      const group = groups.find((members) =>
        members.every((member) => samePlace(member, entry) && sameSubstance(member.finding, entry.finding)),
      );
      if (group) group.push(entry);
      else groups.push([entry]);
    }
    for (const group of groups) for (const entry of group) groupOf.set(entry, group);
  }
  return groupOf;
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
