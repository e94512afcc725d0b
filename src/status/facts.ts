import { AROUND_CHECKS } from "../checks/counted";
import { Reactions, SignsOfCi } from "../github/generated/selections";
import type { Pull, PullData } from "../pull/pull";

/** What is read beside the feedback and the checks. None of it is anybody's words. */
export const SURROUNDINGS = [...AROUND_CHECKS, SignsOfCi, Reactions] as const;
export type MergeSignals = PullData<typeof SURROUNDINGS>;

/** The time on GitHub's clock. */
export function nowOn({ github }: Pull): number {
  return github.system.now() + github.transport.clockOffsetMs;
}
