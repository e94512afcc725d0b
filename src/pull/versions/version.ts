import { PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import type { Git } from "../../git/git";
import type { HeadHistoryFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
import { fullCommit } from "../names/commit";
import type { Pull } from "../pull";
import { lastShown } from "./last-shown";

/** The version of the files that line numbers count in. */
export type Version = { commit: string } | { workingTree: string };

export type History = HeadHistoryFragment & { headRefOid: string };

/** The commit that a reviewer read. */
export interface ReadCommit {
  commit: string;
  /** `named` by the user; the last `shown` by `diff view` here; or the head, `assumed` for want of either. */
  how: "named" | "shown" | "assumed";
}

export function commitsOf({ headRefOid, recentCommits }: History): string[] {
  return [headRefOid, ...nodesOf(recentCommits).map(({ commit }) => commit.oid)];
}

export async function readCommit(pull: Pull, git: Git, history: History, given?: string): Promise<ReadCommit> {
  if (given !== undefined) return { commit: await fullCommit(git, commitsOf(history), given), how: "named" };
  const shown = lastShown(pull);
  return shown ? { commit: shown, how: "shown" } : { commit: history.headRefOid, how: "assumed" };
}

export function headMoved(read: string, head: string, consequence: string, hint: string): PrrError {
  const message = `You read ${shortSha(read)}, but the head is now ${shortSha(head)}. ${consequence}`;
  return new PrrError("head_moved", message, hint, { commit: read, head });
}
