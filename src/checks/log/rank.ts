import type { LogPassage } from "./passage";

/** A few failures with one cause show its reach; more say nothing new. */
const PER_CAUSE_LIMIT = 3;
/** Up to this many failures are all worth naming, alike or not. */
const FEW = 10;

export interface Ranked {
  /** Those worth showing, best first. */
  candidates: LogPassage[];
  /** How many failures there are, counting once any that the log prints twice. */
  total: number;
}

/** Orders failures so that every cause, in every step, has a turn before any has a second. */
export function rankFailures(byStep: readonly (readonly LogPassage[])[]): Ranked {
  const seen = new Set<string>();
  const causes = new Map<string, number>();
  const scored: { failure: LogPassage; round: number; turn: number }[] = [];
  for (const failures of byStep) {
    let turn = 0;
    for (const failure of failures) {
      const identity = `${failure.place?.path}\n${failure.lines.join("\n").trim()}`;
      if (seen.has(identity)) continue;
      seen.add(identity);
      const cause = causeOf(failure);
      const round = causes.get(cause) ?? 0;
      causes.set(cause, round + 1);
      scored.push({ failure, round, turn: turn++ });
    }
  }
  const worthwhile = seen.size <= FEW ? scored : scored.filter(({ round }) => round < PER_CAUSE_LIMIT);
  worthwhile.sort((a, b) => a.round - b.round || a.turn - b.turn);
  return { candidates: worthwhile.map(({ failure }) => failure), total: seen.size };
}

/** The report without what differs from one test to the next: its name, its files and any numbers. */
function causeOf({ lines, title }: LogPassage): string {
  const report = lines.filter((line) => line !== title).join("\n");
  return report.replace(/\S+/g, (word) => (/\.\w+[:(]\[?\d/.test(word) ? "" : word)).replace(/[\d\s]+/g, "");
}
