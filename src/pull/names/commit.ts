import { PrrError } from "../../base/errors";
import { unique } from "../../base/lists";
import { shortSha } from "../../base/text";
import type { Git } from "../../git/git";

const COMMIT_ID = /^[0-9a-f]{4,64}$/i;

/** The commit that an id or a revision names: one of `known`, which needs no checkout, or else one of the checkout's. */
export async function findCommit(git: Git, known: readonly string[], given: string): Promise<string | undefined> {
  const fitting = COMMIT_ID.test(given) ? unique(known.filter((oid) => oid.startsWith(given.toLowerCase()))) : [];
  if (fitting.length <= 1) return fitting[0] ?? git.commit(given);
  throw new PrrError("usage", `"${given}" fits ${fitting.map(shortSha).join(" and ")}.`, "Give more of the SHA.");
}

/** As `findCommit`. An id that is known nowhere here is left as it is, for GitHub to find. */
export async function fullCommit(git: Git, known: readonly string[], given: string): Promise<string> {
  const commit = await findCommit(git, known, given);
  if (commit || COMMIT_ID.test(given)) return commit ?? given.toLowerCase();
  throw notACommit(given);
}

/** As `fullCommit`, for where GitHub takes no short id. */
export async function wholeCommit(git: Git, known: readonly string[], given: string): Promise<string> {
  const commit = await fullCommit(git, known, given);
  if (commit.length >= 40) return commit;
  throw notACommit(given);
}

function notACommit(given: string): PrrError {
  const message = `"${given}" is not a commit of the pull request or of this checkout.`;
  return new PrrError("usage", message, "Give the `head` that `gh prr diff view` printed.");
}
