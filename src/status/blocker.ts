const MOST_NAMES = 5;

export const BLOCKER_CODES = [
  "closed",
  "draft",
  "conflict",
  "behind",
  "changes_requested",
  "review_required",
  "feedback",
  "unresolved_threads",
  "checks_failed",
  "checks_pending",
  "checks_missing",
  "unknown",
  "unpushed",
  "flagged",
  "checks_approval",
  "downstack",
  "base_merged",
  "queue_failed",
] as const;
export type BlockerCode = (typeof BLOCKER_CODES)[number];

export interface Blocker {
  code: BlockerCode;
  message: string;
  /** The command to run next. */
  hint?: string;
  /** Who must act: the caller, nobody since it ends by itself, or somebody else. */
  turn: "you" | "machine" | "person";
}

/** False stands for a blocker that does not apply. */
export type MaybeBlockers = (Blocker | false)[];

export function blocker(code: BlockerCode, turn: Blocker["turn"], message: string, hint: string): Blocker {
  return { code, message, hint, turn };
}

export function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return `${names.slice(0, MOST_NAMES).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}
