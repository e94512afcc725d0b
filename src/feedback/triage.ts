import type { Entry } from "./entry";
import type { Severity } from "./finding";

export const TRIAGE = ["must-fix", "discuss", "skip"] as const;
export type Triage = (typeof TRIAGE)[number];

const RANKS = { critical: 0, high: 1, medium: 2, unrated: 3, low: 4 } as const;

/** Lower is more severe. */
export function rankOf(severity: Severity | undefined): number {
  return RANKS[severity ?? "unrated"];
}

/** Nobody has said that an unrated finding is small, so it passes wherever a medium one does. */
export function isAtLeast(severity: Severity | undefined, level: Severity): boolean {
  return rankOf(severity ?? "medium") <= rankOf(level);
}

export function triageOf(severity: Severity | undefined, repeated: boolean): Triage {
  const step = isAtLeast(severity, "high") ? 0 : severity === "low" ? 2 : 1;
  return TRIAGE[Math.max(0, step - Number(repeated))] ?? "discuss";
}

/** Whether a bot has made this finding in more than one round. */
export function isRepeated(group: readonly Entry[]): boolean {
  const byBots = group.filter((entry) => entry.bot && !entry.finding.unsure);
  const again = (entry: Entry): boolean =>
    byBots.some(
      (other) =>
        other.post.author === entry.post.author && other.commit && entry.commit && other.commit !== entry.commit,
    );
  return byBots.some((entry) => entry.type === "duplicate" || again(entry));
}
