import { PrrError } from "../../base/errors";
import { shortSha } from "../../base/text";
import type { Git } from "../../git/git";
import type { HeadHistoryFragment } from "../../github/generated/types";
import { nodesOf } from "../../github/selection";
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
  if (given !== undefined) return { commit: await fullCommit(git, history, given), how: "named" };
  const shown = lastShown(pull);
  return shown ? { commit: shown, how: "shown" } : { commit: history.headRefOid, how: "assumed" };
}

/** An id that is known nowhere here is left as it is, for GitHub to find. */
export async function fullCommit(git: Git, history: History, given: string): Promise<string> {
  const id = /^[0-9a-f]{4,64}$/i.test(given) ? given.toLowerCase() : undefined;
  const commit = (id && commitsOf(history).find((oid) => oid.startsWith(id))) ?? (await git.commit(given)) ?? id;
  if (commit) return commit;
  throw new PrrError("usage", `"${given}" is not a commit.`, "Give the `head` that `gh prr diff view` printed.");
}

export function headMoved(read: string, head: string, consequence: string, hint: string): PrrError {
  const message = `You read ${shortSha(read)}, but the head is now ${shortSha(head)}. ${consequence}`;
  return new PrrError("head_moved", message, hint, { commit: read, head });
}
